using System.Runtime.Intrinsics;

namespace FastOracle.Simd;

/// <summary>Eight lanes. The runtime splits them in two where vectors have 128 bits.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly unsafe struct Words256(Vector256<uint> v) : IWords<Words256>
{
    private readonly Vector256<uint> _v = v;

    public static int Count => 8;

    public static Words256 Indices
    {
        [MethodImpl(AggressiveInlining)]
        get => new(Vector256<uint>.Indices);
    }

    private Vector256<float> Floats
    {
        [MethodImpl(AggressiveInlining)]
        get => _v.AsSingle();
    }

    [MethodImpl(AggressiveInlining)]
    public static Words256 operator +(Words256 a, Words256 b) => new(a._v + b._v);

    [MethodImpl(AggressiveInlining)]
    public static Words256 operator -(Words256 a, Words256 b) => new(a._v - b._v);

    [MethodImpl(AggressiveInlining)]
    public static Words256 Of(uint value) => new(Vector256.Create(value));

    [MethodImpl(AggressiveInlining)]
    public static Words256 Load(uint* source) => new(Vector256.Load(source));

    [MethodImpl(AggressiveInlining)]
    public static void Store(uint* target, Words256 value) => value._v.Store(target);

    [MethodImpl(AggressiveInlining)]
    public static Words256 Min(Words256 a, Words256 b) => new(Vector256.Min(a._v, b._v));

    [MethodImpl(AggressiveInlining)]
    public static Words256 Max(Words256 a, Words256 b) => new(Vector256.Max(a._v, b._v));

    [MethodImpl(AggressiveInlining)]
    public static uint MinAcross(Words256 a)
    {
        var least = Vector128.Min(a._v.GetLower(), a._v.GetUpper());
        least = Vector128.Min(least, Vector128.Shuffle(least, Vector128.Create(2u, 3, 0, 1)));
        return Vector128.Min(least, Vector128.Shuffle(least, Vector128.Create(1u, 0, 3, 2))).ToScalar();
    }

    // AVX2 has no unsigned comparison, but a is at least b just where their minimum is b.
    [MethodImpl(AggressiveInlining)]
    public static Words256 IfBelow(Words256 a, Words256 b, Words256 x, Words256 y) =>
        new(Vector256.ConditionalSelect(Vector256.Equals(Vector256.Min(a._v, b._v), b._v), y._v, x._v));

    [MethodImpl(AggressiveInlining)]
    public static uint Below(Words256 a, Words256 b) => AtMost(b, a) ^ 0xFF;

    [MethodImpl(AggressiveInlining)]
    public static uint AtMost(Words256 a, Words256 b) =>
        Vector256.Equals(Vector256.Min(a._v, b._v), a._v).ExtractMostSignificantBits();

    [MethodImpl(AggressiveInlining)]
    public static bool IsAny(Words256 a) => a._v != Vector256<uint>.Zero;

    [MethodImpl(AggressiveInlining)]
    public static Words256 ToFloats(Words256 a) => Of(Vector256.ConvertToSingle(a._v.AsInt32()));

    [MethodImpl(AggressiveInlining)]
    public static Words256 OfFloat(float value) => Of(Vector256.Create(value));

    [MethodImpl(AggressiveInlining)]
    public static Words256 AddFloats(Words256 a, Words256 b) => Of(a.Floats + b.Floats);

    [MethodImpl(AggressiveInlining)]
    public static Words256 SubtractFloats(Words256 a, Words256 b) => Of(a.Floats - b.Floats);

    [MethodImpl(AggressiveInlining)]
    public static Words256 MultiplyFloats(Words256 a, Words256 b) => Of(a.Floats * b.Floats);

    [MethodImpl(AggressiveInlining)]
    public static Words256 SqrtOfFloats(Words256 a) => Of(Vector256.Sqrt(a.Floats));

    [MethodImpl(AggressiveInlining)]
    public static Words256 OnesIfAbove(Words256 a, Words256 b, Words256 values) =>
        new(Vector256.GreaterThan(a.Floats, b.Floats).AsUInt32() | values._v);

    [MethodImpl(AggressiveInlining)]
    public static Words256 Truncate(Words256 floats) => new(Vector256.ConvertToInt32Native(floats.Floats).AsUInt32());

    [MethodImpl(AggressiveInlining)]
    private static Words256 Of(Vector256<float> floats) => new(floats.AsUInt32());
}
