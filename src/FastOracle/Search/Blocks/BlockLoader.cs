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

    public Label Touch(Stop stop)
    {
        if (stop.IsFree)
        {
            return new(Load(context.BlockOf(stop, context.Scratch), BlockLabels.NotInTree), 0);
        }

        int slot = _set.Tree.SlotOf(stop.Id);
        return new(Touch(Block.NumberOf(slot)), Block.LaneOf(slot));
    }

    [MethodImpl(NoInlining)]
    private BlockLabels* Load(int number)
    {
        Block* points = _set.Tree.BlockAt(number);
        return Load(snapshots.CanPause ? snapshots.CopyOf(points) : points, number);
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
