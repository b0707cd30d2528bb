using FastOracle.Simd;

namespace FastOracle.Geometry;

/// <summary>
/// Sines and arcs from additions, products and roots alone. The platform's own differ in their last bits, and routes
/// on the sphere must be the same on every machine.
/// </summary>
internal static class Trigonometry
{
    /// <summary>The largest squared sine that <see cref="ArcOverChord(double)"/> is good to the last bit for.</summary>
    public const double ShortArc = 1.0 / 256;

    // The series of asin(x) / x in x². Every term is positive, so any part of it is a lower bound.
    private const double A1 = 1.0 / 6;
    private const double A2 = 3.0 / 40;
    private const double A3 = 15.0 / 336;
    private const double A4 = 105.0 / 3456;
    private const double A5 = 945.0 / 42240;
    private const double A6 = 10395.0 / 599040;

    /// <summary>Exact at multiples of 90 degrees, and the same for angles a whole turn apart.</summary>
    public static (double Sin, double Cos) OfDegrees(double degrees)
    {
        double quarters = Math.Floor((degrees / 90) + 0.5);
        (double sin, double cos) = OfSmallAngle((degrees - (90 * quarters)) * (Math.PI / 180));
        return ((int)quarters & 3) switch
        {
            0 => (sin, cos),
            1 => (cos, -sin),
            2 => (-sin, -cos),
            _ => (-cos, sin),
        };
    }

    public static (double Sin, double Cos) OfRadians(double radians) => OfDegrees(radians * (180 / Math.PI));

    /// <summary>An arc's length over its chord's, from the squared sine of half its angle.</summary>
    [MethodImpl(AggressiveInlining)]
    public static double ArcOverChord(double z)
    {
        double z2 = z * z;
        return 1 + (z * (A1 + (z * A2) + (z2 * (A3 + (z * A4) + (z2 * (A5 + (z * A6)))))));
    }

    /// <summary>The same, to the bit, in each lane.</summary>
    [MethodImpl(AggressiveInlining)]
    public static TV ArcOverChord<TV>(TV z) where TV : struct, IVector<TV>
    {
        TV z2 = z * z;
        TV tail = TV.Of(A3) + (z * TV.Of(A4)) + (z2 * (TV.Of(A5) + (z * TV.Of(A6))));
        return TV.Of(1) + (z * (TV.Of(A1) + (z * TV.Of(A2)) + (z2 * tail)));
    }

    /// <summary>Short arcs from their chords and the same squared sines, in single precision.</summary>
    [MethodImpl(AggressiveInlining)]
    public static TW ArcOfChord<TW>(TW chord, TW z) where TW : struct, IWords<TW>
    {
        TW series = TW.AddFloats(TW.OfFloat((float)A1), TW.MultiplyFloats(z, TW.OfFloat((float)A2)));
        return TW.AddFloats(chord, TW.MultiplyFloats(TW.MultiplyFloats(chord, z), series));
    }

    /// <summary>An angle of up to about a right angle, from the squared sine of its half.</summary>
    public static double Angle(double z)
    {
        double times = 2;
        for (; z > ShortArc; times *= 2)
        {
            z /= 2 + (2 * Math.Sqrt(1 - z));
        }

        return times * Math.Sqrt(z) * ArcOverChord(z);
    }

    /// <summary>The angle of a direction, between -π and π; 0 if it has no length.</summary>
    public static double Atan2(double y, double x)
    {
        double size = Math.Max(Math.Abs(x), Math.Abs(y));
        if (size == 0)
        {
            return 0;
        }

        double length = Math.Sqrt((x / size * (x / size)) + (y / size * (y / size)));
        double sine = y / size / length;
        double acute = Angle(sine * sine / (2 + (2 * Math.Abs(x) / size / length)));
        return Math.CopySign(x < 0 ? Math.PI - acute : acute, y);
    }

    // Taylor's series, nested; past these terms nothing shows within 45 degrees.
    private static (double Sin, double Cos) OfSmallAngle(double x)
    {
        double square = x * x;
        double sin = 1;
        double cos = 1;
        for (int n = 18; n >= 2; n -= 2)
        {
            sin = 1 - (square / (n * (n + 1)) * sin);
            cos = 1 - (square / (n * (n - 1)) * cos);
        }

        return (x * sin, cos);
    }
}
