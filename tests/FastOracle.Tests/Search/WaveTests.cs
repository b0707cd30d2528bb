using FastOracle.Tests.Reference;
using FastOracle.Tests.Scenes;

namespace FastOracle.Tests.Search;

/// <summary>
/// Sparse points on which a search in fixed point is wrong, unless its margins and its range are right.
/// </summary>
[Parallelizable(ParallelScope.All)]
public class WaveTests
{
    private static QueryOptions ByWave => new() { Method = Method.AStar, Forced = Searches.Wave };

    /// <summary>
    /// Each hop of a winding chain is the radius, or a rounding step off it, so none may be lost. With a way round each
    /// hop, a flood cannot answer for the wave where one is too long.
    /// </summary>
    [Test]
    public void Hops_within_a_rounding_step_of_the_radius_are_decided_exactly(
        [Values(2, 3)] int dimension,
        [Values(0, 1e4, 1e12)] double offset,
        [Values(128, 512)] int vectorBits,
        [Values] bool hasWaysRound)
    {
        double[][] points = Chain(300, dimension, offset, _ => 1);
        static double[] Between(double[] a, double[] b) => [.. a.Zip(b, (x, y) => ((x + y) / 2) + 0.1)];
        points = hasWaysRound ? [.. points, .. points.Zip(points.Skip(1), Between)] : points;
        using var oracle = new Oracle([.. points.SelectMany(point => point)], dimension, default, vectorBits);
        using Searcher searcher = oracle.CreateSearcher();
        double[] lengths = [.. Enumerable.Range(0, 299).Select(i => searcher.HopLength(i, i + 1))];
        foreach (double radius in new[] { lengths.Max(), Math.BitDecrement(lengths.Max()), lengths[..9].Max() })
        {
            var graph = new Graph(points, radius);
            double[] truth = graph.Distances(0);
            foreach (int to in new[] { 3, 9, 40, 150, 299 })
            {
                graph.IsBest(searcher.Route(0, to, radius, ByWave), 0, to, truth[to], offset);
                Assert.That(searcher.Statistics.Searches.HasFlag(Searches.Wave));
            }
        }
    }

    /// <summary>
    /// Two chains join the ends, and differ in length by far less than fixed point or a landmark shows.
    /// </summary>
    [Test]
    public void The_shorter_of_two_ways_is_taken([Values(1e-3, 1e-6, 1e-9)] double excess, [Values] bool isPrepared)
    {
        for (int seed = 0; seed < Effort.Of(12); seed++)
        {
            // The ends lie on a circle's diameter. The other points lie near each half of it, mirrored and jittered.
            var random = new Random(seed);
            double[] angles = [.. Enumerable.Range(1, 199).Select(i => (i + (0.2 * random.NextDouble())) / 200)];
            IEnumerable<double[]> Half(int side) => angles.Select(angle => new[]
            {
                (50 * double.CosPi(angle)) + (excess * random.NextDouble()), side * 50 * double.SinPi(angle),
            });
            double[][] points = [[50, 0], [-50, 0], .. Half(1), .. Half(-1)];
            using var it = new Subject([.. points.SelectMany(point => point)]);
            var graph = new Graph(points, 1);
            it.Oracle.Prepare(isPrepared ? 1 : 0, new() { MemoryBudget = 100_000 });
            double truth = graph.Distances(0)[1];
            graph.IsBest(it.Searcher.Route(0, 1, 1, ByWave), 0, 1, truth, seed);
            Assert.That(it.Searcher.Statistics.Searches.HasFlag(Searches.Wave));
            graph.IsBest(it.Searcher.Route(1, 0, 1, new() { Limit = truth * (1 + 1e-12) }), 1, 0, truth, seed);
            graph.IsBest(it.Searcher.Route(0, 1, 1, new() { Budget = 1 << 20 }), 0, 1, truth, seed);
        }
    }

