using FastOracle.Geometry;
using FastOracle.Simd;

namespace FastOracle.Maps;

/// <summary>All that lies within a radius of a segment in a grid's plane, measured in cells.</summary>
internal readonly unsafe struct Stadium
{
    private readonly double _x; // of the lower end
    private readonly double _y;
    private readonly double _run;
    private readonly double _rise;
    private readonly double _perRise;
    private readonly double _squaredRadius;

    // From a row's lower edge, the height of the segment's point whose circle reaches farthest right in the row. For
    // the left it is as far down from the upper edge.
    private readonly double _offset;

    [MethodImpl(AggressiveInlining)]
    public Stadium(Vector3d a, Vector3d b, double radius)
    {
        double upward = Math.CopySign(1, b.Y - a.Y);
        (_run, _rise) = ((b.X - a.X) * upward, Math.Abs(b.Y - a.Y));
        (_x, _y) = (0.5 * (a.X + b.X - _run), double.MinNative(a.Y, b.Y));
        _perRise = 1 / double.MaxNative(_rise, Metric.Smallest);
        _squaredRadius = radius * radius;
        double length = double.MaxNative(Math.Sqrt((_run * _run) + (_rise * _rise)), Metric.Smallest);
        _offset = 0.5 + Math.CopySign(0.5, _run) + (radius * _run / length);
    }

    private static ReadOnlySpan<double> Numbers => [0, 1, 2, 3];

    /// <summary>
    /// For a vector of rows: the first cell that it may meet, and the one after the last, in a width.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public void Cross(int firstRow, double width, uint* starts, uint* ends)
    {
        Lanes256 rows = Lanes256.Of(firstRow - _y) + Lanes256.Load((double*)Unsafe.AsPointer(in Numbers[0]));
        Lanes256.Store(starts, Clamp(Farthest(rows, 1 - _offset, -1), width));
        Lanes256.Store(ends, Clamp(Farthest(rows, _offset, 1) + Lanes256.Of(1), width));
    }

    [MethodImpl(AggressiveInlining)]
    private static Lanes256 Clamp(Lanes256 values, double most) =>
        Lanes256.Min(Lanes256.Max(values, Lanes256.Of(0)), Lanes256.Of(most));

    // A circle's reach in a row is concave along the segment, so if the best point is beyond an end, that end is best.
    [MethodImpl(AggressiveInlining)]
    private Lanes256 Farthest(Lanes256 rows, double offset, double side)
    {
        Lanes256 share = Clamp((rows + Lanes256.Of(offset)) * Lanes256.Of(_perRise), 1);
        Lanes256 gap = Lanes256.Max(
            Lanes256.Abs(rows + Lanes256.Of(0.5) - (share * Lanes256.Of(_rise))) - Lanes256.Of(0.5), Lanes256.Of(0));
        Lanes256 reach = Lanes256.Sqrt(Lanes256.Max(Lanes256.Of(_squaredRadius) - (gap * gap), Lanes256.Of(0)));
        return Lanes256.Of(_x) + (share * Lanes256.Of(_run)) + (reach * Lanes256.Of(side));
    }
}
