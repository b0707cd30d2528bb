namespace FastOracle.Memory;

/// <summary>
/// Records of one size that grow without copying, so that no single change is slow. The first ones lie in one slab,
/// sized when the array is made; later ones lie in small pages. Addresses hold until <see cref="Trim"/>.
/// </summary>
internal unsafe struct RecordArray : IDisposable
{
    private const int PageBytes = 32 << 10;

    private readonly NativeHeap _heap;
    private readonly int _pageShift;
    private readonly nint _stride;
    private byte* _slab;
    private int _slabCount;
    private NativeList<nint> _pages;

    /// <summary>Makes <paramref name="count"/> uninitialised records, side by side.</summary>
    public RecordArray(NativeHeap heap, int stride, int count)
    {
        _heap = heap;
        _stride = stride;
        _pageShift = BitOperations.Log2((uint)(PageBytes / stride));
        _pages = new(heap);
        _slab = count == 0 ? null : (byte*)heap.Allocate((long)count * stride);
        Count = _slabCount = count;
    }

    public int Count { get; private set; }

    private readonly long Capacity => _slabCount + ((long)_pages.Count << _pageShift);

    public readonly byte* this[int index]
    {
        [MethodImpl(AggressiveInlining)]
        get
        {
            Debug.Assert((uint)index < (uint)Count);
            if (index < _slabCount)
            {
                return _slab + (index * _stride);
            }

            index -= _slabCount;
            return (byte*)_pages[index >> _pageShift] + ((index & ((1 << _pageShift) - 1)) * _stride);
        }
    }

    /// <summary>How many records from this one on lie side by side.</summary>
    public readonly int RunFrom(int index) => Math.Min(
        Count - index,
        index < _slabCount ? _slabCount - index : (1 << _pageShift) - ((index - _slabCount) & ((1 << _pageShift) - 1)));

    /// <summary>Makes sure that the next <paramref name="extra"/> calls of <see cref="Add"/> cannot fail.</summary>
    public void Reserve(long extra)
    {
        while (Capacity < Count + extra)
        {
            _pages.Room(1);
            _pages.Add((nint)_heap.Allocate(_stride << _pageShift));
        }
    }

    /// <summary>Appends an uninitialised record in reserved room, and returns its index.</summary>
    public int Add()
    {
        Debug.Assert(Count < Capacity, "room was reserved");
        Reserve(1);
        return Count++;
    }

    /// <summary>Overwrites a record with the last one, and drops the last.</summary>
    public void ReplaceWithLast(int index)
    {
        Buffer.MemoryCopy(this[Count - 1], this[index], _stride, _stride);
        Count--;
    }

    /// <summary>Gives back memory well beyond the count. It never fails.</summary>
    public void Trim()
    {
        while (_pages.Count > 0 && Capacity - Count > 3L << _pageShift)
        {
            FreeLastPage();
        }

        if (Count < _slabCount / 4 && _slabCount * _stride > 4 * PageBytes)
        {
            ShrinkSlab();
        }
    }

    public void Dispose()
    {
        while (_pages.Count > 0)
        {
            FreeLastPage();
        }

        _pages.Dispose();
        _heap?.Free(_slab, _slabCount * _stride);
        _slab = null;
        Count = _slabCount = 0;
    }

    private void FreeLastPage()
    {
        _heap.Free((void*)_pages[_pages.Count - 1], _stride << _pageShift);
        _pages.Resize(_pages.Count - 1);
    }

    private void ShrinkSlab()
    {
        long bytes = Count * _stride;
        byte* slab;
        try
        {
            slab = (byte*)_heap.Allocate(bytes);
        }
        catch (OutOfMemoryException)
        {
            return; // The larger slab serves as well.
        }

        Buffer.MemoryCopy(_slab, slab, bytes, bytes);
        _heap.Free(_slab, _slabCount * _stride);
        _slab = slab;
        _slabCount = Count;
    }
}
