using FastOracle.Graphs;
using FastOracle.Indexing;
using FastOracle.Monitoring;
using FastOracle.Simd;

namespace FastOracle.Search.Blocks;

/// <summary>Gives a block its labels and bounds when a search first touches it.</summary>
internal sealed unsafe class BlockLoader<TV, TDim>(
    SearchContext context, LabelStore store, GoalBound bound, BlockSnapshots snapshots)
    where TV : struct, IVector<TV>
    where TDim : struct, IDimension
{
    private readonly PointSet _set = context.Set;
    private readonly HopGraph _graph = context.Graph;
    private readonly WorkCounters _counters = context.Counters;

    [MethodImpl(AggressiveInlining)]
    public BlockLabels* Touch(int number)
    {
        BlockLabels* block = store.Find(number);
        return block != null ? block : Load(number);
    }

    /// <summary>A stop's label. Its block is null if the stop came after a pause, and so is left out.</summary>
    public Label Touch(Stop stop)
    {
        if (stop.IsFree)
        {
            return new(Load(context.BlockOf(stop, context.Scratch), BlockLabels.NotInTree), 0);
        }

        if (snapshots.Find(stop.Id).Block == null)
        {
            BlockLabels** found = stackalloc BlockLabels*[Block.Size + 1];
            TouchAll(Block.NumberOf(_set.Tree.SlotOf(stop.Id)), found);
        }

        return snapshots.Find(stop.Id);
    }

    /// <summary>
    /// Gives labels to the points of a block of the tree, and returns the number of blocks that those are in. After a
    /// change that can be up to one for each lane.
    /// </summary>
    public int TouchAll(int number, BlockLabels** found)
    {
        int count = snapshots.FindAll(number, found, out uint untouched);
        if (untouched != 0)
        {
            found[count++] = Load(number, untouched);
        }

        return count;
    }

    [MethodImpl(NoInlining)]
    private BlockLabels* Load(int number, uint lanes = ushort.MaxValue)
    {
        Block* points = _set.Tree.BlockAt(number);

        // A point or two that have moved in do not take the number from the copy of all the others.
        bool isFew = lanes != ushort.MaxValue && BitOperations.PopCount(lanes) <= 2 && store.Find(number) != null;
        points = snapshots.CanPause ? snapshots.CopyOf(points, lanes) : points;
        return Load(points, isFew ? BlockLabels.NotInTree : number);
    }

    [MethodImpl(AggressiveInlining)]
    private BlockLabels* Load(Block* points, int number)
    {
        BlockLabels* block = store.Add(points, number, _graph.Rules.FewestHops);
        TV infinity = TV.Of(double.PositiveInfinity);
        for (int lane = 0; lane < Block.Size; lane += TV.Count)
        {
            TV label = TV.IfBelow(TV.Load(points->Columns + lane), infinity, infinity, TV.Of(double.NegativeInfinity));
            TV.Store(block->Labels + lane, label);
        }

        bound.Fill<TV, TDim>(points, number, block->Bounds);
        if (_graph.HasAvoided)
        {
            CloseAvoided(block);
        }

        if (snapshots.CanPause)
        {
            snapshots.NoteBlock();
        }

        _counters.PointsReported += Block.Size;
        return block;
    }

    private void CloseAvoided(BlockLabels* block)
    {
        for (uint closed = (ushort)~_graph.OpenLanes(block->Points); closed != 0;)
        {
            block->Labels[Bits.Take(ref closed)] = double.NegativeInfinity;
        }
    }
}
