using FastOracle.Indexing;
using FastOracle.Prepared;
using FastOracle.Tests.Maps;
using FastOracle.Tests.Reference;
using FastOracle.Tests.Scenes;
using static FastOracle.Tests.Memory.Allocations;

namespace FastOracle.Tests.Preparing;

/// <summary>A kept radius is repaired after each change, and all that it says stays true.</summary>
[Parallelizable(ParallelScope.All)]
public class KeepTests
{
    private static readonly Dictionary<string, Action<Level>> Changes = new()
    {
        ["insert"] = it => it.Oracle.Insert([10, 19.5]),
        ["insert many"] = it => it.Oracle.Insert(Layouts.Square(40), new long[40]),
        ["move"] = it => it.Oracle.Move(5, [10, 19.5]),
        ["remove"] = it => it.Oracle.Remove(Level.Goal - 1),
        ["open a door"] = it => it.Oracle.SwitchObstacle(it.ShutDoor, false),
        ["drain the swamp"] = it => it.Oracle.RemoveZone(it.Swamp),
        ["add a link"] = it => it.Oracle.AddLink(Level.Start, Level.Goal - 5, 2),
    };

    private static IEnumerable<string> ChangeNames => Changes.Keys;

    [Test]
    public void Its_bounds_and_routes_stay_true_through_changes_and_saves(
        [Values(Shape.Uniform, Shape.Walled, Shape.Clustered, Shape.Lattice, Shape.Duplicated, Shape.FarFromOrigin)]
        Shape shape,
        [Values(2, 3, 6)] int dimension)
    {
        for (int seed = 0; seed < Effort.Of(1); seed++)
        {
            ChangeAndCheck(new(shape, dimension, 400, dimension + (7 * seed)), hasMap: false);
        }
    }

    [Test]
    public void They_stay_true_as_the_map_changes([Range(1, 4)] int first, [Values] bool onSphere)
    {
        for (int seed = first; seed <= Effort.Of(4); seed += 4)
        {
            ChangeAndCheck(new(Shape.Uniform, onSphere || seed % 4 > 0 ? 2 : 3, 250, seed, onSphere), hasMap: true);
        }
    }

    [Test]
    public void Points_that_arrive_join_pieces_and_shorten_detours()
    {
        // Two rows, far enough apart to be two pieces.
        double[] rows = [.. Enumerable.Range(0, 600).SelectMany(i => new double[] { i % 300, 2 * (i / 300) })];
        using var it = new Subject(rows);
        it.Oracle.Prepare(1, new() { Keep = true });
        Assert.That(it.Searcher.Distance(0, 300, 1), Is.EqualTo(double.PositiveInfinity));
        long bridge = it.Oracle.Insert([299, 1]);
        Assert.That(it.Searcher.Distance(0, 300, 1), Is.EqualTo(600));
        it.Oracle.Insert([100, 1]);
        Assert.That(it.Searcher.Distance(0, 300, 1), Is.EqualTo(202));
        it.Oracle.Move(bridge, [20, 1]);
        Assert.That(it.Searcher.Distance(0, 300, 1), Is.EqualTo(42));
        it.Oracle.Remove(bridge);
        Assert.That(it.Searcher.Distance(0, 300, 1), Is.EqualTo(202));
        Assert.That(it.Oracle.GetPrepared(1).State, Is.EqualTo(PreparedState.Current));
    }

    [Test]
    public void It_still_saves_work_after_many_moves()
    {
        using var world = new World(new(Shape.Walled, 2, 8000, 1));
        double radius = Layouts.Radius(8000, 10);
        long Work() => Enumerable.Range(0, 40).Sum(id =>
        {
            world.Searcher.Route(id, id + 40, radius);
            return world.Searcher.Statistics.PointsScanned;
        });
        world.Oracle.Prepare(radius, new() { Keep = true });
        foreach (int id in world.SomeIds(40))
        {
            world.Move([id], _ => [.. world.Points[world.AnyId()]!.Select(x => x + (radius / 3))]);
        }

        Work(); // the first query fills the tables that the moves touched
        long repaired = Work();
        world.Oracle.Prepare(radius);
        long fresh = Work();
        world.Oracle.Unprepare(radius);
        Assert.That(repaired, Is.LessThan(1.5 * fresh).And.LessThan(0.5 * Work()));
    }

    [Test]
    public void It_outlasts_changes_to_every_point()
    {
        using var world = new World(new(Shape.Uniform, 2, 300, 1));
        world.Oracle.Prepare(0.12, new() { Keep = true });
        Action[] changes =
        [
            () => world.Move(world.Ids, _ => world.AnyPlace()),
            () => world.Remove(world.SomeIds(250)),
            () => world.Insert([.. Enumerable.Range(0, 400).Select(_ => world.AnyPlace())]),
            () => world.Remove(world.Ids),
            () => world.Insert([0.5, 0.5]),
            () => world.Insert([0.5, 0.6]),
        ];
        foreach (Action change in changes)
        {
            change();
            Check(world, 0.12);
        }
    }

