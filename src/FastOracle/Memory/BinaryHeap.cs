using CommunityToolkit.HighPerformance;

namespace FastOracle.Memory;

/// <summary>What a <see cref="BinaryHeap{T}"/> holds.</summary>
internal interface IHeapEntry
{
    /// <summary>The least key is on top. It is never NaN.</summary>
    double Key { get; }

    /// <summary>Tells the entry its new index, which it needs only if its key is to be lowered.</summary>
    void PlacedAt(int index);
}

/// <summary>A value under a key, for heaps whose keys never change.</summary>
internal readonly record struct Keyed<T>(double Key, T Value) : IHeapEntry where T : unmanaged
{
    public void PlacedAt(int index)
    {
    }
}

/// <summary>A binary min-heap over a span in an arena. It is a mutable struct: keep it in one field.</summary>
internal struct BinaryHeap<T>(Arena arena) where T : unmanaged, IHeapEntry
{
    private NativeList<T> _entries = new(arena);

    public readonly int Count => _entries.Count;

    public readonly ref readonly T Top => ref _entries[0];

    /// <summary>All of them, with the least first and the small ones early.</summary>
    public readonly ReadOnlySpan<T> Entries => _entries.Span;

    /// <summary>The least key; infinity if the heap is empty.</summary>
    public readonly double TopKey => Count == 0 ? double.PositiveInfinity : Top.Key;

    [MethodImpl(AggressiveInlining)]
    public void Push(T entry)
    {
        _entries.Resize(Count + 1);
        Lower(Count - 1, entry);
    }

    /// <summary>Puts an entry at an index in place of one whose key was no less.</summary>
    [MethodImpl(AggressiveInlining)]
    public readonly void Lower(int index, T entry)
    {
        Span<T> entries = _entries.Span;
        Debug.Assert((uint)index < (uint)entries.Length && !double.IsNaN(entry.Key));
        while (index > 0)
        {
            int parent = (index - 1) >> 1;
            if (entries.DangerousGetReferenceAt(parent).Key <= entry.Key)
            {
                break;
            }

            Place(entries, index, entries.DangerousGetReferenceAt(parent));
            index = parent;
        }

        Place(entries, index, entry);
    }

    public T Pop()
    {
        T top = Top;
        T last = _entries[Count - 1];
        _entries.Resize(Count - 1);
        if (Count > 0)
        {
            ReplaceTop(last);
        }

        return top;
    }

    /// <summary>Drops the top entry and adds another.</summary>
    public readonly void ReplaceTop(T entry)
    {
        // The hole sinks all the way and the entry rises from there: one comparison a level, and no branch on it.
        Span<T> entries = _entries.Span;
        int hole = 0;
        int child = 1;
        for (; child + 1 < entries.Length; child = (2 * hole) + 1)
        {
            ref T left = ref entries.DangerousGetReferenceAt(child);
            child += (Unsafe.Add(ref left, 1).Key < left.Key).ToByte();
            Place(entries, hole, entries.DangerousGetReferenceAt(child));
            hole = child;
        }

        if (child < entries.Length)
        {
            Place(entries, hole, entries[child]);
            hole = child;
        }

        Lower(hole, entry);
    }

    public void Clear() => _entries.Clear();

    [MethodImpl(AggressiveInlining)]
    private static void Place(Span<T> entries, int index, T entry)
    {
        entries.DangerousGetReferenceAt(index) = entry;
        entry.PlacedAt(index);
    }
}
