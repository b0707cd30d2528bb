using FastOracle.Tests.Scenes;

namespace FastOracle.Tests.Maps;

/// <summary>Bad input to the map gets an error that names the cause, and changes nothing.</summary>
[Parallelizable(ParallelScope.All)]
public class BadMapTests
{
    private const double NaN = double.NaN;
    private const double Infinity = double.PositiveInfinity;
    private const ShapeKind Ball = ShapeKind.Ball;
    private const ShapeKind Box = ShapeKind.Box;
    private const ShapeKind Polygon = ShapeKind.Polygon;

    // Each is tried on a level whose point 4 was removed, and is listed under words of its message.
    private static readonly Dictionary<string, Action<Level>> Mistakes = new()
    {
        ["'the ball' is NaN"] = it => it.Oracle.AddObstacle(Ball, [0, NaN, 1]),
        ["radius is NaN"] = it => it.Oracle.AddObstacle(Ball, [0, 0, NaN]),
        ["radius is -1"] = it => it.Oracle.AddZone(Ball, [0, 0, -1], 2),
        ["ball takes 3 numbers"] = it => it.Oracle.AddObstacle(Ball, []),
        ["'the box' is NaN"] = it => it.Oracle.AddObstacle(Box, [0, 0, 1, NaN]),
        ["must be finite"] = it => it.Oracle.AddObstacle(Box, [0, 0, 1, Infinity]),
        ["inverted: along axis 1"] = it => it.Oracle.AddObstacle(Box, [0, 2, 1, 1]),
        ["box takes 4 numbers"] = it => it.Oracle.AddZone(Box, [0, 0, 1], 2),
        ["row 1 of the polygon is NaN"] = it => it.Oracle.AddObstacle(Polygon, [0, 0, NaN, 1, 1, 1]),
        ["at most 1e150"] = it => it.Oracle.AddObstacle(Polygon, [0, 0, 1e151, 1, 1, 1]),
        ["two numbers for each vertex"] = it => it.Oracle.AddObstacle(Polygon, [0, 0, 1, 1, 2]),
        ["has 0 vertices"] = it => it.Oracle.AddObstacle(Polygon, [NaN, NaN]),
        ["row 5 has 1 vertices"] = it => it.Oracle.AddObstacle(Polygon, [0, 0, 1, 0, 1, 1, NaN, NaN, 5, 5]),
        ["no kind of shape 9"] = it => it.Oracle.AddObstacle((ShapeKind)9, [0, 0, 1]),
        ["grid needs its cells"] = it => it.Oracle.AddZone(ShapeKind.Grid, [0, 0, 1, 1, 1], 2),
        ["size of a cell is 0"] = it => it.Oracle.AddOccupancyGrid([0, 0], 0, [1, 1], [1]),
        ["size of a cell is NaN"] = it => it.Oracle.AddOccupancyGrid([0, 0], NaN, [1, 1], [1]),
        ["runs from NaN"] = it => it.Oracle.AddOccupancyGrid([0, NaN], 1, [1, 1], [1]),
        ["-1 cells along axis 0"] = it => it.Oracle.AddOccupancyGrid([0, 0], 1, [-1, -1], [1]),
        ["holds 3 values, but the grid has 4"] = it => it.Oracle.AddOccupancyGrid([0, 0], 1, [2, 2], [1, 1, 1]),
        ["holds 0 values"] = it => it.Oracle.AddOccupancyGrid([0, 0], 1, [1L << 32, 1L << 32], []),
        ["'counts' holds 4"] = it => it.Oracle.AddOccupancyGrid([0, 0], 1, [1, 1, 1, 1], [1]),
        ["has 1 axes"] = it => it.Oracle.AddOccupancyGrid([0], 1, [1], [1]),
        ["has 3 axes"] = it => it.Oracle.AddOccupancyGrid([0, 0, 0], 1, [1, 1, 1], [1]),
        ["factor is 0.99"] = it => it.Oracle.AddZone(Ball, [0, 0, 1], 0.99),
        ["factor is NaN"] = it => it.Oracle.AddZone(Ball, [0, 0, 1], NaN),
        ["from 1 to 1e15"] = it => it.Oracle.AddZone(Ball, [0, 0, 1], Infinity),
        ["cost is -1"] = it => it.Oracle.AddLink(0, 1, -1),
        ["cost is NaN"] = it => it.Oracle.AddLink(0, 1, NaN),
        ["from 0 to 1e150"] = it => it.Oracle.AddLink(0, 1, Infinity),
        ["'to' holds the id 4"] = it => it.Oracle.AddLink(0, 4, 1),
        ["'from' holds the id 4294967296"] = it => it.Oracle.AddLink(1L << 32, 1, 1),
        ["layer is 32"] = it => it.Oracle.AddObstacle(Ball, [0, 0, 1], new() { Layer = 32 }),
        ["layer is -1"] = it => it.Oracle.AddLink(0, 1, 1, new() { Layer = -1 }),
        ["id -1 does not name an obstacle"] = it => it.Oracle.SwitchObstacle(-1, true),
        ["id 99 does not name a zone"] = it => it.Oracle.RemoveZone(99),
        ["does not name an item"] = it => it.Oracle.GetMapItem(long.MinValue),
        ["a zone, not an obstacle"] = it => it.Oracle.SwitchObstacle(it.Swamp, false),
        ["a link, not an obstacle"] = it => it.Oracle.RemoveObstacle(it.Lift),
        ["an obstacle, not a zone"] = it => it.Oracle.RemoveZone(it.ShutDoor),
        ["an obstacle, not a link"] = it => it.Oracle.SwitchLink(it.ShutDoor, false),
        ["a zone, not a link"] = it => it.Oracle.RemoveLink(it.Swamp),
        ["weight of a layer is -1"] = it => it.Searcher.Route(0, 1, 1, new() { LayerWeights = [1, -1] }),
        ["weight of a layer is NaN"] = it => it.Searcher.Route(0, 1, 1, new() { LayerWeights = [NaN] }),
        ["33 layer weights"] = it => it.Searcher.Route(0, 1, 1, new() { LayerWeights = new double[33] }),
        ["has room for 3"] = it => it.Searcher.DistancesTo(0, 1, new double[3]),
        ["'targets' holds the id 4"] = it => it.Searcher.DistancesTo([0, 4], 1, new double[Level.Count]),
    };

