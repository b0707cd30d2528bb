using FastOracle.Tests.Reference;
using FastOracle.Tests.Scenes;

namespace FastOracle.Tests.Maps;

/// <summary>Flat obstacles and zones whose effect can be worked out by hand.</summary>
[Parallelizable(ParallelScope.All)]
public class ShapeTests
{
    // A lake with an island, which has a pond.
    private static readonly double[] Lake = Hops.Rings(
        [0, 0, 10, 0, 10, 10, 0, 10], [2, 2, 8, 2, 8, 8, 2, 8], [4, 4, 4, 6, 6, 6, 6, 4, 4, 4]);

    [Test]
    public void A_polygon_has_holes_by_the_even_odd_rule()
    {
        using var it = new Subject([]);
        it.Oracle.AddObstacle(ShapeKind.Polygon, Lake);
        Assert.That(
            Enumerable.Range(-1, 13).Where(x => !it.Covers(x, 4)), Is.EqualTo(new[] { -1, 3, 7, 11 }), "at corners");
        Assert.That(it.CostOf([3, 3], [7, 3]), Is.EqualTo(4), "on the island");
        Assert.That(it.Allows([3, 3], [7, 7]), Is.False, "across the pond");
        Assert.That(it.Allows([1, 1], [1, 9]), Is.False, "in the lake, and near no edge");
        Assert.That(it.Allows([3, 3], [7, 3], new() { Clearance = 1 }), Is.False);
        Assert.That(it.Allows([3, 3], [7, 3], new() { Clearance = 0.999 }), Is.True);
    }

    [TestCase(-1, 5, 11, 5, 6, Description = "across every ring")]
    [TestCase(-1, 0, 11, 0, 10, Description = "along the outer edge")]
    [TestCase(3, 2, 9, 2, 6, Description = "along the edge of a hole")]
    [TestCase(3, 4, 7, 4, 2, Description = "along the pond")]
    [TestCase(3, 3, 7, 3, 0, Description = "on the island")]
    [TestCase(-1, 1, 1, -1, 0, Description = "through one corner")]
    [TestCase(1, 1, 1, 9, 8, Description = "wholly inside")]
    public void A_zone_charges_for_the_length_in_it(double x, double y, double toX, double toY, double inside)
    {
        using var it = new Subject([]);
        it.Oracle.AddZone(ShapeKind.Polygon, Lake, 4);
        Assert.That(
            it.CostOf([x, y], [toX, toY]), Is.EqualTo(double.Hypot(toX - x, toY - y) + (3 * inside)).Within(1e-12));
    }

    [Test]
    public void Zones_that_overlap_add_up()
    {
        using var it = new Subject([]);
        it.Oracle.AddZone(ShapeKind.Ball, [5, 3, 5], 2);
        it.Oracle.AddZone(ShapeKind.Box, [0, -1, 2, 1], 11);
        Assert.That(it.CostOf([0, 0], [10, 0]), Is.EqualTo(10 + 8 + 20).Within(1e-12));
    }

    [Test]
    public void A_wall_of_no_thickness_stops_a_hop_and_as_a_zone_charges_only_along_it(
        [Values(ShapeKind.Box, ShapeKind.Polygon)] ShapeKind kind)
    {
        double[] wall = kind == ShapeKind.Box ? [1, 0, 1, 2] : [1, 0, 1, 2, 1, 2];
        using var it = new Subject([]);
        long id = it.Oracle.AddObstacle(kind, wall);
        Assert.That(
            new[] { 1, 2, Math.BitIncrement(2.0) }.Select(y => it.Allows([0, y], [2, y])),
            Is.EqualTo(new[] { false, false, true }));
        it.Oracle.RemoveObstacle(id);
        it.Oracle.AddZone(kind, wall, 3);
        Assert.That((it.CostOf([0, 1], [2, 1]), it.CostOf([1, -1], [1, 3])), Is.EqualTo((2, 8)));
    }

