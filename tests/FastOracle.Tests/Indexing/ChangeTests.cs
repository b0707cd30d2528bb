using System.Runtime.InteropServices;
using FastOracle.Tests.Reference;
using FastOracle.Tests.Scenes;

namespace FastOracle.Tests.Indexing;

/// <summary>Long mixes of changes and queries against a plain model.</summary>
[Parallelizable(ParallelScope.All)]
public class ChangeTests
{
    public enum Arrival
    {
        Sorted,
        Piled,
        EverFarther,
    }

    /// <summary>A block holds 16 points, a node 128 and its parent 1024.</summary>
    [Test]
    public void From_each_size_down_to_no_points_and_back(
        [Values(0, 1, 15, 16, 17, 127, 128, 129, 1023, 1024, 1025)] int count,
        [Values(IndexKind.Tree, IndexKind.Grid)] IndexKind index)
    {
        var random = new Random(count + (int)index);
        for (int round = 0; round < Effort.Of(count < 1000 ? 2 : 1); round++)
        {
            Scene any = Scene.Any(random, 40);
            Scene scene = index == IndexKind.Grid || count > 1000
                ? new(any.Shape, random.Next(2, 5), count, any.Seed)
                : new(any.Shape, any.Dimension, count, any.Seed, any.OnSphere);
            using var world = new World(scene, index, 128 << random.Next(3));
            Repeat(world, 150, () => world.Change(random.Next(30) == 0 ? 200 : 1));
            if (random.Next(2) == 0)
            {
                world.Oracle.Prepare(world.AnyRadius());
            }

            // From one side, which empties whole nodes while their neighbours are full; or from anywhere.
            int[] order =
                random.Next(2) == 0 ? world.SomeIds(9999) : [.. world.Ids.OrderBy(id => world.Points[id]![0])];
            int next = 0;
            Repeat(world, order.Length, () => world.Remove(order[next++]));
            Assert.That(world.Oracle.Set.Tree.Height, Is.EqualTo(1));
            Repeat(world, 40, () => world.Insert(world.AnyPlace()));
        }
    }

    [Test]
    public void The_tree_stays_sound_and_shallow_however_points_arrive(
        [Values] Arrival arrival, [Values(IndexKind.Tree, IndexKind.Grid)] IndexKind index, [Values(1, 50)] int atOnce)
    {
        const int Count = 1500;
        using var world = new World(new(Shape.Uniform, 2, 20, 1), index);
        int next = 0;
        double[] Next(int _) => arrival switch
        {
            Arrival.Sorted => [next / 40, next++ % 40],
            Arrival.Piled => [0.5, next++ / 700],
            _ => [Math.Pow(-1.1, next), Math.Pow(1.05, next++)],
        };
        Repeat(world, Count / atOnce, () => world.Insert([.. Enumerable.Range(0, atOnce).Select(Next)]), queries: 2);
        Repeat(world, Count / atOnce, () => world.Move(world.SomeIds(atOnce), Next), queries: 2);
        Assert.That(world.Oracle.Set.Tree.Height, Is.LessThanOrEqualTo(4));
        Assert.That(world.Oracle.Set.Tree.Blocks.Count, Is.LessThan(Count / 8));
    }

    [Test]
    public void An_index_that_loses_most_of_its_points_shrinks([Values] bool hasMemoryToSpare)
    {
        const int Count = 20_000;
        double[] points = Layouts.Square(Count);
        var allocator = new StingyAllocator();
        using var it = new Subject(points, options: new() { Allocator = allocator });
        long[] gone = [.. Enumerable.Range(0, Count).Where(id => id % 20 > 0).Select(id => (long)id)];
        long full = it.Oracle.BytesInUse;

        // A removal needs no memory. It only asks for a smaller slab to move to.
        allocator.Largest = hasMemoryToSpare ? nuint.MaxValue : 0;
        Array.ForEach(gone, it.Oracle.Remove);
        allocator.Largest = nuint.MaxValue;
        Assert.That(it.Oracle.BytesInUse, hasMemoryToSpare ? Is.LessThan(0.7 * full) : Is.GreaterThan(0.9 * full));
        double[]?[] left = [.. points.Chunk(2).Select((point, id) => id % 20 == 0 ? point : null)];
        var graph = new Graph(left, Layouts.Radius(Count / 20, 12));
        double[] distances = new double[Count];
        it.Searcher.DistancesFrom(0, graph.Radius, distances);
        graph.AreDistances(distances, graph.Distances(0), "what is left");
    }

    [Test]
    public void Memory_follows_the_live_points()
    {
        using var it = new Subject(Layouts.Square(50_000));
        var random = new Random(1);
        long full = it.Oracle.BytesInUse;
        for (int step = 0; step < 100_000; step++)
        {
            it.Oracle.Remove(step % 50_000);
            it.Oracle.Insert([random.NextDouble() + (step / 20_000), random.NextDouble()]);
        }

        Assert.That(it.Oracle.IdBound, Is.EqualTo(50_000));
        Assert.That(it.Oracle.BytesInUse, Is.LessThan(2 * full));
    }

    [Test]
    public void Holes_keep_the_other_ids_and_are_filled_first([Values(0, 1)] double sphereRadius)
    {
        const double NaN = double.NaN;
        using var it = new Subject(
            [NaN, 0, 1, 0, 0, NaN, 2, 0, NaN, NaN], 2, new() { AllowHoles = true, SphereRadius = sphereRadius });
        Assert.That((it.Oracle.Count, it.Oracle.IdBound, it.Oracle.Contains(2)), Is.EqualTo((2, 5, false)));
        Assert.That(it.Searcher.Route(1, 3, 1).Stops(), Is.EqualTo(new[] { 1, 3 }));
        long[] ids = new long[4];
        it.Oracle.Insert(new double[8], ids);
        Assert.That(ids, Is.EqualTo(new long[] { 0, 2, 4, 5 }));
    }

