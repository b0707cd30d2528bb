using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace FastOracle.Simd;

/// <summary>Eight doubles: AVX-512.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly unsafe struct Lanes512(Vector512<double> v) : IVector<Lanes512>
{
    private readonly Vector512<double> _v = v;

    public static int Count => 8;

    public static Lanes512 Places
    {
        [MethodImpl(AggressiveInlining)]
        get => new(Vector512<double>.Indices + Vector512.Create((double)(1L << 52)));
    }

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 operator +(Lanes512 a, Lanes512 b) => new(a._v + b._v);

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 operator -(Lanes512 a, Lanes512 b) => new(a._v - b._v);

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 operator *(Lanes512 a, Lanes512 b) => new(a._v * b._v);

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 operator /(Lanes512 a, Lanes512 b) => new(a._v / b._v);

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 Minus(Lanes512 a, double* b) => new(a._v - Vector512.Load(b));

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 Of(double value) => new(Vector512.Create(value));

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 Load(double* source) => new(Vector512.Load(source));

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 Load(ushort* source)
    {
        Vector256<uint> wide = Vector256.WidenLower(Vector128.Load(source).ToVector256Unsafe());
        return new(Vector512.WidenLower(Vector256.ConvertToSingle(wide.AsInt32()).ToVector512Unsafe()));
    }

    [MethodImpl(AggressiveInlining)]
    public static void Store(double* target, Lanes512 value) => value._v.Store(target);

    [MethodImpl(AggressiveInlining)]
    public static void Store(uint* target, Lanes512 value)
    {
        if (Avx512F.IsSupported)
        {
            Avx512F.ConvertToVector256Int32WithTruncation(value._v).Store((int*)target);
            return;
        }

        Lanes256.Store(target, new(value._v.GetLower()));
        Lanes256.Store(target + Lanes256.Count, new(value._v.GetUpper()));
    }

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 Sqrt(Lanes512 a) => new(Vector512.Sqrt(a._v));

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 Abs(Lanes512 a) => new(Vector512.Abs(a._v));

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 Ceiling(Lanes512 a) => new(Vector512.Ceiling(a._v));

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 Min(Lanes512 a, Lanes512 b) => new(Vector512.MinNative(a._v, b._v));

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 Max(Lanes512 a, Lanes512 b) => new(Vector512.MaxNative(a._v, b._v));

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 AddHalves(Lanes512 a) => new(a._v.GetLower() + a._v.GetUpper());

    [MethodImpl(AggressiveInlining)]
    public static double MinAcross(Lanes512 a) =>
        Lanes256.MinAcross(new(Vector256.MinNative(a._v.GetLower(), a._v.GetUpper())));

    [MethodImpl(AggressiveInlining)]
    public static double MaxAcross(Lanes512 a) =>
        Lanes256.MaxAcross(new(Vector256.MaxNative(a._v.GetLower(), a._v.GetUpper())));

    [MethodImpl(AggressiveInlining)]
    public static uint Below(Lanes512 a, Lanes512 b) =>
        (uint)Vector512.LessThan(a._v, b._v).ExtractMostSignificantBits();

    [MethodImpl(AggressiveInlining)]
    public static uint AtMost(Lanes512 a, Lanes512 b) =>
        (uint)Vector512.LessThanOrEqual(a._v, b._v).ExtractMostSignificantBits();

    [MethodImpl(AggressiveInlining)]
    public static uint AtMostAndBelow(Lanes512 a, Lanes512 b, Lanes512 c, Lanes512 d) =>
        (uint)(Vector512.LessThanOrEqual(a._v, b._v) & Vector512.LessThan(c._v, d._v)).ExtractMostSignificantBits();

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 IfBelow(Lanes512 a, Lanes512 b, Lanes512 x, Lanes512 y) =>
        new(Vector512.ConditionalSelect(Vector512.LessThan(a._v, b._v), x._v, y._v));

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 IfAtMost(Lanes512 a, Lanes512 b, Lanes512 x, Lanes512 y) =>
        new(Vector512.ConditionalSelect(Vector512.LessThanOrEqual(a._v, b._v), x._v, y._v));

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 WithPlaces(Lanes512 a, Lanes512 places) =>
        new(Vector512.ConditionalSelect(Vector512.Create(0xFFL).AsDouble(), places._v, a._v));

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 IfSet(uint bits, Lanes512 x, Lanes512 y)
    {
        Vector512<long> own = Vector512.Create((long)bits) & Vector512.Create(1L, 2L, 4L, 8L, 16L, 32L, 64L, 128L);
        return new(Vector512.ConditionalSelect(Vector512.Equals(own, Vector512<long>.Zero).AsDouble(), y._v, x._v));
    }
}
