using FastOracle.Geometry;
using FastOracle.Tests.Reference;
using FastOracle.Tests.Scenes;

namespace FastOracle.Tests.Maps;

/// <summary>Occupancy grids and cost grids, and changes of their cells.</summary>
[Parallelizable(ParallelScope.All)]
public class GridTests
{
    private static readonly Dictionary<string, Action<Oracle>> BadCalls = new()
    {
        ["along axis 0 it has 2 cells from cell 2 on"] = oracle => oracle.SetCells(0, [2, 0], [2, 1], [1, 1]),
        ["from cell -1 on"] = oracle => oracle.SetCells(0, [0, -1], [1, 1], [1]),
        ["it has -1 cells"] = oracle => oracle.SetCells(1, [1, 1], [-1, -1], [1]),
        ["outside the grid"] = oracle => oracle.SetCells(0, [long.MaxValue, 0], [long.MaxValue, 1], [1]),
        ["holds 1 values, but the block has 2"] = oracle => oracle.SetCells(0, [0, 0], [2, 1], [1]),
        ["has 2 axes"] = oracle => oracle.SetCells(0, [0, 0, 0], [1, 1, 1], [1]),
        ["Cell 1 is NaN"] = oracle => oracle.SetCells(0, [0, 0], [2, 1], [1, double.NaN]),
        ["factor of cell 1 is 0.5"] = oracle => oracle.SetCells(1, [0, 0], [2, 1], [7, 0.5]),
        ["factor of cell 0 is 0,"] = oracle => oracle.SetCells(1, [0, 0], [1, 1], [0]),
        ["factor of cell 1 is NaN"] = oracle => oracle.SetCells(1, [0, 0], [2, 1], [7, double.NaN]),
        ["an obstacle that is not a grid"] = oracle => oracle.SetCells(2, [0, 0], [1, 1], [1]),
        ["does not name"] = oracle => oracle.SetCells(3, [0, 0], [1, 1], [1]),
        ["factor of cell 0 is 0.9"] = oracle => oracle.AddCostGrid([0, 0], 1, [1, 1], [0.9]),
        ["belong in an occupancy grid"] = oracle => oracle.AddCostGrid([0, 0], 1, [1, 1], [double.PositiveInfinity]),
        ["'factors' holds 1 values"] = oracle => oracle.AddCostGrid([0, 0], 1, [2, 1], [1]),
    };

    private static IEnumerable<string> Causes => BadCalls.Keys;

