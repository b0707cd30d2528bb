using FastOracle.Geometry;

namespace FastOracle.Maps;

/// <summary>
/// A polygon as a GIS draws it: rings in the plane of longitude and latitude, in degrees, with a pair of NaN between
/// them. It says which great-circle arcs stand in for its edges, and which places are inside.
/// </summary>
internal readonly ref struct LonLatPolygon
{
    /// <summary>Files pass the poles and the date line by a rounding. This many degrees are half a metre.</summary>
    public const double Overshoot = 5e-6;

    private readonly ReadOnlySpan<double> _numbers;
    private readonly double _west;

    public LonLatPolygon(ReadOnlySpan<double> numbers)
    {
        _numbers = numbers;
        (double west, double east) = (double.NaN, double.NaN);
        for (int at = 0; at < numbers.Length; at += 2)
        {
            (west, east) = (double.MinNumber(west, numbers[at]), double.MaxNumber(east, numbers[at]));
        }

        _west = Math.Max(west, ((west + east) / 2) - 180);
        if (_west > west + Overshoot)
        {
            throw new ArgumentException(
                $"The polygon runs from longitude {west} to {east}, so it wraps over itself. Clip it to 360 degrees.");
        }
    }

    public bool IsEmpty => _numbers.IsEmpty;

    public long CountArcs()
    {
        long count = 0;
        for (int at = 0; at < _numbers.Length; at += 2)
        {
            count += double.IsNaN(_numbers[at]) ? 0 : EdgeFrom(at).Arcs;
        }

        return count;
    }

    /// <summary>The edge from the vertex whose numbers start at an index to the next one round its ring.</summary>
    public LonLatEdge EdgeFrom(int at) => new(VertexAt(at), VertexAt(Next(at)));

    /// <summary>Whether a direction that is clear of every edge is inside.</summary>
    public bool Contains(Vector3d place)
    {
        double longitude = double.RadiansToDegrees(Trigonometry.Atan2(place.Y, place.X));
        double latitude = double.RadiansToDegrees(
            Trigonometry.Atan2(place.Z, Math.Sqrt((place.X * place.X) + (place.Y * place.Y))));
        var ray = new FlatRay(new(longitude - (360 * Math.Floor((longitude - _west) / 360)), latitude, 0));
        bool isInside = false;
        for (int at = 0; at < _numbers.Length; at += 2)
        {
            isInside ^= !double.IsNaN(_numbers[at]) && ray.Crosses(VertexAt(at), VertexAt(Next(at)));
        }

        return isInside;
    }

    public Vector3d VertexAt(int at) =>
        new(Math.Clamp(_numbers[at], _west, _west + 360), Math.Clamp(_numbers[at + 1], -90, 90), 0);

    private int Next(int at)
    {
        if (at + 2 < _numbers.Length && !double.IsNaN(_numbers[at + 2]))
        {
            return at + 2;
        }

        while (at > 0 && !double.IsNaN(_numbers[at - 2]))
        {
            at -= 2;
        }

        return at;
    }
}

/// <summary>An edge that is straight in longitude (X) and latitude (Y), cut into arcs that follow it closely.</summary>
internal readonly struct LonLatEdge
{
    /// <summary>How far an arc may stray from the edge, in radians: a quarter of a metre on the Earth.</summary>
    private const double Tolerance = 3.9e-8;

    /// <summary>In degrees. A meridian needs no cuts to be followed, but a long arc has a loose box.</summary>
    private const double LongestArc = 10;

    private readonly Vector3d _from;
    private readonly Vector3d _to;

    public LonLatEdge(Vector3d from, Vector3d to)
    {
        (_from, _to) = (from, to);
        double east = double.DegreesToRadians(Math.Abs(to.X - from.X));
        double north = double.DegreesToRadians(Math.Abs(to.Y - from.Y));
        double sine = Trigonometry.OfDegrees(Math.Max(Math.Abs(from.Y), Math.Abs(to.Y))).Sin;
        double cosine = from.Y * to.Y < 0 ? 1 : Trigonometry.OfDegrees(Math.Min(Math.Abs(from.Y), Math.Abs(to.Y))).Cos;

        // A path strays from the shortest way by an eighth of its greatest acceleration along the surface. The 7 leaves
        // room for the sphere's own curvature. Each of n pieces has 1/n² of that acceleration.
        double stray = sine * east * Math.Sqrt((east * cosine * east * cosine) + (4 * north * north)) / 7;
        double byLength = double.RadiansToDegrees(Math.Max(east, north)) / LongestArc;
        Arcs = (int)Math.Ceiling(Math.Max(Math.Max(Math.Sqrt(stray / Tolerance), byLength), 1));
        Stray = stray / Arcs / Arcs;
    }

    public int Arcs { get; }

    /// <summary>No point of the edge is farther from its arc, in radians.</summary>
    public double Stray { get; }

    /// <summary>Where an arc starts. The reversed edge has the same cuts to the bit, so no gap opens between.</summary>
    public Vector3d StartOf(int arc) =>
        2 * arc == Arcs ? (_from + _to) / 2
        : 2 * arc < Arcs ? _from + ((_to - _from) * arc / Arcs)
        : _to + ((_from - _to) * (Arcs - arc) / Arcs);
}
