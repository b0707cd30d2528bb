using FastOracle.Geometry;

namespace FastOracle.Indexing;

/// <summary>
/// A view of a caller's points: <paramref name="count"/> rows of doubles or floats, a fixed number of bytes apart and
/// not necessarily aligned. The caller keeps them in place while the view is used.
/// </summary>
internal readonly unsafe struct PointRows(byte* first, long count, int dimension, long strideBytes, bool isFloat32)
{
    public long Count => count;

    public int Dimension => dimension;

    [MethodImpl(AggressiveInlining)]
    public void Read(long row, Span<double> point)
    {
        Debug.Assert(row >= 0 && row < count && point.Length == dimension);
        byte* start = first + (row * strideBytes);
        for (int axis = 0; axis < point.Length; axis++)
        {
            point[axis] = Read(start, axis);
        }
    }

    /// <summary>Checks every row, and counts those that are not holes.</summary>
    public int CountPoints(in Metric metric, bool allowHoles)
    {
        Span<double> point = stackalloc double[dimension];
        double usual = metric.LargestOnAnyAxis();
        int points = 0;
        for (long row = 0; row < count; row++)
        {
            if (IsWithin(row, usual))
            {
                points++;
                continue;
            }

            Read(row, point);
            if (allowHoles && IsHole(point))
            {
                continue;
            }

            points++;
            for (int axis = 0; axis < point.Length; axis++)
            {
                if (metric.Fault(point[axis], axis) is string fault)
                {
                    throw new ArgumentException($"Coordinate {axis} of point {row} is {point[axis]}, but {fault}.");
                }
            }
        }

        return points;
    }

    [MethodImpl(AggressiveInlining)]
    public static bool IsHole(ReadOnlySpan<double> point)
    {
        bool hole = false;
        foreach (double value in point)
        {
            hole |= double.IsNaN(value);
        }

        return hole;
    }

    [MethodImpl(AggressiveInlining)]
    private bool IsWithin(long row, double size)
    {
        byte* start = first + (row * strideBytes);
        int axis = 0;
        while (axis < dimension && Math.Abs(Read(start, axis)) <= size)
        {
            axis++;
        }

        return axis == dimension;
    }

    [MethodImpl(AggressiveInlining)]
    private double Read(byte* start, nint axis) => isFloat32
        ? Unsafe.ReadUnaligned<float>(start + (axis * sizeof(float)))
        : Unsafe.ReadUnaligned<double>(start + (axis * sizeof(double)));
}
