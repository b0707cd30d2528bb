using FastOracle.Geometry;
using FastOracle.Graphs;

namespace FastOracle.Search.Connectivity;

/// <summary>The least radius that connects each end of a route to the next, leg by leg.</summary>
internal static class ConnectingRadius
{
    /// <summary>A radius that misses by more than this share is too small, however coarse the coordinates.</summary>
    private const double Slight = 1e-6;

    public static Gap Find(SearchContext context, GapSearch search, Stop from, ReadOnlySpan<long> via, Stop to)
    {
        var gap = new Gap(0);
        bool isFirstLeg = true;
        for (int leg = 0; leg <= via.Length && gap.Radius < double.PositiveInfinity; leg++)
        {
            Stop next = leg < via.Length ? context.StopAt((int)via[leg]) : to;
            if (next.Id != from.Id)
            {
                gap = IsShutOut(context.Graph, next) || context.Graph.AreSeparated(from.Point, next.Point)
                    ? new(double.PositiveInfinity)
                    : search.Find(from, next, isFirstLeg, gap);
                from = next;
                isFirstLeg = false;
            }
        }

        return WithRounding(context, gap);
    }

    /// <summary>Tells whether the query's radius misses a gap by rounding alone.</summary>
    public static Gap WithRounding(SearchContext context, Gap gap)
    {
        // Decimal coordinates are rounded when they are read, by an amount that grows with their size.
        double size = context.Set.Metric.SphereRadius + gap.Radius;
        int id = (int)Math.Max(gap.From, gap.To);
        if (id >= 0)
        {
            for (int axis = 0; axis < context.Set.Metric.Dimension; axis++)
            {
                size += Math.Abs(context.Set.PointOf(id)[axis]) * context.Set.Metric.Space.WeightOf(axis);
            }
        }

        double miss = gap.Radius - context.Graph.Radius;
        return gap with { MissesByRounding = miss > 0 && miss < Math.Min(Margins.Formula * size, Slight * gap.Radius) };
    }

    private static unsafe bool IsShutOut(HopGraph graph, Stop end) =>
        graph.IsAvoided(end.Id)
        || (graph.FindBlocker(end.Point, end.Point) != null && !graph.LinksInto(end.Id).MoveNext());
}
