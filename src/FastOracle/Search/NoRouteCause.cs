using FastOracle.Graphs;
using FastOracle.Maps;

namespace FastOracle.Search;

/// <summary>Why a leg of a route could not be made.</summary>
/// <param name="Reason">The reason.</param>
/// <param name="End">The end that it is about, counted from the source through the waypoints; or -1.</param>
/// <param name="Obstacle">The stored obstacle that this end lies in; or -1.</param>
internal readonly unsafe record struct NoRouteCause(NoRouteReason Reason, int End = -1, long Obstacle = -1)
{
    public static NoRouteCause None => new(NoRouteReason.None);

    /// <summary>What can be told from a leg's ends alone, with no search.</summary>
    public static NoRouteCause AtEnds(HopGraph graph, Stop from, Stop to, int leg)
    {
        if (graph.IsAvoided(to.Id))
        {
            return new(NoRouteReason.SwitchedOff, leg + 1);
        }

        NoRouteCause atStart = InsideShape(graph, from, graph.LinksFrom(from.Id), leg);
        return atStart != None ? atStart : InsideShape(graph, to, graph.LinksInto(to.Id), leg + 1);
    }

    /// <summary>The cause where the ends show none.</summary>
    public static NoRouteCause Searched(in SearchSettings settings, int end) =>
        new(double.IsFinite(settings.Limit) || settings.LimitsHops ? NoRouteReason.Limit : NoRouteReason.CutOff, end);

    // Only a link can lead into a shape, or out of one.
    private static NoRouteCause InsideShape(HopGraph graph, Stop end, LinkWalk links, int index)
    {
        Shape* shape = graph.FindBlocker(end.Point, end.Point);
        return shape == null || links.MoveNext() ? None : new(NoRouteReason.InsideShape, index, shape->Header.Id);
    }
}
