namespace FastOracle.Memory;

internal static class Sorting
{
    private const int Few = 32;

    /// <summary>Makes no garbage: in a native build, the runtime's plain sort makes a delegate each time.</summary>
    public static void SortAscending<T>(this Span<T> items) where T : unmanaged, IComparable<T>
    {
        if (items.Length > Few)
        {
            items.Sort(static (a, b) => a.CompareTo(b));
            return;
        }

        for (int next = 1; next < items.Length; next++)
        {
            (T item, int at) = (items[next], next);
            for (; at > 0 && item.CompareTo(items[at - 1]) < 0; at--)
            {
                items[at] = items[at - 1];
            }

            items[at] = item;
        }
    }
}