    /// <summary>Many points lie on the wall to within rounding, and none may serve as a way through.</summary>
    [Test]
    public void A_slanted_wall_of_no_thickness_does_not_leak([Values(0.1, 0.3, 1 / 3.0, 0.7)] double step)
    {
        using var it = new Subject([.. Layouts.Lattice(30).Select(x => x * step)]);
        it.Oracle.AddObstacle(ShapeKind.Polygon, [-step, -3 * step, 11 * step, 33 * step, 11 * step, 33 * step]);
        Assert.That(it.Searcher.Route(29, 870, 4 * step).Reason, Is.EqualTo(NoRouteReason.CutOff));
        Assert.That(it.Searcher.Route(870, 29, 4 * step).Reason, Is.EqualTo(NoRouteReason.CutOff));
    }

    [Test]
    public void A_polygon_of_many_vertices_is_followed_tooth_by_tooth()
    {
        // Tooth i covers x from 4i to 4i + 2, and y up to 10.
        const int Teeth = 5000;
        using var it = new Subject([]);
        double[] teeth = [.. Enumerable.Range(0, Teeth).SelectMany(
            i => new double[] { 4 * i, 1, 4 * i, 10, (4 * i) + 2, 10, (4 * i) + 2, 1 })];
        double[] comb = [.. teeth, 4 * Teeth, 0, 0, 0];
        long id = it.Oracle.AddObstacle(ShapeKind.Polygon, comb);
        for (int x = 1; x < 4 * Teeth; x += 62)
        {
            Assert.That(it.Allows([x, 5], [x, 6]), Is.EqualTo(x % 4 == 3), $"{x}");
        }

        it.Oracle.RemoveObstacle(id);
        it.Oracle.AddZone(ShapeKind.Polygon, comb, 2);
        Assert.That(it.CostOf([0, 5], [4 * Teeth, 5]), Is.EqualTo(6 * Teeth).Within(1e-7));
    }

    [Test]
    public void A_polygon_and_a_flat_grid_have_no_end_along_the_other_axes([Values(3, 6)] int dimension)
    {
        using var it = new Subject([], dimension);
        double[] At(double x, double y) => [x, y, .. Enumerable.Repeat(-1e9, dimension - 2)];
        it.Oracle.AddObstacle(ShapeKind.Polygon, Lake);
        it.Oracle.AddOccupancyGrid([20, 0], 2, [2, 1], [0, 7]);
        Assert.That(new[] { 1, 3 }.Select(x => it.Allows(At(x, 3), At(x, 7))), Is.EqualTo(new[] { false, true }));
        Assert.That(new[] { 21, 23 }.Select(x => it.Allows(At(x, -1), At(x, 3))), Is.EqualTo(new[] { true, false }));
    }

    [TestCase(new long[] { 1, 1 })]
    [TestCase(new long[] { 37, 1 })]
    [TestCase(new long[] { 17, 33 })]
    [TestCase(new long[] { 9, 5, 6 })]
    [TestCase(new long[] { 1, 2, 35 })]
    public void A_grid_covers_just_its_occupied_cells(long[] counts)
    {
        var random = new Random((int)counts.Sum());
        byte[] cells = random.GetItems<byte>([0, 0, 0, 255], (int)counts.Aggregate((a, b) => a * b));
        double[] low = new[] { -3, 100, 0.25 }[..counts.Length];
        using var it = new Subject([], counts.Length);
        long id = it.Oracle.AddOccupancyGrid(low, 0.1, counts, cells);
        double[] Middle(long cell) =>
        [
            .. new[] { cell % counts[0], cell / counts[0] % counts[1], cell / counts[0] / counts[1] }
                .Zip(low, (index, corner) => corner + (0.1 * (index + 0.5))),
        ];
        Assert.That(cells.Select((_, cell) => it.Covers(Middle(cell))), Is.EqualTo(cells.Select(cell => cell != 0)));
        Assert.That(it.Oracle.GetMapItem(id).Cells.ToArray(), Is.EqualTo(cells.Select(cell => Math.Sign(cell))));
    }

