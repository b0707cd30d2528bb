using System.Runtime.Intrinsics;
using FastOracle.Geometry;
using FastOracle.Simd;

namespace FastOracle.Search.Corridor;

/// <summary>
/// A sweep's labels in whole quanta, with hops measured in single precision: three times as fast as exact ones, in two
/// or three dimensions. It allows every hop that is allowed, and perhaps a few more, and no route's rough length
/// exceeds its true one by more than <see cref="ErrorFor"/>. So it can say which points no shortest route needs.
/// </summary>
internal readonly unsafe struct RoughLabels<TDim> : ISweepKernel where TDim : struct, IDimension
{
    /// <summary>Quanta in the bound: coordinates, their differences, and a label plus a hop all fit 31 bits.</summary>
    private const double Quanta = 1e9;

    private readonly int* _columns; // one for each axis, and then the labels
    private readonly int* _labels; // followed by their first values, and by those that they were last offered at
    private readonly nint _stride;
    private readonly float _limit;
    private readonly float _curvature;
    private readonly double _quantum;

    /// <summary>Starts the labels from the source, as for a bound larger by <paramref name="error"/>.</summary>
    public RoughLabels(SearchContext context, in CorridorPoints points, double error)
    {
        Metric metric = context.Set.Metric;
        _quantum = points.Bound / Quanta;
        double reach =
            ((Math.Sqrt(metric.OuterLimit(context.Graph.Radius)) / _quantum) + Absolute) * (1 + (2 * Relative));
        _limit = (float)(reach * reach);
        _curvature = (float)(metric.Curvature * _quantum * _quantum);
        nint stride = _stride = points.Groups * CorridorPoints.Group;
        int* columns = _columns = context.Scratch.Allocate<int>(stride * (TDim.Fixed + 3));
        int* labels = _labels = columns + (stride * TDim.Fixed);
        nint step = points.Stride;
        double scale = 1 / _quantum;
        double most = points.Bound + error + (2 * _quantum);
        double x = Middle(points, 0);
        double y = Middle(points, 1);
        double z = Middle(points, TDim.Fixed - 1);
        for (int place = 0; place < points.Count; place++)
        {
            nint index = points.Order[place];
            double* point = points.Columns + index;
            columns[place] = Round((point[0] - x) * scale);
            columns[stride + place] = Round((point[step] - y) * scale);
            if (TDim.Fixed == 3)
            {
                columns[(2 * stride) + place] = Round((point[2 * step] - z) * scale);
            }

            labels[place] = double.ConvertToIntegerNative<int>((most - points.Left[index]) * scale);
        }

        // Unused lanes lie in the middle, so that no length overflows, with a label that nothing improves.
        for (int column = 0; column <= TDim.Fixed; column++)
        {
            int padding = column < TDim.Fixed ? Round(0) : 0;
            new Span<int>(columns + (column * stride) + points.Count, (int)stride - points.Count).Fill(padding);
        }

        Labels.CopyTo(new(labels + stride, (int)stride));
        StartAt(points.Source);
    }

    /// <summary>
    /// What single precision can add to a hop's length, relative: 3, 3.5 or with an arc 5 roundings of 6e-8.
    /// </summary>
    private static double Relative => TDim.Fixed == 2 ? 1.9e-7 : 3.1e-7;

    /// <summary>What <see cref="Round"/> can add to it: along each axis 1 in the plane, and 32 in space.</summary>
    private static double Absolute => TDim.Fixed == 2 ? 1.42 : 56;

    public Span<int> Labels => new(_labels, (int)_stride);

    public double Quantum => _quantum;

    /// <summary>
    /// A shortest route with no needless stop has at most two hops for each radius of its length, and one more.
    /// </summary>
    public static double ErrorFor(double bound, double radius) =>
        bound * (Relative + (((2 * bound / radius) + 2) * Absolute / Quanta));

    /// <summary>
    /// Whether the error is small beside the slack, and the ends are not too far from zero to have a middle.
    /// </summary>
    public static bool Suits(in CorridorPoints points, double error) =>
        TDim.Fixed != 0 && 8 * error < points.Bound - points.LeftAt(points.Source)
        && Math.Abs(Middle(points, 0)) + Math.Abs(Middle(points, 1)) + Math.Abs(Middle(points, TDim.Fixed - 1))
            < 1e13 * points.Bound;

    [MethodImpl(AggressiveInlining)]
    public double SlackIn(int group)
    {
        int* labels = _labels + (group * CorridorPoints.Group);
        return Ints8.LargestLead(Ints8.Load(labels + _stride), Ints8.Load(labels)) * _quantum;
    }

    /// <summary>Makes one place the start of a sweep, and takes the other labels as its limits.</summary>
    public void StartAt(int place)
    {
        Labels.CopyTo(new(_labels + (2 * _stride), (int)_stride));
        _labels[place] = 0;
    }

    [MethodImpl(AggressiveInlining)]
    public uint Dirty(int group)
    {
        int* labels = _labels + (group * CorridorPoints.Group);
        return Ints8.Below(Ints8.Load(labels), Ints8.Load(labels + (2 * _stride)));
    }

    [MethodImpl(AggressiveInlining)]
    public void Spread(int group, uint lanes, int first, int end)
    {
        if (TDim.Fixed == 3 && _curvature > 0)
        {
            Spread<Curved>(group, lanes, first, end);
        }
        else
        {
            Spread<Flat>(group, lanes, first, end);
        }
    }

    // A root waits long for its square, and the CPU can keep few operations waiting. So each step takes the root of a
    // square from the step before. It looks past the last group, into the next column.
    [MethodImpl(NoInlining)]
    private void Spread<TShape>(nint group, uint lanes, nint first, nint end) where TShape : struct
    {
        Vector256<float> limit = Vector256.Create(_limit);
        Vector256<float> curvature = Vector256.Create(_curvature);
        nint stride = _stride;
        int* start = _columns + (first * CorridorPoints.Group);
        int* stop = _columns + (end * CorridorPoints.Group);
        nint toLabels = TDim.Fixed * stride;
        do
        {
            int* source = _columns + (group * CorridorPoints.Group) + Bits.Take(ref lanes);
            var label = Ints8.Of(source[toLabels + (2 * stride)] = source[toLabels]);
            Ints8 x = Ints8.Of(source[0]);
            Ints8 y = Ints8.Of(source[stride]);
            Ints8 z = Ints8.Of(source[2 * stride]);
            int* at = start;
            Vector256<float> squared = Squared(x, y, z, at, stride);
            do
            {
                Vector256<float> length = Vector256.Sqrt(squared);
                if (typeof(TShape) == typeof(Curved))
                {
                    Vector256<float> sine = squared * curvature;
                    length += length * sine * (Vector256.Create(1f / 6) + (sine * (3f / 40)));
                }

                Vector256<float> isFar = Vector256.GreaterThan(squared, limit);
                squared = Squared(x, y, z, at + CorridorPoints.Group, stride);
                label.Offer(length, isFar, at + toLabels);
            }
            while ((at += CorridorPoints.Group) < stop);
        }
        while (lanes != 0);
    }

    // No point of the ellipsoid is more than half the bound from the middle of its ends.
    private static double Middle(in CorridorPoints points, int axis)
    {
        double* column = points.Columns + (axis * points.Stride);
        double source = column[points.Order[points.Source]];
        return source + (0.5 * (column[points.Order[points.Target]] - source));
    }

    // Detours are far smaller in the plane, and need whole numbers, made positive so that all are cut toward one side.
    // In space a float's bits are precise enough, and their differences need no converting.
    [MethodImpl(AggressiveInlining)]
    private static int Round(double quanta) => TDim.Fixed == 2
        ? double.ConvertToIntegerNative<int>(quanta + Quanta)
        : BitConverter.SingleToInt32Bits((float)quanta);

    [MethodImpl(AggressiveInlining)]
    private static Vector256<float> Squared(Ints8 x, Ints8 y, Ints8 z, int* points, nint stride) => TDim.Fixed == 2
        ? x.SquaredFrom(points) + y.SquaredFrom(points + stride)
        : x.SquaredFromFloats(points) + y.SquaredFromFloats(points + stride)
            + z.SquaredFromFloats(points + (2 * stride));

    private struct Flat;

    private struct Curved;
}
