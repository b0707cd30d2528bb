using FastOracle.Geometry;
using FastOracle.Indexing;

namespace FastOracle.Filling;

/// <summary>A place, as callers give it and as it is stored. Axes that the points lack are 0.</summary>
internal readonly record struct Site(Vector3d Given, Vector3d Stored);

/// <summary>
/// The box that is to be filled, and the geometry of moving about in it. On a sphere X is the latitude and Y the
/// longitude. A heading is an angle from the X axis toward the Y axis, and so from north toward east.
/// </summary>
internal sealed unsafe class Area
{
    /// <summary>The degrees of longitude in a whole turn.</summary>
    public const double Turn = 360;

    private readonly Site _centre;
    private readonly double _reach; // no place in the box is farther from its centre

    /// <summary>Checks the corners.</summary>
    public Area(PointSet set, ReadOnlySpan<double> low, ReadOnlySpan<double> high)
    {
        Metric = set.Metric;
        if (!Metric.Space.IsPlain || Axes is not (2 or 3))
        {
            throw new NotSupportedException(
                "Fill serves the plane, three axes and the sphere, with no periods or weights. Insert points instead.");
        }

        set.CheckPoints(low, 1, nameof(low));
        set.CheckPoints(high, 1, nameof(high));
        (Low, High) = (Padded(low), Padded(high));
        for (int axis = 0; axis < Axes; axis++)
        {
            if (low[axis] > high[axis])
            {
                throw new ArgumentException(
                    $"Along axis {axis} the area to fill starts at {low[axis]} but ends at {high[axis]}."
                    + (Metric.IsSphere && axis == 1 ? " To cross the date line, give such as 170 to 190." : ""));
            }
        }

        if (Metric.IsSphere && Size.Y > Turn)
        {
            throw new ArgumentException($"The area to fill spans {Size.Y} degrees of longitude, but a turn has 360.");
        }

        _centre = SiteAt((Low + High) / 2);
        _reach = HalfDiagonal(Low, High);
    }

    public Metric Metric { get; }

    public int Axes => Metric.GivenDimension;

    public Vector3d Low { get; }

    public Vector3d High { get; }

    public Vector3d Size => High - Low;

    public double Diameter => 2 * _reach;

    /// <summary>It goes right round a sphere.</summary>
    public bool Wraps => Metric.IsSphere && Size.Y == Turn;

    /// <summary>The length of a unit of a coordinate; of a longitude, at the equator.</summary>
    public double Unit => Metric.IsSphere ? double.DegreesToRadians(Metric.SphereRadius) : 1;

    public static Vector3d Padded(ReadOnlySpan<double> numbers) =>
        new(numbers[0], numbers[1], numbers.Length > 2 ? numbers[2] : 0);

    /// <summary>The lengths of a box's sides, where they are longest.</summary>
    [MethodImpl(AggressiveInlining)]
    public Vector3d SidesOf(Vector3d low, Vector3d high)
    {
        double shrink = Metric.IsSphere ? Trigonometry.OfDegrees(Math.Clamp(0, low.X, high.X)).Cos : 1;
        return new Vector3d(high.X - low.X, (high.Y - low.Y) * shrink, high.Z - low.Z) * Unit;
    }

    /// <summary>No place in a box is farther from its centre.</summary>
    public double HalfDiagonal(Vector3d low, Vector3d high) => Math.Sqrt(SidesOf(low, high).Squared) / 2;

    [MethodImpl(AggressiveInlining)]
    public Site SiteAt(Vector3d given) => new(given, Metric.IsSphere ? OnSphere(given) : given);

    /// <summary>The site of a place in the box, with its longitude in the box's own turn; otherwise null.</summary>
    public Site? Admit(Vector3d given)
    {
        if (Metric.IsSphere)
        {
            given = given with { Y = given.Y - (Turn * Math.Floor((given.Y - Low.Y) / Turn)) };
        }

        bool isInside = given.X >= Low.X && given.X <= High.X && given.Y >= Low.Y && given.Y <= High.Y
            && given.Z >= Low.Z && given.Z <= High.Z;
        return isInside ? SiteAt(given) : null;
    }

    [MethodImpl(AggressiveInlining)]
    public double Length(Vector3d stored, Vector3d other) =>
        Metric.IsSphere ? ArcLength(stored, other) : Math.Sqrt((stored - other).Squared);

    /// <summary>Whether all within a distance of a place is surely outside the box.</summary>
    public bool IsFarFrom(Vector3d given, double distance) =>
        Length(SiteAt(given).Stored, _centre.Stored) > _reach + distance;

    /// <summary>The heading in which the shortest way from one place to another starts.</summary>
    public double Heading(Vector3d from, Vector3d to)
    {
        Vector3d step = to - from;
        if (Metric.IsSphere)
        {
            (Vector3d up, Vector3d north, Vector3d east) = FrameAt(from);
            Vector3d chord = FrameAt(to).Up - up;
            step = new(chord.Dot(north), chord.Dot(east), 0);
        }

        return Trigonometry.Atan2(step.Y, step.X);
    }

    /// <summary>Where one arrives by going straight for some distance.</summary>
    public Vector3d Go(Vector3d from, double heading, double distance)
    {
        (double sin, double cos) = Trigonometry.OfRadians(heading);
        if (!Metric.IsSphere)
        {
            return from + (new Vector3d(cos, sin, 0) * distance);
        }

        (Vector3d up, Vector3d north, Vector3d east) = FrameAt(from);
        (double along, double height) = Trigonometry.OfRadians(Math.Min(distance / Metric.SphereRadius, Math.PI));
        Vector3d to = (up * height) + (((north * cos) + (east * sin)) * along);
        return new(
            double.RadiansToDegrees(Trigonometry.Atan2(to.Z, Math.Sqrt((to.X * to.X) + (to.Y * to.Y)))),
            double.RadiansToDegrees(Trigonometry.Atan2(to.Y, to.X)),
            0);
    }

    private static (Vector3d Up, Vector3d North, Vector3d East) FrameAt(Vector3d given)
    {
        (double sinLat, double cosLat) = Trigonometry.OfDegrees(given.X);
        (double sinLon, double cosLon) = Trigonometry.OfDegrees(given.Y);
        return (
            new(cosLat * cosLon, cosLat * sinLon, sinLat),
            new(-sinLat * cosLon, -sinLat * sinLon, cosLat),
            new(-sinLon, cosLon, 0));
    }

    [MethodImpl(NoInlining)]
    private Vector3d OnSphere(Vector3d given)
    {
        Vector3d stored;
        Metric.Embed([given.X, given.Y], (double*)&stored);
        return stored;
    }

    [MethodImpl(NoInlining)]
    private double ArcLength(Vector3d stored, Vector3d other) =>
        Metric.Length(new((double*)&stored), new((double*)&other));
}
