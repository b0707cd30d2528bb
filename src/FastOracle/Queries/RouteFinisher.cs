using FastOracle.Geometry;
using FastOracle.Graphs;
using FastOracle.Search;

namespace FastOracle.Queries;

/// <summary>Tidies, measures and checks the route in the route buffer, by asking the graph about each hop.</summary>
internal sealed class RouteFinisher(SearchContext context)
{
    private readonly Metric _metric = context.Set.Metric;
    private readonly HopGraph _graph = context.Graph;
    private readonly RouteBuffer _route = context.Route;

    /// <summary>Turns round the leg that a search has added from an index on, and drops its needless stops.</summary>
    public void FinishLeg(int start)
    {
        _route.ReverseFrom(start);

        // Nearly every stop is needed because the hop past it is plainly too long.
        double reach = _graph.Has(Guarantees.WithinReach) ? _graph.MaxReach : double.PositiveInfinity;
        double tooLong = (reach * reach * (1 + Margins.WithinFrame)) + (Metric.Smallest * Metric.Smallest);
        int kept = start;
        for (int next = start + 1; next < _route.Count; next++)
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
            }
        }

        _route.Truncate(kept + 1);
    }

    public (double Length, double Cost) Measure()
    {
        double length = 0;
        double cost = 0;
        bool costIsLength = _graph.Has(Guarantees.CostIsLength);
        for (int i = 1; i < _route.Count; i++)
        {
            Stop from = _route[i - 1];
            Point to = _route[i].Point;
            length += _metric.Length(_metric.Squared(from.Point, to), from.Point, to);
            cost = costIsLength ? length : cost + _graph.Toll(from.Id, i == 1) + Travel(i - 1, i).Cost;
        }

        return (length, cost);
    }

    /// <summary>Writes, for each hop, the id of the link that it takes, or -1.</summary>
    public void ListLinks(Span<long> links)
    {
        links.Fill(-1);
        for (int i = 0; i < (_graph.HasLinks ? links.Length : 0); i++)
        {
            links[i] = Travel(i, i + 1).Link;
        }
    }

    /// <summary>After a change: moves the stops to where their points are now, and checks each hop again.</summary>
    public bool StillHolds()
    {
        bool holds = true;
        for (int i = 0; i < _route.Count; i++)
        {
            int id = _route[i].Id;
            if (context.Set.Contains(id))
            {
                _route.Set(i, context.StopAt(id));
            }
            else if (!_route[i].IsFree)
            {
                holds = false;
            }

            holds &= i == 0 || (!_graph.IsAvoided(id) && IsAllowed(i - 1, i));
        }

        return holds;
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

        double toll = _graph.Toll(_route[index].Id, isStart: false);
        double through = Travel(index - 1, index).Cost + toll + Travel(index, next).Cost;
        return Travel(index - 1, next).Cost <= (through * (1 + Margins.Length)) + Metric.Smallest;
    }

    private bool IsAllowed(int from, int to) =>
        _graph.IsKnownAllowed(_route[from], _route[to], isFirstHop: from == 0)
        || (_graph.HasLinks && _graph.CheapestLink(_route[from].Id, _route[to].Id) is not null);

    // Searches record only the stop before each. Between two stops, a route takes the cheapest way that it may.
    private (double Cost, long Link) Travel(int from, int to)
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
}
