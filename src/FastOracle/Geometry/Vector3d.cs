namespace FastOracle.Geometry;

/// <summary>Three doubles, for the geometry of the sphere and of polygons.</summary>
internal readonly record struct Vector3d(double X, double Y, double Z)
{
    public Vector3d(Point point)
        : this(point[0], point[1], point[2])
    {
    }

    public double Squared => Dot(this);

    public Vector3d Unit => this / Math.Sqrt(Squared);

    public double this[int axis] => axis == 0 ? X : axis == 1 ? Y : Z;

    [MethodImpl(AggressiveInlining)]
    public static Vector3d operator +(Vector3d a, Vector3d b) => new(a.X + b.X, a.Y + b.Y, a.Z + b.Z);

    [MethodImpl(AggressiveInlining)]
    public static Vector3d operator -(Vector3d a, Vector3d b) => new(a.X - b.X, a.Y - b.Y, a.Z - b.Z);

    [MethodImpl(AggressiveInlining)]
    public static Vector3d operator *(Vector3d a, double b) => new(a.X * b, a.Y * b, a.Z * b);

    public static Vector3d operator /(Vector3d a, double b) => new(a.X / b, a.Y / b, a.Z / b);

    /// <summary>A point's first two coordinates.</summary>
    public static Vector3d InPlane(Point point) => new(point[0], point[1], 0);

    /// <summary>A point as polygons see it: on a sphere all of it, and otherwise in the plane.</summary>
    public static Vector3d Of(in Metric metric, Point point) =>
        metric.IsSphere ? new(point) : new(point[0], metric.Dimension > 1 ? point[1] : 0, 0);

    [MethodImpl(AggressiveInlining)]
    public double Dot(Vector3d other) => (X * other.X) + (Y * other.Y) + (Z * other.Z);

    [MethodImpl(AggressiveInlining)]
    public Vector3d Cross(Vector3d other) =>
        new((Y * other.Z) - (Z * other.Y), (Z * other.X) - (X * other.Z), (X * other.Y) - (Y * other.X));
}
