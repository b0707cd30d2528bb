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
        int kept = start;
        for (int next = start + 1; next < _route.Count; next++)
        {
            while (kept > start && CanSkip(kept, next))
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
            double hop = _metric.Length(from.Point, to);
            length += hop;
            cost = costIsLength ? length : cost + _graph.Toll(from.Id, i == 1) + _graph.TravelCost(from.Point, to, hop);
        }

        return (length, cost);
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

            holds &= i == 0 || (!_graph.IsAvoided(id) && _graph.IsKnownAllowed(_route[i - 1], _route[i], i == 1));
        }

        return holds;
    }

    // Whether the route may hop past one stop, from the stop before it to a later one, at no more cost.
    private bool CanSkip(int index, int next)
    {
        Stop before = _route[index - 1];
        Stop stop = _route[index];
        Stop after = _route[next];
        if (!_graph.IsKnownAllowed(before, after, isFirstHop: index == 1))
        {
            return false;
        }

        if (_graph.Has(Guarantees.DirectHopIsBest))
        {
            return true;
        }

        double through = TravelCost(before, stop) + _graph.Toll(stop.Id, isStart: false) + TravelCost(stop, after);
        return TravelCost(before, after) <= (through * (1 + Margins.Length)) + Metric.Smallest;
    }

    private double TravelCost(Stop from, Stop to) =>
        _graph.TravelCost(from.Point, to.Point, _metric.Length(from.Point, to.Point));
}
