using FastOracle.Memory;
using FastOracle.Tests.Scenes;
using static FastOracle.Tests.Memory.Allocations;

namespace FastOracle.Tests.Memory;

[Parallelizable(ParallelScope.All)]
public class AllocationTests
{
    private const int Count = 600;
    private const double Radius = 0.09;

    private static readonly double[] Distances = new double[Count];
    private static readonly long[] Labels = new long[Count];

    private static readonly Dictionary<string, Action<Oracle>> Changes = new()
    {
        ["insert"] = oracle => oracle.Insert(Layouts.Square(60, 2), new long[60]),
        ["insert many"] = oracle => oracle.Insert(Layouts.Square(500, 2), new long[500]),
        ["move"] = oracle => oracle.Move([1, 2, 3], [5, 5, 6, 6, 7, 7]),
        ["move many"] = oracle =>
            oracle.Move([.. Enumerable.Range(0, 300).Select(i => (long)i)], Layouts.Square(300, 2)),
        ["costs"] = oracle => oracle.SetCosts([1, 300, 599], [1, 2, 3]),
        ["prepare"] = oracle => oracle.Prepare(2 * Radius, new() { Threads = 2 }),
        ["save"] = oracle => oracle.Save(Stream.Null),
        ["ask"] = oracle =>
        {
            using Searcher searcher = oracle.CreateSearcher();
            AskEverything(searcher, new double[Count], new long[Count]);
        },
    };

    private static IEnumerable<string> Names => Changes.Keys;

    [Test]
    public void Warm_queries_allocate_nothing([Values] bool isPrepared)
    {
        using var it = new Subject(Layouts.Square(Count));
        it.Oracle.Prepare(isPrepared ? Radius : 0);
        void Ask()
        {
            AskEverything(it.Searcher, Distances, Labels);
            it.Oracle.GetPrepared(Radius);
        }

        Ask();
        long native = it.Oracle.BytesInUse;
        Assert.That((ManagedBytes(Ask), it.Oracle.BytesInUse), Is.EqualTo((0, native)));
    }

    [Test]
    public unsafe void An_arena_never_grows_for_work_that_it_has_done_before()
    {
        var random = new Random(1);
        using var arena = new Arena(new NativeHeap());
        int[][] jobs = [.. Enumerable.Range(0, 30).Select(_ => random.GetItems([100, 5000, 20_000, 70_000], 12))];
        long Run(int[] job)
        {
            arena.Reset();
            long[] starts = [.. job.Select(bytes => (long)arena.Allocate(bytes))];
            (long Start, int Bytes)[] parts = [.. starts.Zip(job).Order()];
            Assert.That(parts.Zip(parts[1..], (part, next) => next.Start - part.Start - part.Bytes), Has.None.Negative);
            return arena.Held;
        }

        long held = jobs.Max(Run);
        random.Shuffle(jobs);
        Assert.That(jobs.Select(Run).ToArray(), Is.All.EqualTo(held));
    }

    [Test]
    public void Changes_allocate_no_managed_memory()
    {
        using var it = new Subject(Layouts.Square(Count));
        var random = new Random(1);
        void Churn()
        {
            for (int i = 0; i < 3000; i++)
            {
                it.Oracle.Move(i % Count, [random.NextDouble(), random.NextDouble()]);
                it.Oracle.SetCosts([it.Oracle.Insert([random.NextDouble(), i])], [1]);
                it.Oracle.Remove(i % 2 == 0 ? [] : [it.Oracle.Count - 1]);
            }
        }

        Churn();
        it.Oracle.Prepare(Radius);
        Assert.That(ManagedBytes(Churn), Is.Zero);
    }

    [TestCaseSource(nameof(Names))]
    public void A_call_that_runs_out_of_memory_changes_nothing_and_leaks_nothing(string name)
    {
        int failures = FailEachAllocation(allocator =>
        {
            using var oracle = new Oracle(Layouts.Square(Count), 2, new() { Allocator = allocator });
            oracle.Prepare(Radius, new() { MemoryBudget = 10_000 });
            byte[] before = oracle.Saved();
            if (!allocator.Fails(() => Changes[name](oracle)))
            {
                return false;
            }

            Assert.That(oracle.Saved().AsSpan().SequenceEqual(before));
            Changes[name](oracle);
            return true;
        });
        Assert.That(failures, Is.Positive);
    }

    [Test]
    public void Building_and_loading_without_memory_leak_nothing([Values(2, 5)] int dimension)
    {
        double[] points = Layouts.Square(Count);
        OracleOptions options = new() { SphereRadius = dimension == 2 ? 1 : 0 };
        using var model = new Oracle(points, dimension, options);
        model.Remove(3);
        model.SetRanges([1], [2]);
        model.Prepare(0.3);
        byte[] saved = model.Saved();
        Assert.That(
            FailEachAllocation(allocator => allocator.Fails(() =>
            {
                new Oracle(points, dimension, options with { Allocator = allocator }).Dispose();
                Oracle.Load(new MemoryStream(saved), new() { Allocator = allocator }).Dispose();
            })),
            Is.GreaterThan(10));
    }

    [Test]
    public void The_memory_limit_is_kept()
    {
        using var oracle = new Oracle(Layouts.Square(Count), 2, new() { MemoryLimit = 400_000 });
        Assert.That(
            () => oracle.Insert(new double[200_000], new long[100_000]),
            Throws.InstanceOf<OutOfMemoryException>().With.Message.Contains("limit of 400000"));
        Assert.That((oracle.Count, oracle.Insert([0, 0])), Is.EqualTo((Count, Count)));
    }

    private static void AskEverything(Searcher searcher, double[] distances, long[] labels)
    {
        for (Method method = Method.Auto; method <= Method.Dijkstra; method++)
        {
            searcher.Route(0, 1, Radius, new() { Method = method });
        }

        searcher.Route(Place.At([0.1, 0.2]), 1, Radius, new()
        {
            Via = [5],
            Avoid = [6],
            FewestHops = true,
            KeepOutSpheres = [0.5, 0.5, 0.1],
            KeepOutBoxes = [0.2, 0.2, 0.3, 0.3],
            Clearance = 0.01,
            AllowHop = static (from, to, _, _) => (from + to) % 7 > 0,
            Partial = true,
            Budget = 3,
        });
        searcher.Resume(0);
        searcher.DistancesFrom(0, Radius, distances, default, labels);
        searcher.Distances([0, 1, 0, 2, 3, 4], Radius, distances, new() { Threads = 1 });
        searcher.Matrix([0, 1], [2, 3, 4], Radius, distances, new() { Threads = 1 }, labels);
        searcher.Reach([0], Radius);
        searcher.RouteNearest([0, 1], [2, 3], Radius);
        searcher.Route(0, 1, Radius, new() { Tank = 0.2, Refill = [2, 3, 4, 5, 6, 7, 8, 9] });
        searcher.LeastTank(0, 1, Radius, new() { Refill = [2, 3] });
        searcher.Alternatives(0, 1, Radius, 3);
        searcher.DisjointRoutes(0, 1, Radius, 3);
        searcher.SpanningRadius(0.5);
        searcher.ConnectingRadius(0, 1);
        searcher.Pieces(Radius, labels);
        searcher.Nearest([0.5, 0.5], 30);
        searcher.InBox([0.5, 0.5], [0.1, 0.1]);
    }
}
