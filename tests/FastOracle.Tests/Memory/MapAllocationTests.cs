using FastOracle.Tests.Maps;
using FastOracle.Tests.Scenes;
using static FastOracle.Tests.Memory.Allocations;

namespace FastOracle.Tests.Memory;

[Parallelizable(ParallelScope.All)]
public class MapAllocationTests
{
    private static readonly Dictionary<string, Action<Oracle>> Additions = new()
    {
        ["ball"] = oracle => oracle.AddObstacle(ShapeKind.Ball, [5, 5, 1]),
        ["box"] = oracle => oracle.AddObstacle(ShapeKind.Box, [5, 5, 6, 6]),
        ["polygon"] = oracle => oracle.AddObstacle(ShapeKind.Polygon, Layouts.Square(3000)),
        ["grid"] = oracle => oracle.AddOccupancyGrid([5, 5], 1, [2, 2], [0, 1, 1, 0]),
        ["cost grid"] = oracle => oracle.AddCostGrid([5, 5], 1, [2, 2], [1, 2, 3, 1]),
        ["zone"] = oracle => oracle.AddZone(ShapeKind.Ball, [5, 5, 3], 7),
        ["link"] = oracle => oracle.AddLink(3, 400, 9),
    };

    private static readonly Dictionary<string, Action<Oracle>> Calls = new()
    {
        ["prepare"] = oracle => oracle.Prepare(2, new() { Threads = 2 }),
        ["prepare again"] = oracle => oracle.Prepare(Level.Radius, new() { Threads = 1, MemoryBudget = 50_000 }),
        ["list"] = oracle => oracle.GetMapIds(),
        ["save"] = oracle => oracle.Save(Stream.Null),
    };

    private static IEnumerable<string> AdditionNames => Additions.Keys;

    private static IEnumerable<string> CallNames => Calls.Keys;

    /// <summary>Tables grow and trees merge only now and then, so each addition of a long run is failed.</summary>
    [TestCaseSource(nameof(AdditionNames))]
    public void An_addition_that_runs_out_of_memory_changes_nothing_and_leaks_nothing(string name)
    {
        int run = name == "polygon" ? 3 : 70;
        int failures = FailEachAllocation(allocator =>
        {
            using var oracle = new Oracle(Layouts.Lattice(Level.Side), 2, new() { Allocator = allocator });
            using var model = new Oracle(Layouts.Lattice(Level.Side), 2);
            bool failed = allocator.Fails(() =>
            {
                for (int i = 0; i < run; i++)
                {
                    Additions[name](oracle);
                    Additions[name](model);
                }
            });
            Assert.That(oracle.Saved().AsSpan().SequenceEqual(model.Saved()));
            Additions[name](oracle);
            Additions[name](model);
            Assert.That(oracle.Saved().AsSpan().SequenceEqual(model.Saved()));
            return failed;
        });
        Assert.That(failures, Is.GreaterThan(run));
    }

    [TestCaseSource(nameof(AdditionNames))]
    [TestCaseSource(nameof(CallNames))]
    public void A_call_that_runs_out_of_memory_leaves_a_prepared_level_as_it_was(string name)
    {
        Action<Oracle> call = Calls.GetValueOrDefault(name) ?? Additions[name];
        int failures = FailEachAllocation(allocator =>
        {
            using Level it = new(new() { Allocator = allocator });
            it.Oracle.Prepare(Level.Radius);
            (byte[] saved, double[] costs) = (it.Oracle.Saved(), Level.CostsToGoal(it.Searcher));
            if (!allocator.Fails(() => call(it.Oracle)))
            {
                return false;
            }

            Assert.That(it.Oracle.Saved().AsSpan().SequenceEqual(saved));
            Assert.That(Level.CostsToGoal(it.Searcher), Is.EqualTo(costs));
            call(it.Oracle);
            return true;
        });
        Assert.That(failures, Is.Positive);
    }