    /// <summary>A ribbon is long enough for two waves, and bends so that the way leads round.</summary>
    [Test]
    public void A_route_from_both_ends_is_the_best([Values("plane", "space", "sphere")] string kind)
    {
        Twist[] twists =
        [
            Twist.FreeStart, Twist.FreeEnd, Twist.Obstacles, Twist.Zones, Twist.StopCosts, Twist.Spheres,
        ];
        int found = 0;
        for (int seed = 0; seed < Effort.Of(10); seed++)
        {
            var random = new Random(seed);
            double[] Place(int i)
            {
                double along = 40.0 * i / 400;
                double across = (2.5 * random.NextDouble()) + (seed % 3 * 3 * Math.Sin(along / 7));
                return kind == "space" ? [along, across, random.NextDouble()] : [across, along];
            }

            double[][] points = [.. Enumerable.Range(0, 400).Select(Place)];
            var scene = new Scene(Shape.Uniform, points[0].Length, 400, seed, kind == "sphere") { Points = points };
            using var world = new World(scene, vectorBits: 128 << (seed % 3));
            double radius = kind == "sphere" ? 130 : 1.2;
            Question question = Question.Draw(world, radius, random.GetItems(twists, seed % 3)) with
            {
                Method = Method.AStar,
                Forced = Searches.Wave,
                From = random.Next(20),
                To = 399 - random.Next(20),
            };
            found += question.CheckRoute() ? 1 : 0;
            Assert.That(world.Searcher.Searched().ToArray(), Is.Unique);
            (question with { Limit = (38 + random.Next(6)) * radius / 1.2 }).CheckRoute();
        }

        Assert.That(found, Is.GreaterThan(Effort.Of(10) / 2));
    }

    [Test]
    public void In_space_two_waves_scan_far_less_than_one()
    {
        var random = new Random(1);
        IEnumerable<double> others = Enumerable.Range(0, 90_000).Select(_ => random.NextDouble());
        using var it = new Subject([0.1, 0.1, 0.1, 0.9, 0.9, 0.9, .. others], 3);
        double both = it.Searcher.Distance(0, 1, 0.05, ByWave);
        long scans = it.Searcher.Statistics.PointsScanned;
        double truth = it.Searcher.Distance(0, 1, 0.05, new() { Method = Method.Dijkstra });
        Assert.That(both, Is.EqualTo(truth).Within(1e-12));

        // A link makes the graph one-way.
        it.Oracle.AddLink(1, 0, 9);
        Assert.That(it.Searcher.Distance(0, 1, 0.05, ByWave), Is.EqualTo(both).And.LessThan(2));
        Assert.That(scans, Is.LessThan(0.75 * it.Searcher.Statistics.PointsScanned));
    }

    /// <summary>The ends are three radii apart, and the way round is up to eight times the range.</summary>
    [Test]
    public void A_detour_beyond_the_range_is_followed([Values(500, 560, 570, 1200, 4500)] int side)
    {
        var random = new Random(side);
        double[] xs = [.. Enumerable.Range(0, side).Select(i => (0.9 * i) + (0.05 * random.NextDouble()))];
        double[][] points =
        [
            .. xs.Select(x => new[] { x, 0 }), [xs[^1], 0.9], [xs[^1], 1.8],
            .. xs.Reverse().Select(x => new[] { x, 2.7 }),
        ];
        IsFollowed(points, default);
    }

    [Test]
    public void A_route_of_more_radii_than_fixed_point_can_resolve_is_followed([Values(30_000, 90_000)] int count) =>
        IsFollowed(Chain(count, 2, 0, random => 0.8 + (0.19 * random.NextDouble())), ByWave);

