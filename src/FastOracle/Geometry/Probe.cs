using FastOracle.Simd;

namespace FastOracle.Geometry;

/// <summary>
/// One point, spread across a vector's lanes, to be measured against columns of others. Sums run in axis order, so a
/// squared length is the contract's to the bit.
/// </summary>
internal readonly unsafe struct Probe<TV, TDim> where TV : struct, IVector<TV> where TDim : struct, IDimension
{
    private readonly TV _x;
    private readonly TV _y;
    private readonly TV _z;
    private readonly Point _point;
    private readonly Space _space;

    [MethodImpl(AggressiveInlining)]
    public Probe(Point point, Space space)
    {
        if (TDim.Fixed == 0)
        {
            _point = point;
            _space = space;
            return;
        }

        _x = TV.Of(point[0]);
        _y = TV.Of(point[1]);
        if (TDim.Fixed == 3)
        {
            _z = TV.Of(point[2]);
        }
    }

    /// <summary>The squared distances to a vector of points, whose axes lie <paramref name="stride"/> apart.</summary>
    [MethodImpl(AggressiveInlining)]
    public TV Squared(double* points, nint stride)
    {
        if (TDim.Fixed == 0)
        {
            if (_space.IsScaled)
            {
                return ScaledSquared(_point, _space, points, stride);
            }

            TV total = TV.Of(0);
            for (int axis = 0; axis < _space.Dimension; axis++, points += stride)
            {
                TV step = TV.Of(_point[axis]) - TV.Load(points);
                total += step * step;
            }

            return total;
        }

        TV x = TV.Minus(_x, points);
        TV y = TV.Minus(_y, points + stride);
        TV sum = (x * x) + (y * y);
        if (TDim.Fixed == 3)
        {
            TV z = TV.Minus(_z, points + (2 * stride));
            sum += z * z;
        }

        return sum;
    }

    [MethodImpl(NoInlining)]
    private static TV ScaledSquared(Point point, Space space, double* points, nint stride)
    {
        TV total = TV.Of(0);
        double* weights = space.Weights;
        for (int axis = 0; axis < space.Dimension; axis++, points += stride)
        {
            TV step =
                Space.Fold(TV.Minus(TV.Of(point[axis]), points), TV.Of(space.Periods[axis]), TV.Of(weights[axis]));
            total += step * step;
        }

        return total;
    }
}
