using FastOracle.Tests.Reference;
using FastOracle.Tests.Scenes;

namespace FastOracle.Tests.Maps;

/// <summary>Long hops among jagged polygons, where shadows stand in for the tests of most of them.</summary>
[Parallelizable(ParallelScope.All)]
public class CoastTests
{
    private const double Infinity = double.PositiveInfinity;

    [Test]
    public void A_long_hop_touches_what_the_reference_says([Values] bool onSphere)
    {
        var random = new Random(1);
        var graph = new Graph([], Infinity, onSphere ? 60 : 0);
        int touched = 0;
        for (int round = 0; round < Effort.Of(4); round++)
        {
            using var it = new Subject([], 2, new() { SphereRadius = graph.SphereRadius });
            var coast = new Region(ShapeKind.Polygon, Coast(random, [0, 0], 30, 150));
            it.Oracle.AddObstacle(coast.Kind, coast.Numbers);
            for (int hop = 0; hop < 40; hop++)
            {
                (double[] a, double[] b, double clearance) = (AnyPlace(random), AnyPlace(random), hop % 2 * 3);
                bool touches = coast.Touches(graph, a, b, clearance);
                Assert.That(it.Allows(a, b, new() { Clearance = clearance }), Is.EqualTo(!touches), $"{round}, {hop}");
                touched += touches ? 1 : 0;
            }
        }

        Assert.That(touched, Is.InRange(20, Effort.Of(4) * 35));
    }

    /// <summary>The reference takes each hop's verdict from a call that judges it by itself, with no shadow.</summary>
    [Test]
    public void Searches_find_what_single_hops_allow([Values] bool onSphere, [Values(128, 256, 512)] int vectorBits)
    {
        var random = new Random(vectorBits + (onSphere ? 1 : 0));
        for (int round = 0; round < Effort.Of(5); round++)
        {
            double[][] points = [[0, 0], .. Enumerable.Range(0, 400).Select(_ => AnyPlace(random))];
            using var oracle = new Oracle(
                [.. points.SelectMany(point => point)], 2, new() { SphereRadius = onSphere ? 60 : 0 }, vectorBits);
            using Searcher searcher = oracle.CreateSearcher();
            searcher.Blocks.Scanner.MostNeighboursListed = 2;
            AddLand(oracle, random, vertices: round % 2 == 0 ? 3000 : 12);
            (int From, int To) ferry = (1, round % 3 == 0 ? 0 : 1);
            if (ferry.From != ferry.To)
            {
                oracle.AddLink(ferry.From, ferry.To, 5);
            }

            var options = new QueryOptions { Clearance = round % 4 == 3 ? 0.5 : 0 };
            bool[,] isClear = new bool[points.Length, points.Length];
            double[] costs = new double[points.Length];
            long[] all = [.. points.Select((_, id) => (long)id)];
            foreach (long from in all)
            {
                searcher.HopCosts(Places.Of([from]), Places.Of(all), Infinity, costs, options);
                Array.ForEach(all, to => isClear[from, to] = double.IsFinite(costs[to]));
            }

            var graph = new Graph(points, random.Next(2) == 0 ? Infinity : 70, onSphere ? 60 : 0)
            {
                Permits = (a, b) => isClear[a, b],
                Links = ferry.From == ferry.To ? [] : new() { [ferry] = 5 },
            };
            int source = Enumerable.Range(2, 99).First(id => isClear[id, id]);
            (double[] truth, double[] radii) = (graph.Distances(source), graph.ConnectingRadii(source));
            searcher.DistancesFrom(source, graph.Radius, costs, options);
            graph.AreDistances(costs, truth, round);
            foreach (int to in (int[])[0, .. Enumerable.Range(100, 12)])
            {
                double cost = searcher.Distance(source, to, graph.Radius, options);
                Assert.That(Graph.Agree(cost, truth[to], 9, graph.Slack), $"{round}, {to}: {cost}");
                Gap gap = searcher.ConnectingRadius(source, to, 0, options);
                Assert.That(Graph.Agree(gap.Radius, radii[to], 9, graph.Slack), $"{round}, {to}: {gap.Radius}");
                Assert.That(gap.Radius == Infinity || isClear[gap.From, gap.To]);
                if (ferry.From == ferry.To)
                {
                    double free = searcher.Distance(source, Place.At(points[to]), graph.Radius, options);
                    Assert.That(Graph.Agree(free, truth[to], 9, graph.Slack), $"{round}, {to}: {free}");
                }
            }

            long[] labels = new long[points.Length];
            searcher.Pieces(graph.Radius, labels, options);
            Assert.That(
                ferry.From != ferry.To || all.All(id => labels[id] == labels[source] == double.IsFinite(truth[id])));
        }
    }

