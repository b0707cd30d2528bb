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
    public static Ints8 Of(int value) => new(Vector256.Create(value));

    /// <summary>A bit for each lane where a &lt; b.</summary>
    [MethodImpl(AggressiveInlining)]
    public static uint Below(Ints8 a, Ints8 b) => Vector256.LessThan(a._v, b._v).ExtractMostSignificantBits();

    /// <summary>The most by which a lane of a exceeds that of b.</summary>
    [MethodImpl(AggressiveInlining)]
    public static int LargestLead(Ints8 a, Ints8 b)
    {
        Vector256<int> lead = a._v - b._v;
        Vector128<int> most = Vector128.Max(lead.GetLower(), lead.GetUpper());
        most = Vector128.Max(most, Vector128.Shuffle(most, Vector128.Create(2, 3, 0, 1)));
        return Vector128.Max(most, Vector128.Shuffle(most, Vector128.Create(1, 0, 3, 2))).ToScalar();
    }

    /// <summary>
    /// Lowers eight labels, none negative, to these lanes plus a length each, rounded down. Far lanes offer nothing.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public void Offer(Vector256<float> length, Vector256<float> isFar, int* labels)
    {
        Vector256<uint> offer = (_v + Vector256.ConvertToInt32Native(length)).AsUInt32() | isFar.AsUInt32();
        Vector256.Min(offer, Vector256.Load((uint*)labels)).Store((uint*)labels);
    }

    /// <summary>The square of each lane's difference from one of eight numbers.</summary>
    [MethodImpl(AggressiveInlining)]
    public Vector256<float> SquaredFrom(int* values)
    {
        Vector256<float> step = Vector256.ConvertToSingle(_v - Vector256.Load(values));
        return step * step;
    }

    /// <summary>The same, where the lanes and the numbers hold the bits of floats.</summary>
    [MethodImpl(AggressiveInlining)]
    public Vector256<float> SquaredFromFloats(int* values)
    {
        Vector256<float> step = _v.AsSingle() - Vector256.Load((float*)values);
        return step * step;
    }
}
