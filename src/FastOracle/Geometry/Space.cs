using FastOracle.Simd;

namespace FastOracle.Geometry;

/// <summary>
/// The axes of stored points. In a <em>scaled</em> space an axis may wrap round, and has a weight. A coordinate of an
/// axis that wraps is stored within one period of 0, on either side, so a difference is under two periods.
/// </summary>
/// <param name="dimension">The number of axes.</param>
/// <param name="scales">Null, or what <see cref="Write"/> wrote. It must outlast the space.</param>
internal readonly unsafe struct Space(int dimension, double* scales = null)
{
    /// <summary>With more axes than this a space is <em>wide</em>: boxes tell little, and shapes are refused.</summary>
    public const int MostNarrow = 16;

    public const int MostAxes = 4096;

    /// <summary>Rows of coordinates are padded to a multiple of this, which is a cache line.</summary>
    public const int RowStep = 8;

    public const double SmallestWeight = 1e-50;
    public const double LargestWeight = 1e50;

    /// <summary>The period of an axis that has none. No difference comes near it, and twice it is finite.</summary>
    private const double Endless = 1e300;

    public int Dimension => dimension;

    public bool IsScaled => scales != null;

    public bool IsWide => dimension > MostNarrow;

    /// <summary>Whether frames, cells and shapes mean what they seem to.</summary>
    public bool IsPlain => !IsScaled && !IsWide;

    public int RowSize => (dimension + RowStep - 1) & -RowStep;

    /// <summary>In a scaled space, a padded row of periods.</summary>
    public double* Periods => scales;

    /// <summary>And one of weights.</summary>
    public double* Weights => scales + RowSize;

    /// <summary>The size of a difference along an axis, taken the shorter way round, times its weight.</summary>
    [MethodImpl(AggressiveInlining)]
    public static TV Fold<TV>(TV step, TV period, TV weight) where TV : struct, IVector<TV>
    {
        TV size = TV.Abs(step);
        return TV.Min(TV.Min(size, period + period - size), TV.Abs(size - period)) * weight;
    }

    /// <summary>
    /// The least of that for the differences between two. It needs no margin, as rounding is monotone.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public static TV FoldLeast<TV>(TV low, TV high, TV period, TV weight) where TV : struct, IVector<TV>
    {
        TV near = TV.Max(low, TV.Of(0) - high);
        TV far = TV.Max(high, TV.Of(0) - low);
        TV least = TV.Min(TV.Min(near, period + period - far), TV.Max(near - period, period - far));
        return TV.Max(least, TV.Of(0)) * weight;
    }

    /// <summary>The same for one difference.</summary>
    public double Fold(double step, int axis)
    {
        double size = Math.Abs(step);
        double period = Periods[axis];
        return double.MinNative(double.MinNative(size, period + period - size), Math.Abs(size - period))
            * Weights[axis];
    }

    public bool Wraps(int axis) => IsScaled && Periods[axis] != Endless;

    /// <summary>An axis's period, or 0.</summary>
    public double PeriodOf(int axis) => Wraps(axis) ? Periods[axis] : 0;

    public double WeightOf(int axis) => IsScaled ? Weights[axis] : 1;

    /// <summary>A difference with its sign, taken the shorter way round.</summary>
    public double Shorter(double step, int axis) => Wraps(axis) ? Math.IEEERemainder(step, Periods[axis]) : step;

    /// <summary>Fills in the scales from checked lists, which may be empty.</summary>
    public void Write(IReadOnlyList<double> periods, IReadOnlyList<double> weights)
    {
        for (int axis = 0; axis < RowSize; axis++)
        {
            Periods[axis] = axis < periods.Count && periods[axis] > 0 ? periods[axis] : Endless;
            Weights[axis] = axis < weights.Count ? weights[axis] : 1;
        }
    }

    /// <summary>What is wrong with a caller's periods and weights, or null. Either list may be empty.</summary>
    public static string? Fault(int dimension, IReadOnlyList<double> periods, IReadOnlyList<double> weights)
    {
        if ((periods.Count != 0 && periods.Count != dimension) || (weights.Count != 0 && weights.Count != dimension))
        {
            return $"There are {periods.Count} periods and {weights.Count} weights, but the points have {dimension} "
                + "axes: give one for each axis, or none.";
        }

        for (int axis = 0; axis < dimension; axis++)
        {
            double period = periods.Count == 0 ? 0 : periods[axis];
            double weight = weights.Count == 0 ? 1 : weights[axis];
            if (weight is not (>= SmallestWeight and <= LargestWeight))
            {
                return $"The weight of axis {axis} is {weight}, but must be from 1e-50 to 1e50.";
            }

            if (!(period >= 0 && Math.Max(period, period * weight) <= Metric.Largest))
            {
                return $"The period of axis {axis} is {period}, but must be from 0 to 1e150, with its weight too.";
            }
        }

        return null;
    }
}
