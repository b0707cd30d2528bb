namespace FastOracle.Memory;

/// <summary>
/// A growable list in native memory. It is a mutable struct: keep it in one field and pass it by reference. Growing
/// moves the items, and a failure to grow changes nothing.
/// </summary>
internal unsafe struct NativeList<T>(MemorySource memory) : IDisposable where T : unmanaged
{
    private int _capacity;

    public T* Items { get; private set; }

    public int Count { get; private set; }

    public readonly Span<T> Span => new(Items, Count);

    public readonly ref T this[int index]
    {
        [MethodImpl(AggressiveInlining)]
        get
        {
            Debug.Assert((uint)index < (uint)Count);
            return ref Items[index];
        }
    }

    [MethodImpl(AggressiveInlining)]
    public void Add(T item)
    {
        *Room(1) = item;
        Count++;
    }

    public void AddRange(ReadOnlySpan<T> items)
    {
        items.CopyTo(new Span<T>(Room(items.Length), items.Length));
        Count += items.Length;
    }

    /// <summary>Makes room for <paramref name="extra"/> more items, and returns where the first of them goes.</summary>
    [MethodImpl(AggressiveInlining)]
    public T* Room(long extra)
    {
        if (extra > _capacity - Count)
        {
            Grow(Count + extra);
        }

        return Items + Count;
    }

    /// <summary>Sets the count, growing if need be. New items hold whatever was written into their room.</summary>
    [MethodImpl(AggressiveInlining)]
    public void Resize(int count)
    {
        Room(count - Count);
        Count = count;
    }

    public void Clear() => Count = 0;

    public void Dispose()
    {
        memory?.Free(Items, (long)_capacity * sizeof(T));
        Items = null;
        Count = _capacity = 0;
    }

    [MethodImpl(NoInlining)]
    private void Grow(long needed)
    {
        if (needed > int.MaxValue)
        {
            throw new InsufficientMemoryException($"A list cannot hold {needed} items.");
        }

        int capacity = (int)Math.Max(needed, Math.Clamp(2L * _capacity, 64, int.MaxValue));
        T* items = memory.Allocate<T>(capacity);
        if (_capacity > 0)
        {
            Span.CopyTo(new Span<T>(items, capacity));
            memory.Free(Items, (long)_capacity * sizeof(T));
        }

        Items = items;
        _capacity = capacity;
    }
}