    [Test]
    public void No_hop_slips_between_cells_that_share_only_a_corner_or_an_edge([Values(2, 3)] int axes)
    {
        using var it = new Subject([], axes);
        it.Oracle.AddOccupancyGrid(
            new[] { 0.1, 0.2, 0 }.AsSpan(..axes), 0.3, new long[] { 2, 2, 1 }.AsSpan(..axes), [1, 0, 0, 1]);
        var random = new Random(axes);
        for (int round = 0; round < 300; round++)
        {
            (double x, double y) = (0.2 * random.NextDouble(), 0.2 * random.NextDouble());
            double[] from = [0.4 - x, 0.5 + y, 0.1], to = [0.4 + x, 0.5 - y, 0.2];
            Assert.That((it.Covers(from[..axes]), it.Allows(from[..axes], to[..axes])), Is.EqualTo((false, false)));
        }
    }

    [Test]
    public void A_cubic_grid_can_be_flown_over()
    {
        using var it = new Subject([-1, 0.5, 0.5, 2, 0.5, 0.5, 0.5, 0.5, 2.5], 3);
        it.Oracle.AddOccupancyGrid([0, 0, 0], 1, [1, 1, 3], [1, 0, 0]);
        Assert.That(it.Searcher.Route(0, 1, 3).Stops(), Is.EqualTo(new[] { 0, 2, 1 }));
    }

    [Test]
    public void A_wide_agent_takes_the_wide_door()
    {
        // The wall at x = 5 has a door of width 2 round y = 0, and is open above y = 6.
        using var it = new Subject([0, 0, 10, 0, 5, 0, 0, 9, 10, 9]);
        it.Oracle.AddObstacle(ShapeKind.Box, [5, -20, 5, -1]);
        it.Oracle.AddObstacle(ShapeKind.Box, [5, 1, 5, 6]);
        Assert.That(
            new[] { 0, 0.99, 1, 2.99, 3 }.Select(width => it.Searcher.Distance(0, 1, 10, new() { Clearance = width })),
            Is.EqualTo(new[] { 10, 10, 28, 28, double.PositiveInfinity }));
    }

    [Test]
    public void Clearance_does_not_widen_a_zone()
    {
        using var it = new Subject([]);
        it.Oracle.AddZone(ShapeKind.Box, [0, 1, 4, 2], 5);
        Assert.That(it.CostOf([0, 0], [4, 0], new() { Clearance = 3 }), Is.EqualTo(4));
    }

    [Test]
    public void A_query_ignores_and_weighs_layers([Values(0, 5, 31)] int layer)
    {
        using var it = new Subject([]);
        it.Oracle.AddObstacle(ShapeKind.Ball, [2, 5, 1], new() { Layer = layer });
        it.Oracle.AddZone(ShapeKind.Box, [0, -1, 1, 1], 3, new() { Layer = layer });
        it.Oracle.AddZone(ShapeKind.Box, [3, -1, 4, 1], 101, new() { Layer = 7 });
        uint bit = 1u << layer;
        Assert.That(it.Allows([0, 5], [4, 5], new() { IgnoreLayers = bit }), Is.True);
        Assert.That(it.Allows([0, 5], [4, 5], new() { IgnoreLayers = ~bit, LayerWeights = new double[32] }), Is.False);
        Assert.That(it.Allows([0, 5], [4, 5], new() { IgnoreLayers = ~0u, KeepOutSpheres = [2, 5, 1] }), Is.False);

        double[] before = [.. Enumerable.Repeat(1.0, layer)];
        double Cost(uint ignored, double weight) => it.CostOf(
            [0, 0], [4, 0], new() { IgnoreLayers = ignored, LayerWeights = [.. before, weight] });
        Assert.That(
            new[] { Cost(0, 1), Cost(0, 0), Cost(0, 0.5), Cost(0, 10), Cost(bit, 10), Cost(1 << 7, 10) },
            Is.EqualTo(new[] { 106, 104, 105, 124, 104, 24 }));
    }

