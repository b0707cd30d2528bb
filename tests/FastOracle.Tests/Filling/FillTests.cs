using FastOracle.Tests.Memory;
using FastOracle.Tests.Reference;
using FastOracle.Tests.Scenes;

namespace FastOracle.Tests.Filling;

[Parallelizable(ParallelScope.All)]
public class FillTests
{
    private const double Size = 100;

    [TestCase(0, 4)]
    [TestCase(0.05, 8)]
    [TestCase(0.5, 2)]
    [TestCase(1, 6)]
    public void Smooth_routes_among_polygons_are_within_a_hundredth_of_the_shortest(double clearance, double spacing)
    {
        var random = new Random(1);
        List<double> ratios = [];
        long points = 0;
        for (int round = 0; round < Effort.Of(3); round++)
        {
            double[][][] polygons = AnyPolygons(random, 14, 14);
            using Oracle oracle = Filled(polygons, clearance, spacing);
            using Searcher searcher = oracle.CreateSearcher();
            var truth = new Visibility(polygons, clearance, Size);
            points += oracle.Count;
            for (int pair = 0; pair < 8; pair++)
            {
                (double[] from, double[] to) = (AnyPlace(random, truth), AnyPlace(random, truth));
                QueryOptions options = new() { Clearance = clearance, Smooth = true };
                Route route = searcher.Route(Place.At(from), Place.At(to), 2 * spacing, options);
                if (route.Status == RouteStatus.Found)
                {
                    double[][] stops = [from, .. route.Ids[1..^1].ToArray().Select(id => PointOf(oracle, id)), to];
                    Assert.That(stops.Zip(stops[1..], truth.Sees), Is.All.True);
                    ratios.Add(route.Length / truth.Shortest(from, to));
                }
            }
        }

        TestContext.Out.WriteLine($"mean {ratios.Average()}, worst {ratios.Max()}, {points / Effort.Of(3)} points");
        Assert.That(ratios, Has.Count.GreaterThan(20));
        Assert.That(ratios.Average(), Is.InRange(0.999, 1.01));
    }

    [TestCase(0, 10)]
    [TestCase(0.02, 10)]
    [TestCase(0.4, 12)]
    [TestCase(1, 5)]
    [TestCase(1, 40)]
    public void Crowded_polygons_are_passed_wherever_a_gap_of_three_clearances_leads(double clearance, double spacing)
    {
        var random = new Random(2);
        int passable = 0;
        for (int round = 0; round < Effort.Of(3); round++)
        {
            double[][][] polygons = AnyPolygons(random, 34, 16);
            using Oracle oracle = Filled(polygons, clearance, spacing);
            using Searcher searcher = oracle.CreateSearcher();
            var wide = new Visibility(polygons, 1.5 * clearance, Size);
            for (int pair = 0; pair < 40; pair++)
            {
                (double[] from, double[] to) = (AnyPlace(random, wide), AnyPlace(random, wide));
                double distance =
                    searcher.Distance(Place.At(from), Place.At(to), 2 * spacing, new() { Clearance = clearance });
                Assert.That(
                    double.IsFinite(distance) || double.IsInfinity(wide.Shortest(from, to)), $"{round}, {pair}");
                passable += double.IsFinite(distance) ? 1 : 0;
            }
        }

        Assert.That(passable, Is.GreaterThan(40));
    }

    /// <summary>A thick wall has one crooked slit, which no point of the lattice falls into.</summary>
    [Test]
    public void A_crooked_slit_is_found_in_every_kind_of_shape(
        [Values(ShapeKind.Box, ShapeKind.Polygon, ShapeKind.Geometry, ShapeKind.Grid)] ShapeKind kind,
        [Values(0, 0.0001, 0.1)] double clearance,
        [Values(2, 3)] int axes)
    {
        clearance *= axes == 3 && clearance < 0.1 ? 300 : 1; // The least would take seconds there.
        double gap = kind == ShapeKind.Grid ? 0.31 : Math.Max(3 * clearance, 0.002);
        using Oracle oracle = Empty(axes);
        (double y, double x, double z) = (0.31 * 17, 0.31 * 29, 0.31 * 41);
        double[][] boxes =
            [[3.1, -1, x + gap, y], [x + gap, -1, 15.5, z], [3.1, y + gap, x, 21], [x, z + gap, 15.5, 21]];
        foreach (double[] box in kind == ShapeKind.Grid ? [] : boxes)
        {
            oracle.AddObstacle(kind, kind != ShapeKind.Box
                ? [box[0], box[1], box[2], box[1], box[2], box[3], box[0], box[3]]
                : axes == 2 ? box : [box[0], box[1], -1, box[2], box[3], 9]);
        }

        if (kind == ShapeKind.Grid)
        {
            bool IsIn(double[] box, double u, double v) => u > box[0] && v > box[1] && u < box[2] && v < box[3];
            oracle.AddOccupancyGrid([0, 0], 0.31, [70, 70], [.. Enumerable.Range(0, 4900).Select(cell =>
                (byte)boxes.Count(box => IsIn(box, 0.31 * ((cell % 70) + 0.5), 0.31 * ((cell / 70) + 0.5))))]);
        }

        double[] At(double u, double v, double w) => axes == 2 ? [u, v] : [u, v, w];
        oracle.Fill(At(0, 0, 0), At(20, 20, 1), 2, new() { Clearance = clearance });
        Assert.That(Distance(oracle, At(1, 1, 0), At(19, 19, 1), 2, clearance), Is.InRange(30.8, 32));
        Assert.That(oracle.Count, Is.LessThan(axes == 2 ? 130 : 330));
    }

