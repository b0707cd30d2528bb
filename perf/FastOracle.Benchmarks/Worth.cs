using System.Diagnostics;
using FastOracle.Prepared;

namespace FastOracle.Benchmarks;

/// <summary>
/// What each search and cache is worth: a job that it was made for, timed in turns with it and without. One that gains
/// too little is not worth its code.
/// </summary>
internal static class Worth
{
    private const double LeastGain = 1.2;
    private const int Turns = 5;

    private static readonly Row[] Rows =
    [
        new("table", 1000, 2, 12, Routes(2000)) { Search = Searches.Table, Prepares = true },
        new("hierarchy", 100_000, 2, 12, Routes(200)) { Search = Searches.Hierarchy, Prepares = true },
        new("nearby", 200, 2, 12, Routes(2000)) { Search = Searches.Nearby },
        new("corridor", 100_000, 2, 300, Routes(40)) { Search = Searches.Corridor },
        new("wave", 100_000, 2, 12, Routes(40)) { Search = Searches.Wave },
        new("listed-route", 20_000, 6, 60, Routes(40)) { Search = Searches.ListedRoute, Prepares = true },
        new("listed-field", 20_000, 3, 60, Field) { Search = Searches.ListedField, Neighbours = 10 },
        new("shells", 100_000, 2, 2000, Field) { Search = Searches.Shells },
        new("shared-rows", 1500, 3, 14, Matrix) { Search = Searches.SharedRows },
        new("landmarks", 100_000, 3, 14, Routes(40)) { Prepares = true, Drop = it => it.Landmarks = null },
        new("neighbour-lists", 100_000, 3, 14, Routes(100)) { Prepares = true, Drop = it => it.Neighbours = null },

        // A searcher caches nothing for a query that brings a list, even one of weights that change nothing.
        new("block-cache", 1000, 2, 12, Routes(1000)) { Walls = 40, IdleWeights = [1] },
    ];

    private delegate double Job(Searcher searcher, int count, double radius, QueryOptions options);

    /// <summary>Prints the rows whose names contain some text, and returns whether each gains enough.</summary>
    public static bool Run(string text)
    {
        bool[] gains = [.. Rows.Where(row => row.Name.Contains(text, StringComparison.Ordinal)).Select(Measure)];
        return gains.Length > 0 && gains.All(enough => enough);
    }

    private static bool Measure(Row row)
    {
        using Oracle whole = row.Build(), stripped = row.Build();
        row.Drop?.Invoke(stripped.Prepared.Live[0]);
        using Searcher with = whole.CreateSearcher(), without = stripped.CreateSearcher();
        (double Seconds, double Sum) Time(Searcher searcher, QueryOptions options)
        {
            options = options with { Neighbors = row.Neighbours, Threads = 1 };
            long start = Stopwatch.GetTimestamp();
            double sum = row.Job(searcher, row.Count, row.Radius, options);
            return (Stopwatch.GetElapsedTime(start).TotalSeconds, sum);
        }

        (double fast, double slow) = (double.PositiveInfinity, double.PositiveInfinity);
        for (int turn = 0; turn < Turns; turn++)
        {
            (double seconds, double sum) = Time(with, default);
            (double longer, double truth) =
                Time(without, new() { Withheld = row.Search, LayerWeights = row.IdleWeights });
            (fast, slow) = (Math.Min(fast, seconds), Math.Min(slow, longer));
            if (!(Math.Abs(sum - truth) <= 1e-9 * truth))
            {
                throw new InvalidOperationException($"{row.Name}: the distances add up to {sum}, or else to {truth}.");
            }
        }

        bool isEnough = slow >= LeastGain * fast;
        Console.WriteLine($"  {row.Name,-16}{slow / fast,8:F2}x  at least {LeastGain}  {(isEnough ? "ok" : "SHORT")}");
        return isEnough;
    }

    private static Job Routes(int pairs) => (searcher, count, radius, options) =>
    {
        double[] costs = new double[pairs];
        for (int pair = 0; pair < pairs; pair++)
        {
            costs[pair] = searcher.Route(pair % count, ((37 * pair) + 11) % count, radius, options).Cost;
        }

        return Sum(costs);
    };

    private static double Field(Searcher searcher, int count, double radius, QueryOptions options)
    {
        double[] distances = new double[count];
        searcher.DistancesFrom(0, radius, distances, options);
        return Sum(distances);
    }

    private static double Matrix(Searcher searcher, int count, double radius, QueryOptions options)
    {
        long[] ids = [.. Enumerable.Range(0, count).Select(id => (long)id)];
        double[] distances = new double[count * count];
        searcher.Matrix(ids, ids, radius, distances, options);
        return Sum(distances);
    }

    private static double Sum(IEnumerable<double> distances) => distances.Where(double.IsFinite).Sum();

    // So many uniform points in the unit cube, with about so many within the radius of each.
    private sealed record Row(string Name, int Count, int Dimension, double Degree, Job Job)
    {
        public Searches Search { get; init; }

        public Action<PreparedRadius>? Drop { get; init; }

        public double[] IdleWeights { get; init; } = [];

        public bool Prepares { get; init; }

        public int Neighbours { get; init; } = -1;

        public int Walls { get; init; }

        public double Radius => Math.Pow(Degree / Count / BallVolume(Dimension), 1.0 / Dimension);

        public Oracle Build()
        {
            var random = new Random(1);
            double[] points = [.. Enumerable.Range(0, Count * Dimension).Select(_ => random.NextDouble())];
            var oracle = new Oracle(points, Dimension);
            for (int wall = 0; wall < Walls; wall++)
            {
                (double x, double y, int across) = (random.NextDouble(), random.NextDouble(), wall % 2);
                oracle.AddObstacle(ShapeKind.Box, [x, y, x + (0.15 * across), y + (0.15 * (1 - across))]);
            }

            if (Prepares)
            {
                oracle.Prepare(Radius);
            }

            return oracle;
        }

        private static double BallVolume(int dimension) =>
            dimension < 2 ? dimension + 1 : 2 * Math.PI / dimension * BallVolume(dimension - 2);
    }
}
