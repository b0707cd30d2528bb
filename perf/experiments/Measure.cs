using System.Diagnostics;

namespace FastOracle.Experiments;

internal static class Measure
{
    public static double Seconds(Action action)
    {
        long start = Stopwatch.GetTimestamp();
        action();
        return Stopwatch.GetElapsedTime(start).TotalSeconds;
    }

    /// <summary>The slope of the least-squares line through the logarithms.</summary>
    public static double Exponent(IEnumerable<(double X, double Y)> points)
    {
        (double X, double Y)[] logs = [.. points.Select(point => (Math.Log(point.X), Math.Log(point.Y)))];
        (double x, double y) = (logs.Average(point => point.X), logs.Average(point => point.Y));
        return logs.Sum(point => (point.X - x) * (point.Y - y)) / logs.Sum(point => (point.X - x) * (point.X - x));
    }

    /// <summary>Stops the run if two methods differ, as a wrong answer's time means nothing.</summary>
    public static void Agree(double a, double b)
    {
        if (a != b && !(Math.Abs(a - b) <= 2e-12 * Math.Min(a, b)))
        {
            throw new InvalidOperationException($"One method gives {a}, and another {b}.");
        }
    }
}
