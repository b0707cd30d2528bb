using System.Runtime.Intrinsics;
using FastOracle.Geometry;
using FastOracle.Indexing;
using FastOracle.Simd;

namespace FastOracle.Prepared;

/// <summary>
/// A stored point at which a route may enter or leave the stored points, and the length from there to its end.
/// </summary>
internal readonly record struct Anchor(int Slot, double Length);

/// <summary>
/// The few landmarks that say most about one pair of points, and the bounds they give toward its target.
/// </summary>
internal unsafe struct LandmarkBound
{
    /// <summary>More than this would cost a search more in cache misses than they spare it.</summary>
    private const int Size = 12;

    private fixed int _chosen[Size];

    // A point's bound from a landmark is how far its distance lies outside these two.
    private fixed double _lows[Size];
    private fixed double _highs[Size];
    private fixed ushort _wholeLows[Size];
    private fixed ushort _wholeHighs[Size];
    private int _count;
    private double _scale;
    private double _margin;

    /// <summary>Null where there are none to use.</summary>
    public Landmarks? Landmarks { get; private set; }

    public void Clear() => Landmarks = null;

    /// <summary>Chooses the landmarks that bound a pair best.</summary>
    /// <param name="prepared">The radius.</param>
    /// <param name="share">No hop costs the query less than this share of what it cost there.</param>
    /// <param name="source">Where the route starts, or a point near that.</param>
    /// <param name="targets">The points from which it can end.</param>
    public void Choose(PreparedRadius prepared, double share, Anchor source, ReadOnlySpan<Anchor> targets)
    {
        if ((Landmarks = share > 0 ? prepared.Landmarks : null) is not Landmarks landmarks)
        {
            return;
        }

        // The table's sums were rounded once a hop, and a shortest route has at most two hops for each radius of its
        // length, and one more.
        _scale = share * landmarks.Unit * Math.Max(0, 1 - (Margins.Epsilon * landmarks.Largest / prepared.Radius));
        _margin = landmarks.IsPrecise ? landmarks.Largest * Margins.Epsilon : landmarks.Step + Margins.LandmarkUnit;
        _count = Math.Min(landmarks.Count, Size);

        // Each rank is a landmark's worth, with its number in the lowest bits.
        Span<long> ranks = stackalloc long[Size + 1];
        ranks.Fill(long.MinValue);
        for (int landmark = 0; landmark < landmarks.Count; landmark++)
        {
            (double low, double high) = RangeAt(targets, landmark);
            double distance = landmarks.At(source.Slot, landmark);
            double worth = double.MaxNative(double.MaxNative(low - distance, distance - high), 0);
            long rank = (BitConverter.DoubleToInt64Bits(worth) & -Landmarks.MaxCount) + landmark;
            int at = _count;
            for (; at > 0 && ranks[at - 1] < rank; at--)
            {
                ranks[at] = ranks[at - 1];
            }

            ranks[at] = rank;
        }

        for (int i = 0; i < _count; i++)
        {
            _chosen[i] = (int)(ranks[i] & (Landmarks.MaxCount - 1));
            (_lows[i], _highs[i]) = RangeAt(targets, _chosen[i]);
            _wholeLows[i] = ushort.CreateSaturating(_lows[i]);
            _wholeHighs[i] = ushort.CreateSaturating(Math.Ceiling(_highs[i]));
        }
    }

    /// <summary>Asks for the memory that <see cref="Raise"/> will read.</summary>
    [MethodImpl(AggressiveInlining)]
    public readonly void Prefetch(int block)
    {
        Landmarks landmarks = Landmarks!;
        byte* first = (byte*)landmarks.Column(block, 0);
        nint stride = (nint)((byte*)landmarks.Column(block, 1) - first);
        for (int i = 0; i < _count; i++)
        {
            Specialization.Prefetch(first + (_chosen[i] * stride));
        }
    }

    /// <summary>Raises a block's sixteen lower bounds on the cost that is left.</summary>
    public readonly void Raise<TV>(int block, double* bounds) where TV : struct, IVector<TV>
    {
        if (Landmarks!.IsPrecise)
        {
            RaisePrecisely<TV>((double*)Landmarks.Column(block, 0), bounds);
            return;
        }

        var columns = (Vector256<ushort>*)Landmarks.Column(block, 0);
        Vector256<ushort> best = default;
        for (int i = 0; i < _count; i++)
        {
            Vector256<ushort> distances = columns[_chosen[i]];
            best = Vector256.Max(best, Vector256.SubtractSaturate(distances, Vector256.Create(_wholeHighs[i])));
            best = Vector256.Max(best, Vector256.SubtractSaturate(Vector256.Create(_wholeLows[i]), distances));
        }

        Vector256<ushort> differences = best;
        for (int lane = 0; lane < Block.Size; lane += TV.Count)
        {
            Keep(bounds + lane, TV.Load((ushort*)&differences + lane));
        }
    }

    private readonly void RaisePrecisely<TV>(double* columns, double* bounds) where TV : struct, IVector<TV>
    {
        for (int lane = 0; lane < Block.Size; lane += 2 * TV.Count)
        {
            TV first = TV.Of(0);
            TV second = TV.Of(0);
            for (int i = 0; i < _count; i++)
            {
                double* distances = columns + (_chosen[i] * Block.Size) + lane;
                first = TV.Max(first, Outside(TV.Load(distances), i));
                second = TV.Max(second, Outside(TV.Load(distances + TV.Count), i));
            }

            Keep(bounds + lane, first);
            Keep(bounds + lane + TV.Count, second);
        }
    }

    [MethodImpl(AggressiveInlining)]
    private readonly TV Outside<TV>(TV distances, int i) where TV : struct, IVector<TV> =>
        TV.Max(distances - TV.Of(_highs[i]), TV.Of(_lows[i]) - distances);

    [MethodImpl(AggressiveInlining)]
    private readonly void Keep<TV>(double* bounds, TV difference) where TV : struct, IVector<TV> =>
        TV.Store(bounds, TV.Max((difference - TV.Of(_margin)) * TV.Of(_scale), TV.Load(bounds)));

    // Whichever anchor a route ends by, the target's own distance from a landmark is as good as between these two.
    [MethodImpl(AggressiveInlining)]
    private readonly (double Low, double High) RangeAt(ReadOnlySpan<Anchor> targets, int landmark)
    {
        Landmarks landmarks = Landmarks!;
        if (targets is [{ Length: 0 } only])
        {
            double own = landmarks.At(only.Slot, landmark);
            return (own, own);
        }

        double low = double.PositiveInfinity;
        double high = double.NegativeInfinity;
        double perUnit = 1 / landmarks.Unit;
        foreach (Anchor target in targets)
        {
            double distance = landmarks.At(target.Slot, landmark);
            low = double.MinNative(low, distance + (target.Length * perUnit));
            high = double.MaxNative(high, distance - (target.Length * perUnit));
        }

        double rounding = Margins.Formula * (landmarks.Top + low);
        return (low - rounding, high + rounding);
    }
}
