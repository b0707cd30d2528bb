using FastOracle.Geometry;
using FastOracle.Indexing;
using FastOracle.Simd;

namespace FastOracle.Search.Waves;

/// <summary>
/// How a wave counts: coordinates and costs are whole numbers of one <em>quantum</em>, in 32 bits, and hops are
/// measured in single precision. Every hop of the graph is allowed, and none costs more than it truly does, so a wave's
/// labels are lower bounds.
/// </summary>
internal unsafe struct FixedPoint
{
    /// <summary>A wave gives up at this key.</summary>
    public const uint Range = 1u << 31;

    /// <summary>Bounds and the costs of single hops are cut off here, so that no key overflows.</summary>
    public const uint MostAddend = (1u << 30) - 1;

    /// <summary>
    /// What each hop is shortened by. Rounding its ends can add the root of the dimension, at most 1.74, and five
    /// roundings of a float add under 0.63 to a hop of <see cref="MostInRadius"/>.
    /// </summary>
    public const uint HopMargin = 3;

    private const double MostInRadius = 1 << 21;

    /// <summary>With fewer quanta in a radius, the margins would hide too much.</summary>
    private const double FewestInRadius = 1 << 12;

    /// <summary>The range holds a route of this many times the cost that is expected.</summary>
    private const double Headroom = 8;

    private fixed double _origin[Extent.Axes];

    /// <param name="metric">The points' metric.</param>
    /// <param name="radius">The longest hop.</param>
    /// <param name="origin">A place near the search.</param>
    /// <param name="expected">About what the longest route will cost.</param>
    public FixedPoint(in Metric metric, double radius, Point origin, double expected)
    {
        Quantum = Math.Max(radius / MostInRadius, Headroom * expected / Range);
        PerCost = 1 / Quantum;
        InRadius = radius * PerCost;
        for (int axis = 0; axis < metric.Dimension; axis++)
        {
            _origin[axis] = origin[axis];
        }

        // The points of a sphere are rounded when they are stored.
        Reach = (float)(InRadius + HopMargin + (Margins.Frame * metric.SphereRadius * PerCost));
        Curvature = (float)(metric.Curvature * Quantum * Quantum);
    }

    public double Quantum { get; }

    /// <summary>Quanta in a unit of cost.</summary>
    public double PerCost { get; }

    /// <summary>Quanta in the radius.</summary>
    public double InRadius { get; }

    /// <summary>No hop of the graph measures more.</summary>
    public float Reach { get; }

    /// <summary>The metric's, for squares in quanta.</summary>
    public float Curvature { get; }

    public readonly bool IsFineEnough => InRadius >= FewestInRadius;

    /// <summary>A cost, rounded down and cut off.</summary>
    [MethodImpl(AggressiveInlining)]
    public readonly uint Floor(double cost) =>
        (uint)double.ConvertToIntegerNative<int>(double.MinNative(cost * PerCost * (1 - Margins.Formula), MostAddend));

    /// <summary>The same for a vector of costs, which storing rounds down. NaN becomes the most.</summary>
    [MethodImpl(AggressiveInlining)]
    public readonly TV Floor<TV>(TV costs) where TV : struct, IVector<TV> =>
        CutOff(costs * TV.Of(PerCost * (1 - Margins.Formula)));

    /// <summary>Quanta, but no more than can be added. NaN becomes the most.</summary>
    [MethodImpl(AggressiveInlining)]
    public static TV CutOff<TV>(TV quanta) where TV : struct, IVector<TV> =>
        TV.IfBelow(quanta, TV.Of(MostAddend), quanta, TV.Of(MostAddend));

    /// <summary>
    /// Writes a block's coordinates along one axis. Those beyond the range are moved to its edge, which only shortens
    /// hops, and so are those of unused lanes.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public readonly void Place<TV>(Block* points, int axis, uint* column) where TV : struct, IVector<TV>
    {
        const double Middle = 1 << 30;
        TV origin = TV.Of(_origin[axis]);
        TV highest = TV.Of(int.MaxValue);
        for (int lane = 0; lane < Block.Size; lane += TV.Count)
        {
            TV at = ((TV.Load(points->Columns + (axis * Block.Size) + lane) - origin) * TV.Of(PerCost)) + TV.Of(Middle);
            TV.Store(column + lane, TV.Max(TV.IfBelow(at, highest, at, highest), TV.Of(0)));
        }
    }
}

/// <summary>One point in fixed point, spread across a vector's lanes, to be measured against a block's.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly unsafe struct FixedProbe<TW, TDim>(uint* point, nint stride)
    where TW : struct, IWords<TW>
    where TDim : struct, IDimension
{
    private readonly TW _x = TW.Of(point[0]);
    private readonly TW _y = TW.Of(point[stride]);
    private readonly TW _z = TDim.Fixed == 3 ? TW.Of(point[2 * stride]) : default;

    /// <summary>The squared chords to a vector of points, as floats.</summary>
    [MethodImpl(AggressiveInlining)]
    public TW Squares(WaveBlock* block, int lane)
    {
        TW x = TW.ToFloats(_x - TW.Load(block->Columns + lane));
        TW y = TW.ToFloats(_y - TW.Load(block->Columns + Block.Size + lane));
        TW squares = TW.AddFloats(TW.MultiplyFloats(x, x), TW.MultiplyFloats(y, y));
        if (TDim.Fixed == 3)
        {
            TW z = TW.ToFloats(_z - TW.Load(block->Columns + (2 * Block.Size) + lane));
            squares = TW.AddFloats(squares, TW.MultiplyFloats(z, z));
        }

        return squares;
    }
}

/// <summary>Turns those squares into lengths, and lengths into offers.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly struct FixedRuler<TW, TDim>(in FixedPoint scale, bool isCurved)
    where TW : struct, IWords<TW>
    where TDim : struct, IDimension
{
    private readonly TW _reach = TW.OfFloat(scale.Reach);
    private readonly float _curvature = scale.Curvature;

    [MethodImpl(AggressiveInlining)]
    public FixedRuler(in FixedPoint scale)
        : this(scale, TDim.Fixed == 3 && scale.Curvature > 0)
    {
    }

    /// <summary>
    /// Lengths in whole quanta, each at least <see cref="FixedPoint.HopMargin"/>, which the caller takes off. Where a
    /// hop is out of reach, its number means nothing.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public static TW Whole(TW lengths) => TW.Max(TW.Truncate(lengths), TW.Of(FixedPoint.HopMargin));

    /// <summary>They are floats.</summary>
    [MethodImpl(AggressiveInlining)]
    public TW Lengths(TW squares) => isCurved
        ? Trigonometry.ArcOfChord(TW.SqrtOfFloats(squares), TW.MultiplyFloats(squares, TW.OfFloat(_curvature)))
        : TW.SqrtOfFloats(squares);

    /// <summary>Some values, but all ones where the hop of that length is out of reach.</summary>
    [MethodImpl(AggressiveInlining)]
    public TW IfNear(TW lengths, TW values) => TW.OnesIfAbove(lengths, _reach, values);

    /// <summary>Whole lengths added to some floors, and all ones where a hop is out of reach.</summary>
    [MethodImpl(AggressiveInlining)]
    public TW Offers(TW lengths, TW floors) => IfNear(lengths, floors + Whole(lengths));
}