    /// <summary>
    /// Most of a robot's map is unknown, and so occupied. Here a hall bends through the middle of that.
    /// </summary>
    [Test]
    public void Large_occupied_parts_of_a_grid_are_passed_over([Values(2, 3)] int axes)
    {
        const int Side = 400;
        using Oracle oracle = Empty(axes);
        static bool IsFree(int x, int y) =>
            (x is >= 20 and < 220 && y is >= 190 and < 220) || (x is >= 190 and < 220 && y > 200);
        oracle.AddOccupancyGrid([0, 0], 0.05, [Side, Side], [.. Enumerable.Range(0, Side * Side)
            .Select(cell => (byte)(IsFree(cell % Side, cell / Side) ? 0 : 1))]);
        double[] At(double x, double y, double z) => axes == 2 ? [x, y] : [x, y, z];
        oracle.Fill(At(0, 0, 0), At(20, 20, 0.5), 2, new() { Clearance = 0.45 });
        Assert.That(Distance(oracle, At(2, 10.25, 0), At(10.25, 19, 0), 2, 0.45), Is.InRange(16.1, 16.6));
    }

    [Test]
    public void A_small_window_is_found_in_three_axes([Values] bool isGrid)
    {
        using Oracle oracle = Empty(3);
        if (isGrid)
        {
            byte[] cells = [.. Enumerable.Range(0, 3 * 400).Select(cell => (byte)(cell / 3 == (20 * 13) + 7 ? 0 : 1))];
            oracle.AddOccupancyGrid([2.4, 0, 0], 0.3, [3, 20, 20], cells);
        }
        else
        {
            oracle.AddObstacle(ShapeKind.Box, [2.4, -9, -9, 3.3, 2.1, 9]);
            oracle.AddObstacle(ShapeKind.Box, [2.4, 2.4, -9, 3.3, 9, 9]);
            oracle.AddObstacle(ShapeKind.Box, [2.4, -9, -9, 3.3, 9, 3.9]);
            oracle.AddObstacle(ShapeKind.Box, [2.4, -9, 4.2, 3.3, 9, 9]);
        }

        oracle.Fill([0, 0, 0], [6, 6, 6], 1.5, new() { Clearance = 0.1 });
        Assert.That(Distance(oracle, [0.5, 1, 1], [5.5, 1, 1], 1.5, 0.1), Is.InRange(8, 10));
        Assert.That(oracle.Count, Is.LessThan(250));
    }

    [Test]
    public void A_route_round_a_ball_follows_its_tangents([Values(2, 3, 0)] int axes)
    {
        // On the sphere the ball is small enough to be flat, and lies on the date line.
        using Oracle oracle = axes == 0 ? Earth() : Empty(axes);
        double degree = double.DegreesToRadians(Oracle.EarthRadiusKm);
        double[] At(double x, double y) =>
            axes == 0 ? [y / degree, 180 + (x / degree)] : axes == 2 ? [x, y] : [x, y, y];
        oracle.AddObstacle(ShapeKind.Ball, [.. At(0, 0), 3.5]);
        oracle.Fill(At(-9, -6), At(9, 6), 1.3, new() { Clearance = 0.5 });
        double truth = (2 * Math.Sqrt(64 - 16)) + (4 * Math.PI / 3);
        Assert.That(Distance(oracle, At(-8, 0), At(8, 0), 1.3, 0.5) / truth, Is.InRange(0.9999, 1.012));
    }

