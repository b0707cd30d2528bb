namespace FastOracle.Geometry;

/// <summary>
/// A view of one point's coordinates, which lie a fixed number of doubles apart: 1 in a row, more in a column store.
/// It owns nothing, and is valid as long as what it views.
/// </summary>
internal readonly unsafe struct Point(double* first, nint stride = 1)
{
    public double this[int axis]
    {
        [MethodImpl(AggressiveInlining)]
        get => first[axis * stride];
    }

    [MethodImpl(AggressiveInlining)]
    public void CopyTo(double* target, int dimension, nint targetStride = 1)
    {
        for (double* source = first; dimension > 0; dimension--, source += stride, target += targetStride)
        {
            *target = *source;
        }
    }

    public bool SameAs(Point other, int dimension)
    {
        for (int axis = 0; axis < dimension; axis++)
        {
            if (this[axis] != other[axis])
            {
                return false;
            }
        }

        return true;
    }
}

/// <summary>
/// A view of an axis-aligned box. An empty one runs from +infinity to -infinity, and is near nothing.
/// </summary>
internal readonly record struct Box(Point Low, Point High)
{
    public Box(Point point)
        : this(point, point)
    {
    }
}
