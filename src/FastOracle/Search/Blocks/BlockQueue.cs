using FastOracle.Memory;

namespace FastOracle.Search.Blocks;

/// <summary>The blocks that have open lanes, with the least key first.</summary>
internal sealed unsafe class BlockQueue(Arena arena)
{
    private BinaryHeap<Entry> _heap;

    /// <summary>The least key; infinity if no lane is open.</summary>
    public double TopKey => _heap.TopKey;

    public BlockLabels* Top => _heap.Top.Block;

    public void Begin() => _heap = new(arena);

    /// <summary>Lowers a block's key, if this is lower.</summary>
    [MethodImpl(AggressiveInlining)]
    public void Lower(BlockLabels* block, double key)
    {
        if (key < block->Key)
        {
            block->Key = key;
            if (block->HeapIndex == BlockLabels.NotQueued)
            {
                _heap.Push(new(key, block));
            }
            else
            {
                _heap.Lower(block->HeapIndex, new(key, block));
            }
        }
    }

    /// <summary>Gives the block on top its new key. With infinity it leaves the queue.</summary>
    [MethodImpl(AggressiveInlining)]
    public void ReplaceTop(BlockLabels* block, double key)
    {
        Debug.Assert(block == Top);
        block->Key = key;
        if (key < double.PositiveInfinity)
        {
            _heap.ReplaceTop(new(key, block));
        }
        else
        {
            _heap.Pop();
            block->HeapIndex = BlockLabels.NotQueued;
        }
    }

    private readonly struct Entry(double key, BlockLabels* block) : IHeapEntry
    {
        public double Key => key;

        public BlockLabels* Block => block;

        [MethodImpl(AggressiveInlining)]
        public void PlacedAt(int index) => block->HeapIndex = index;
    }
}