    /// <summary>
    /// Ends and clearances are often whole numbers of half cells, so that rounding decides. Each hop must fare as it
    /// does against the occupied cells' boxes, one by one.
    /// </summary>
    [Test]
    public unsafe void A_hop_touches_a_grid_just_if_it_touches_a_cell(
        [Values(2, 3)] int axes, [Values(1, 0.05)] double size, [Values(0, -3.3, 5e6, 1e13)] double origin)
    {
        var random = new Random(axes + (int)(100 * size) + (int)(origin % 1000));
        long[] counts = axes == 2 ? [300, 90] : [70, 20, 36];
        double[] low = [.. counts.Select(_ => origin)];
        byte[] cells = new byte[counts.Aggregate((a, b) => a * b)];
        var model = new Region(ShapeKind.Grid, [.. low, size, .. counts.Select(count => (double)count)]);
        using var oracle = new Oracle(ReadOnlySpan<double>.Empty, axes);
        long id = oracle.AddOccupancyGrid(low, size, counts, cells);
        var boxes = new Dictionary<int, double[]>();
        (int touching, int all) = (0, 0);
        for (int round = 0; round < Effort.Of(40); round++)
        {
            int cell = round % 4 == 3 ? boxes.Keys.First() : random.Next(cells.Length);
            long[] at = [cell % counts[0], cell / counts[0] % counts[1], cell / counts[0] / counts[1]];
            _ = boxes.Remove(cell) || boxes.TryAdd(cell, model.BoxOf(cell, axes));
            oracle.SetCells(id, at.AsSpan(..axes), [.. counts.Select(_ => 1L)], [boxes.ContainsKey(cell) ? 1.0 : 0.0]);
            for (int i = 0; i < 250; i++, all++)
            {
                bool isRound = i % 2 == 0;
                double Cells(double most) =>
                    isRound ? Math.Round(2 * most * random.NextDouble()) / 2 : most * random.NextDouble();
                double clearance = size * Cells(random.GetItems([0, 0, 1, 4, 12, 40], 1)[0]);
                double[] near = i % 5 == 0 ? model.BoxOf(cell, axes) : random.GetItems([.. boxes.Values], 1)[0];
                double[] Around(double[] place, double most) =>
                    [.. place.Take(axes).Select(x => x + (size * (Cells(2 * most) - most)))];
                double[] from = Around(near, Math.Ceiling(clearance / size) + random.GetItems([1, 2, 40], 1)[0]);
                double[] to = Around(from, random.GetItems([0, 1, 1, 5, 50, 2000], 1)[0]);
                fixed (double* a = from, b = to)
                {
                    (Point first, Point last) = (new(a), new(b));
                    bool touches = oracle.Map.FindGrid(id)->Touches(oracle.Set.Metric, first, last, clearance);
                    FastOracle.Maps.Shape.PutInOrder(ref first, ref last, axes);
                    if (touches != boxes.Values.Any(box => Touches(new(first, last, axes), box, clearance)))
                    {
                        Assert.Fail($"{string.Join(' ', from)} to {string.Join(' ', to)}, by {clearance}: {touches}");
                    }

                    touching += touches ? 1 : 0;
                }
            }
        }

        Assert.That(touching, Is.InRange(all / 10, all * 9 / 10));
        Assert.That(oracle.GetMapItem(id).Cells.ToArray().Index().Where(it => it.Item == 1).Select(it => it.Index),
            Is.EquivalentTo(boxes.Keys));
    }

    [Test]
    public void A_hop_pays_for_each_cell_that_it_crosses([Values(2, 3)] int axes, [Values(3, 4)] int dimension)
    {
        var random = new Random((10 * axes) + dimension);
        double[] numbers = axes == 2 ? [-1.3, 0.2, 0.7, 9, 6] : [-1.3, 0.2, 0.5, 0.7, 5, 4, 3];
        var model = new Region(ShapeKind.Grid, numbers, null, random.GetItems([1, 1, 2.5, 40], axes == 2 ? 54 : 60));
        using var it = new Subject([], dimension);
        it.Oracle.AddCostGrid(numbers.AsSpan(..axes), 0.7, model.CellCounts(), model.Factors, new() { Layer = 1 });
        for (int round = 0; round < Effort.Of(60); round++)
        {
            double[] Any() => [.. Enumerable.Range(0, dimension).Select(_ => (7 * random.NextDouble()) - 2)];
            (double[] from, double[] to) = (Any(), Any());
            to[round % dimension] = round % 3 == 0 ? from[round % dimension] : to[round % dimension];
            var graph = new Graph([from, to], double.PositiveInfinity);
            double cost = graph.Length(from, to) * (1 + (0.5 * model.ExtraOf(graph, from, to, 1)));
            Assert.That(it.CostOf(from, to, new() { LayerWeights = [1, 0.5] }), Is.EqualTo(cost).Within(1e-10).Percent);
        }
    }

    [Test]
    public void An_edge_costs_as_the_dearer_cell_and_a_corner_costs_nothing()
    {
        using var it = new Subject([]);
        it.Oracle.AddCostGrid([0, 0], 1, [2, 2], [2, 1e15, 5, 3]);
        Assert.That(it.CostOf([0.5, 0.5], [1.5, 1.5]), Is.EqualTo(2.5 * Math.Sqrt(2)));
        Assert.That(it.CostOf([0, 1], [1, 1]), Is.EqualTo(5));
        Assert.That(it.CostOf([1, 1], [1, 3]), Is.EqualTo(5 + 1));
        Assert.That(it.CostOf([0, -1], [0, 3]), Is.EqualTo(1 + 2 + 5 + 1));
        Assert.That(it.CostOf([-2, 2], [2, 2]), Is.EqualTo(2 + 5 + 3));
    }