    [TestCase(1, false)]
    [TestCase(2, false)]
    [TestCase(3, false)]
    [TestCase(5, false)]
    [TestCase(2, true)]
    public void Thousands_of_shapes_act_alike_stored_and_given_with_the_query(int dimension, bool onEarth)
    {
        var random = new Random(dimension);
        double[] Place(double spread) =>
            [.. Enumerable.Range(0, dimension).Select(axis => (axis < 2 ? spread : 1) * (random.NextDouble() - 0.5))];
        double[] points = [.. Enumerable.Range(0, 1500).SelectMany(_ => Place(40))];
        double unit = onEarth ? 100 : 1;
        double size = dimension == 1 ? 1e-4 : 0.2;
        OracleOptions options = new() { SphereRadius = onEarth ? Oracle.EarthRadiusKm : 0 };
        using Subject stored = new(points, dimension, options), given = new(points, dimension, options);

        // Most lie beyond the points, and a few are large.
        (List<double> balls, List<double> boxes) = ([], []);
        for (int i = 0; i < 5000; i++)
        {
            (double[] at, double reach) = (Place(90), size * random.NextDouble() * (i % 100 < 2 ? 15 : 1));
            bool isBall = onEarth || i % 2 == 0;
            double[] numbers = isBall ? [.. at, unit * reach] : [.. at, .. at.Select(x => x + (2 * reach))];
            stored.Oracle.AddObstacle(isBall ? ShapeKind.Ball : ShapeKind.Box, numbers);
            (isBall ? balls : boxes).AddRange(numbers);
        }

        double[] Rows(Subject it, double[] keptBalls, double[] keptBoxes)
        {
            double[] rows = new double[12 * 1500];
            long[] ids = Enumerable.Range(0, 1500).ToArray().AsLongs();
            it.Searcher.Matrix(ids.AsSpan(..12), ids, 3 * unit, rows, new()
            {
                KeepOutSpheres = keptBalls,
                KeepOutBoxes = keptBoxes,
                Clearance = size * unit / 4,
                Threads = 2,
            });
            return rows;
        }

        double[] truth = Rows(stored, [], []);
        Assert.That(Rows(given, [.. balls], [.. boxes]), Is.EqualTo(truth).Within(1e-9));
        Assert.That(Rows(given, [], []), Is.Not.EqualTo(truth).Within(1e-9));
        Assert.That(truth.Count(double.IsFinite), Is.GreaterThan(30));
    }

    [Test]
    public void Obstacles_that_come_and_go_are_each_found_while_they_are_on()
    {
        const int Places = 700;
        var random = new Random(1);
        using var it = new Subject([]);
        long[] ids = [.. Enumerable.Repeat(Oracle.NoId, Places)];
        bool[] isOn = new bool[Places];
        for (int step = 1; step <= 12_000; step++)
        {
            // Spells of adding and of removing take turns.
            int x = random.Next(Places);
            bool isAdding = step / 2000 % 2 == 0;
            if (ids[x] != Oracle.NoId && isAdding)
            {
                it.Oracle.SwitchObstacle(ids[x], isOn[x] = !isOn[x]);
            }
            else if (ids[x] != Oracle.NoId)
            {
                it.Oracle.RemoveObstacle(ids[x]);
                (ids[x], isOn[x]) = (Oracle.NoId, false);
            }
            else if (isAdding)
            {
                (ids[x], isOn[x]) = (it.Oracle.AddObstacle(ShapeKind.Ball, [x, x % 9, 0.25]), true);
            }

            if (step % 500 == 0)
            {
                Assert.That(Enumerable.Range(0, Places).Select(at => it.Covers(at, at % 9)), Is.EqualTo(isOn));
            }
        }
    }
}
