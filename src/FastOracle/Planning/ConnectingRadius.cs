using FastOracle.Search;

namespace FastOracle.Planning;

/// <summary>The least radius that connects each end of a route to the next, leg by leg.</summary>
internal static class ConnectingRadius
{
    public static Gap Find(Workspace space, GapSearch search, Stop from, ReadOnlySpan<long> via, Stop to)
    {
        var gap = new Gap(0);
        bool isFirstLeg = true;
        for (int leg = 0; leg <= via.Length && gap.Radius < double.PositiveInfinity; leg++)
        {
            Stop next = leg < via.Length ? space.StopAt((int)via[leg]) : to;
            if (next.Id != from.Id)
            {
                gap = space.Rules.IsAvoided(next.Id)
                    ? new(double.PositiveInfinity)
                    : search.Find(from, next, isFirstLeg, gap);
                (from, isFirstLeg) = (next, false);
            }
        }

        // Decimal coordinates are rounded when they are read, by an amount that grows with their size.
        double size = space.Set.Metric.SphereRadius + gap.Radius;
        for (int axis = 0; Math.Max(gap.From, gap.To) >= 0 && axis < space.Set.Metric.Dimension; axis++)
        {
            size += Math.Abs(space.Set.PointOf((int)Math.Max(gap.From, gap.To))[axis]);
        }

        double miss = gap.Radius - space.Rules.Radius;
        return gap with { MissesByRounding = miss > 0 && miss < 1e-15 * size && miss < 1e-6 * gap.Radius };
    }
}