    /// <summary>A tile game, against Dijkstra's search over the tiles with no corner cutting.</summary>
    [Test]
    public void Routes_follow_digging_and_terrain([Values("unprepared", "prepared", "kept")] string how)
    {
        const int Side = 72;
        var random = new Random(how.Length);
        byte[] rock =
            [.. Enumerable.Range(0, Side * Side).Select(cell => (byte)(cell < Side * 40 ? random.Next(5) / 4 : 0))];
        double[] terrain = [.. Enumerable.Range(0, Side * Side).Select(cell => 1.0 + (cell % Side / 20))];
        using var it = new Subject(Layouts.Lattice(Side));
        long walls = it.Oracle.AddOccupancyGrid([-0.5, -0.5], 1, [Side, Side], rock);
        long ground = it.Oracle.AddCostGrid([-0.5, -0.5], 1, [Side, Side], terrain);
        for (int round = 0; round < Effort.Of(12); round++)
        {
            if (how == "prepared" ? round % 6 == 0 : how == "kept" && round == 0)
            {
                it.Oracle.Prepare(1.5, new() { Keep = how == "kept" });
            }

            // A radius that is not kept outlasts the rounds that only fill and raise.
            bool mayOpen = how != "prepared" || round % 6 == 5;
            for (int i = 0; i < 10; i++)
            {
                int cell = random.Next(Side * (Side - 1));
                rock[cell] = (byte)(mayOpen && i % 3 != 0 ? 0 : 1);
                it.Oracle.SetCells(walls, [cell % Side, cell / Side], [1, 1], [rock[cell]]);
                terrain[cell + Side] = mayOpen && i % 2 == 0 ? 1 : terrain[cell + Side] + 3;
                it.Oracle.SetCells(ground, [cell % Side, cell / Side], [1, 2], [terrain[cell], terrain[cell + Side]]);
            }

            int source = random.Next(Side * 45, Side * Side);
            double[] truth = OverTiles(Side, rock, terrain, source);
            using Oracle loaded = Oracle.Load(new MemoryStream(it.Oracle.Saved()));
            using Searcher other = loaded.CreateSearcher();
            for (int i = 0; i < 12; i++)
            {
                int target = random.Next(Side * 45);
                Assert.That(
                    (i % 2 == 0 ? it.Searcher : other).Distance(source, target, 1.5),
                    Is.EqualTo(truth[target]).Within(1e-10).Percent);
            }

            bool isCurrent = how == "kept" || !mayOpen;
            Assert.That(it.Oracle.GetPrepared(1.5).State == PreparedState.Current, Is.EqualTo(isCurrent));
            Assert.That(loaded.GetMapItem(ground).Factors.ToArray().SequenceEqual(terrain));
            Assert.That(loaded.GetMapItem(walls).Cells.ToArray().SequenceEqual(rock));
        }
    }

    /// <summary>With one grid and no options a hop takes a short way, which must notice all that changes.</summary>
    [Test]
    public void A_run_of_lines_of_sight_follows_the_map_and_other_calls()
    {
        using var it = new Subject(Layouts.Line(5));
        (Oracle oracle, Searcher searcher) = (it.Oracle, it.Searcher);
        long walls = oracle.AddOccupancyGrid([-0.5, -0.5], 1, [5, 1], [0, 0, 0, 0, 0]);
        (double ById, double ByPlace) Costs(double radius = 9) =>
            (searcher.HopCost(0, 4, radius), searcher.HopCost(Place.At([0, 0]), Place.At([4, 0]), radius));
        const double None = double.PositiveInfinity;
        Assert.That(new[] { Costs(), Costs(3.9), Costs(4) }, Is.EqualTo(new[] { (4, 4), (None, None), (4, 4) }));
        Assert.That(searcher.HopCost(0, 4, 4, new() { HopCost = 1 }), Is.EqualTo(5));
        Assert.That(searcher.HopCost(0, 4, 4, new() { Limit = 3 }), Is.EqualTo(None));
        Assert.That(searcher.HopCost(0, 4, 4, new() { Avoid = [4] }), Is.EqualTo(None));
        Assert.That(Costs(4), Is.EqualTo((4, 4)));
        searcher.Reserve(0);
        oracle.SetCells(walls, [2, 0], [1, 1], [1]);
        Assert.That(Costs(4), Is.EqualTo((None, None)));
        oracle.AddLink(0, 4, 7);
        Assert.That(Costs(4), Is.EqualTo((7, None)));
        Assert.Throws<ArgumentException>(() => searcher.HopCost(Place.At([0, double.NaN]), Place.At([4, 0]), 4));
        Assert.Throws<ArgumentException>(() => searcher.HopCost(0, 5, 4));
        Assert.Throws<ArgumentException>(() => searcher.HopCost(0, 4, double.NaN));
    }