    [Test]
    public void A_searcher_that_ran_out_of_memory_still_answers([Values] bool isPrepared)
    {
        int failures = FailEachAllocation(allocator =>
        {
            using Level it = new(new() { Allocator = allocator });
            it.Oracle.Prepare(isPrepared ? Level.Radius : 0);
            bool failed = allocator.Fails(() => Ask(it.Searcher, new double[Level.Count], new long[Level.Count]));
            using Searcher fresh = it.Oracle.CreateSearcher();
            Assert.That(Level.CostsToGoal(it.Searcher), Is.EqualTo(Level.CostsToGoal(fresh)));
            return failed;
        });
        Assert.That(failures, Is.Positive);
    }

    [Test]
    public void Loading_a_map_without_memory_leaks_nothing()
    {
        using Level it = new();
        it.Oracle.RemoveLink(it.BrokenLift);
        it.Oracle.Prepare(Level.Radius);
        byte[] saved = it.Oracle.Saved();
        Assert.That(
            FailEachAllocation(allocator => allocator.Fails(
                () => Oracle.Load(new MemoryStream(saved), new() { Allocator = allocator }).Dispose())),
            Is.GreaterThan(it.Oracle.GetMapIds().Length));
    }

    [Test]
    public void Switching_and_removing_need_no_memory()
    {
        var allocator = new FailingAllocator(granted: 0);
        using Level it = new(new() { Allocator = allocator });
        it.Oracle.Prepare(Level.Radius);
        void Clear()
        {
            it.Oracle.SwitchObstacle(it.OpenDoor, true);
            it.Oracle.SwitchLink(it.BrokenLift, true);
            it.Oracle.RemoveObstacle(it.ShutDoor);
            it.Oracle.RemoveZone(it.Swamp);
            it.Oracle.RemoveLink(it.Lift);
        }

        Assert.That(allocator.Fails(() => Assert.That(ManagedBytes(Clear), Is.Zero)), Is.False);
    }

    [Test]
    public void Items_that_come_and_go_do_not_pile_up()
    {
        using Level it = new();
        long Churn()
        {
            for (int i = 0; i < 2000; i++)
            {
                it.Oracle.RemoveObstacle(it.Oracle.AddObstacle(ShapeKind.Ball, [i, 0, 1]));
                it.Oracle.RemoveObstacle(it.Oracle.AddOccupancyGrid([i, 0], 1, [1, 1], [1]));
                it.Oracle.RemoveLink(it.Oracle.AddLink(0, 1, i));
            }

            return it.Oracle.BytesInUse;
        }

        long bytes = Churn();
        Assert.That(Churn(), Is.EqualTo(bytes).Within(2000));
    }

    [Test]
    public void Warm_queries_on_a_map_allocate_nothing([Values] bool isPrepared)
    {
        using Level it = new();
        it.Oracle.Prepare(isPrepared ? Level.Radius : 0);
        (double[] distances, long[] stops) = (new double[Level.Count], new long[Level.Count]);
        void Play()
        {
            for (int frame = 0; frame < 2; frame++)
            {
                it.Oracle.SwitchObstacle(it.OpenDoor, frame == 0);
                Ask(it.Searcher, distances, stops);
            }
        }

        Play();
        long native = it.Oracle.BytesInUse;
        Assert.That((ManagedBytes(Play), it.Oracle.BytesInUse), Is.EqualTo((0, native)));
    }

    private static void Ask(Searcher searcher, double[] distances, long[] stops)
    {
        searcher.Route(Level.Start, Level.Goal, Level.Radius);
        searcher.Route(Place.At([0.5, 0.5]), Place.At([19.5, 19.5]), Level.Radius, new()
        {
            Via = [Level.Goal],
            KeepOutSpheres = [3, 3, 0.5],
            Clearance = 0.1,
            IgnoreLayers = 2,
            LayerWeights = [1, 1, 3],
            Power = 1.5,
            Budget = 3,
        });
        searcher.Resume(0);
        searcher.DistancesFrom(Level.Start, Level.Radius, distances, default, stops);
        searcher.DistancesTo([Level.Goal, 0], Level.Radius, distances, default, stops);
        searcher.Matrix([0, 1, 2, 3, 4, 5], [Level.Goal], Level.Radius, distances, new() { Threads = 1 });
        searcher.RouteNearest([0, 1], [Level.Goal], Level.Radius);
        searcher.ConnectingRadius(Level.Start, Level.Goal);
    }
}
