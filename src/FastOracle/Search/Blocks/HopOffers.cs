using FastOracle.Geometry;
using FastOracle.Graphs;
using FastOracle.Indexing;
using FastOracle.Maps;

namespace FastOracle.Search.Blocks;

/// <summary>How hops leave one point of a search.</summary>
/// <param name="Reach">The longest hop.</param>
/// <param name="Limit">No allowed hop has a larger squared chord.</param>
/// <param name="Hops">For fewest hops, their number with this one.</param>
/// <param name="Cost">The cost with this hop, but for its travel.</param>
/// <param name="Floor">A label that this hop offers is at least this plus its travel.</param>
internal readonly record struct Departure(double Reach, double Limit, double Hops, double Cost, double Floor);

/// <summary>When the veto is asked about a hop that is offered.</summary>
internal enum Ask
{
    /// <summary>When its turn comes, as its end's label or among the <see cref="WaitingOffers"/>.</summary>
    Later,

    /// <summary>When its end is about to be scanned.</summary>
    AtScan,

    Now,
}

/// <summary>
/// Relaxes hops one at a time, by asking the graph. It is the general way, which serves every rule; the vector kernels
/// then only filter.
/// </summary>
internal sealed unsafe class HopOffers(SearchContext context, WaitingOffers waiting)
{
    private readonly Metric _metric = context.Set.Metric;
    private readonly HopGraph _graph = context.Graph;
    private LabelScale _scale;
    private double _maxReach;
    private bool _isFirstLeg;

    /// <summary>No hop within reach has a larger squared chord.</summary>
    public double SquaredLimit { get; private set; }

    /// <summary>A point that was scanned takes no more offers.</summary>
    public bool IsScanFinal { get; set; }

    /// <param name="scale">The search's labels.</param>
    /// <param name="isFirstLeg">The sources start the route, and their hops are its first.</param>
    public void Begin(in LabelScale scale, bool isFirstLeg)
    {
        _scale = scale;
        _isFirstLeg = isFirstLeg;
        _maxReach = _graph.IsBackward ? _graph.UsualReach : _graph.MaxReach;
        IsScanFinal = false;
        SquaredLimit = _metric.OuterLimit(_maxReach);
    }

    /// <summary>What the graph says about the hops from a lane, whatever its label.</summary>
    [MethodImpl(AggressiveInlining)]
    public (double Reach, double Toll) TermsOf(BlockLabels* block, int lane)
    {
        int id = block->Points->Ids[lane];
        bool isStart = block->ParentOf(lane).IsNone;
        if (_graph.Has(Guarantees.EqualReach | Guarantees.NoTolls))
        {
            return (_graph.Radius, 0);
        }

        return (_graph.Reach(id, isStart && _isFirstLeg), _graph.Toll(id, isStart));
    }

    public Departure Depart(BlockLabels* block, int lane) => Depart(block, lane, TermsOf(block, lane));

    [MethodImpl(AggressiveInlining)]
    public Departure Depart(BlockLabels* block, int lane, (double Reach, double Toll) terms)
    {
        double hops = block->CountsHops ? block->HopsAt(lane) + 1 : 0;
        double cost = block->CostAt(lane) + terms.Toll;
        double limit = terms.Reach == _maxReach ? SquaredLimit : terms.Reach < 0 ? -1 : _metric.LooseLimit(terms.Reach);
        return new(terms.Reach, limit, hops, cost, _scale.LabelOf(hops, cost) / _scale.Coarseness);
    }

    /// <summary>Under a veto, the lanes of a block that take no offer before it has been asked.</summary>
    [MethodImpl(AggressiveInlining)]
    public uint Wary(BlockLabels* block) => block->Scanned | waiting.DoubtedIn(block);

    /// <summary>The longest hop from any point of a block.</summary>
    public double ReachOf(BlockLabels* block)
    {
        double reach = _graph.Has(Guarantees.EqualReach) ? _graph.Radius : 0;
        for (int lane = 0; lane < Block.Size && !_graph.Has(Guarantees.EqualReach); lane++)
        {
            int id = block->Points->Ids[lane];
            bool isFirstHop = _isFirstLeg && double.IsFinite(block->Labels[lane]) && block->ParentOf(lane).IsNone;
            reach = id == Block.NoId ? reach : Math.Max(reach, _graph.Reach(id, isFirstHop));
        }

        return reach;
    }

    /// <summary>Offers a hop that is no link, and whose squared chord is known.</summary>
    /// <param name="from">Its start.</param>
    /// <param name="departure">How hops leave that.</param>
    /// <param name="to">Its end.</param>
    /// <param name="squared">Its squared chord.</param>
    /// <param name="locale">The surroundings of its start, if they are known.</param>
    /// <param name="timing">When the veto hears of it.</param>
    /// <returns>Whether it has become the end's label.</returns>
    public bool Offer(
        Label from, in Departure departure, Label to, double squared, Locale locale = default, Ask timing = Ask.Later)
    {
        Stop start = from.Stop;
        Stop end = to.Stop;
        double length = _metric.Length(squared, start.Point, end.Point);
        if (length > departure.Reach || _graph.IsTooLongFor(end, length) || (IsScanFinal && to.IsScanned))
        {
            return false;
        }

        double cost = departure.Cost + _graph.TravelCost(start.Point, end.Point, length, locale);
        double label = _scale.LabelOf(departure.Hops, cost);
        if (!to.Block->IsBeatenAt(to.Lane, departure.Hops, cost, label))
        {
            return false;
        }

        if (timing == Ask.Later && waiting.IsDoubted(to))
        {
            waiting.Add(from.Ref, to, label);
            return false;
        }

        // The veto is asked when a point is about to be scanned; but at once if others already rely on that point.
        bool mustAsk = to.IsScanned || timing == Ask.Now;
        if (mustAsk ? !_graph.IsOpen(start, end, locale) : _graph.Judge(start, end, locale) == Verdict.Refused)
        {
            return false;
        }

        to.Block->Improve(to.Lane, departure.Hops, cost, label, from.Ref);
        return true;
    }

    /// <summary>Offers a link, and returns whether it was an improvement.</summary>
    public bool OfferLink(Label from, in Departure departure, Label to, double linkCost)
    {
        double cost = departure.Cost + linkCost;
        double label = _scale.LabelOf(departure.Hops, cost);
        if (departure.Reach < 0 || !to.Block->IsBeatenAt(to.Lane, departure.Hops, cost, label))
        {
            return false;
        }

        to.Block->Improve(to.Lane, departure.Hops, cost, label, from.Ref);
        return true;
    }
}
