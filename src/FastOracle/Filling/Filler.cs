using FastOracle.Geometry;
using FastOracle.Indexing;
using FastOracle.Maps;
using FastOracle.Memory;
using FastOracle.Monitoring;
using FastOracle.Search;

namespace FastOracle.Filling;

/// <summary>
/// Chooses points for the free space of a map: a lattice for the open, then the corners, and then whatever else narrow
/// passages need. It changes nothing.
/// </summary>
internal static unsafe class Filler
{
    private const double MostPoints = 1e9;

    /// <summary>The share of the work that is reported for the lattice and the corners.</summary>
    private const double FirstShare = 0.3;

    /// <summary>Checks the request, and returns the points row after row. They lie in the arena.</summary>
    public static ReadOnlySpan<double> Choose(
        PointSet set, Map map, Area area, double spacing, in FillOptions options, Arena arena)
    {
        Check(area, spacing, options.Clearance);
        var counters = new WorkCounters(set.Heap);
        counters.Start(new(options.Progress, options.CancelFlag, options.Cancellation));

        // Finer scales follow from the spacing, so it should be no larger than what it spaces.
        spacing = Math.Min(spacing, area.Diameter > Metric.Smallest ? area.Diameter : spacing);
        spacing = Math.Min(spacing, area.Metric.IsSphere ? area.Metric.SphereRadius / 2 : spacing);
        var space = new FreeSpace(set, map, options.IgnoreLayers, arena, counters);
        var roadmap = new Roadmap(area, space, spacing, options.Clearance, arena);
        var lattice = new Lattice(area, spacing);
        lattice.AddTo(roadmap, space, share => counters.Fraction = FirstShare * share);

        var outlines = new Outlines(area, space, roadmap, lattice, arena);
        var corners = new Corners(area, roadmap, arena);
        outlines.Walk(corners);
        corners.AddToRoadmap();

        var passages = new Passages(area, space, roadmap, arena);
        passages.Find(share => counters.Fraction = FirstShare + ((1 - FirstShare) * share));
        if (passages.MayMissGaps)
        {
            outlines.Walk(new WallFollower(area, roadmap));
        }

        counters.ThrowIfCancelled();
        return roadmap.Coordinates;
    }

    private static void Check(Area area, double spacing, double clearance)
    {
        QueryChecks.InRange(clearance, Metric.Largest, "clearance");
        if (spacing is not (>= Metric.Smallest and <= Metric.Largest))
        {
            throw new ArgumentException($"The spacing is {spacing}, but must be a number from 1e-140 to 1e150.");
        }

        double count = new Lattice(area, spacing).Count;
        if (count > MostPoints)
        {
            throw new ArgumentException(
                $"A spacing of {spacing} would give {count:G3} points, but a fill may give at most 1e9. "
                + "Use a larger spacing or a smaller area.");
        }

        double size = Math.Sqrt(Math.Max(area.Low.Squared, area.High.Squared)) * area.Unit;
        if (spacing < Margins.WithinFrame * size)
        {
            throw new ArgumentException($"A spacing of {spacing} is lost in the rounding of coordinates so large.");
        }
    }

    /// <summary>Offers the roadmap a way along each outline, which passes through gaps however narrow.</summary>
    private sealed class WallFollower(Area area, Roadmap roadmap) : IOutlineVisitor
    {
        private Sample? _last;

        public bool FollowsEdges => true;

        public void Visit(Slice slice, Vector3d place, double outward)
        {
            if (area.Admit(slice.Lift(place)) is Site site && roadmap.IsFree(site))
            {
                Sample sample = roadmap.Visit(site);
                if (_last is Sample last)
                {
                    roadmap.Join(ref last, ref sample);
                }

                _last = sample;
            }
        }
    }
}
