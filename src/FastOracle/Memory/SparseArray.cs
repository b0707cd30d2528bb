namespace FastOracle.Memory;

/// <summary>
/// An endless array of one default value, which takes memory only for the pages that were written. It is a mutable
/// struct: keep it in one field.
/// </summary>
internal unsafe struct SparseArray<T>(MemorySource memory, T fallback = default) : IDisposable where T : unmanaged
{
    private const int PageShift = 8;
    private const int PageSize = 1 << PageShift;

    private NativeList<nint> _pages = new(memory);

    /// <summary>The value at an index; the default at a negative one.</summary>
    public readonly T this[int index]
    {
        [MethodImpl(AggressiveInlining)]
        get
        {
            T* page = Page(index);
            return page == null ? fallback : page[index & (PageSize - 1)];
        }
    }

    /// <summary>The place of a value, for writing. It stays valid as the array grows.</summary>
    [MethodImpl(AggressiveInlining)]
    public ref T At(int index)
    {
        Debug.Assert(index >= 0);
        T* page = Page(index);
        return ref (page == null ? AddPage(index >> PageShift) : page)[index & (PageSize - 1)];
    }

    public void Dispose()
    {
        foreach (nint page in _pages.Span)
        {
            memory.Free((void*)page, PageSize * sizeof(T));
        }

        _pages.Dispose();
    }

    [MethodImpl(AggressiveInlining)]
    private readonly T* Page(int index) =>
        (uint)(index >> PageShift) < (uint)_pages.Count ? (T*)_pages[index >> PageShift] : null;

    [MethodImpl(NoInlining)]
    private T* AddPage(int page)
    {
        int known = _pages.Count;
        if (page >= known)
        {
            _pages.Resize(page + 1);
            _pages.Span[known..].Clear();
        }

        return (T*)(_pages[page] = (nint)memory.Allocate(PageSize, fallback));
    }
}
