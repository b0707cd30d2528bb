using FastOracle.Graphs;
using FastOracle.Indexing;
using FastOracle.Search;

namespace FastOracle.Queries;

/// <summary>
/// Replaces a free end that has no hop by the nearest point within some distance at which a route can stand. The graph
/// must not have been turned backward yet.
/// </summary>
internal static unsafe class Snapping
{
    private enum Need
    {
        HopOut,
        HopIn,
        Footing,
    }

    /// <param name="context">The query.</param>
    /// <param name="end">Its source or its target.</param>
    /// <param name="distance">How far the end may move.</param>
    /// <param name="other">The other end, if there is just one and no waypoint.</param>
    public static Stop Snap(SearchContext context, Stop end, double distance, Stop? other = null)
    {
        if (!end.IsFree || distance == 0 || HasHop(context, end, other))
        {
            return end;
        }

        return Nearest(context, end, distance, Need.Footing) ?? end;
    }

    private static bool HasHop(SearchContext context, Stop end, Stop? other)
    {
        HopGraph graph = context.Graph;
        if (graph.FindBlocker(end.Point, end.Point) != null)
        {
            return false;
        }

        // The other end may be free too, or be a start that is switched off or has a first hop's range.
        bool isSource = end.Id == Stop.FreeSource;
        if (other is Stop stop && (isSource ? CanHop(graph, end, stop, true) : CanHop(graph, stop, end, true)))
        {
            return true;
        }

        double reach = isSource ? graph.Reach(end.Id, isFirstHop: true) : graph.MaxReach;
        return Nearest(context, end, reach, isSource ? Need.HopOut : Need.HopIn) is not null;
    }

    private static bool CanHop(HopGraph graph, Stop from, Stop to, bool isFirstHop) =>
        !graph.IsAvoided(to.Id) && graph.TravelWithin(graph.Radius, from, to, isFirstHop) < double.PositiveInfinity;

    // One of the very nearest mostly serves, and the distance may be infinite, so it looks at ever more of them.
    private static Stop? Nearest(SearchContext context, Stop end, double distance, Need need)
    {
        HopGraph graph = context.Graph;
        for (int tried = 0, count = Block.Size; ; (tried, count) = (count, (int)Math.Min(4L * count, int.MaxValue)))
        {
            context.FreshScratch();
            Span<Hit> hits = Lookups.Nearest(context, end.Point, count, distance);
            foreach (Hit hit in hits[tried..])
            {
                Stop stop = context.StopAt(hit.Id);
                context.Counters.PollAfter(Block.Size);
                if (!graph.IsAvoided(stop.Id) && need switch
                {
                    Need.HopOut => CanHop(graph, end, stop, isFirstHop: true),
                    Need.HopIn => CanHop(graph, stop, end, isFirstHop: false),
                    _ => graph.FindBlocker(stop.Point, stop.Point) == null && graph.AskVeto(stop),
                })
                {
                    return stop;
                }
            }

            if (hits.Length < count)
            {
                return null;
            }
        }
    }
}