    [Test]
    public void The_work_does_not_follow_the_pairs_that_a_coast_parts([Values] bool onSphere, [Values] bool hasLink)
    {
        const int Count = 12_000;
        var random = new Random(2);
        double[] points = [0, 0, 0, -55, 0, 55, .. Enumerable.Range(0, Count).SelectMany(_ => AnyPlace(random))];
        using var it = new Subject(points, 2, new() { SphereRadius = onSphere ? 60 : 0 });
        it.Oracle.AddObstacle(
            ShapeKind.Polygon, Hops.Rings(Coast(random, [0, 0], 35, 5000), Coast(random, [0, 0], 12, 500)));
        if (hasLink)
        {
            // With a link, the ring around the inland sea no longer settles the matter.
            it.Oracle.AddLink(2, 1, 1000);
        }

        double byShortHops = it.Searcher.Distance(1, 2, 8);
        Assert.That(it.Searcher.Distance(1, 2, Infinity), Is.InRange(0.97 * byShortHops, byShortHops));
        Assert.That(it.Searcher.Statistics.HopsTested, Is.LessThan(2500 * Count));
        Assert.That(it.Searcher.Distance(1, 0, Infinity), Is.EqualTo(Infinity));
        Assert.That(it.Searcher.Statistics.HopsTested, Is.LessThan((hasLink ? 2500 : 50) * Count));
        Assert.That(it.Searcher.ConnectingRadius(1, 0).Radius, Is.EqualTo(Infinity));
        Assert.That(it.Searcher.Statistics.HopsTested, Is.LessThan((hasLink ? 2500 : 1) * Count));
    }

    /// <summary>Some straight ways run through vertices and along edges, where crossings are hard to count.</summary>
    [Test]
    public void A_ring_separates_just_its_inside_from_its_outside([Values] bool onSphere)
    {
        double[] points = [.. Layouts.Lattice(9).Select(x => x - 4)];
        using var it = new Subject(points, 2, new() { SphereRadius = onSphere ? 60 : 0 });
        double[] hole = [0, 2.5, 0, 2.2, 1.5, 1.5, 2.5, 0, 0, -2.5, -1.5, -1.5, -1.2, -1.2, -2.5, 0];
        it.Oracle.AddObstacle(ShapeKind.Polygon, Hops.Rings(hole, [.. hole.Select(x => 1.1 * x)]));
        long[] pieces = new long[81];
        it.Searcher.Pieces(Infinity, pieces);
        for (int pair = 0; pair < 81 * 81; pair++)
        {
            (int from, int to) = Math.DivRem(pair, 81);
            double radius = it.Searcher.ConnectingRadius(from, to).Radius;
            Assert.That(radius < Infinity, Is.EqualTo(pieces[from] == pieces[to]), $"{from} to {to}");
        }

        Assert.That(pieces[40], Is.Not.EqualTo(pieces[0]));
    }

