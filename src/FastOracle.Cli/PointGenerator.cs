namespace FastOracle.Cli;

internal enum Shape
{
    Uniform,
    Clusters,
    Lakes,
    Lattice,
    Spiral,
    SwissRoll,
    Globe,
}

/// <summary>Seeded points, mostly in the unit cube. Its own random numbers keep a seed's points fixed.</summary>
internal sealed class PointGenerator
{
    private const int Clusters = 24;
    private const int Waves = 24;

    private readonly Shape _shape;
    private readonly long _side = 1;
    private readonly double[][] _features;
    private ulong _state;
    private long _made;

    public PointGenerator(Shape shape, int dimension, long count, ulong seed)
    {
        (_shape, _state) = (shape, seed);
        _features = shape switch
        {
            Shape.Clusters => [.. Enumerable.Range(0, Clusters).Select(_ => NextCluster(dimension))],
            Shape.Lakes => [.. Enumerable.Range(0, Waves).Select(NextWave)],
            _ => [],
        };
        while (shape == Shape.Lattice && Math.Pow(_side, dimension) < count)
        {
            _side++;
        }
    }

    /// <summary>The dimension of a shape that has only one.</summary>
    public static int? OnlyDimension(Shape shape) => shape switch
    {
        Shape.Lakes or Shape.Spiral or Shape.Globe => 2,
        Shape.SwissRoll => 3,
        _ => null,
    };

    public void Next(Span<double> point)
    {
        do
        {
            foreach (ref double coordinate in point)
            {
                coordinate = NextFraction();
            }
        }
        while (_shape == Shape.Lakes && IsWater(point[0], point[1]));

        switch (_shape)
        {
            case Shape.Clusters:
                double[] cluster = _features[(int)(Clusters * NextFraction())];
                for (int axis = 0; axis < point.Length; axis++)
                {
                    double normal = Math.Sqrt(-2 * Math.Log(1 - point[axis])) * double.CosPi(2 * NextFraction());
                    point[axis] = cluster[axis] + (cluster[^1] * normal);
                }

                break;
            case Shape.Lattice:
                long rest = _made++;
                foreach (ref double coordinate in point)
                {
                    (rest, long step) = Math.DivRem(rest, _side);
                    coordinate = step;
                }

                break;
            case Shape.Spiral or Shape.SwissRoll:
                // The square root spreads points evenly along the arm.
                bool flat = _shape == Shape.Spiral;
                double along = Math.Sqrt(double.Lerp(flat ? 0.01 : 1.0 / 9, 1, point[0]));
                double reach = flat ? (0.45 * along) + (0.05 * point[1]) : 0.5 * along;
                (double sin, double cos) = double.SinCosPi((flat ? 8 : 4.5) * along);
                (point[0], point[^1]) = (0.5 + (reach * cos), 0.5 + (reach * sin));
                break;
            case Shape.Globe:
                (point[0], point[1]) = (180 * double.AsinPi((2 * point[0]) - 1), (360 * point[1]) - 180);
                break;
        }
    }

    // SplitMix64.
    private double NextFraction()
    {
        ulong bits = _state += 0x9E3779B97F4A7C15;
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return ((bits ^ (bits >> 31)) >> 11) / (double)(1L << 53);
    }

    // Its centre, then its spread.
    private double[] NextCluster(int dimension) =>
        [.. Enumerable.Range(0, dimension).Select(_ => NextFraction()), 0.01 + (0.05 * NextFraction())];

    // Half-turns to a unit of x and of y, a phase, and a height. Shorter waves are lower.
    private double[] NextWave(int index)
    {
        double frequency = 9 * Math.Pow(1.07, index);
        (double sin, double cos) = double.SinCosPi(2 * NextFraction());
        return [frequency * cos, frequency * sin, 2 * NextFraction(), 9 / frequency];
    }

    private bool IsWater(double x, double y)
    {
        double depth = 0;
        foreach (double[] wave in _features)
        {
            depth += wave[3] * double.SinPi((wave[0] * x) + (wave[1] * y) + wave[2]);
        }

        return depth > 0.5;
    }
}