    private static readonly Dictionary<string, Action<Oracle>> MistakesOnEarth = new()
    {
        ["box has no meaning on a sphere"] = oracle => oracle.AddObstacle(Box, [0, 0, 1, 1]),
        ["grid has no meaning on a sphere"] = oracle => oracle.AddOccupancyGrid([0, 0], 1, [1, 1], [1]),
        ["latitude must be"] = oracle => oracle.AddObstacle(Polygon, [0, 0, 91, 0, 0, 1]),
        ["longitude must be"] = oracle => oracle.AddZone(Ball, [0, 361, 1], 2),
        ["joins opposite places"] = oracle => oracle.AddObstacle(Polygon, [10, 0, -10, 180, 50, 50]),
        ["halves the sphere"] = oracle => oracle.AddZone(Polygon, [0, 0, 0, 120, 0, -120], 2),
    };

    private static IEnumerable<string> Words => Mistakes.Keys;

    private static IEnumerable<string> WordsOnEarth => MistakesOnEarth.Keys;

    [TestCaseSource(nameof(Words))]
    public void A_mistake_is_named_and_changes_nothing(string words)
    {
        using Level it = new();
        it.Oracle.Remove(4);
        it.Oracle.Prepare(Level.Radius);
        IsRefused(it.Oracle, () => Mistakes[words](it), words);
    }

    [TestCaseSource(nameof(WordsOnEarth))]
    public void So_is_one_on_the_Earth(string words)
    {
        using Subject it = Subject.OnEarth(0, 0, 1, 1);
        IsRefused(it.Oracle, () => MistakesOnEarth[words](it.Oracle), words);
    }

    [Test]
    public void One_bad_number_among_many_keep_out_shapes_is_found([Values(NaN, -Infinity, 2e150)] double bad)
    {
        using var it = new Subject(Layouts.Line(2));
        for (int at = 0; at < 36; at++)
        {
            double[] numbers = new double[36];
            numbers[at] = bad;
            double[] balls = numbers[..((at / 3 * 3) + 3)];
            IsRefused(it.Oracle, () => it.Searcher.Route(0, 1, 1, new() { KeepOutSpheres = balls }), "keep-out");
            IsRefused(it.Oracle, () => it.Searcher.Route(0, 1, 1, new() { KeepOutBoxes = numbers }), "keep-out");
        }
    }

    [Test]
    public void A_polygon_needs_two_axes()
    {
        using var it = new Subject([0, 1], 1);
        IsRefused(it.Oracle, () => it.Oracle.AddObstacle(Polygon, [0, 0, 1, 0, 1, 1]), "two axes");
    }

    [Test]
    public void A_stale_id_names_nothing_though_a_new_item_has_its_place()
    {
        using Level it = new();
        it.Oracle.RemoveObstacle(it.ShutDoor);
        IsRefused(it.Oracle, () => it.Oracle.RemoveObstacle(it.ShutDoor), "it was removed");
        it.Oracle.AddObstacle(Ball, [0, 0, 1]);
        IsRefused(it.Oracle, () => it.Oracle.SwitchObstacle(it.ShutDoor, false), "it was removed");
    }

    private static void IsRefused(Oracle oracle, Action mistake, string words)
    {
        byte[] before = oracle.Saved();
        Exception error = Assert.Catch(() => mistake())!;
        Assert.That(error, Is.InstanceOf<ArgumentException>().Or.InstanceOf<NotSupportedException>());
        Assert.That(error.Message, Does.Contain(words));
        Assert.That(oracle.Saved().AsSpan().SequenceEqual(before));
    }
}
