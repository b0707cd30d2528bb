using System.Runtime.Intrinsics;

namespace FastOracle.Simd;

/// <summary>Two doubles: SSE, or NEON.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly unsafe struct Lanes128(Vector128<double> v) : IVector<Lanes128>
{
    private readonly Vector128<double> _v = v;

    public static int Count => 2;

    public static Lanes128 Places
    {
        [MethodImpl(AggressiveInlining)]
        get => new(Vector128<double>.Indices + Vector128.Create((double)(1L << 52)));
    }

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 operator +(Lanes128 a, Lanes128 b) => new(a._v + b._v);

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 operator -(Lanes128 a, Lanes128 b) => new(a._v - b._v);

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 operator *(Lanes128 a, Lanes128 b) => new(a._v * b._v);

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 operator /(Lanes128 a, Lanes128 b) => new(a._v / b._v);

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 Minus(Lanes128 a, double* b) => new(a._v - Vector128.Load(b));

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 Of(double value) => new(Vector128.Create(value));

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 Load(double* source) => new(Vector128.Load(source));

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 Load(ushort* source) => new(Vector128.Create((double)source[0], source[1]));

    [MethodImpl(AggressiveInlining)]
    public static void Store(double* target, Lanes128 value) => value._v.Store(target);

    [MethodImpl(AggressiveInlining)]
    public static void Store(uint* target, Lanes128 value)
    {
        target[0] = (uint)double.ConvertToIntegerNative<int>(value._v[0]);
        target[1] = (uint)double.ConvertToIntegerNative<int>(value._v[1]);
    }

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 Sqrt(Lanes128 a) => new(Vector128.Sqrt(a._v));

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 Abs(Lanes128 a) => new(Vector128.Abs(a._v));

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 Ceiling(Lanes128 a) => new(Vector128.Ceiling(a._v));

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 Min(Lanes128 a, Lanes128 b) => new(Vector128.MinNative(a._v, b._v));

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 Max(Lanes128 a, Lanes128 b) => new(Vector128.MaxNative(a._v, b._v));

    [MethodImpl(AggressiveInlining)]
    public static double MinAcross(Lanes128 a) =>
        Vector128.MinNative(a._v, Vector128.Shuffle(a._v, Vector128.Create(1L, 0L))).ToScalar();

    [MethodImpl(AggressiveInlining)]
    public static double MaxAcross(Lanes128 a) =>
        Vector128.MaxNative(a._v, Vector128.Shuffle(a._v, Vector128.Create(1L, 0L))).ToScalar();

    [MethodImpl(AggressiveInlining)]
    public static uint Below(Lanes128 a, Lanes128 b) => Vector128.LessThan(a._v, b._v).ExtractMostSignificantBits();

    [MethodImpl(AggressiveInlining)]
    public static uint AtMost(Lanes128 a, Lanes128 b) =>
        Vector128.LessThanOrEqual(a._v, b._v).ExtractMostSignificantBits();

    [MethodImpl(AggressiveInlining)]
    public static uint AtMostAndBelow(Lanes128 a, Lanes128 b, Lanes128 c, Lanes128 d) =>
        (Vector128.LessThanOrEqual(a._v, b._v) & Vector128.LessThan(c._v, d._v)).ExtractMostSignificantBits();

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 IfBelow(Lanes128 a, Lanes128 b, Lanes128 x, Lanes128 y) =>
        new(Vector128.ConditionalSelect(Vector128.LessThan(a._v, b._v), x._v, y._v));

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 IfAtMost(Lanes128 a, Lanes128 b, Lanes128 x, Lanes128 y) =>
        new(Vector128.ConditionalSelect(Vector128.LessThanOrEqual(a._v, b._v), x._v, y._v));

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 WithPlaces(Lanes128 a, Lanes128 places) =>
        new(Vector128.ConditionalSelect(Vector128.Create(0xFFL).AsDouble(), places._v, a._v));

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 IfSet(uint bits, Lanes128 x, Lanes128 y)
    {
        Vector128<long> own = Vector128.Create((long)bits) & Vector128.Create(1L, 2L);
        return new(Vector128.ConditionalSelect(Vector128.Equals(own, Vector128<long>.Zero).AsDouble(), y._v, x._v));
    }
}
