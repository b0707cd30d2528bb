using FastOracle.Geometry;

namespace FastOracle.Filling;

/// <summary>
/// The points of the open: rows along the second axis, from face to face of the area. On a surface every other row is
/// shifted by half a step. A radius of twice the spacing then gives twelve directions where squares give eight, so a
/// route is at most 3.5% longer than the straight line and not 8%, and seldom takes the wrong side of an obstacle.
/// </summary>
internal sealed class Lattice(Area area, double spacing)
{
    /// <summary>The height of an equilateral triangle of side 1.</summary>
    private const double RowHeight = 0.8660254037844386;

    /// <summary>How many points it has, or on a sphere a few more.</summary>
    public double Count
    {
        get
        {
            double across = area.Size.Y * area.Unit * (area.Metric.IsSphere ? MeanCosine() : 1);
            return (StepsAlong(0) + 1) * (StepsAlong(2) + 1) * (Math.Ceiling(across / spacing) + (IsShifted ? 1.5 : 1));
        }
    }

    private bool IsShifted => area.Axes == 2;

    /// <summary>The gaps between its layers along an axis.</summary>
    public double StepsAlong(int axis) =>
        Math.Ceiling(area.Size[axis] * area.Unit / (spacing * (axis == 0 && IsShifted ? RowHeight : 1)));

    /// <summary>Where a layer lies along an axis.</summary>
    public double LayerAt(int axis, double layer) => At(axis, layer, StepsAlong(axis));

    /// <summary>Adds the points that are free.</summary>
    public void AddTo(Roadmap roadmap, FreeSpace space, Action<double> report)
    {
        for (int row = 0; row <= StepsAlong(0); row++)
        {
            report(row / (StepsAlong(0) + 1));
            double x = LayerAt(0, row);
            double steps = Math.Ceiling(area.SidesOf(area.Low with { X = x }, area.High with { X = x }).Y / spacing);
            double shift = IsShifted && row % 2 == 1 && steps > 0 ? 0.5 : 0;
            for (double step = -shift; step <= steps + shift - (area.Wraps && steps > 0 ? 1 : 0); step++)
            {
                for (int layer = 0; layer <= StepsAlong(2); layer++)
                {
                    Add(roadmap, space, area.SiteAt(new(x, At(1, Math.Max(step, 0), steps), LayerAt(2, layer))));
                }
            }
        }
    }

    private void Add(Roadmap roadmap, FreeSpace space, Site site)
    {
        if (space.IsClear(site.Stored, roadmap.Clearance + (Passages.Surroundings * spacing)))
        {
            roadmap.AddInOpen(site.Given);
        }
        else if (roadmap.IsFree(site))
        {
            roadmap.Add(site);
        }
    }

    private double At(int axis, double step, double steps) =>
        step >= steps ? area.High[axis] : Math.Min(area.Low[axis] + (area.Size[axis] * step / steps), area.High[axis]);

    private double MeanCosine()
    {
        (double south, double north) = (area.Low.X, area.High.X);
        (double sin, double cos) = Trigonometry.OfDegrees((north - south) / 2);
        double halfAngle = double.DegreesToRadians(north - south) / 2;
        return Trigonometry.OfDegrees((south + north) / 2).Cos * (halfAngle > 0 ? sin / halfAngle : cos);
    }
}
