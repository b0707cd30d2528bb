using FastOracle.Geometry;
using FastOracle.Graphs;
using FastOracle.Indexing;
using FastOracle.Monitoring;
using FastOracle.Simd;

namespace FastOracle.Search.Blocks;

/// <summary>The part of a <see cref="BlockSearch"/> that is compiled for one vector width and dimension.</summary>
internal abstract unsafe class BlockScanner
{
    /// <summary>A block with more neighbours does not list them. Tests lower it, to need few points.</summary>
    public int MostNeighboursListed { get; set; } = 512;

    public abstract void Begin();

    /// <summary>Carries on after a pause, in which the graph may have lost guarantees.</summary>
    public abstract void Resume();

    /// <summary>Has the label of a point that was scanned count so many times in its key.</summary>
    public abstract void DeferRescans(double weight);

    /// <summary>Asks the veto about the first of the waiting offers.</summary>
    public abstract void TryWaiting();

    /// <summary>The same for the queued ones.</summary>
    public abstract void TryQueued();

    /// <summary>An end's label. Its block is given labels if it has none.</summary>
    public abstract Label Touch(Stop stop);

    /// <summary>
    /// Scans the lanes of the queue's top block whose keys are at most a threshold, and returns them.
    /// </summary>
    public abstract uint Visit(BlockLabels* block, double threshold, ref ScanWindow window);
}