    [Test]
    public void A_ship_finds_a_long_strait_on_the_globe(
        [Values(ShapeKind.Polygon, ShapeKind.Geometry)] ShapeKind kind, [Values(0, 0.5, 10)] double clearance)
    {
        using Oracle oracle = Earth();
        double gap = Math.Max(0.036 * clearance, 0.005);
        double[] Ring(double[] numbers) =>
            kind == ShapeKind.Polygon ? numbers : [.. numbers.Chunk(2).SelectMany(pair => pair.Reverse())];
        oracle.AddObstacle(kind, Ring([51, 170, 55, 181, 52, 192, 85, 192, 85, 170]));
        oracle.AddObstacle(kind, Ring([51 - gap, 170, 55 - gap, 181, 52 - gap, 192, 5, 192, 5, 170]));
        oracle.Fill([-90, -180], [90, 180], 500, new() { Clearance = clearance });
        Graph earth = new([], 0, Oracle.EarthRadiusKm);
        double[][] turns = [[51, 160], [51, 170], [55 - gap, 181], [52, 192], [52, 200]];
        double through = turns.Zip(turns[1..], earth.Length).Sum();
        Assert.That(Distance(oracle, turns[0], turns[^1], 500, clearance) / through, Is.InRange(0.99, 1.03));
        Assert.That(oracle.Count, Is.InRange(2300, 2900));
    }

    [TestCase(new[] { -3.0, 2 }, new[] { 7.3, 9 }, false)]
    [TestCase(new[] { -3.0, 2 }, new[] { -3.0, 9 }, false)]
    [TestCase(new[] { 1.0, 2 }, new[] { 1.0, 2 }, false)]
    [TestCase(new[] { -3.0, 2, 0 }, new[] { 4.3, 9, 2.2 }, false)]
    [TestCase(new[] { 89.9, -180 }, new[] { 90.0, 180 }, true)]
    [TestCase(new[] { -40.1, 179.9 }, new[] { -40, 180.1 }, true)]
    public void In_the_open_points_are_distinct_and_a_spacing_apart(double[] low, double[] high, bool onSphere)
    {
        using Oracle oracle = onSphere ? Earth() : Empty(low.Length);
        using Searcher searcher = oracle.CreateSearcher();
        oracle.Insert(low);
        oracle.Remove(0);
        long[] ids = oracle.Fill(low, high, 1);
        Assert.That(ids, Is.EqualTo(Enumerable.Range(0, (int)oracle.Count)));
        Assert.That(searcher.Pieces(1.0001, new long[ids.Length]), Is.EqualTo(1));
        Assert.That(searcher.Pieces(0.1, new long[ids.Length]), Is.EqualTo(ids.Length));
        Assert.That(
            ids.SelectMany(id => PointOf(oracle, id).Index())
                .All(x => x.Item >= low[x.Index] && x.Item <= high[x.Index]));
        var random = new Random(3);
        for (int i = 0; i < 200; i++)
        {
            double[] place = [.. low.Zip(high, (a, b) => a + ((b - a) * random.NextDouble()))];
            Assert.That(searcher.Nearest(place, 1).Distances[0], Is.LessThan(0.87));
        }
    }

    [Test]
    public void A_ragged_coast_gets_far_fewer_points_than_it_has_corners()
    {
        using Oracle oracle = Empty(2);
        var random = new Random(4);
        oracle.AddObstacle(ShapeKind.Polygon, [.. Enumerable.Range(0, 6000).SelectMany(i =>
        {
            double radius = 30 + (3 * double.SinPi(i / 250.0)) + (0.03 * random.NextDouble());
            return new[] { 50 + (radius * double.CosPi(i / 3000.0)), 50 + (radius * double.SinPi(i / 3000.0)) };
        })]);
        oracle.Fill([0, 0], [Size, Size], 5, new() { Clearance = 0.2 });
        Assert.That(oracle.Count, Is.InRange(300, 800));
    }

    [Test]
    public void A_box_far_smaller_than_the_clearance_is_filled_at_once([Values(0, 1e-9)] double side)
    {
        using Oracle oracle = Empty(2);
        oracle.AddObstacle(ShapeKind.Ball, [9, 0, 1]);
        oracle.AddObstacle(ShapeKind.Box, [-9, -9, -8, 9]);
        Assert.That(oracle.Fill([0, 0], [side, side], 1e-9, new() { Clearance = 6 }), Has.Length.InRange(1, 9));
    }

    [Test]
    public void So_is_a_tiny_box_beside_a_drawn_edge_on_the_globe(
        [Values(0, 1e-9)] double side, [Values(0, 1e-8, 8)] double clearance)
    {
        using Oracle oracle = Earth();
        oracle.AddObstacle(ShapeKind.Geometry, [-20, 40, 20, 40, 0, 30]);
        FillOptions options = new() { Clearance = clearance };
        Assert.That(oracle.Fill([40.1, 0], [40.1 + side, side], 1e-7, options), Has.Length.InRange(1, 9));
    }