    [Test]
    public void Cells_that_stay_or_that_a_radius_never_had_leave_it_prepared()
    {
        using var it = new Subject(Layouts.Line(5));
        long early = it.Oracle.AddOccupancyGrid([0.5, -0.5], 1, [3, 1], [0, 0, 0]);
        it.Oracle.Prepare(1);
        long late = it.Oracle.AddOccupancyGrid([0.5, -0.5], 1, [3, 1], [0, 1, 0]);
        it.Oracle.SetCells(early, [0, 0], [3, 1], [0, 0, 0]);
        it.Oracle.SetCells(early, [3, 1], [0, 0], ReadOnlySpan<byte>.Empty);
        Assert.That(it.Searcher.Distance(0, 4, 1), Is.EqualTo(double.PositiveInfinity));
        it.Oracle.SetCells(late, [1, 0], [1, 1], [0]);
        Assert.That(it.Searcher.Distance(0, 4, 1), Is.EqualTo(4));
        it.Oracle.SwitchObstacle(late, false);
        it.Oracle.SetCells(late, [1, 0], [1, 1], [1]);
        Assert.That(it.Searcher.Distance(0, 4, 1), Is.EqualTo(4));
        it.Oracle.SwitchObstacle(late, true);
        Assert.That(it.Searcher.Distance(0, 4, 1), Is.EqualTo(double.PositiveInfinity));
        Assert.That(it.Oracle.GetPrepared(1).State, Is.EqualTo(PreparedState.Current));
    }

    [TestCaseSource(nameof(Causes))]
    public void A_bad_call_names_its_cause_and_changes_nothing(string cause)
    {
        using var oracle = new Oracle(Layouts.Lattice(3), 2);
        oracle.AddOccupancyGrid([0, 0], 1, [3, 2], new byte[6]);
        oracle.AddCostGrid([0, 0], 1, [3, 2], [1, 2, 3, 4, 5, 6]);
        oracle.AddObstacle(ShapeKind.Ball, [0, 0, 1]);
        byte[] before = oracle.Saved();
        Assert.That(() => BadCalls[cause](oracle), Throws.ArgumentException.With.Message.Contains(cause));
        Assert.That(oracle.Saved(), Is.EqualTo(before));
    }

    private static unsafe bool Touches(Segment hop, double[] box, double clearance)
    {
        fixed (double* low = box)
        {
            return hop.TouchesBox(new(new(low), new(low + (box.Length / 2))), clearance);
        }
    }

    private static double[] OverTiles(int side, byte[] rock, double[] terrain, int source)
    {
        double[] costs = [.. rock.Select(_ => double.PositiveInfinity)];
        var queue = new PriorityQueue<int, double>([(source, 0)]);
        while (queue.TryDequeue(out int cell, out double cost))
        {
            if (costs[cell] <= cost || rock[cell] != 0)
            {
                continue;
            }

            costs[cell] = cost;
            for (int move = 0; move < 9; move++)
            {
                (int dx, int dy) = ((move % 3) - 1, (move / 3) - 1);
                int next = cell + dx + (dy * side);
                if ((uint)((cell % side) + dx) < side && (uint)next < rock.Length
                    && rock[cell + dx] + rock[next - dx] == 0)
                {
                    queue.Enqueue(next, cost + (double.Hypot(dx, dy) * (terrain[cell] + terrain[next]) / 2));
                }
            }
        }

        return costs;
    }
}
