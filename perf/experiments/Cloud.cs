namespace FastOracle.Experiments;

/// <summary>Two points, their straight distance w, and the best route's length once it is known.</summary>
internal readonly record struct Pair(int From, int To, double Straight, double Distance = double.NaN);

/// <summary>The paper's model: seeded uniform points in the unit cube.</summary>
internal sealed class Cloud : IDisposable
{
    private readonly Random _random;

    public Cloud(int dimension, int count, int seed = 1, IndexKind index = IndexKind.Tree)
    {
        (Dimension, Count, _random) = (dimension, count, new(seed));
        Coordinates = [.. Enumerable.Range(0, count * dimension).Select(_ => _random.NextDouble())];
        Oracle = new(Coordinates, dimension, new() { Index = index });
        Searcher = Oracle.CreateSearcher();
    }

    public static int[] Dimensions { get; } = [2, 3, 4];

    public int Dimension { get; }

    public int Count { get; }

    public double[] Coordinates { get; }

    public Oracle Oracle { get; }

    public Searcher Searcher { get; }

    /// <summary>The radius within which a point far from the faces has so many neighbours on average.</summary>
    public double RadiusFor(double neighbours)
    {
        double ball = Dimension switch { 2 => Math.PI, 3 => 4 * Math.PI / 3, _ => Math.PI * Math.PI / 2 };
        return Math.Pow(neighbours / (ball * Count), 1.0 / Dimension);
    }

    /// <summary>Random pairs whose straight distance is above one length and at most another.</summary>
    public Pair[] Pairs(int count, double above, double atMost = double.PositiveInfinity)
    {
        List<Pair> pairs = [];
        while (pairs.Count < count)
        {
            (int from, int to) = (_random.Next(Count), _random.Next(Count));
            if (Searcher.HopLength(from, to) is double straight && straight > above && straight <= atMost)
            {
                pairs.Add(new(from, to, straight));
            }
        }

        return [.. pairs];
    }

    public void Dispose()
    {
        Searcher.Dispose();
        Oracle.Dispose();
    }
}