    [Test]
    public void Costs_beyond_the_range_are_counted(
        [Values("hops", "stops", "zone", "link")] string kind, [Values(300, 1e5, 1e15)] double cost)
    {
        using var world = new World(new(Shape.Uniform, 2, 400, 1));
        world.SetCosts(world.SomeIds(kind == "stops" ? 300 : 0), () => cost * world.Random.NextDouble());
        if (kind == "zone")
        {
            world.Map.Add(new(MapItemKind.Zone, 0, new(ShapeKind.Box, [0.3, -1, 0.7, 2]), cost));
        }

        // Two links lead out to a pair of points beyond the range of coordinates, and back.
        world.Insert([1e7, 0], [1e7 + 0.05, 0]);
        world.Map.Add(new(MapItemKind.Link, 0, null, kind == "link" ? cost : 0, 0, 400));
        world.Map.Add(new(MapItemKind.Link, 0, null, 0, 401, 1));
        foreach (int to in new[] { 1, 2, 3, 4, 401 })
        {
            new Question(world, 0.1, 0, to) { HopCost = kind == "hops" ? cost : 0 }.CheckRoute();
        }
    }

    [Test]
    public void Piles_among_sparse_points_are_crossed([Values(20, 300, 5000)] int pile)
    {
        // Each pile is on the chain, so it changes no distance.
        double[][] chain = Chain(100, 2, 0, random => 0.8 + (0.19 * random.NextDouble()));
        IEnumerable<double[]> piles = [.. Enumerable.Repeat(chain[40], pile), .. Enumerable.Repeat(chain[41], pile)];
        using var it = new Subject([.. chain.Concat(piles).SelectMany(point => point)]);
        double truth = new Graph(chain, 1).Distances(0)[99];
        Assert.That(it.Searcher.Distance(0, 99, 1, ByWave), Is.EqualTo(truth).Within(1e-10));
    }

    [Test]
    public void Routes_that_tie_take_few_scans([Values(1, 4)] int lines, [Values(3.5, 12.5)] double radius)
    {
        // Slanted lines, 3 apart, along which every way forward ties up to rounding.
        const int Count = 8000;
        var random = new Random(lines);
        double[] along = [.. Enumerable.Range(0, Count).Select(i => (i / lines) + (0.1 * random.NextDouble()))];
        double[] Slanted(double t, int i) => [(0.6 * t) - (2.4 * (i % lines)), (0.8 * t) + (1.8 * (i % lines))];
        using var it = new Subject([.. along.SelectMany(Slanted)]);
        double distance = it.Searcher.Distance(0, Count - lines, radius, ByWave);
        Assert.That(distance, Is.EqualTo(along[Count - lines] - along[0]).Within(1e-8));
        Assert.That(it.Searcher.Statistics.Searches.HasFlag(Searches.Wave));
        Assert.That(it.Searcher.Statistics.PointsScanned, Is.LessThan(3 * Count));
    }

    // Only each point's successor is within a radius of 1, so the route is the whole chain.
    private static void IsFollowed(double[][] points, QueryOptions options)
    {
        using var it = new Subject([.. points.SelectMany(point => point)]);
        int[] all = [.. Enumerable.Range(0, points.Length)];
        double length = new Graph(points, 1).Walk(all);
        foreach (double radius in new[] { 0.0, 1 })
        {
            it.Oracle.Prepare(radius, new() { MemoryBudget = 16 * points.Length, Threads = 1 });
            Route route = it.Searcher.Route(0, points.Length - 1, 1, options);
            Assert.That(route.Stops().AsSpan().SequenceEqual(all));
            Assert.That(Graph.Agree(route.Cost, length, points.Length));
        }
    }

    // It turns at random, but always by under 45 degrees from the first axis.
    private static double[][] Chain(int count, int dimension, double offset, Func<Random, double> hop)
    {
        var random = new Random(count + dimension);
        double[][] points = new double[count][];
        points[0] = [.. Enumerable.Repeat(offset, dimension)];
        for (int i = 1; i < count; i++)
        {
            double[] step = [1, .. Enumerable.Range(1, dimension - 1).Select(_ => random.NextDouble() - 0.5)];
            double scale = hop(random) / Math.Sqrt(step.Sum(x => x * x));
            points[i] = [.. points[i - 1].Zip(step, (at, x) => at + (scale * x))];
        }

        return points;
    }
}
