using FastOracle.Geometry;

namespace FastOracle.Maps;

/// <summary>A way from a point to a place whose side of a polygon is known, along which edges are counted.</summary>
internal interface IRay
{
    /// <summary>Which side of the ray's whole line a vertex lies on. One on the line is not above it.</summary>
    bool IsAbove(Vector3d vertex);

    bool Crosses(Vector3d a, Vector3d b);

    /// <summary>A bit for some of the boxes of a group in which nothing crosses the ray's line.</summary>
    uint Misses(in BoxTree tree, int level, int group);

    /// <summary>
    /// True if whatever crosses the line within a box crosses the ray, false if nothing there does, and otherwise null.
    /// </summary>
    bool? RunsAlongside(in Extent box);
}

/// <summary>From a point in the plane, along the first axis without end.</summary>
internal readonly unsafe struct FlatRay(Vector3d start) : IRay
{
    public bool IsAbove(Vector3d vertex) => vertex.Y > start.Y;

    // Always from the lower end, so that an edge and its reverse round alike.
    public bool Crosses(Vector3d a, Vector3d b) =>
        IsAbove(a) != IsAbove(b) && (IsAbove(b) ? IsLeftOf(a, b) : IsLeftOf(b, a));

    [MethodImpl(AggressiveInlining)]
    public uint Misses(in BoxTree tree, int level, int group) => ~tree.Spanning(level, group, axis: 1, start.Y);

    [MethodImpl(AggressiveInlining)]
    public bool? RunsAlongside(in Extent box)
    {
        if (box.High[0] < start.X || box.Low[1] > start.Y || box.High[1] <= start.Y)
        {
            return false;
        }

        return box.Low[0] > start.X ? true : null;
    }

    private bool IsLeftOf(Vector3d low, Vector3d high) =>
        (high.X - low.X) * (start.Y - low.Y) > (high.Y - low.Y) * (start.X - low.X);
}

/// <summary>Along an arc of a sphere.</summary>
internal readonly struct CurvedRay(Arc arc) : IRay
{
    public bool IsAbove(Vector3d vertex) => arc.Pole.Dot(vertex) > 0;

    public bool Crosses(Vector3d a, Vector3d b) => arc.TryCross(a, b, out Vector3d crossing) && arc.IsBeside(crossing);

    public uint Misses(in BoxTree tree, int level, int group) =>
        tree.Inside(level, group, new(default, arc.Pole, 0))
        | tree.Inside(level, group, new(default, arc.Pole * -1, 0));

    public bool? RunsAlongside(in Extent box) => arc.IsBeside(box);
}
