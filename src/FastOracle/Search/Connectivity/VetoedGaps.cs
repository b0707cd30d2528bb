using FastOracle.Geometry;
using FastOracle.Graphs;
using FastOracle.Indexing;
using FastOracle.Memory;
using FastOracle.Simd;

namespace FastOracle.Search.Connectivity;

/// <summary>
/// The gaps out of a flood under a veto, which may have to be asked about every pair. Each point's hops are asked about
/// in order. So one mark for each point tells which were refused, and memory follows the points and not the pairs.
/// </summary>
internal sealed unsafe class VetoedGaps(SearchContext context, Flood flood) : IGaps
{
    /// <summary>A point takes its hops in batches, each up to so many times as long as its first.</summary>
    private const double BatchSpan = 1.5;

    private readonly Metric _metric = context.Set.Metric;

    // A point is known by its slot, with the flood's block numbers plus one.
    private BinaryHeap<Keyed<int>> _frontier; // under a lower bound on the radius that lets a hop leave each
    private SparseArray<GapHop> _marks; // no hop up to this one leads out
    private SparseArray<ushort> _added;
    private NativeList<GapHop> _batch;
    private NearestWalk _walk;

    public void Begin()
    {
        _frontier = new(context.Scratch);
        _marks = new(context.Scratch);
        _added = new(context.Scratch);
        _batch = new(context.Scratch);
        _walk = new(context.Set.Tree, context.Scratch);
    }

    public void Add(int block)
    {
        for (uint lanes = flood.Taken(block) & ~(uint)_added[block + 1]; lanes != 0;)
        {
            int point = Block.SlotOf(block + 1, Bits.Take(ref lanes));
            _marks.At(point) = new(flood.Radius, 0, int.MaxValue);
            _frontier.Push(new(flood.Radius, point));
        }

        _added.At(block + 1) = (ushort)flood.Taken(block);
    }

    public GapHop? Look(Stop target)
    {
        while (_frontier.Count > 0)
        {
            int point = _frontier.Pop().Value;
            Block* block = flood.BlockAt(Block.NumberOf(point) - 1);
            var from = new Stop(block->Ids[Block.LaneOf(point)], (*block)[Block.LaneOf(point)]);
            ref GapHop mark = ref _marks.At(point);
            Span<GapHop> batch = NextBatch(from, mark, target);
            context.Counters.Poll();
            if (batch.IsEmpty)
            {
                continue;
            }

            // Nothing is asked while another point may have a narrower gap than any of these.
            double due = Math.Max(_frontier.TopKey, flood.Radius);
            int next = 0;
            while (next < batch.Length && batch[0].Radius <= due
                && !flood.IsOpen(from, batch[next].To == target.Id ? target : context.StopAt(batch[next].To)))
            {
                mark = batch[next++];
            }

            _frontier.Push(new(batch[Math.Min(next, batch.Length - 1)].Radius, point));
            if (next < batch.Length && batch[next].Radius <= due)
            {
                return batch[next];
            }
        }

        return GapHop.None;
    }

    private Span<GapHop> NextBatch(Stop from, GapHop mark, Stop target)
    {
        Tree tree = context.Set.Tree;
        double range = flood.RangeOf(from.Id);
        double widest = double.MaxValue;
        double reach = context.Graph.NeighbourReach(from.Id);
        _batch.Clear();
        if (target.IsFree)
        {
            Consider(target);
        }

        double* squared = stackalloc double[Block.Size];
        double inner = _metric.InnerLimit(HopGraph.Scaled(mark.Radius, range) * (1 - Margins.Formula));
        _walk.Start(new(from.Point), flood.Spent);
        for (double limit = Limit(); _walk.Next(limit, flood.Spent, out ChildRef leaf); limit = Limit())
        {
            Block* block = tree.BlockAt(tree.ChildAt(leaf));
            context.Counters.HopsTested += Block.Size;
            uint near = tree.Kernels.Within(block, from.Point, limit, squared);
            for (uint lanes = flood.Unvisited(leaf) & near; lanes != 0;)
            {
                int lane = Bits.Take(ref lanes);
                if (squared[lane] >= inner)
                {
                    Consider(new(block->Ids[lane], (*block)[lane]));
                }
            }
        }

        // Those that were listed before the limit fell may have left out others as short.
        _batch.Span.SortAscending();
        int count = _batch.Count;
        while (count > 0 && _batch[count - 1].Radius > widest)
        {
            count--;
        }

        return _batch.Span[..count];

        double Limit() => _metric.LooseLimit(Math.Min(HopGraph.Scaled(widest, range), reach));

        void Consider(Stop to)
        {
            var hop = new GapHop(GapHop.RadiusFor(_metric.Length(from.Point, to.Point), range), from.Id, to.Id);
            if (hop.Radius <= widest && hop.CompareTo(mark) > 0)
            {
                _batch.Add(hop);
                widest = Math.Min(widest, BatchSpan * hop.Radius);
            }
        }
    }
}
