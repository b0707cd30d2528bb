namespace FastOracle.Tests.Reference;

/// <summary>Whether a hop comes near a shape, by a ternary search along it for its least distance.</summary>
public static class KeptOut
{
    public static bool ByBall(Graph graph, double[] a, double[] b, double[] centre, double reach)
    {
        if (graph.SphereRadius > 0)
        {
            return Touches(t => graph.Length(OnArc(a, b, t), centre), graph.Length(a, b), reach);
        }

        return ByBox(graph, a, b, centre, centre, reach);
    }

    public static bool ByBox(Graph graph, double[] a, double[] b, double[] low, double[] high, double clearance)
    {
        double DistanceAt(double t)
        {
            double sum = 0;
            for (int axis = 0; axis < a.Length; axis++)
            {
                double x = t * (b[axis] - a[axis]);
                double outside = x - Math.Clamp(x, low[axis] - a[axis], high[axis] - a[axis]);
                sum += outside * outside;
            }

            return Math.Sqrt(sum);
        }

        return Touches(DistanceAt, graph.Length(a, b), clearance);
    }

    private static bool Touches(Func<double, double> distanceAt, double length, double reach)
    {
        (double low, double high) = (0, 1);
        double least = Math.Min(distanceAt(0), distanceAt(1));

        // No point of what is left can be nearer than the nearest so far, less that stretch's length.
        while (least > reach && least - ((high - low) * length * 2) <= reach && high - low > 1e-13)
        {
            (double first, double second) = (low + (0.45 * (high - low)), low + (0.55 * (high - low)));
            (double atFirst, double atSecond) = (distanceAt(first), distanceAt(second));
            least = Math.Min(least, Math.Min(atFirst, atSecond));
            (low, high) = atFirst < atSecond ? (low, second) : (first, high);
        }

        return least <= reach;
    }

    public static double[] OnArc(double[] a, double[] b, double t)
    {
        ((double X, double Y, double Z) p, (double X, double Y, double Z) q) = (Unit(a), Unit(b));
        double angle = 2 * Math.Atan2(
            double.Hypot(double.Hypot(p.X - q.X, p.Y - q.Y), p.Z - q.Z),
            double.Hypot(double.Hypot(p.X + q.X, p.Y + q.Y), p.Z + q.Z));
        (double u, double v) = angle == 0 ? (1, 0) : (Math.Sin((1 - t) * angle), Math.Sin(t * angle));
        (double x, double y, double z) = ((u * p.X) + (v * q.X), (u * p.Y) + (v * q.Y), (u * p.Z) + (v * q.Z));
        return [180 * double.Atan2Pi(z, double.Hypot(x, y)), 180 * double.Atan2Pi(y, x)];
    }

    private static (double, double, double) Unit(double[] point)
    {
        (double sin, double cos) = double.SinCosPi(point[0] / 180);
        return (cos * double.CosPi(point[1] / 180), cos * double.SinPi(point[1] / 180), sin);
    }
}