    [Test]
    public void A_move_to_the_same_place_changes_nothing([Values] bool keep)
    {
        using var world = new World(new(Shape.Uniform, 2, 300, 1));
        world.Oracle.Prepare(0.12, new() { Keep = keep });
        byte[] saved = world.Save();
        world.Move(world.SomeIds(30), id => world.Points[id]!);
        Assert.That(world.Save().AsSpan().SequenceEqual(saved));
    }

    [TestCaseSource(nameof(ChangeNames))]
    public void Without_memory_a_change_does_nothing_or_is_made_and_drops_the_radius(string name)
    {
        using var model = new Level();
        Changes[name](model);
        double[] costs = Level.CostsToGoal(model.Searcher);
        int failures = FailEachAllocation(allocator =>
        {
            using Level it = new(new() { Allocator = allocator });
            it.Oracle.Prepare(Level.Radius, new() { Keep = true, MemoryBudget = 30_000, Threads = 1 });
            byte[] saved = it.Oracle.Saved();
            if (allocator.Fails(() => Changes[name](it)))
            {
                Assert.That(it.Oracle.Saved().AsSpan().SequenceEqual(saved));
                return true;
            }

            Assert.That(Level.CostsToGoal(it.Searcher), Is.EqualTo(costs).Within(1e-10));
            return it.Oracle.GetPrepared(Level.Radius).State == PreparedState.Dropped;
        });
        Assert.That(failures, name == "remove" ? Is.Not.Negative : Is.Positive);
    }

    private static void ChangeAndCheck(Scene scene, bool hasMap)
    {
        using var world = new World(scene);
        double radius = world.Ids[..3].Select(_ => world.AnyRadius(6, 9)).Max();
        if (hasMap)
        {
            Question.Draw(world, radius, Twist.Obstacles, Twist.Zones, Twist.Links);
        }

        world.Oracle.Prepare(radius, new() { Keep = true });
        for (int round = 0; round < 12; round++)
        {
            for (int change = 0; change < 5; change++)
            {
                world.Change(3);
            }

            if (round % 5 == 3)
            {
                world.Reload();
            }

            Check(world, radius);
        }
    }

    private static unsafe void HasEveryNeighbour(World world, PreparedRadius prepared)
    {
        (Graph graph, Tree tree, int[] ids) = (world.Plain(prepared.Radius), world.Oracle.Set.Tree, world.Ids);
        foreach (int id in prepared.Neighbours is null ? [] : ids)
        {
            NearList near = prepared.Neighbours!.Of(Block.NumberOf(tree.SlotOf(id)));
            int lane = 1 << Block.LaneOf(tree.SlotOf(id));
            int[] listed = [.. Enumerable.Range(0, near.Count).Where(i => (near.Lanes[i] & lane) != 0)
                .Select(i => near.Numbers[i])];
            Assert.That(
                ids.All(other => !graph.Allows(id, other) || listed.Contains(Block.NumberOf(tree.SlotOf(other)))));
        }
    }

    // A bound that is a little too high seldom changes a route, so each is held against the true distance.
    private static void Check(World world, double radius)
    {
        Assert.That(world.Oracle.GetPrepared(radius).State, Is.EqualTo(PreparedState.Current));
        if (world.Ids.Length == 0)
        {
            return;
        }

        var question = new Question(world, radius, world.AnyId(), world.AnyId());
        question.CheckRoute();
        PreparedRadius prepared = world.Oracle.Prepared.Live[0];
        HasEveryNeighbour(world, prepared);
        double[] truth = question.GraphFrom().Distances(question.From);
        int source = world.Oracle.Set.Tree.SlotOf(question.From);
        foreach (int id in world.Ids.Where(id => double.IsFinite(truth[id])))
        {
            int slot = world.Oracle.Set.Tree.SlotOf(id);
            Assert.That(prepared.Pieces[slot] == prepared.Pieces[source], $"{question}: the piece of {id}");
            double bound = prepared.Landmarks is not Landmarks table ? 0 : table.Unit * Enumerable
                .Range(0, table.Count)
                .Max(landmark => Math.Abs(table.At(slot, landmark) - table.At(source, landmark)) - (1.05 * table.Step));
            Assert.That(bound <= (truth[id] * (1 + 1e-9)) + 1e-9, $"{question}: {bound} to {id}, not {truth[id]}");
        }
    }
}