internal sealed unsafe class BlockScanner<TV, TDim> : BlockScanner
    where TV : struct, IVector<TV>
    where TDim : struct, IDimension
{
    /// <summary>With fewer neighbours than this, looking for copies costs more than it can save.</summary>
    private const int ManyNeighbours = 2 * BlockRelaxer<TV, TDim>.Round;

    private readonly SearchContext _context;
    private readonly Metric _metric;
    private readonly HopGraph _graph;
    private readonly WorkCounters _counters;
    private readonly LabelStore _store;
    private readonly BlockQueue _queue;
    private readonly GoalSet _goals;
    private readonly HopOffers _offers;
    private readonly VetoRepair _veto;
    private readonly CopyFilter _copies;
    private readonly BlockLoader<TV, TDim> _loader;
    private readonly NeighbourFinder<TV, TDim> _neighbours;
    private readonly BlockRelaxer<TV, TDim> _relaxer;
    private readonly SightedSpread<TV, TDim> _sighted;
    private readonly StrictSpread<TV, TDim> _strict;
    private double _innerLimit;

    public BlockScanner(SearchContext context, in BlockSearch.Parts parts)
    {
        _context = context;
        _metric = context.Set.Metric;
        _graph = context.Graph;
        _counters = context.Counters;
        _store = parts.Store;
        _queue = parts.Queue;
        _goals = parts.Goals;
        _offers = parts.Offers;
        _veto = new(context, _store, _offers, parts.Waiting, parts.Snapshots);
        _copies = new(context);
        _loader = new(context, _store, parts.Bound, parts.Snapshots);
        _neighbours = new(context, parts, _loader);
        _relaxer = new(context, _loader, _neighbours.NearBlocks, _queue, _offers);
        _sighted = new(context, parts, _loader, _relaxer);
        _strict = new(context, parts, _veto, _loader, _relaxer);
    }

    public override void Begin()
    {
        _veto.Begin();
        _copies.Begin();
        _neighbours.Begin(MostNeighboursListed);
        _relaxer.Begin();
        _sighted.Begin();
        _strict.Begin();
        _innerLimit = double.NaN;
    }

    public override void Resume()
    {
        _relaxer.Configure();
        _neighbours.Resume();
    }

    public override void DeferRescans(double weight) => _relaxer.RescanWeight = weight;

    public override void TryWaiting()
    {
        BlockLabels* gainer = _veto.TryWaiting();
        if (gainer != null)
        {
            _relaxer.Enqueue(gainer);
        }
    }

    public override void TryQueued() => _strict.AskFirst();

    public override Label Touch(Stop stop) => _loader.Touch(stop);

    public override uint Visit(BlockLabels* block, double threshold, ref ScanWindow window)
    {
        if (_graph.HasObstacles || _graph.HasZones)
        {
            _relaxer.LookAround(block);
        }

        bool keepsList = block->NeighbourCount != BlockLabels.NotListed || _neighbours.List(block);
        bool isCrowded = block->NeighbourCount is BlockLabels.TooMany or > ManyNeighbours;
        bool isSighted = isCrowded && _sighted.Serves(block);
        bool isStrict = !isSighted && _strict.Serves(block);
        uint scanned = _relaxer.IsPlainHere ? Settle(block, threshold)
            : isSighted || isStrict ? Close(block, threshold)
            : SettleByRules(block, threshold);
        _counters.PointsScanned += BitOperations.PopCount(scanned);
        window.Record(BitOperations.PopCount(scanned), BitOperations.PopCount(scanned & block->Scanned));
        block->Scanned |= (ushort)scanned;
        Requeue(block);
        if (isSighted)
        {
            _sighted.Spread(block, scanned, _copies);
        }
        else if (isStrict && scanned != 0)
        {
            _strict.Spread(new(block, BitOperations.TrailingZeroCount(scanned)));
        }
        else if (block->NeighbourCount == BlockLabels.TooMany)
        {
            for (uint lanes = scanned; lanes != 0;)
            {
                SpreadFar(new(block, Bits.Take(ref lanes)));
            }
        }
        else
        {
            uint lanes = isCrowded ? WithoutCopies(block, scanned) : scanned;
            _relaxer.Spread(block, lanes, block->Neighbours, block->NeighbourCount);
        }

        block->NeighbourCount = keepsList ? block->NeighbourCount : BlockLabels.NotListed;
        if (_goals.OutsideTree != null && _goals.OutsideTree != block)
        {
            OfferToOutsideGoal(block, scanned, haveDeparted: !isSighted && !isStrict);
        }

        if (_graph.HasLinks)
        {
            FollowLinks(block, scanned);
        }

        if (_graph.IsBackward)
        {
            OfferToFarPoints(block, scanned);
        }

        return scanned;
    }

    [MethodImpl(AggressiveInlining)]
    private uint Due(BlockLabels* block, double threshold)
    {
        uint due = 0;
        for (int lane = 0; lane < Block.Size; lane += TV.Count)
        {
            due |= TV.AtMost(_relaxer.Keys(block, lane), TV.Of(threshold)) << lane;
        }

        return due & block->Open;
    }

    // For a spread that serves the block's own points too.
    private uint Close(BlockLabels* block, double threshold)
    {
        uint due = _graph.HasVeto ? ConfirmOne(block, Due(block, threshold)) : Due(block, threshold);
        block->Open &= ~due;
        return due;
    }

    // Scans within the block until no open lane is due, so that its neighbours hear each label once.
    [MethodImpl(NoInlining)]
    private uint Settle(BlockLabels* block, double threshold)
    {
        uint scanned = 0;
        for (uint due = Due(block, threshold); due != 0; due = Due(block, threshold))
        {
            scanned |= due;
            _relaxer.ScanWithin(block, due);
        }

        return scanned;
    }

    [MethodImpl(NoInlining)]
    private uint SettleByRules(BlockLabels* block, double threshold)
    {
        if (_graph.HasVeto)
        {
            uint one = ConfirmOne(block, Due(block, threshold));
            _relaxer.ScanWithinByRules(block, one);
            return one;
        }

        uint scanned = 0;
        for (uint due = Due(block, threshold); due != 0; due = Due(block, threshold))
        {
            scanned |= due;
            _relaxer.ScanWithinByRules(block, due);
        }

        return scanned;
    }

    // Under a veto one point is taken at a time, so that no hop is asked about before it is the best.
    private uint ConfirmOne(BlockLabels* block, uint due)
    {
        int lane = BitOperations.TrailingZeroCount(due);
        if (due == 0 || !_veto.Confirm(new(block, lane)))
        {
            return 0;
        }

        block->Scanned |= (ushort)(1 << lane);
        return 1u << lane;
    }

    [MethodImpl(NoInlining)]
    private void Requeue(BlockLabels* block) => _queue.ReplaceTop(block, _relaxer.Summarize(block));

    [MethodImpl(NoInlining)]
    private void FollowLinks(BlockLabels* block, uint scanned)
    {
        while (scanned != 0)
        {
            var from = new Label(block, Bits.Take(ref scanned));
            foreach (LinkStep link in _graph.LinksFrom(from.Stop.Id))
            {
                Label to = _loader.Touch(_context.StopAt(link.To));
                if (to.Block != null && _offers.OfferLink(from, _offers.Depart(block, from.Lane), to, link.Cost))
                {
                    _relaxer.Enqueue(to.Block);
                }
            }
        }
    }

    // The relaxer knows how lanes leave only if it has scanned them itself.
    private void OfferToOutsideGoal(BlockLabels* block, uint scanned, bool haveDeparted)
    {
        var goal = new NeighbourBlock { Labels = _goals.OutsideTree, Lanes = scanned };
        if (haveDeparted)
        {
            _relaxer.Spread(block, scanned, &goal, 1);
            return;
        }

        for (var to = new Label(_goals.OutsideTree, 0); scanned != 0;)
        {
            var from = new Label(block, Bits.Take(ref scanned));
            double squared = _metric.Squared(from.Stop.Point, to.Stop.Point);
            if (_offers.Offer(from, _offers.Depart(block, from.Lane), to, squared))
            {
                _relaxer.Enqueue(to.Block);
            }
        }
    }

    private void OfferToFarPoints(BlockLabels* block, uint scanned)
    {
        double* squared = stackalloc double[Block.Size];
        foreach (int id in _graph.FarPoints)
        {
            if (!_context.Set.Contains(id))
            {
                continue;
            }

            _counters.HopsTested += Block.Size;
            Stop far = _context.StopAt(id);
            double limit = _metric.LooseLimit(_graph.ForwardReach(id));
            uint lanes = scanned & _context.Set.Tree.Kernels.Within(block->Points, far.Point, limit, squared);
            for (Label to = lanes == 0 ? default : _loader.Touch(far); lanes != 0 && to.Block != null;)
            {
                var from = new Label(block, Bits.Take(ref lanes));
                Departure departure = _offers.Depart(block, from.Lane);
                departure = departure with { Reach = departure.Reach < 0 ? -1 : double.PositiveInfinity };
                if (_offers.Offer(from, departure, to, _metric.Squared(from.Stop.Point, to.Stop.Point)))
                {
                    _relaxer.Enqueue(to.Block);
                }
            }
        }
    }

    private uint WithoutCopies(BlockLabels* block, uint scanned)
    {
        for (uint lanes = scanned; lanes != 0;)
        {
            int lane = Bits.Take(ref lanes);
            if (_copies.IsRepeat(block->PointAt(lane), _relaxer.DepartureOf(block, lane)))
            {
                scanned &= ~(1u << lane);
            }
        }

        return scanned;
    }

    // Where hops are long, most of a point's neighbours are its parent's too. If the parent could hop to them all, and
    // no detour is cheaper, it has offered them better, and whole subtrees of them are passed over.
    [MethodImpl(NoInlining)]
    private void SpreadFar(Label label)
    {
        Point point = label.Stop.Point;
        Departure departure = _relaxer.DepartureOf(label.Block, label.Lane);
        bool countsOnParent = !label.Parent.IsNone && _graph.Has(Guarantees.Unobstructed | Guarantees.DirectHopIsBest);
        if (_copies.IsRepeat(point, departure, offersToAll: !countsOnParent || FollowsParent(label, departure)))
        {
            return;
        }

        Point parent = countsOnParent ? _store[label.Parent].Stop.Point : point;
        double inner = countsOnParent ? InnerLimitOf(_store[label.Parent]) : -1;
        NeighbourBlock* neighbours = _neighbours.ListBeyond(label, departure.Limit, parent, inner, out int count);
        _relaxer.Spread(label.Block, 1u << label.Lane, neighbours, count);
    }

    private double InnerLimitOf(Label parent)
    {
        if (!_graph.Has(Guarantees.EqualReach))
        {
            return _metric.InnerLimit(Math.Max(_offers.Depart(parent.Block, parent.Lane).Reach, 0));
        }

        return double.IsNaN(_innerLimit) ? _innerLimit = _metric.InnerLimit(_graph.Radius) : _innerLimit;
    }

    // A parent in the same block may not have made its offers yet. If it lies at the same place for the same cost, the
    // filter of copies could then skip the parent for its child, while the child leaves its offers to the parent.
    private bool FollowsParent(Label label, in Departure departure)
    {
        if (label.Parent.Index != label.Block->Index)
        {
            return true;
        }

        int lane = label.Parent.Lane;
        Departure earlier =
            _relaxer.LeavesPlainly ? _relaxer.DepartureOf(label.Block, lane) : _offers.Depart(label.Block, lane);
        return earlier.Hops < departure.Hops || earlier.Cost < departure.Cost;
    }
}
