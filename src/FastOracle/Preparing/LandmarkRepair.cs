using FastOracle.Geometry;
using FastOracle.Graphs;
using FastOracle.Indexing;
using FastOracle.Memory;
using FastOracle.Prepared;
using FastOracle.Search;
using FastOracle.Simd;

namespace FastOracle.Preparing;

/// <summary>
/// Landmarks bound routes as long as no two distances differ by more than a route between their points costs, and one
/// <see cref="Landmarks.Step"/>. A new hop can break that only downstream of itself. So for each landmark, Dijkstra's
/// search lowers the distances from the new hops on, and stops wherever it offers a step more than is there already:
/// beyond such a point the old distances cannot be too large.
/// </summary>
internal abstract class LandmarkRepair
{
    public static LandmarkRepair Create(SearchContext context) =>
        context.Set.Kind.Create<Factory, LandmarkRepair>(new(context));

    public abstract void Run(Landmarks landmarks, int first, int end, ReadOnlySpan<NewHop> hops);

    private readonly struct Factory(SearchContext context) : ISpecializable<LandmarkRepair>
    {
        public LandmarkRepair Create<TV, TDim>() where TV : struct, IVector<TV> where TDim : struct, IDimension =>
            new LandmarkRepair<TV, TDim>(context);
    }
}

internal sealed unsafe class LandmarkRepair<TV, TDim>(SearchContext context) : LandmarkRepair
    where TV : struct, IVector<TV>
    where TDim : struct, IDimension
{
    private readonly Metric _metric = context.Set.Metric;
    private readonly HopGraph _graph = context.Graph;
    private readonly NearBlocks<TV, TDim> _near = new(context);
    private Landmarks _table = null!;
    private BinaryHeap<Keyed<int>> _queue;
    private SparseArray<ushort> _closed; // each block's lanes
    private int _landmark;
    private double _perUnit;
    private double _limit;

    public override void Run(Landmarks landmarks, int first, int end, ReadOnlySpan<NewHop> hops)
    {
        _table = landmarks;
        _perUnit = 1 / landmarks.Unit;
        _limit = _metric.OuterLimit(_graph.Radius);
        for (_landmark = first; _landmark < end; _landmark++)
        {
            Arena arena = context.FreshScratch();
            _near.Begin();
            _queue = new(arena);
            _closed = new(arena);
            Seed(hops);
            while (_queue.Count > 0)
            {
                (double label, int slot) = _queue.Pop();
                ref ushort closed = ref _closed.At(Block.NumberOf(slot));
                if ((closed & (1 << Block.LaneOf(slot))) == 0)
                {
                    closed |= (ushort)(1 << Block.LaneOf(slot));
                    Scan(slot, label);
                }
            }
        }
    }

    // All offers are made from the distances as they were, and only then written.
    private void Seed(ReadOnlySpan<NewHop> hops)
    {
        var offers = new NativeList<Keyed<int>>(context.Scratch);
        foreach (NewHop hop in hops)
        {
            (double from, double to) = (_table.At(hop.From, _landmark), _table.At(hop.To, _landmark));
            double cost = hop.Cost * _perUnit;
            if (from + cost < to + _table.Step)
            {
                offers.Add(new(from + cost, hop.To));
            }

            if (to + cost < from + _table.Step)
            {
                offers.Add(new(to + cost, hop.From));
            }
        }

        foreach (Keyed<int> offer in offers.Span)
        {
            Offer(offer.Value, offer.Key);
        }
    }

    private void Scan(int slot, double label)
    {
        Tree tree = context.Set.Tree;
        Block* own = tree.BlockAt(Block.NumberOf(slot));
        Point from = (*own)[Block.LaneOf(slot)];
        _near.TryFind(own, Block.NumberOf(slot), _limit, int.MaxValue, lasts: false, out NearList near);
        for (int first = 0; first < near.Count; first += NearList.Group)
        {
            for (uint reached = near.ReachedBy(Block.LaneOf(slot), first); reached != 0;)
            {
                int number = near.Numbers[first + Bits.Take(ref reached)];
                Block* block = tree.BlockAt(number);
                for (uint lanes = MayGain(from, label, block, number) & ~(uint)_closed[number]; lanes != 0;)
                {
                    int lane = Bits.Take(ref lanes);
                    Point to = (*block)[lane];
                    double length = _metric.Length(from, to);
                    if (length <= _graph.Radius && _graph.FindBlocker(from, to) == null)
                    {
                        Offer(Block.SlotOf(number, lane), label + (_graph.TravelCost(from, to, length) * _perUnit));
                    }
                }
            }
        }

        if (_graph.HasLinks)
        {
            foreach (LinkStep link in _graph.LinksFrom(tree.IdAt(slot)))
            {
                Offer(tree.SlotOf(link.To), label + (link.Cost * _perUnit));
            }
        }
    }

    [MethodImpl(NoInlining)]
    private uint MayGain(Point from, double label, Block* block, int number)
    {
        var test = new GainTest(
            new(from, _metric.Space),
            TV.Of(label - _table.Step),
            TV.Of(_table.Unit * (1 + Margins.Frame)),
            TV.Of(_limit),
            block,
            _table,
            _table.Column(number, _landmark));
        context.Counters.HopsTested += Block.Size;
        return Bits.Of8<TV, GainTest>(ref test) | (Bits.Of8<TV, GainTest>(ref test, 8) << 8);
    }

    // Nothing beyond the largest distance can lower another.
    [MethodImpl(AggressiveInlining)]
    private void Offer(int slot, double label)
    {
        double old = _table.At(slot, _landmark);
        if (label < old + _table.Step && label < _table.Top)
        {
            _table.Set(slot, _landmark, double.MinNative(label, old));
            _queue.Push(new(label, slot));
        }
    }

    // No hop costs less than its chord, so one that gains is shorter than the difference of the distances.
    [method: MethodImpl(AggressiveInlining)]
    private readonly struct GainTest(
        Probe<TV, TDim> probe, TV floor, TV unit, TV limit, Block* block, Landmarks table, void* distances) : ILaneTest
    {
        [MethodImpl(AggressiveInlining)]
        public uint Test(int lane)
        {
            TV room = TV.Max(table.At<TV>(distances, lane) - floor, TV.Of(0)) * unit;
            return TV.AtMost(probe.Squared(block->Columns + lane, Block.Size), TV.Min(room * room, limit));
        }
    }
}