    [Test]
    public void A_line_is_stored_once_and_has_no_inside([Values] bool onSphere)
    {
        double[] line = Coast(new(3), [0, 0], 30, 4000)[..^400];
        double[] thereAndBack = [.. line, .. line.Chunk(2).Reverse().Skip(1).SkipLast(1).SelectMany(at => at)];
        using var it = new Subject([], 2, new() { SphereRadius = onSphere ? 60 : 0 });
        long BytesOf(double[] numbers, int layer)
        {
            long before = it.Oracle.BytesInUse;
            it.Oracle.AddObstacle(ShapeKind.Geometry, numbers, new() { Layer = layer });
            return it.Oracle.BytesInUse - before;
        }

        Assert.That(BytesOf(line, layer: 1), Is.GreaterThan(0.8 * BytesOf(thereAndBack, layer: 0)));

        // The way out is through the gap between its ends, and the hop to its last vertex touches it.
        var options = new QueryOptions { IgnoreLayers = 1u << 1 };
        double[] PlaceAt(double x, double y) => onSphere ? [y, x] : [x, y];
        Assert.That(it.Allows([0, 0], PlaceAt(60, -9), options), Is.True);
        Assert.That(it.Allows([0, 0], PlaceAt(60, 9), options), Is.False);
        Assert.That(it.Allows([0, 0], PlaceAt(line[^2], line[^1]), options), Is.False);
    }

    [Test]
    public void Many_slanted_zones_cost_what_each_does_alone([Values] bool areParts)
    {
        var random = new Random(4);
        var graph = new Graph([], Infinity);
        Region[] strips = [.. Enumerable.Range(0, 80).Select(i => new Region(
            ShapeKind.Polygon, [i - 80, -60, i, 60, i + 0.4, 60, i - 79.6, -60]))];
        using var it = new Subject([]);
        double[][] shapes = [.. strips.Select(strip => strip.Numbers)];
        foreach (double[] numbers in areParts ? [Hops.Parts(shapes)] : shapes)
        {
            it.Oracle.AddZone(areParts ? ShapeKind.Geometry : ShapeKind.Polygon, numbers, 2);
        }

        for (int hop = 0; hop < 60; hop++)
        {
            double[] a = [.. AnyPlace(random).Select(x => x / 3)];
            double[] b = [.. a.Select(x => x + (6 * random.NextDouble()) - 3)];
            double truth = graph.Length(a, b) * (1 + strips.Sum(strip => strip.ExtraOf(graph, a, b, 2)));
            Assert.That(it.CostOf(a, b), Is.EqualTo(truth).Within(1e-9));
        }
    }

    private static double[] AnyPlace(Random random) =>
        [(160 * random.NextDouble()) - 80, (340 * random.NextDouble()) - 170];

    // A continent with an inland sea around the origin, some islands, and a wall.
    private static void AddLand(Oracle oracle, Random random, int vertices)
    {
        oracle.AddObstacle(
            ShapeKind.Polygon, Hops.Rings(Coast(random, [0, 0], 45, vertices), Coast(random, [0, 0], 18, vertices)));
        double[] Centre() => [(130 * random.NextDouble()) - 65, (130 * random.NextDouble()) - 65];
        double[] wall = Coast(random, Centre(), 15, 100)[..120];
        oracle.AddObstacle(ShapeKind.Geometry, Hops.Parts(
        [
            [.. wall, .. wall.Chunk(2).Reverse().Skip(1).SkipLast(1).SelectMany(at => at)],
            .. Enumerable.Range(0, 12).Select(_ => Coast(random, Centre(), 5, 3 + random.Next(80))),
        ]));
        oracle.AddObstacle(ShapeKind.Ball, [.. Centre(), 6]);
    }

    // A ring whose distance from its centre wanders, by up to a third of its size.
    private static double[] Coast(Random random, double[] centre, double size, int vertices)
    {
        double[] phases = [.. Enumerable.Range(0, 9).Select(_ => random.NextDouble())];
        return [.. Enumerable.Range(0, vertices).SelectMany(i =>
        {
            double turn = 2.0 * i / vertices;
            double noise = phases.Index().Sum(wave =>
                double.SinPi((turn * (3 << wave.Index)) + (2 * wave.Item)) / (2 + (wave.Index * wave.Index)));
            double reach = size * (1 + (noise / 4));
            return new[] { centre[0] + (reach * double.CosPi(turn)), centre[1] + (reach * double.SinPi(turn)) };
        })];
    }
}
