namespace FastOracle.Geometry;

/// <summary>
/// Holds all that is within a clearance of a hop: the part of its box that lies close to its line, or on a sphere to
/// its plane. For a long, slanted hop that is far less than the box.
/// </summary>
internal struct Swath
{
    /// <summary>In radii of the sphere. The box of a shorter arc is close enough at its ends.</summary>
    private const double LongChord = 0.1;

    public Extent Box;

    // What lies outside, on either hand. The first two axes alone count, unless it is on a sphere.
    public HalfSpace Left;
    public HalfSpace Right;

    // The box of a long arc also holds much of the rest of its circle, which lies in these.
    public HalfSpace Before;
    public HalfSpace After;
    public bool IsLongArc;

    /// <param name="box">The hop's box, with the clearance around it.</param>
    /// <param name="a">One end.</param>
    /// <param name="b">The other.</param>
    /// <param name="clearance">The clearance.</param>
    /// <param name="sphereRadius">0 for a flat hop.</param>
    public Swath(in Extent box, Vector3d a, Vector3d b, double clearance, double sphereRadius)
    {
        Vector3d step = b - a;
        Vector3d normal = sphereRadius > 0 ? (a / sphereRadius).Cross(step) : new(-step.Y, step.X, 0);
        double size = Math.Abs(a.X) + Math.Abs(a.Y) + Math.Abs(b.X) + Math.Abs(b.Y) + sphereRadius + clearance;
        double width = (Math.Sqrt(step.Squared) + Metric.Smallest) * (clearance + (Margins.Screen * size));
        Box = box;
        Left = new(a, normal, width);
        Right = new(a, normal * -1, width);
        IsLongArc = sphereRadius > 0 && step.Squared > LongChord * LongChord * sphereRadius * sphereRadius;
        if (IsLongArc)
        {
            Before = new(a, (a / sphereRadius).Cross(normal), width);
            After = new(b, normal.Cross(b / sphereRadius), width);
        }
    }

    public static Swath OfHop(in Metric metric, Point a, Point b, double clearance) => new(
        Extent.OfHop(metric, a, b).Grown(clearance),
        Vector3d.Of(metric, a),
        Vector3d.Of(metric, b),
        clearance,
        metric.SphereRadius);

    /// <summary>False if a box surely lies outside.</summary>
    public readonly bool Meets(in Extent box) => Box.Meets(box) && !Left.Holds(box) && !Right.Holds(box);
}
