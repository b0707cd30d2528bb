using FastOracle.Simd;

namespace FastOracle.Geometry;

/// <summary>
/// One box, spread across a vector's lanes, to be measured against columns of boxes or points. Rounding is monotone
/// and sums run in axis order, so these bounds hold for computed squared lengths with no margin.
/// </summary>
internal readonly unsafe struct BoxProbe<TV, TDim> where TV : struct, IVector<TV> where TDim : struct, IDimension
{
    private readonly TV _lowX;
    private readonly TV _lowY;
    private readonly TV _lowZ;
    private readonly TV _highX;
    private readonly TV _highY;
    private readonly TV _highZ;
    private readonly Box _box;
    private readonly int _dimension;

    [MethodImpl(AggressiveInlining)]
    public BoxProbe(Box box, int dimension)
    {
        if (TDim.Fixed == 0)
        {
            _box = box;
            _dimension = dimension;
            return;
        }

        _lowX = TV.Of(box.Low[0]);
        _lowY = TV.Of(box.Low[1]);
        _highX = TV.Of(box.High[0]);
        _highY = TV.Of(box.High[1]);
        if (TDim.Fixed == 3)
        {
            _lowZ = TV.Of(box.Low[2]);
            _highZ = TV.Of(box.High[2]);
        }
    }

    /// <summary>The least squared distances to a vector of boxes. For points, pass the same column twice.</summary>
    [MethodImpl(AggressiveInlining)]
    public TV Nearest(double* low, double* high, nint stride)
    {
        if (TDim.Fixed == 0)
        {
            TV total = TV.Of(0);
            for (int axis = 0; axis < _dimension; axis++, low += stride, high += stride)
            {
                total += Gap(TV.Of(_box.Low[axis]), TV.Of(_box.High[axis]), low, high);
            }

            return total;
        }

        TV sum = Gap(_lowX, _highX, low, high) + Gap(_lowY, _highY, low + stride, high + stride);
        return TDim.Fixed == 3 ? sum + Gap(_lowZ, _highZ, low + (2 * stride), high + (2 * stride)) : sum;
    }

    /// <summary>The greatest squared distances to a vector of boxes.</summary>
    [MethodImpl(AggressiveInlining)]
    public TV Farthest(double* low, double* high, nint stride)
    {
        if (TDim.Fixed == 0)
        {
            TV total = TV.Of(0);
            for (int axis = 0; axis < _dimension; axis++, low += stride, high += stride)
            {
                total += Span(TV.Of(_box.Low[axis]), TV.Of(_box.High[axis]), low, high);
            }

            return total;
        }

        TV sum = Span(_lowX, _highX, low, high) + Span(_lowY, _highY, low + stride, high + stride);
        return TDim.Fixed == 3 ? sum + Span(_lowZ, _highZ, low + (2 * stride), high + (2 * stride)) : sum;
    }

    [MethodImpl(AggressiveInlining)]
    private static TV Gap(TV ownLow, TV ownHigh, double* low, double* high)
    {
        TV gap = TV.Max(TV.Max(TV.Load(low) - ownHigh, TV.Minus(ownLow, high)), TV.Of(0));
        return gap * gap;
    }

    [MethodImpl(AggressiveInlining)]
    private static TV Span(TV ownLow, TV ownHigh, double* low, double* high)
    {
        TV span = TV.Max(TV.Load(high) - ownLow, ownHigh - TV.Load(low));
        return span * span;
    }
}
