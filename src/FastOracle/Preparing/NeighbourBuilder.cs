using FastOracle.Geometry;
using FastOracle.Indexing;
using FastOracle.Memory;
using FastOracle.Prepared;
using FastOracle.Search;
using FastOracle.Simd;

namespace FastOracle.Preparing;

/// <summary>
/// Finds the blocks in which a block's points have neighbours at a search's radius, whatever the map.
/// </summary>
internal sealed unsafe class NeighbourBuilder(SearchContext context)
{
    private readonly Tree _tree = context.Set.Tree;
    private readonly double _limit = context.Set.Metric.OuterLimit(context.Graph.Radius);
    private NativeList<ChildRef> _leaves = new(context.Scratch);
    private NativeList<int> _room = new(context.Scratch);

    /// <summary>The pairs of a point and a block that it has listed.</summary>
    public long Pairs { get; private set; }

    /// <summary>The lists of all blocks, or null if one is too long or they take more than a budget.</summary>
    public NeighbourLists? TryBuild(long budget)
    {
        var lists = new NeighbourLists(context.Set.Heap);
        try
        {
            lists.Resize(_tree.Blocks.Count);
            for (int block = 0; block < _tree.Blocks.Count; block++)
            {
                if (lists.Bytes > budget || !TryList(block, out NearList list))
                {
                    return null;
                }

                lists.Set(block, list);
            }

            return lists.Bytes > budget ? null : lists.Compacted();
        }
        finally
        {
            lists.Dispose();
        }
    }

    /// <summary>One block's list, until the next call. It returns false if that is too long.</summary>
    public bool TryList(int number, out NearList list)
    {
        list = default;
        TreeKernels kernels = _tree.Kernels;
        Box box = _tree.BoxAt(_tree.RefOf(number));
        if (!kernels.FindNear(box, _limit, NeighbourLists.MostEntries, ref _leaves, out Span<ChildRef> leaves))
        {
            return false;
        }

        var room = NearList.In(_room.Room(NearList.IntsFor(leaves.Length)), leaves.Length);
        int count = 0;
        foreach (ChildRef leaf in leaves)
        {
            int other = _tree.ChildAt(leaf);
            uint lanes = kernels.Reaching(_tree.BlockAt(number), _tree.BlockAt(other), _tree.BoxAt(leaf), _limit);
            room.Numbers[count] = other;
            room.Lanes[count] = (ushort)lanes;
            count += (int)Bits.OneIfAny(lanes);
            Pairs += BitOperations.PopCount(lanes);
        }

        context.Counters.HopsTested += leaves.Length * Block.Size;
        context.Counters.Poll();
        list = new(room.Numbers, room.Lanes, count);
        return true;
    }
}