    [Test]
    public void Floats_and_padded_rows_are_read_as_they_lie()
    {
        using var oracle = new Oracle([0.1f, 2, float.NaN, 3, 4], 2, new() { StrideBytes = 12 });
        double[] points = new double[4];
        oracle.GetPoint(0, points);
        oracle.GetPoint(1, points.AsSpan(2));
        Assert.That(points, Is.EqualTo(new double[] { 0.1f, 2, 3, 4 }));
    }

    [Test]
    public void The_last_of_two_moves_holds_and_a_new_point_inherits_nothing([Values(2, 200)] int moves)
    {
        using var world = new World(new(Shape.Uniform, 2, 100, 1));
        world.SetCosts(world.Ids, () => 1);
        world.SetRanges(world.Ids, () => 2);
        world.SetCategories(world.Ids, () => 1);
        world.Move([.. Enumerable.Repeat(7, moves)], _ => world.AnyPlace());
        world.Remove(world.SomeIds(80));
        world.Insert([.. Enumerable.Range(0, 80).Select(_ => world.AnyPlace())]);
        world.CheckTree();
        new Question(world, 0.2, 7, 0).CheckDistancesFrom();
        new Question(world, 0.2, 7, 0) { AvoidCategories = 1 }.CheckDistancesFrom();
    }

    /// <summary>The points slide between two scenes in single calls, and a reader must see one of them whole.</summary>
    [Test]
    public void Threads_query_while_others_change([Values(IndexKind.Tree, IndexKind.Grid)] IndexKind index)
    {
        const double Radius = 0.12;
        Scene scene = new(Shape.Uniform, 2, 500, 1);
        double[][][] places = [scene.Points[..40], new Scene(Shape.Uniform, 2, 40, 2).Points];
        double[][] truths =
            [.. places.Select(moved => new Graph([.. moved, .. scene.Points[40..]], Radius).Distances(99))];
        using Oracle oracle = scene.Build(index: index);
        (long[] movers, int[] seen, int writers) = ([.. Enumerable.Range(0, 40).Select(id => (long)id)], new int[2], 2);
        void Write(Action<int> change)
        {
            try
            {
                for (int step = 0; step < 20 || (Math.Min(seen[0], seen[1]) < 10 && step < 100_000); step++)
                {
                    change(step);
                }
            }
            finally
            {
                Interlocked.Decrement(ref writers);
            }
        }

        void Read()
        {
            using Searcher searcher = oracle.CreateSearcher();
            double[] got = new double[600];
            for (int to = 0; Volatile.Read(ref writers) > 0; to = (to + 1) % 500)
            {
                searcher.DistancesFrom(99, Radius, got);
                int which =
                    Array.FindIndex(truths, truth => truth.Zip(got).All(two => Graph.Agree(two.Second, two.First)));
                double distance = searcher.Distance(99, to, Radius);
                Assert.That(which >= 0 && truths.Any(truth => Graph.Agree(distance, truth[to])));
                Interlocked.Increment(ref seen[which]);
            }
        }

        void Visit(int step)
        {
            long[] ids = new long[30];
            oracle.Insert([.. Layouts.Square(30, step).Select(x => x + 2)], ids);
            oracle.Prepare(Radius, new() { MemoryBudget = 8000 });
            oracle.Remove(ids);
        }

        void Slide(int step) => oracle.Move(movers, [.. places[step % 2].SelectMany(point => point)]);
        Action[] roles = [Read, Read, () => Write(Visit), () => Write(Slide)];
        Task.WaitAll(roles.Select(role => Task.Factory.StartNew(role, TaskCreationOptions.LongRunning)));
        Assert.That(seen, Is.All.Positive);
    }

    // Checks the tree after each change while it is small and now and then otherwise, and a few queries on the way.
    private static void Repeat(World world, int times, Action change, int queries = 5)
    {
        for (int step = 1; step <= times; step++)
        {
            change();
            if (world.Oracle.Count < 200 || step % 16 == 0 || step == times)
            {
                world.CheckTree();
            }

            if (world.Oracle.Count > 0 && step * queries % times < queries)
            {
                Ask(world);
            }
        }
    }

    private static void Ask(World world)
    {
        bool suitsPaper = world.Scene is { OnSphere: false, Dimension: >= 2 and <= 4 };
        (double radius, int from) = (world.AnyRadius(), world.AnyId());
        Graph graph = world.Plain(radius);
        double[] truth = graph.Distances(from);
        double[] distances = new double[truth.Length];
        foreach (Method method in Enum.GetValues<Method>().Where(method => suitsPaper || method <= Method.Dijkstra))
        {
            int to = world.AnyId();
            QueryOptions options = new() { Method = method };
            graph.IsBest(world.Searcher.Route(from, to, radius, options), from, to, truth[to], (world.Scene, method));
            world.Searcher.DistancesFrom(from, radius, distances, options);
            graph.AreDistances(distances, truth, (world.Scene, method));
        }
    }

    private sealed unsafe class StingyAllocator : IAllocator
    {
        public nuint Largest { get; set; } = nuint.MaxValue;

        public nint Allocate(nuint bytes, nuint alignment) =>
            bytes > Largest ? 0 : (nint)NativeMemory.AlignedAlloc(bytes, alignment);

        public void Deallocate(nint memory, nuint bytes) => NativeMemory.AlignedFree((void*)memory);
    }
}
