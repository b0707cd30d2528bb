using FastOracle.Memory;

namespace FastOracle.Search.Waves;

/// <summary>
/// Finds a wave's blocks by their numbers, with no branch: pages that were never written all point to one empty page.
/// </summary>
internal readonly unsafe struct BlockDirectory
{
    private const int PageShift = 7;
    private const int PageSize = 1 << PageShift;

    private static readonly nint[] EmptyPage = GC.AllocateArray<nint>(PageSize, pinned: true);

    private readonly nint* _pages;

    /// <summary>Starts one for numbers below a bound.</summary>
    public BlockDirectory(Arena arena, int bound) => _pages = arena.Allocate((bound >> PageShift) + 1, Empty);

    private static nint Empty => (nint)Unsafe.AsPointer(ref EmptyPage[0]);

    /// <summary>Null if the block was not added.</summary>
    public WaveBlock* this[int number]
    {
        [MethodImpl(AggressiveInlining)]
        get => ((WaveBlock**)_pages[(uint)number >> PageShift])[(uint)number & (PageSize - 1)];
    }

    [MethodImpl(AggressiveInlining)]
    public void Add(WaveBlock* block, Arena arena)
    {
        ref nint page = ref _pages[block->Number >> PageShift];
        if (page == Empty)
        {
            page = (nint)arena.Allocate<nint>(PageSize, 0);
        }

        ((WaveBlock**)page)[block->Number & (PageSize - 1)] = block;
    }
}
