namespace FastOracle.Geometry;

/// <summary>
/// A flat picture of the places around one, in which hops and the edges of polygons are straight. On a sphere it is the
/// gnomonic projection, which shortens no distance. Flat points keep their first two axes, as the default has them.
/// </summary>
internal readonly struct Chart
{
    /// <summary>In radii of the sphere: it serves the places within this of its centre.</summary>
    public const double Widest = 0.5;

    private readonly Vector3d _up; // over the radius
    private readonly Vector3d _east;
    private readonly Vector3d _north;

    public Chart(Vector3d centre, double sphereRadius)
    {
        Vector3d up = centre.Unit;
        _east = up.Cross(Math.Abs(up.Z) < 0.5 ? new(0, 0, 1) : new(1, 0, 0)).Unit;
        _north = up.Cross(_east);
        _up = up / sphereRadius;
        IsOfSphere = true;
    }

    public bool IsOfSphere { get; }

    /// <summary>Over the squared secant, which it stretches distances by at up to so many radii away.</summary>
    public static double StretchWithin(double away) => 1 + (1.5 * away * away);

    /// <summary>Whether it shows a place well: on a sphere, up to 60 degrees away.</summary>
    [MethodImpl(AggressiveInlining)]
    public bool Shows(Vector3d place) => !IsOfSphere || _up.Dot(place) > 0.5;

    [MethodImpl(AggressiveInlining)]
    public (double X, double Y) Of(Point point) => IsOfSphere ? Of(new Vector3d(point)) : (point[0], point[1]);

    [MethodImpl(AggressiveInlining)]
    public (double X, double Y) Of(Vector3d place)
    {
        if (!IsOfSphere)
        {
            return (place.X, place.Y);
        }

        double scale = 1 / _up.Dot(place);
        return (_east.Dot(place) * scale, _north.Dot(place) * scale);
    }
}
