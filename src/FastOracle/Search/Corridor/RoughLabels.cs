using FastOracle.Geometry;
using FastOracle.Simd;

namespace FastOracle.Search.Corridor;

/// <summary>
/// A sweep's labels in whole quanta, with hops measured in single precision: three times as fast as exact ones, in two
/// or three dimensions. It allows every hop that is allowed, and perhaps a few more, and no route's rough length
/// exceeds its true one by more than <see cref="ErrorFor"/>. So it can say which points no shortest route needs.
/// </summary>
internal readonly unsafe struct RoughLabels<TW, TDim> : ISweepKernel
    where TW : struct, IWords<TW>
    where TDim : struct, IDimension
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
        nint stride = _stride = ((points.Groups * CorridorPoints.Group) + Words512.Count - 1) & -Words512.Count;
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
        // Labels only fall, so the most that one has fallen is the least of these differences, turned round.
        uint* labels = (uint*)_labels + (group * CorridorPoints.Group);
        Words256 fallen = Words256.Load(labels + _stride) - Words256.Load(labels);
        return (int)~Words256.MinAcross(Words256.Of(uint.MaxValue) - fallen) * _quantum;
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
        uint* labels = (uint*)_labels + (group * CorridorPoints.Group);
        return Words256.Below(Words256.Load(labels), Words256.Load(labels + (2 * _stride)));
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
    // square from the step before. Where a vector holds two groups, one that is outside the run gets no offer.
    [MethodImpl(NoInlining)]
    private void Spread<TShape>(nint group, uint lanes, nint first, nint end) where TShape : struct
    {
        nint stride = _stride;
        nint toLabels = TDim.Fixed * stride;
        nint start = first * CorridorPoints.Group;
        nint stop = end * CorridorPoints.Group;
        uint* firstVector = (uint*)_columns + (start & -TW.Count);
        uint* lastVector = (uint*)_columns + ((stop - 1) & -TW.Count);
        TW limit = TW.OfFloat(_limit);
        TW firstLimit = LimitIn(TW.Indices - TW.Of((uint)(start & (TW.Count - 1))), stop - start);
        TW lastLimit = LimitIn(TW.Indices + TW.Of((uint)(((stop - 1) & -TW.Count) - start)), stop - start);
        do
        {
            uint* source = (uint*)_columns + (group * CorridorPoints.Group) + Bits.Take(ref lanes);
            TW label = TW.Of(source[toLabels + (2 * stride)] = source[toLabels]);
            TW x = TW.Of(source[0]);
            TW y = TW.Of(source[stride]);
            TW z = TW.Of(source[2 * stride]);
            TW squared = Squared(x, y, z, firstVector, stride);
            TW ownLimit = firstLimit;
            for (uint* at = firstVector; at < lastVector; at += TW.Count)
            {
                TW offer = Offer<TShape>(label, squared, ownLimit);
                squared = Squared(x, y, z, at + TW.Count, stride);
                TW.Store(at + toLabels, TW.Min(offer, TW.Load(at + toLabels)));
                ownLimit = limit;
            }

            TW last = Offer<TShape>(label, squared, lastLimit);
            TW.Store(lastVector + toLabels, TW.Min(last, TW.Load(lastVector + toLabels)));
        }
        while (lanes != 0);
    }

    // The limit on squares in the lanes whose places are in a run, and one that nothing is within in the others.
    [MethodImpl(AggressiveInlining)]
    private TW LimitIn(TW places, nint length) => TW.Count == CorridorPoints.Group
        ? TW.OfFloat(_limit)
        : TW.IfBelow(places, TW.Of((uint)length), TW.OfFloat(_limit), TW.OfFloat(-1));

    [MethodImpl(AggressiveInlining)]
    private TW Offer<TShape>(TW label, TW squared, TW limit) where TShape : struct
    {
        TW length = TW.SqrtOfFloats(squared);
        if (typeof(TShape) == typeof(Curved))
        {
            length = Trigonometry.ArcOfChord(length, TW.MultiplyFloats(squared, TW.OfFloat(_curvature)));
        }

        return TW.OnesIfAbove(squared, limit, label + TW.Truncate(length));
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
    private static TW Squared(TW x, TW y, TW z, uint* points, nint stride)
    {
        TW sum = TW.AddFloats(SquaredFrom(x, points), SquaredFrom(y, points + stride));
        return TDim.Fixed == 2 ? sum : TW.AddFloats(sum, SquaredFrom(z, points + (2 * stride)));
    }

    [MethodImpl(AggressiveInlining)]
    private static TW SquaredFrom(TW own, uint* others)
    {
        TW step = TDim.Fixed == 2 ? TW.ToFloats(own - TW.Load(others)) : TW.SubtractFloats(own, TW.Load(others));
        return TW.MultiplyFloats(step, step);
    }

    private struct Flat;

    private struct Curved;
}
