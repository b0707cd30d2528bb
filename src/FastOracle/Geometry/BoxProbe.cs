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
    private readonly Space _space;

    [MethodImpl(AggressiveInlining)]
    public BoxProbe(Box box, Space space)
    {
        if (TDim.Fixed == 0)
        {
            _box = box;
            _space = space;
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

    /// <summary>One axis's part of a distance, but for its sign.</summary>
    private interface ITerm
    {
        static abstract TV Of(TV ownLow, TV ownHigh, double* low, double* high);

        /// <summary>The same in a scaled space, from the least and the greatest difference.</summary>
        static abstract TV Scaled(TV least, TV most, TV period, TV weight);
    }

    /// <summary>The least squared distances to a vector of points. An unused lane gives NaN.</summary>
    [MethodImpl(AggressiveInlining)]
    public TV Nearest(double* points, nint stride) => Sum<PointGap>(points, points, stride);

    /// <summary>The least squared distances to a vector of boxes.</summary>
    [MethodImpl(AggressiveInlining)]
    public TV Nearest(double* low, double* high, nint stride) => Sum<BoxGap>(low, high, stride);

    /// <summary>The greatest squared distances to a vector of boxes.</summary>
    [MethodImpl(AggressiveInlining)]
    public TV Farthest(double* low, double* high, nint stride) => Sum<BoxSpan>(low, high, stride);

    /// <summary>A bit for each point, in columns of sixteen, within a squared distance.</summary>
    [MethodImpl(AggressiveInlining)]
    public uint Near(double* columns, TV limit)
    {
        var test = new NearTest(this, columns, limit);
        return Bits.Of8<TV, NearTest>(ref test) | (Bits.Of8<TV, NearTest>(ref test, 8) << 8);
    }

    [MethodImpl(NoInlining)]
    private static TV ScaledSum<TTerm>(Box box, Space space, double* low, double* high, nint stride)
        where TTerm : struct, ITerm
    {
        TV total = TV.Of(0);
        double* weights = space.Weights;
        for (int axis = 0; axis < space.Dimension; axis++, low += stride, high += stride)
        {
            TV term = TTerm.Scaled(
                TV.Load(low) - TV.Of(box.High[axis]),
                TV.Load(high) - TV.Of(box.Low[axis]),
                TV.Of(space.Periods[axis]),
                TV.Of(weights[axis]));
            total += term * term;
        }

        return total;
    }

    [MethodImpl(AggressiveInlining)]
    private TV Sum<TTerm>(double* low, double* high, nint stride) where TTerm : struct, ITerm
    {
        if (TDim.Fixed == 0)
        {
            if (_space.IsScaled)
            {
                return ScaledSum<TTerm>(_box, _space, low, high, stride);
            }

            TV total = TV.Of(0);
            for (int axis = 0; axis < _space.Dimension; axis++, low += stride, high += stride)
            {
                TV term = TTerm.Of(TV.Of(_box.Low[axis]), TV.Of(_box.High[axis]), low, high);
                total += term * term;
            }

            return total;
        }

        TV x = TTerm.Of(_lowX, _highX, low, high);
        TV y = TTerm.Of(_lowY, _highY, low + stride, high + stride);
        TV sum = (x * x) + (y * y);
        if (TDim.Fixed == 3)
        {
            TV z = TTerm.Of(_lowZ, _highZ, low + (2 * stride), high + (2 * stride));
            sum += z * z;
        }

        return sum;
    }

    [method: MethodImpl(AggressiveInlining)]
    private readonly struct NearTest(BoxProbe<TV, TDim> probe, double* columns, TV limit) : ILaneTest
    {
        private const int Stride = 16;

        [MethodImpl(AggressiveInlining)]
        public uint Test(int lane) => TV.AtMost(probe.Nearest(columns + lane, Stride), limit);
    }

    private readonly struct PointGap : ITerm
    {
        [MethodImpl(AggressiveInlining)]
        public static TV Of(TV ownLow, TV ownHigh, double* low, double* high)
        {
            TV point = TV.Load(low);
            return point - TV.Min(TV.Max(point, ownLow), ownHigh);
        }

        // The last term keeps the NaN of an unused lane, which a maximum may lose.
        [MethodImpl(AggressiveInlining)]
        public static TV Scaled(TV least, TV most, TV period, TV weight) =>
            Space.FoldLeast(least, most, period, weight) + (least * TV.Of(0));
    }

    private readonly struct BoxGap : ITerm
    {
        [MethodImpl(AggressiveInlining)]
        public static TV Of(TV ownLow, TV ownHigh, double* low, double* high) =>
            TV.Max(TV.Max(TV.Load(low) - ownHigh, TV.Minus(ownLow, high)), TV.Of(0));

        [MethodImpl(AggressiveInlining)]
        public static TV Scaled(TV least, TV most, TV period, TV weight) =>
            Space.FoldLeast(least, most, period, weight);
    }

    private readonly struct BoxSpan : ITerm
    {
        [MethodImpl(AggressiveInlining)]
        public static TV Of(TV ownLow, TV ownHigh, double* low, double* high) =>
            TV.Max(TV.Load(high) - ownLow, ownHigh - TV.Load(low));

        [MethodImpl(AggressiveInlining)]
        public static TV Scaled(TV least, TV most, TV period, TV weight) =>
            TV.Min(TV.Max(most, TV.Of(0) - least), period * TV.Of(0.5)) * weight;
    }
}
