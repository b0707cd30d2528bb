using FastOracle.Geometry;
using FastOracle.Graphs;
using FastOracle.Indexing;
using FastOracle.Maps;
using FastOracle.Memory;
using FastOracle.Simd;

namespace FastOracle.Search.Blocks;

/// <summary>
/// Offers one point's label along long hops among polygons. It passes over the subtrees that are hidden from the point,
/// and those whose labels are all as good as its offer, which leaves little but what it is the first to see.
/// </summary>
internal sealed unsafe class SightedSpread<TV, TDim>(
    SearchContext context, in BlockSearch.Parts parts, BlockLoader<TV, TDim> loader, BlockRelaxer<TV, TDim> relaxer)
    where TV : struct, IVector<TV>
    where TDim : struct, IDimension
{
    private readonly Metric _metric = context.Set.Metric;
    private readonly HopGraph _graph = context.Graph;
    private readonly HopOffers _offers = parts.Offers;
    private readonly GoalSet _goals = parts.Goals;
    private readonly BlockSnapshots _snapshots = parts.Snapshots;
    private readonly Sight _sight = new(context.Set, context.Graph, context.Counters);

    // For each child of each node: no hop to a point below it gains by an offer of this or more.
    private SparseArray<double> _ceilings;
    private Departure _departure;

    public void Begin()
    {
        _sight.Begin(context.Scratch);
        _ceilings = new(context.Scratch, double.PositiveInfinity);
    }

    /// <summary>Whether it serves a block that is being visited.</summary>
    public bool Serves(BlockLabels* block)
    {
        Surroundings* near = block->Surroundings;
        if (!_graph.HasObstacles || near->ObstacleLanes == 0 || _snapshots.HasChanged
            || !_graph.Has(Guarantees.CostAtLeastLength))
        {
            return false;
        }

        uint obstacles = 0;
        for (int lane = 0; near->Obstacles != null && lane < Block.Size; lane++)
        {
            obstacles |= near->ObstaclesOf[lane];
        }

        bool hasScreen = near->Obstacles == null;
        while (obstacles != 0 && !hasScreen)
        {
            hasScreen = near->Obstacles[Bits.Take(ref obstacles)].Shape->IsPolygonal;
        }

        return hasScreen;
    }

    /// <summary>Offers the labels of some scanned lanes, within their own block too.</summary>
    [MethodImpl(NoInlining)]
    public void Spread(BlockLabels* block, uint scanned, CopyFilter copies)
    {
        Surroundings zones = *block->Surroundings with { ObstacleLanes = 0 };
        long before = context.Counters.HopsTested;
        for (scanned &= ~_sight.ShutIn(block->Points, block->Number); scanned != 0;)
        {
            var from = new Label(block, Bits.Take(ref scanned));
            _departure = _offers.Depart(block, from.Lane);
            if (copies.IsRepeat(from.Stop.Point, _departure))
            {
                continue;
            }

            _sight.LookFrom(from.Stop.Point, new Improvable(this));
            while (_sight.Next(_departure.Limit, new Improvable(this), out ChildRef leaf))
            {
                OfferTo(leaf, from, new(&zones, from.Lane));
            }
        }

        context.Counters.HopsInSight += context.Counters.HopsTested - before;
    }

    [MethodImpl(NoInlining)]
    private void OfferTo(ChildRef leaf, Label from, Locale locale)
    {
        int number = context.Set.Tree.ChildAt(leaf);
        BlockLabels* to = loader.Touch(number);
        uint shutIn = _sight.ShutIn(to->Points, number);
        double* squared = stackalloc double[Block.Size];
        context.Counters.HopsTested += Block.Size;
        uint gains = Gains(from.Stop.Point, to, squared) & ~shutIn;
        bool hasGained = false;
        for (gains = _sight.Clear(number, gains); gains != 0;)
        {
            int lane = Bits.Take(ref gains);
            hasGained |= _offers.Offer(from, _departure, new(to, lane), squared[lane], locale);
        }

        if (hasGained)
        {
            relaxer.Enqueue(to);
        }

        // A veto can raise a label again.
        if (!_graph.HasVeto)
        {
            LowerCeilings(leaf, to, shutIn);
        }
    }

    [MethodImpl(AggressiveInlining)]
    private uint Gains(Point point, BlockLabels* to, double* squared)
    {
        var probe = new Probe<TV, TDim>(point, _metric.Space);
        uint gains = 0;
        for (int lane = 0; lane < Block.Size; lane += TV.Count)
        {
            TV hop = probe.Squared(to->Points->Columns + lane, Block.Size);
            TV.Store(squared + lane, hop);
            gains |= Beats(hop, Ceilings(to, lane)) << lane;
        }

        return gains;
    }

    [MethodImpl(AggressiveInlining)]
    private uint Beats(TV squared, TV labels) => TV.AtMostAndBelow(
        squared, TV.Of(_departure.Limit), TV.Of(_departure.Floor) + _metric.LengthAtLeast(squared), labels);

    // An offer must beat a lane's label, and leave it a key at which the search has not ended.
    [MethodImpl(AggressiveInlining)]
    private TV Ceilings(BlockLabels* block, int lane)
    {
        TV labels = TV.Load(block->Labels + lane);
        TV useless = TV.Minus(TV.Of(_goals.Cutoff), block->Bounds + lane);
        return TV.IfBelow(useless, labels, useless, labels);
    }

    private void LowerCeilings(ChildRef child, BlockLabels* block, uint shutIn)
    {
        TV none = TV.Of(double.NegativeInfinity);
        TV most = none;
        for (int lane = 0; lane < Block.Size; lane += TV.Count)
        {
            most = TV.Max(most, TV.IfSet(shutIn >> lane, none, Ceilings(block, lane)));
        }

        for (double ceiling = TV.MaxAcross(most); child != ChildRef.None && ceiling < _ceilings[child.Packed];)
        {
            Node* node = context.Set.Tree.NodeAt(child.Parent);
            double* siblings = CeilingsBelow(child.Parent);
            siblings[child.Place] = ceiling;
            for (int place = 0; place < node->Count; place++)
            {
                ceiling = double.MaxNative(ceiling, siblings[place]);
            }

            child = node->Ref;
        }
    }

    [MethodImpl(AggressiveInlining)]
    private double* CeilingsBelow(int node) =>
        (double*)Unsafe.AsPointer(ref _ceilings.At(new ChildRef(node, 0).Packed));

    private readonly struct Improvable(SightedSpread<TV, TDim> spread) : IWantedPlaces
    {
        [MethodImpl(NoInlining)]
        public uint Of(Node* node, int number, double* gaps)
        {
            double* ceilings = spread.CeilingsBelow(number);
            uint places = 0;
            for (int place = 0; place < Node.Size; place += TV.Count)
            {
                places |= spread.Beats(TV.Load(gaps + place), TV.Load(ceilings + place)) << place;
            }

            return places;
        }
    }
}