    [Test]
    public void Only_the_obstacles_that_count_are_left_free_however_large()
    {
        using Oracle oracle = Empty(2);
        oracle.SwitchObstacle(oracle.AddObstacle(ShapeKind.Ball, [5, 5, 99]), false);
        oracle.AddObstacle(ShapeKind.Ball, [5, 5, 99], new() { Layer = 2 });
        oracle.AddZone(ShapeKind.Ball, [5, 5, 99], 2);
        oracle.AddObstacle(ShapeKind.Box, [-1e150, -1e150, 2, 1e150]);
        oracle.AddObstacle(ShapeKind.Ball, [1e12 + 8, 5, 1e12]);
        Assert.That(oracle.Fill([0, 0], [10, 10], 1), Is.Empty);
        long[] ids = oracle.Fill([0, 0], [10, 10], 1, new() { IgnoreLayers = 1 << 2 });
        Assert.That(ids.Select(id => PointOf(oracle, id)[0]), Is.Not.Empty.And.All.InRange(2, 8));
    }

    [Test]
    public void A_fill_that_fails_changes_nothing()
    {
        using Oracle oracle = Empty(2), earth = Earth(), wide = Empty(4);
        oracle.AddObstacle(ShapeKind.Ball, [5, 5, 1]);
        long bytes = oracle.BytesInUse;
        foreach (double spacing in new[] { double.NaN, 0, -1, double.PositiveInfinity, 1e-4, 1e-130 })
        {
            Assert.That(
                () => oracle.Fill([0, 0], [9, 9], spacing), Throws.ArgumentException.With.Message.Contain("spacing"));
        }

        Assert.Throws<ArgumentException>(() => oracle.Fill([0, double.NaN], [9, 9], 1));
        Assert.Throws<ArgumentException>(() => oracle.Fill([0, 10], [9, 9], 1));
        Assert.Throws<ArgumentException>(() => oracle.Fill([0], [9, 9], 1));
        Assert.Throws<ArgumentException>(() => oracle.Fill([0, 0], [9, 9], 1, new() { Clearance = double.NaN }));
        Assert.Throws<ArgumentException>(() => earth.Fill([-90, -180], [90, 180], 0.5));
        Assert.Throws<ArgumentException>(() => earth.Fill([0, -200], [9, 200], 100));
        Assert.Throws<NotSupportedException>(() => wide.Fill([0, 0, 0, 0], [1, 1, 1, 1], 1));
        Assert.Throws<OperationCanceledException>(
            () => oracle.Fill([0, 0], [9, 9], 0.01, new() { Progress = _ => false }));
        Assert.That((oracle.Count, oracle.BytesInUse), Is.EqualTo((0, bytes)));
        Allocations.FailEachAllocation(allocator =>
        {
            using var small = new Oracle(Array.Empty<double>(), 2, new() { Allocator = allocator });
            small.AddObstacle(ShapeKind.Ball, [5, 5, 1]);
            bool fails = allocator.Fails(() => small.Fill([0, 0], [9, 9], 1));
            Assert.That(small.Count == 0, Is.EqualTo(fails));
            return fails;
        });
    }

    private static Oracle Empty(int axes) => new(Array.Empty<double>(), axes);

    private static Oracle Earth() => new(Array.Empty<double>(), 2, new() { SphereRadius = Oracle.EarthRadiusKm });

    private static double[] PointOf(Oracle oracle, long id)
    {
        double[] point = new double[oracle.Dimension];
        oracle.GetPoint(id, point);
        return point;
    }

    private static double Distance(Oracle oracle, double[] from, double[] to, double spacing, double clearance)
    {
        using Searcher searcher = oracle.CreateSearcher();
        QueryOptions options = new() { Clearance = clearance, Smooth = true };
        return searcher.Distance(Place.At(from), Place.At(to), 2 * spacing, options);
    }

    private static Oracle Filled(double[][][] polygons, double clearance, double spacing)
    {
        Oracle oracle = Empty(2);
        foreach (double[][] polygon in polygons)
        {
            oracle.AddObstacle(ShapeKind.Polygon, [.. polygon.SelectMany(vertex => vertex)]);
        }

        oracle.Fill([0, 0], [Size, Size], spacing, new() { Clearance = clearance });
        return oracle;
    }

    // Stars, which are seldom convex and often overlap.
    private static double[][][] AnyPolygons(Random random, int count, double radius) =>
    [
        .. Enumerable.Range(0, count).Select(_ =>
        {
            (double x, double y) = (Size * random.NextDouble(), Size * random.NextDouble());
            int corners = random.Next(3, 8);
            return Enumerable.Range(0, corners)
                .Select(i => (Turn: 2 * (i + random.NextDouble()) / corners, Out: radius * AnyShare(random)))
                .Select(at => new[] { x + (at.Out * double.CosPi(at.Turn)), y + (at.Out * double.SinPi(at.Turn)) })
                .ToArray();
        }),
    ];

    private static double AnyShare(Random random) => 0.3 + (0.7 * random.NextDouble());

    private static double[] AnyPlace(Random random, Visibility among)
    {
        double[] place = [Size * random.NextDouble(), Size * random.NextDouble()];
        return among.IsFree(place) ? place : AnyPlace(random, among);
    }
}
