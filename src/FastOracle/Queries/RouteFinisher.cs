using FastOracle.Geometry;
using FastOracle.Graphs;
using FastOracle.Maps;
using FastOracle.Memory;
using FastOracle.Search;

namespace FastOracle.Queries;

/// <summary>Tidies, measures and checks the route in the route buffer, by asking the graph about each hop.</summary>
internal sealed unsafe class RouteFinisher(SearchContext context, RouteBuffer route)
{
    private readonly Metric _metric = context.Set.Metric;
    private readonly HopGraph _graph = context.Graph;
    private readonly RouteBuffer _route = route;
    private NativeList<(double Length, double Cost)> _sums; // up to each stop
    private int _lastBroken; // the stop whose hop did not hold

    public void Start() => _sums = new(context.CallMemory);

    /// <summary>Turns round the stops that a search has added, and drops the needless ones.</summary>
    /// <param name="start">The index of their leg's first stop.</param>
    /// <param name="added">The index from which they were added.</param>
    /// <returns>The index before which no stop has changed.</returns>
    public int FinishLeg(int start, int added)
    {
        _route.ReverseFrom(added);

        // Nearly every stop is needed because the hop past it is plainly too long.
        double reach = _graph.Has(Guarantees.WithinReach) ? _graph.MaxReach : double.PositiveInfinity;
        double tooLong = (reach * reach * (1 + Margins.WithinFrame)) + (Metric.Smallest * Metric.Smallest);
        int kept = Math.Max(start, added - 1);
        for (int next = kept + 1; next < _route.Count; next++)
        {
            while (kept > start && _metric.Squared(_route[kept - 1].Point, _route[next].Point) <= tooLong
                && CanSkip(kept, next))
            {
                kept--;
            }

            kept++;
            if (kept != next)
            {
                _route.Set(kept, _route[next]);
                added = Math.Min(added, kept);
            }
        }

        _route.Truncate(kept + 1);
        return added;
    }

    /// <summary>Makes some stops the route, and drops the needless ones but for those at some rising indexes.</summary>
    public void Take(ReadOnlySpan<Stop> stops, ReadOnlySpan<int> kept)
    {
        _route.Truncate(0);
        for (int leg = 0, first = 0; leg <= kept.Length; leg++)
        {
            int start = Math.Max(_route.Count - 1, 0);
            int last = leg < kept.Length ? kept[leg] : stops.Length - 1;
            _route.Truncate(start);
            for (int i = last; i >= first; i--)
            {
                _route.Add(stops[i]);
            }

            FinishLeg(start, start);
            first = last;
        }
    }

    public (double Length, double Cost) Measure()
    {
        _sums.Resize(_route.Measured);
        (double Length, double Cost)* sums = _sums.Room(_route.Count + 1 - _sums.Count) - _sums.Count;
        sums[0] = default;
        (double length, double cost) = sums[Math.Max(_route.Measured - 1, 0)];
        bool costIsLength = _graph.Has(Guarantees.CostIsLength);
        for (int i = Math.Max(_route.Measured, 1); i < _route.Count; i++)
        {
            Stop from = _route[i - 1];
            Point to = _route[i].Point;
            length += _metric.Length(_metric.Squared(from.Point, to), from.Point, to);
            cost = costIsLength ? length : cost + _graph.Toll(from.Id, i == 1) + Travel(i - 1, i).Cost;
            sums[i] = (length, cost);
        }

        context.Counters.StopsMeasured += _route.Count - _route.Measured;
        _sums.Resize(_route.Measured = _route.Count);
        return (length, cost);
    }

    /// <summary>Writes, for each hop from one on, the id of the link that it takes, or -1.</summary>
    public void ListLinks(Span<long> links, int first)
    {
        links[first..].Fill(-1);
        for (int i = first; i < (_graph.HasLinks ? links.Length : 0); i++)
        {
            links[i] = Travel(i, i + 1).Link;
        }
    }

    /// <summary>
    /// After a change: moves the stops to where their points are now, and checks each hop that may have broken. Unless
    /// the route <paramref name="isFinal"/>, it stops at the first that has.
    /// </summary>
    public bool StillHolds(bool isFinal)
    {
        if (!isFinal && _lastBroken >= _route.Checked && _lastBroken < _route.Count && !Holds(_lastBroken))
        {
            return false;
        }

        bool holds = true;
        for (int i = _route.Checked; i < _route.Count && (holds || isFinal); i++)
        {
            holds &= Holds(i);
            _lastBroken = i;
            _route.Checked = holds ? i + 1 : _route.Checked;
        }

        return holds;
    }

    /// <summary>
    /// Searches record only the stop before each. Between two stops, a route takes the cheapest way that it may.
    /// </summary>
    public (double Cost, long Link) Travel(int from, int to)
    {
        Stop start = _route[from];
        Stop end = _route[to];
        double cost = _graph.TravelCost(start.Point, end.Point, _metric.Length(start.Point, end.Point));
        if (_graph.HasLinks && _graph.CheapestLink(start.Id, end.Id) is LinkStep link
            && (link.Cost < cost || !_graph.IsKnownAllowed(start, end, isFirstHop: from == 0)))
        {
            return (link.Cost, link.Id);
        }

        return (cost, -1);
    }

    // Whether a stop is still there, and the hop into it allowed.
    private bool Holds(int index)
    {
        context.Counters.StopsMeasured++;
        bool isThere = TryRenew(index);
        if (!isThere || index == 0)
        {
            return isThere;
        }

        (Stop from, Stop to) = (_route[index - 1], _route[index]);
        if (!TryRenew(index - 1) || _graph.IsAvoided(to.Id))
        {
            return false;
        }

        // Only once its verdicts were forgotten can the veto be asked here.
        return IsAllowed(index - 1, index) || (_graph.HasVeto
            && _metric.Length(from.Point, to.Point) <= _graph.Reach(from.Id, index == 1) && _graph.IsOpen(from, to));
    }

    private bool TryRenew(int index)
    {
        Stop stop = _route[index];
        bool isThere = context.Set.Contains(stop.Id);
        if (isThere && !context.Set.PointOf(stop.Id).SameAs(stop.Point, _metric.Dimension))
        {
            _route.Set(index, context.StopAt(stop.Id));
        }

        return isThere || stop.IsFree;
    }

    // Whether the route may hop past one stop, from the stop before it to a later one, at no more cost.
    private bool CanSkip(int index, int next)
    {
        if (!IsAllowed(index - 1, next))
        {
            return false;
        }

        if (_graph.Has(Guarantees.DirectHopIsBest))
        {
            return true;
        }

        // With a tank the hop must burn no more either, and a stop's own cost burns nothing.
        double toll = _graph.Toll(_route[index].Id, isStart: context.Settings.HasTank);
        double through = Travel(index - 1, index).Cost + toll + Travel(index, next).Cost;
        return Travel(index - 1, next).Cost <= (through * (1 + Margins.Length)) + Metric.Smallest;
    }

    private bool IsAllowed(int from, int to) =>
        _graph.IsKnownAllowed(_route[from], _route[to], isFirstHop: from == 0)
        || (_graph.HasLinks && _graph.CheapestLink(_route[from].Id, _route[to].Id) is not null);
}
