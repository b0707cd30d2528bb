using FastOracle.Tests.Scenes;

namespace FastOracle.Tests.Search;

/// <summary>Each short cut fires: that shows in counts of work, which unlike times are the same on every run.</summary>
[Parallelizable(ParallelScope.All)]
public class WorkTests
{
    private const int Count = 200_000;
    private const double Infinity = double.PositiveInfinity;

    // The last 50 points are an island.
    private static readonly double[] Mainland =
        [.. Layouts.Square(Count - 50), .. Layouts.Square(50).Select(x => 1.5 + (x / 200))];

    private static readonly double Sparse = Layouts.Radius(Count, 12);
    private static readonly double Dense = Layouts.Radius(Count, 150);

    [Test]
    public void The_corridor_looks_at_few_of_the_points([Values(Method.Auto, Method.Corridor)] Method method)
    {
        using var it = new Subject(Mainland);
        double truth = it.Searcher.Distance(0, 1, Dense, new() { Method = Method.AStar });
        Assert.That(it.Searcher.Distance(0, 1, Dense, new() { Method = method }), Is.EqualTo(truth).Within(1e-12));
        Assert.That(it.Searcher.Statistics.Method, Is.EqualTo(Method.Corridor));
        Assert.That(it.Searcher.Statistics.PointsReported, Is.InRange(70, Count / 15));
    }

    [Test]
    public void The_corridor_still_serves_after_points_arrive_in_order()
    {
        var random = new Random(1);
        using var it = new Subject([], dimension: 3);
        for (int i = 0; i < Count; i++)
        {
            it.Oracle.Insert([(double)i / Count, random.NextDouble(), random.NextDouble()]);
        }

        int byCorridor = 0;
        for (int round = 0; round < 300; round++)
        {
            Assert.That(it.Searcher.Distance(random.Next(Count), random.Next(Count), 0.08), Is.LessThan(2));
            byCorridor += it.Searcher.Statistics.Method == Method.Corridor ? 1 : 0;
        }

        Assert.That(byCorridor, Is.GreaterThan(290));
    }

    [Test]
    public void No_route_to_or_from_an_island_costs_what_the_island_does([Values] bool toIt, [Values] bool withRules)
    {
        using var it = new Subject(Mainland);
        (long from, long to) = toIt ? (0, Count - 1) : (Count - 1, 0);
        Assert.That(
            it.Searcher.Distance(from, to, Sparse, new() { HopCost = withRules ? 1e-9 : 0 }), Is.EqualTo(Infinity));
        Assert.That(it.Searcher.Statistics.PointsScanned, Is.InRange(1, Count / 25));
    }

    [Test]
    public void No_route_between_two_dense_clouds_costs_a_few_floods()
    {
        using var it = new Subject([.. Layouts.Square(Count / 2), .. Layouts.Square(Count / 2).Select(x => x + 1.4)]);
        Assert.That(it.Searcher.Pieces(0.5, new long[Count]), Is.EqualTo(2));
        long floods = it.Searcher.Statistics.HopsTested;
        Assert.That(it.Searcher.Distance(0, Count - 1, 0.5), Is.EqualTo(Infinity));
        Assert.That(it.Searcher.Statistics.HopsTested, Is.LessThan(6 * floods));
    }

    [Test]
    public void A_prepared_radius_knows_its_pieces_and_guides_the_search()
    {
        using var it = new Subject(Mainland);
        double truth = it.Searcher.Distance(0, 1, Sparse);
        long unprepared = it.Searcher.Statistics.PointsScanned;
        it.Oracle.Prepare(Sparse);
        Assert.That(it.Searcher.Distance(0, 1, Sparse), Is.EqualTo(truth).Within(1e-12));
        Assert.That(it.Searcher.Statistics.PointsScanned, Is.LessThan(unprepared / 3));
        Assert.That(it.Searcher.Distance(0, Count - 1, 0.9 * Sparse), Is.EqualTo(Infinity));
        Assert.That(it.Searcher.Statistics.HopsTested, Is.Zero);
    }

    [Test]
    public void A_tolerance_saves_work_and_a_limit_ends_a_hopeless_search()
    {
        using var it = new Subject(Mainland);
        double truth = it.Searcher.Distance(0, 1, Sparse);
        long exact = it.Searcher.Statistics.PointsScanned;
        Assert.That(it.Searcher.Distance(0, 1, Sparse, new() { Tolerance = 0.2 }), Is.InRange(truth, 1.2 * truth));
        Assert.That(it.Searcher.Statistics.PointsScanned, Is.LessThan(exact / 10));
        Assert.That(it.Searcher.Distance(0, 1, Sparse, new() { Limit = 1.1 }), Is.EqualTo(Infinity));
        Assert.That(it.Searcher.Statistics.PointsScanned, Is.LessThan(exact / 10));
    }

    [Test]
    public void A_short_query_takes_little_memory()
    {
        using var it = new Subject(Layouts.Lattice(500));
        long before = it.Oracle.BytesInUse;
        Assert.That(it.Searcher.Distance(200_000, 200_020, 1), Is.EqualTo(20));
        Assert.That(it.Oracle.BytesInUse - before, Is.LessThan(250_000));
    }

    /// <summary>Most hops here are too short to change a label, and most points are neighbours.</summary>
    [Test]
    public void Exponentially_spaced_points_cost_no_more_than_their_number()
    {
        const int Points = 40_000;
        using var it = new Subject(
            [.. Enumerable.Range(0, Points).SelectMany(i => new[] { Math.Pow(2, -300.0 * i / Points), 0 }), -0.6, 0]);
        double[] distances = new double[Points + 1];
        it.Searcher.DistancesFrom(0, 0.5, distances, new() { Method = Method.Dijkstra });
        Assert.That(distances[^2..], Is.EqualTo(new[] { 1, Infinity }).Within(1e-12));
        Assert.That(it.Searcher.Statistics.HopsTested, Is.LessThan(300L * Points));
    }

    /// <summary>Piles of copies a step apart, and then one point out of reach. No call may try every pair.</summary>
    [TestCase(1, 1_000_000)]
    [TestCase(2, 50_000)]
    [TestCase(40, 2500)]
    [TestCase(400, 250)]
    public void Piles_of_copies_cost_no_more_than_their_points(int piles, int copies)
    {
        int count = piles * copies;
        using var it = new Subject(
            [.. Enumerable.Range(0, 2 * count).Select(i => i % 2 == 0 ? i / 2 % piles : 7.0), piles + 4, 7]);
        Searcher searcher = it.Searcher;
        void Costs<T>(T got, T truth, string call)
        {
            Assert.That(got, Is.EqualTo(truth), call);
            Assert.That(searcher.Statistics.HopsTested, Is.LessThan(1000L * count), call);
        }

        foreach (Method method in new[] { Method.Auto, Method.AStar, Method.Dijkstra })
        {
            Costs(searcher.Distance(0, count - 1, 1, new() { Method = method }), piles - 1, $"{method}");
        }

        Costs(searcher.Distance(0, count, 1), Infinity, "no route");
        Costs(searcher.ConnectingRadius(0, count).Radius, 5, "the gap");
        Costs(searcher.Pieces(1, new long[count + 1]), 2, "the pieces");
        Costs(searcher.Reach([0], 1, new() { HopCost = 1 }).Ids.Length, count, "reach, with costs");
        Costs(searcher.Route(0, count, 1, new() { Partial = true, FewestHops = true }).Ids.Length, piles,
            "a partial route");
        Costs(searcher.Nearest([0, 7], 2).Ids[1], piles, "the nearest");
    }
}
