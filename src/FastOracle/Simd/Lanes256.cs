using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace FastOracle.Simd;

/// <summary>Four doubles: AVX2.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly unsafe struct Lanes256(Vector256<double> v) : IVector<Lanes256>
{
    private readonly Vector256<double> _v = v;

    public static int Count => 4;

    public static Lanes256 Places
    {
        [MethodImpl(AggressiveInlining)]
        get => new(Vector256<double>.Indices + Vector256.Create((double)(1L << 52)));
    }

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 operator +(Lanes256 a, Lanes256 b) => new(a._v + b._v);

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 operator -(Lanes256 a, Lanes256 b) => new(a._v - b._v);

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 operator *(Lanes256 a, Lanes256 b) => new(a._v * b._v);

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 operator /(Lanes256 a, Lanes256 b) => new(a._v / b._v);

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 Minus(Lanes256 a, double* b) => new(a._v - Vector256.Load(b));

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 Of(double value) => new(Vector256.Create(value));

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 Load(double* source) => new(Vector256.Load(source));

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 Load(ushort* source)
    {
        Vector128<uint> wide = Vector128.WidenLower(Vector128.CreateScalar(*(ulong*)source).AsUInt16());
        return new(Vector256.WidenLower(Vector128.ConvertToSingle(wide.AsInt32()).ToVector256Unsafe()));
    }

    [MethodImpl(AggressiveInlining)]
    public static void Store(double* target, Lanes256 value) => value._v.Store(target);

    [MethodImpl(AggressiveInlining)]
    public static void Store(uint* target, Lanes256 value)
    {
        if (Avx.IsSupported)
        {
            Avx.ConvertToVector128Int32WithTruncation(value._v).Store((int*)target);
            return;
        }

        Lanes128.Store(target, new(value._v.GetLower()));
        Lanes128.Store(target + Lanes128.Count, new(value._v.GetUpper()));
    }

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 Sqrt(Lanes256 a) => new(Vector256.Sqrt(a._v));

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 Abs(Lanes256 a) => new(Vector256.Abs(a._v));

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 Ceiling(Lanes256 a) => new(Vector256.Ceiling(a._v));

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 Min(Lanes256 a, Lanes256 b) => new(Vector256.MinNative(a._v, b._v));

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 Max(Lanes256 a, Lanes256 b) => new(Vector256.MaxNative(a._v, b._v));

    [MethodImpl(AggressiveInlining)]
    public static double MinAcross(Lanes256 a) =>
        Lanes128.MinAcross(new(Vector128.MinNative(a._v.GetLower(), a._v.GetUpper())));

    [MethodImpl(AggressiveInlining)]
    public static double MaxAcross(Lanes256 a) =>
        Lanes128.MaxAcross(new(Vector128.MaxNative(a._v.GetLower(), a._v.GetUpper())));

    /// <summary>Writes the sum of the lanes of each of two vectors, added in one order on every CPU.</summary>
    [MethodImpl(AggressiveInlining)]
    public static void StoreSums(Lanes256 a, Lanes256 b, double* sumOfA, double* sumOfB)
    {
        Vector128<double> first = a._v.GetLower() + a._v.GetUpper();
        Vector128<double> second = b._v.GetLower() + b._v.GetUpper();
        *sumOfA = first.ToScalar() + first.GetElement(1);
        *sumOfB = second.ToScalar() + second.GetElement(1);
    }

    [MethodImpl(AggressiveInlining)]
    public static uint Below(Lanes256 a, Lanes256 b) => Vector256.LessThan(a._v, b._v).ExtractMostSignificantBits();

    [MethodImpl(AggressiveInlining)]
    public static uint AtMost(Lanes256 a, Lanes256 b) =>
        Vector256.LessThanOrEqual(a._v, b._v).ExtractMostSignificantBits();

    [MethodImpl(AggressiveInlining)]
    public static uint AtMostAndBelow(Lanes256 a, Lanes256 b, Lanes256 c, Lanes256 d) =>
        (Vector256.LessThanOrEqual(a._v, b._v) & Vector256.LessThan(c._v, d._v)).ExtractMostSignificantBits();

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 IfBelow(Lanes256 a, Lanes256 b, Lanes256 x, Lanes256 y) =>
        new(Vector256.ConditionalSelect(Vector256.LessThan(a._v, b._v), x._v, y._v));

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 IfAtMost(Lanes256 a, Lanes256 b, Lanes256 x, Lanes256 y) =>
        new(Vector256.ConditionalSelect(Vector256.LessThanOrEqual(a._v, b._v), x._v, y._v));

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 WithPlaces(Lanes256 a, Lanes256 places) =>
        new(Vector256.ConditionalSelect(Vector256.Create(0xFFL).AsDouble(), places._v, a._v));

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 IfSet(uint bits, Lanes256 x, Lanes256 y)
    {
        Vector256<long> own = Vector256.Create((long)bits) & Vector256.Create(1L, 2L, 4L, 8L);
        return new(Vector256.ConditionalSelect(Vector256.Equals(own, Vector256<long>.Zero).AsDouble(), y._v, x._v));
    }
}
