using System.Runtime.Intrinsics;

namespace FastOracle.Simd;

/// <summary>
/// Eight whole numbers, and the single-precision steps between them, for filters that need not be exact. The runtime
/// splits it in two where vectors have 128 bits, and every step rounds the same way on every CPU.
/// </summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly unsafe struct Ints8(Vector256<int> v)
{
    private readonly Vector256<int> _v = v;

    [MethodImpl(AggressiveInlining)]
    public static Ints8 Load(int* source) => new(Vector256.Load(source));

    [MethodImpl(AggressiveInlining)]
    public static Ints8 Min(Ints8 a, Ints8 b) => new(Vector256.Min(a._v, b._v));

    /// <summary>A bit for each lane where a &lt; b.</summary>
    [MethodImpl(AggressiveInlining)]
    public static uint Below(Ints8 a, Ints8 b) => Vector256.LessThan(a._v, b._v).ExtractMostSignificantBits();

    /// <summary>
    /// A label plus each length, rounded down; with <c>never</c> for the label where a square is over a limit.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public static Ints8 Offer(
        int* label, int never, Vector256<float> squared, Vector256<float> limit, Vector256<float> length)
    {
        Vector256<float> isNear = Vector256.LessThanOrEqual(squared, limit);
        Vector256<float> start = Vector256.ConditionalSelect(
            isNear, Vector256.Create(*(float*)label), Vector256.Create(never).AsSingle());
        return new(start.AsInt32() + Vector256.ConvertToInt32Native(length));
    }

    /// <summary>The most by which a lane of a exceeds that of b.</summary>
    [MethodImpl(AggressiveInlining)]
    public static int LargestLead(Ints8 a, Ints8 b)
    {
        Vector256<int> lead = a._v - b._v;
        Vector128<int> most = Vector128.Max(lead.GetLower(), lead.GetUpper());
        most = Vector128.Max(most, Vector128.Shuffle(most, Vector128.Create(2, 3, 0, 1)));
        return Vector128.Max(most, Vector128.Shuffle(most, Vector128.Create(1, 0, 3, 2))).ToScalar();
    }

    [MethodImpl(AggressiveInlining)]
    public void Store(int* target) => _v.Store(target);

    /// <summary>The square of each lane's difference from a number.</summary>
    [MethodImpl(AggressiveInlining)]
    public Vector256<float> SquaredFrom(int value)
    {
        Vector256<float> step = Vector256.ConvertToSingle(_v - Vector256.Create(value));
        return step * step;
    }

    /// <summary>The same, where the lanes and the number hold the bits of floats.</summary>
    [MethodImpl(AggressiveInlining)]
    public Vector256<float> SquaredFromFloat(int* value)
    {
        Vector256<float> step = _v.AsSingle() - Vector256.Create(*(float*)value);
        return step * step;
    }
}
