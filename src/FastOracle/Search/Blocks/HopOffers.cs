using FastOracle.Geometry;
using FastOracle.Graphs;
using FastOracle.Maps;

namespace FastOracle.Search.Blocks;

/// <summary>How hops leave one point of a search.</summary>
/// <param name="Reach">The longest hop.</param>
/// <param name="Limit">No allowed hop has a larger squared chord.</param>
/// <param name="Hops">For fewest hops, their number with this one.</param>
/// <param name="Cost">The cost with this hop, but for its travel.</param>
/// <param name="Floor">A label that this hop offers is at least this plus its travel.</param>
internal readonly record struct Departure(double Reach, double Limit, double Hops, double Cost, double Floor);

/// <summary>
/// Relaxes hops one at a time, by asking the graph. It is the general way, which serves every rule; the vector kernels
/// then only filter.
/// </summary>
internal sealed unsafe class HopOffers(SearchContext context)
{
    private readonly Metric _metric = context.Set.Metric;
    private readonly HopGraph _graph = context.Graph;
    private LabelScale _scale;
    private double _maxReach;
    private bool _isFirstLeg;

    /// <summary>No hop within reach has a larger squared chord.</summary>
    public double SquaredLimit { get; private set; }

    /// <param name="scale">The search's labels.</param>
    /// <param name="isFirstLeg">The sources start the route, and their hops are its first.</param>
    public void Begin(in LabelScale scale, bool isFirstLeg)
    {
        _scale = scale;
        _isFirstLeg = isFirstLeg;
        _maxReach = _graph.MaxReach;
        SquaredLimit = _metric.OuterLimit(_maxReach);
    }

    public Departure Depart(BlockLabels* block, int lane)
    {
        int id = block->Points->Ids[lane];
        bool isStart = block->ParentOf(lane).IsNone;
        double reach = _graph.Reach(id, isStart && _isFirstLeg);
        double hops = block->CountsHops ? block->HopsAt(lane) + 1 : 0;
        double cost = block->CostAt(lane) + _graph.Toll(id, isStart);
        double limit = reach == _maxReach ? SquaredLimit : reach < 0 ? -1 : _metric.OuterLimit(reach);
        return new(reach, limit, hops, cost, _scale.LabelOf(hops, cost) / _scale.Coarseness);
    }

    /// <summary>Offers a hop that is no link, and whose squared chord is known.</summary>
    public void Offer(Label from, in Departure departure, Label to, double squared, Locale locale = default)
    {
        Stop start = from.Stop;
        Stop end = to.Stop;
        double length = _metric.Length(squared, start.Point, end.Point);
        if (length > departure.Reach || _graph.IsTooLongFor(end, length))
        {
            return;
        }

        double cost = departure.Cost + _graph.TravelCost(start.Point, end.Point, length, locale);
        double label = _scale.LabelOf(departure.Hops, cost);
        if (!to.Block->IsBeatenAt(to.Lane, departure.Hops, cost, label))
        {
            return;
        }

        // The veto is asked when a point is about to be scanned; but at once if others already rely on that point.
        Verdict verdict = _graph.Judge(start, end, locale);
        bool mustAsk = verdict == Verdict.Unknown && to.IsScanned;
        if (mustAsk ? _graph.AskVeto(start, end) : verdict != Verdict.Refused)
        {
            to.Block->Improve(to.Lane, departure.Hops, cost, label, from.Ref);
        }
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
