namespace FastOracle.Memory;

internal static unsafe class Sorting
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
            T item = items[next];
            int at = next;
            for (; at > 0 && item.CompareTo(items[at - 1]) < 0; at--)
            {
                items[at] = items[at - 1];
            }

            items[at] = item;
        }
    }

    /// <summary>
    /// A stable counting sort. It gives the items' indexes in order of their buckets, and each bucket's first place in
    /// that order, followed by the count.
    /// </summary>
    /// <param name="keys">Each item's bucket, with any fraction. They are overwritten.</param>
    /// <param name="buckets">Every key is less than this, and none is negative.</param>
    /// <param name="arena">Where the results go.</param>
    /// <param name="starts">The buckets' first places.</param>
    [MethodImpl(NoInlining)]
    public static int* OrderByBucket(Span<double> keys, int buckets, Arena arena, out int* starts)
    {
        int* firsts = starts = arena.Allocate(buckets + 1, 0);
        int* order = arena.Allocate<int>(keys.Length);

        // Each item learns its rank in its bucket as it is counted, so that placing it waits for no other item.
        foreach (ref double key in keys)
        {
            Debug.Assert(key >= 0 && key < buckets);
            int bucket = double.ConvertToIntegerNative<int>(key);
            Unsafe.As<double, Ranked>(ref key) = new(bucket, firsts[bucket + 1]++);
        }

        int sum = 0;
        for (int* first = firsts; first <= firsts + buckets; first++)
        {
            *first = sum += *first;
        }

        for (int i = 0; i < keys.Length; i++)
        {
            ref Ranked item = ref Unsafe.As<double, Ranked>(ref keys[i]);
            order[firsts[item.Bucket] + item.Rank] = i;
        }

        return order;
    }

    private readonly record struct Ranked(int Bucket, int Rank);
}
