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
    /// A label plus the root of each squared length, rounded down; the largest number where that length is over a
    /// limit.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public static Ints8 Offer(int label, Vector256<float> squared, Vector256<float> limit, Vector256<float> length) =>
        new(Vector256.ConditionalSelect(
            Vector256.LessThanOrEqual(squared, limit).AsInt32(),
            Vector256.Create(label) + Vector256.ConvertToInt32Native(length),
            Vector256.Create(int.MaxValue)));

    [MethodImpl(AggressiveInlining)]
    public void Store(int* target) => _v.Store(target);

    /// <summary>The square of each lane's difference from a number.</summary>
    [MethodImpl(AggressiveInlining)]
    public Vector256<float> SquaredFrom(int value)
    {
        Vector256<float> step = Vector256.ConvertToSingle(_v - Vector256.Create(value));
        return step * step;
    }
}
