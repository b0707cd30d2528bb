namespace FastOracle.Geometry;

/// <summary>
/// Powers from additions, products and roots alone. The platform's own differ in their last bits, and routes must be
/// the same on every machine.
/// </summary>
internal static class Powers
{
    /// <summary>
    /// A power of a rounded number is out by that many roundings, which up to here the contract allows.
    /// </summary>
    public const double MostExponent = 1000;

    private const double Log2 = 0.6931471805599453;

    /// <summary>A number that is not negative, to a power from 1 to <see cref="MostExponent"/>.</summary>
    public static double Raise(double value, double exponent)
    {
        int whole = (int)exponent;
        double fraction = exponent - whole;
        double result = fraction == 0 ? 1 : fraction == 0.5 ? Math.Sqrt(value) : ToFraction(value, fraction);
        for (double square = value; whole > 0; whole >>= 1, square *= square)
        {
            if ((whole & 1) != 0)
            {
                result *= square;
            }
        }

        return result;
    }

    // With value = m · 2^e, the result is 2^(fraction · e) · m^fraction. The whole part of that exponent is set aside
    // exactly, so that a very large or small value loses nothing.
    private static double ToFraction(double value, double fraction)
    {
        if (value == 0)
        {
            return 0;
        }

        int e = Math.ILogB(value * Math.Sqrt(2));
        double head = (float)fraction;
        double twos = Math.Round(head * e);
        double rest = (head * e) - twos + ((fraction - head) * e);
        return Math.ScaleB(Exp((rest * Log2) + (fraction * Log(Math.ScaleB(value, -e)))), (int)twos);
    }

    // Twice the series of atanh. Between the roots of a half and of two, later terms do not show.
    private static double Log(double m)
    {
        double x = (m - 1) / (m + 1);
        double sum = 0;
        foreach (double term in (ReadOnlySpan<double>)
            [1.0 / 19, 1.0 / 17, 1.0 / 15, 1.0 / 13, 1.0 / 11, 1.0 / 9, 1.0 / 7, 1.0 / 5, 1.0 / 3, 1])
        {
            sum = (sum * (x * x)) + term;
        }

        return 2 * x * sum;
    }

    // Taylor's series for a quarter of the number, squared twice. Within 0.7 of zero, later terms do not show.
    private static double Exp(double x)
    {
        double sum = 0;
        foreach (double term in (ReadOnlySpan<double>)
        [
            1.0 / 39916800, 1.0 / 3628800, 1.0 / 362880, 1.0 / 40320, 1.0 / 5040, 1.0 / 720, 1.0 / 120, 1.0 / 24,
            1.0 / 6, 1.0 / 2, 1, 1,
        ])
        {
            sum = (sum * (0.25 * x)) + term;
        }

        return sum * sum * (sum * sum);
    }
}
