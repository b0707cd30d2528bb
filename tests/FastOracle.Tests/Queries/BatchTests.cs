using System.Runtime.InteropServices;
using FastOracle.Tests.Reference;
using FastOracle.Tests.Scenes;

namespace FastOracle.Tests.Queries;

[Parallelizable(ParallelScope.All)]
public class BatchTests
{
    [Test]
    public void Results_are_the_same_on_any_number_of_threads(
        [Values(Shape.Lattice, Shape.Walled)] Shape shape,
        [Values(Twist.Prepared, Twist.Tolerance, Twist.FewestHops, Twist.Boxes, Twist.AvoidedIds)] Twist twist)
    {
        using var world = new World(new(shape, 2, 2500, (int)twist));
        Question question = Question.Draw(world, world.AnyRadius(12, 20), twist);
        (long[] sources, long[] targets) = (world.SomeIds(14).AsLongs(), world.SomeIds(25).AsLongs());
        long[] pairs = world.Random.GetItems(world.SomeIds(90), 300).AsLongs();
        (double[] Matrix, long[] Before, double[] Pairs, long Work) On(int threads)
        {
            (double[] matrix, long[] before, double[] distances) =
                (new double[14 * 25], new long[14 * 25], new double[150]);
            QueryOptions options = (question with { Threads = threads }).Options;
            world.Searcher.Matrix(sources, targets, question.Radius, matrix, options, before);
            world.Searcher.Distances(pairs, question.Radius, distances, options);
            return (matrix, before, distances, world.Searcher.Statistics.HopsTested);
        }

        var alone = On(1);
        Assert.That(On(2), Is.EqualTo(alone));
        Assert.That(On(7), Is.EqualTo(alone));
        double[] truth = question.GraphFrom((int)sources[^1]).Distances((int)sources[^1]);
        Assert.That(
            targets.Where((target, i) => !question.Suffices(alone.Matrix[(13 * 25) + i], truth[target])), Is.Empty);
    }

    /// <summary>Near pairs and far ones take different methods, and any thread may get the last pair.</summary>
    [Test]
    public void Statistics_are_the_same_on_any_number_of_threads()
    {
        using var world = new World(new(Shape.Uniform, 3, 600, 24));
        double radius = world.AnyRadius(14, 15);
        HashSet<Method> methods = [];
        for (int round = 0; round < 40; round++)
        {
            long[] pairs = world.SomeIds(600).AsLongs();
            QueryStatistics On(int threads)
            {
                world.Searcher.Distances(pairs, radius, new double[pairs.Length / 2], new() { Threads = threads });
                return world.Searcher.Statistics;
            }

            QueryStatistics alone = On(1);
            Assert.That(new[] { On(2), On(7) }, Is.All.EqualTo(alone));
            methods.Add(alone.Method);
        }

        Assert.That(methods, Has.Count.GreaterThan(1));
    }

    /// <summary>In a matrix over much of the points, neighbouring sources share a search.</summary>
    [Test]
    public void A_full_matrix_is_right_at_every_width([Values] Shape shape, [Values(2, 3, 6)] int dimension)
    {
        const int Count = 300;
        bool onSphere = dimension == 6 && Scene.SphereShapes.Contains(shape) && shape != Shape.Uniform;
        var scene = new Scene(shape, onSphere ? 2 : dimension, Count, dimension, onSphere);
        double[]? first = null;
        foreach ((int bits, int threads) in new[] { (128, 1), (256, 3), (512, 1) })
        {
            using var world = new World(scene, vectorBits: bits);
            world.Remove(world.SomeIds(10));
            (int[] sources, int[] targets) = (world.SomeIds(270), world.SomeIds(Count));
            Graph graph = world.Plain(world.AnyRadius(8, 30));
            double[] matrix = new double[sources.Length * targets.Length];
            world.Searcher.Matrix(
                sources.AsLongs(), targets.AsLongs(), graph.Radius, matrix, new() { Threads = threads });
            Assert.That(matrix, Is.EqualTo(first ??= matrix));
            for (int row = bits / 128; row < sources.Length; row += 5)
            {
                double[] truth = graph.Distances(sources[row]);
                graph.AreDistances(
                    [.. matrix.AsSpan(row * targets.Length, targets.Length)],
                    [.. targets.Select(target => truth[target])],
                    scene);
            }

            Assert.That(shape != Shape.Uniform || world.Searcher.Statistics.Passes < sources.Length / 2, "it shared");
        }
    }

    [Test]
    public void A_long_batch_is_shared_but_a_veto_stays_on_the_calling_thread()
    {
        var allocator = new WatchfulAllocator();
        using var it = new Subject(Layouts.Square(4000), options: new() { Allocator = allocator });
        long[] pairs = [.. Enumerable.Range(0, 4000).Select(id => (long)id)];
        HashSet<int> threads = [];
        bool Note(long from, long to, ReadOnlySpan<double> a, ReadOnlySpan<double> b) =>
            threads.Add(Environment.CurrentManagedThreadId) || true;
        it.Searcher.Distances(pairs.AsSpan(..400), 0.035, new double[200], new() { AllowHop = Note, Threads = 4 });
        Assert.That(threads, Is.EquivalentTo(new[] { Environment.CurrentManagedThreadId }));
        Assert.That(allocator.ServedAnotherThread.IsSet, Is.False);

        // The calling thread waits at its first report, so a helper gets its turn however busy the machine is.
        QueryOptions shared = new() { Threads = 4, Progress = _ => allocator.ServedAnotherThread.Wait(60_000) };
        it.Searcher.Distances(pairs, 0.035, new double[2000], shared);
        Assert.That(allocator.ServedAnotherThread.IsSet);
    }

    [Test]
    public void Pairs_that_share_an_end_share_a_search([Values] bool atTheStart)
    {
        const int Count = 5000;
        using var it = new Subject(Layouts.Square(Count));
        long[] pairs = [.. Enumerable.Range(1, 1000).SelectMany(id => atTheStart ? new long[] { 0, id } : [id, 0])];
        it.Searcher.Distances(pairs, Layouts.Radius(Count, 12), new double[1000]);
        Assert.That(it.Searcher.Statistics.PointsScanned, Is.LessThan(4 * Count));
    }

    [Test]
    public void Batches_may_be_empty()
    {
        using var it = new Subject(Layouts.Line(3));
        it.Searcher.Distances([], 1, []);
        it.Searcher.Matrix([0], [], 1, []);
        it.Searcher.Matrix([], [0], 1, []);
        Assert.That(it.Searcher.Reach([], 1).Ids.Length, Is.Zero);
        Assert.That(it.Searcher.RouteNearest([0], [], 1).Status, Is.EqualTo(RouteStatus.Unreachable));
        Assert.That(it.Searcher.RouteNearest([], [0], 1).Status, Is.EqualTo(RouteStatus.Unreachable));
    }

    /// <summary>A helper thread's first search takes memory, which shows that it had a share.</summary>
    private sealed unsafe class WatchfulAllocator : IAllocator
    {
        private readonly int _owner = Environment.CurrentManagedThreadId;

        public ManualResetEventSlim ServedAnotherThread { get; } = new();

        public nint Allocate(nuint bytes, nuint alignment)
        {
            if (Environment.CurrentManagedThreadId != _owner)
            {
                ServedAnotherThread.Set();
            }

            return (nint)NativeMemory.AlignedAlloc(bytes, alignment);
        }

        public void Deallocate(nint memory, nuint bytes) => NativeMemory.AlignedFree((void*)memory);
    }
}
