namespace FastOracle.Geometry;

/// <summary>The shorter great-circle arc between two points of a sphere: a hop, or an edge of a polygon.</summary>
internal readonly struct Arc
{
    private readonly double _radius;
    private readonly Vector3d _onward; // the direction in which it leaves its start
    private readonly Vector3d _back; // and that in which it came to its end, reversed

    public Arc(Vector3d from, Vector3d to, double sphereRadius)
    {
        From = from;
        To = to;
        _radius = sphereRadius;
        Vector3d pole = (from / sphereRadius).Cross(to - from);
        HasPlane = pole.Squared > 0;
        Pole = pole.Unit;
        _onward = Pole.Cross(from).Unit;
        _back = (to / sphereRadius).Cross(Pole).Unit;
    }

    public Vector3d From { get; }

    public Vector3d To { get; }

    /// <summary>False if the ends are one place, or antipodes. Then only the ends count.</summary>
    public bool HasPlane { get; }

    /// <summary>The unit normal of its plane.</summary>
    public Vector3d Pole { get; }

    /// <summary>Its angle at the centre.</summary>
    public double Angle => Math.Abs(AngleTo(To));

    /// <summary>No point of an arc is farther than this from its chord, rounding included.</summary>
    public static double Bulge(double squaredChord, double sphereRadius) =>
        (squaredChord / (4 * sphereRadius)) + (Margins.WithinFrame * sphereRadius);

    /// <summary>Whether a direction, seen from the pole, lies between the ends.</summary>
    public bool IsBeside(Vector3d point) => _onward.Dot(point) > 0 && _back.Dot(point) > 0;

    /// <summary>Whether all of a box is beside the arc; null if only some of it may be.</summary>
    public bool? IsBeside(in Extent box)
    {
        (double leastOnward, double mostOnward) = box.Along(_onward);
        (double leastBack, double mostBack) = box.Along(_back);
        return mostOnward < 0 || mostBack < 0 ? false : leastOnward > 0 && leastBack > 0 ? true : null;
    }

    /// <summary>How far round the arc's circle a direction lies from the start, between -π and π.</summary>
    public double AngleTo(Vector3d point) => Trigonometry.Atan2(_onward.Dot(point), From.Dot(point) / _radius);

    public Vector3d At(double angle)
    {
        (double sin, double cos) = Trigonometry.OfRadians(angle);
        return (From * cos) + (_onward * (_radius * sin));
    }

    /// <summary>Whether it comes within a squared chord of a point: at an end, or where it passes that point.</summary>
    public bool Touches(Vector3d point, double squaredChord) =>
        (From - point).Squared <= squaredChord || (To - point).Squared <= squaredChord
        || (HasPlane && IsBeside(point) && SquaredChordToCircle(point, out _) <= squaredChord);

    /// <summary>
    /// The direction in which an edge passes through the arc's plane, if its ends lie on either side.
    /// </summary>
    public bool TryCross(Vector3d a, Vector3d b, out Vector3d crossing)
    {
        double heightOfA = Pole.Dot(a) / _radius;
        double heightOfB = Pole.Dot(b) / _radius;
        crossing = (a * Math.Abs(heightOfB)) + (b * Math.Abs(heightOfA));
        return heightOfA > 0 != heightOfB > 0;
    }

    /// <summary>The share of the arc that lies within a squared chord of a point.</summary>
    public double ShareInCap(Vector3d centre, double squaredChord)
    {
        if (!HasPlane)
        {
            return (From - centre).Squared <= squaredChord ? 1 : 0;
        }

        // The cap covers an equal angle of the circle on either side of the point that is nearest its centre.
        double spare = squaredChord - SquaredChordToCircle(centre, out double cosine);
        if (spare <= 0)
        {
            return 0;
        }

        double squaredSine = spare / (4 * _radius * _radius * cosine);
        if (squaredSine >= 1)
        {
            return 1;
        }

        double half = 2 * Trigonometry.Atan2(Math.Sqrt(squaredSine), Math.Sqrt(1 - squaredSine));
        double middle = AngleTo(centre);
        double whole = Angle;
        double inside = Overlap(middle) + Overlap(middle + Math.Tau);
        return whole > 0 ? Math.Min(inside / whole, 1) : 0;

        double Overlap(double at) => Math.Max(Math.Min(at + half, whole) - Math.Max(at - half, 0), 0);
    }

    // The cosine is that of the point's angle above the plane.
    private double SquaredChordToCircle(Vector3d point, out double cosine)
    {
        double height = Pole.Dot(point);
        cosine = Math.Sqrt(Math.Abs(1 - (height * height / (_radius * _radius))));
        return 2 * height * height / (1 + cosine);
    }
}
