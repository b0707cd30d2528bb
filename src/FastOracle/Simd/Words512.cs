using System.Runtime.Intrinsics;

namespace FastOracle.Simd;

/// <summary>Sixteen lanes, a whole block: AVX-512.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly unsafe struct Words512(Vector512<uint> v) : IWords<Words512>
{
    private readonly Vector512<uint> _v = v;

    public static int Count => 16;

    public static Words512 Indices
    {
        [MethodImpl(AggressiveInlining)]
        get => new(Vector512<uint>.Indices);
    }

    private Vector512<float> Floats
    {
        [MethodImpl(AggressiveInlining)]
        get => _v.AsSingle();
    }

    [MethodImpl(AggressiveInlining)]
    public static Words512 operator +(Words512 a, Words512 b) => new(a._v + b._v);

    [MethodImpl(AggressiveInlining)]
    public static Words512 operator -(Words512 a, Words512 b) => new(a._v - b._v);

    [MethodImpl(AggressiveInlining)]
    public static Words512 Of(uint value) => new(Vector512.Create(value));

    [MethodImpl(AggressiveInlining)]
    public static Words512 Load(uint* source) => new(Vector512.Load(source));

    [MethodImpl(AggressiveInlining)]
    public static void Store(uint* target, Words512 value) => value._v.Store(target);

    [MethodImpl(AggressiveInlining)]
    public static Words512 Min(Words512 a, Words512 b) => new(Vector512.Min(a._v, b._v));

    [MethodImpl(AggressiveInlining)]
    public static Words512 Max(Words512 a, Words512 b) => new(Vector512.Max(a._v, b._v));

    [MethodImpl(AggressiveInlining)]
    public static uint MinAcross(Words512 a) =>
        Words256.MinAcross(new(Vector256.Min(a._v.GetLower(), a._v.GetUpper())));

    [MethodImpl(AggressiveInlining)]
    public static Words512 IfBelow(Words512 a, Words512 b, Words512 x, Words512 y) =>
        new(Vector512.ConditionalSelect(Vector512.LessThan(a._v, b._v), x._v, y._v));

    [MethodImpl(AggressiveInlining)]
    public static uint Below(Words512 a, Words512 b) =>
        (uint)Vector512.LessThan(a._v, b._v).ExtractMostSignificantBits();

    [MethodImpl(AggressiveInlining)]
    public static uint AtMost(Words512 a, Words512 b) =>
        (uint)Vector512.LessThanOrEqual(a._v, b._v).ExtractMostSignificantBits();

    [MethodImpl(AggressiveInlining)]
    public static bool IsAny(Words512 a) => a._v != Vector512<uint>.Zero;

    [MethodImpl(AggressiveInlining)]
    public static Words512 ToFloats(Words512 a) => Of(Vector512.ConvertToSingle(a._v.AsInt32()));

    [MethodImpl(AggressiveInlining)]
    public static Words512 OfFloat(float value) => Of(Vector512.Create(value));

    [MethodImpl(AggressiveInlining)]
    public static Words512 AddFloats(Words512 a, Words512 b) => Of(a.Floats + b.Floats);

    [MethodImpl(AggressiveInlining)]
    public static Words512 SubtractFloats(Words512 a, Words512 b) => Of(a.Floats - b.Floats);

    [MethodImpl(AggressiveInlining)]
    public static Words512 MultiplyFloats(Words512 a, Words512 b) => Of(a.Floats * b.Floats);

    [MethodImpl(AggressiveInlining)]
    public static Words512 SqrtOfFloats(Words512 a) => Of(Vector512.Sqrt(a.Floats));

    [MethodImpl(AggressiveInlining)]
    public static Words512 OnesIfAbove(Words512 a, Words512 b, Words512 values)
    {
        var isAbove = Vector512.GreaterThan(a.Floats, b.Floats);
        return Of(Vector512.ConditionalSelect(isAbove, Vector512<float>.AllBitsSet, values.Floats));
    }

    [MethodImpl(AggressiveInlining)]
    public static Words512 Truncate(Words512 floats) => new(Vector512.ConvertToInt32Native(floats.Floats).AsUInt32());

    [MethodImpl(AggressiveInlining)]
    private static Words512 Of(Vector512<float> floats) => new(floats.AsUInt32());
}
