using FastOracle.Tests.Indexing;
using FastOracle.Tests.Memory;
using FastOracle.Tests.Reference;
using FastOracle.Tests.Scenes;

namespace FastOracle.Tests.Search;

/// <summary>What listed hops and other spaces do at sizes that the mixed questions do not reach.</summary>
[Parallelizable(ParallelScope.All)]
public class ListedTests
{
    private const double Endless = double.PositiveInfinity;

    [TestCase(Shape.Uniform, 3, 6, 1)]
    [TestCase(Shape.Clustered, 2, 4, 2)]
    [TestCase(Shape.Lattice, 2, 3, 1)]
    [TestCase(Shape.Duplicated, 20, 9, 1.5)]
    [TestCase(Shape.Uniform, 20, -1, 1)]
    public void A_whole_matrix_shares_its_searches(Shape shape, int dimension, int neighbours, double power)
    {
        using var world = new World(new(shape, dimension, 330, 5));
        double radius = shape == Shape.Lattice ? Endless : world.AnyRadius(30, 31);
        world.Oracle.Prepare(radius * 1.1);
        world.Remove(world.SomeIds(9));
        var question = new Question(world, radius, 0, 0) { Neighbors = neighbours, Power = power, Threads = 2 };
        int[] ids = world.Ids;
        double[] matrix = new double[ids.Length * ids.Length];
        world.Searcher.Matrix(ids.AsLongs(), ids.AsLongs(), radius, matrix, question.Options);
        Assert.That(world.Searcher.Statistics.Passes, Is.LessThan(ids.Length * 3 / 4));
        Graph graph = question.GraphFrom();
        for (int row = 0; row < ids.Length; row += 7)
        {
            double[] truth = graph.Distances(ids[row]);
            graph.AreDistances(matrix[(row * ids.Length)..][..ids.Length], [.. ids.Select(id => truth[id])], row);
        }
    }

    [Test]
    public void A_pile_whose_hops_are_too_many_to_list_is_searched_without_a_list()
    {
        // The pile lies at 0, and a line of ever wider steps leads away from it.
        const int Pile = 20_000;
        using var it = new Subject([.. new double[Pile], 1, 3, 7, 15], 1);
        double[] distances = new double[Pile + 4];
        it.Searcher.DistancesFrom(Pile + 3, Endless, distances, new() { Neighbors = 1, Power = 2 });
        Assert.That(distances[Pile..], Is.EqualTo(new[] { 64 + 16 + 4, 64 + 16, 64, 0 }));
        Assert.That(distances[..Pile], Is.All.EqualTo(85));
        Assert.That(it.Searcher.Statistics.HopsTested, Is.LessThan((long)Pile * Pile / 8));
        Assert.That(it.Oracle.BytesInUse, Is.LessThan(200_000_000));
    }

    [Test]
    public void Neighbours_are_found_once_and_again_only_after_a_change()
    {
        using var it = new Subject(Layouts.Square(5000));
        void Route() => it.Searcher.Route(2, it.Searcher.Nearest([0.5, 0.5], 1).Ids[0], 0.002, new() { Neighbors = 8 });
        long Work()
        {
            Route();
            return it.Searcher.Statistics.HopsTested;
        }

        (long first, long second, long native) = (Work(), Work(), it.Oracle.BytesInUse);
        Assert.That((Allocations.ManagedBytes(Route), it.Oracle.BytesInUse), Is.EqualTo((0, native)));
        it.Oracle.Move(7, [2, 2]);
        long moved = Work();
        it.Oracle.Move(7, [3, 3]);
        it.Oracle.Prepare(Endless, new() { Neighbors = 8 });
        Assert.That(Math.Max(second, Work()), Is.LessThan(Math.Min(first, moved) / 100));
        it.Oracle.Remove(7);
        Assert.That(it.Oracle.GetPrepared(Endless).State, Is.EqualTo(PreparedState.Dropped));
    }

    [Test]
    public void The_widest_points_change_and_are_saved_on_a_small_stack()
    {
        static void Run()
        {
            using var world = new World(new(Shape.Clustered, Oracle.MaxWideDimension, 130, 2));
            for (int step = 0; step < 6; step++)
            {
                world.Change(12);
            }

            world.Oracle.Prepare(Endless, new() { Neighbors = 3 });
            world.Reload();
            world.CheckTree();
            new Question(world, Endless, world.AnyId(), world.AnyId()) { Neighbors = 3 }.CheckRoute();
        }

        var task = new Task(Run);
        new Thread(task.RunSynchronously, maxStackSize: 256 << 10).Start();
        Assert.That(task.Wait, Throws.Nothing);
    }

    [Test]
    public void Points_wrap_in_any_turn_and_come_out_as_they_went_in()
    {
        using var it = new Subject([0, 0.5, 1, 1009.5, 0, -1, 5, 5], 2, new() { Periods = [0, 10], Weights = [3, 2] });
        double[] point = new double[2];
        it.Oracle.GetPoint(1, point);
        Assert.That(point, Is.EqualTo(new[] { 1, 1009.5 }));
        Assert.That((it.Searcher.HopLength(0, 1), it.Searcher.HopLength(0, 2)), Is.EqualTo((Math.Sqrt(13), 3)));
        Assert.That(it.Searcher.InBox([0, 20], [1, 0.5]).ToArray(), Is.EqualTo(new[] { 0, 1 }));
        Assert.That(it.Searcher.InBox([0, 20], [1, 0.5], [0, 1, 1, 0]).ToArray(), Is.EqualTo(new[] { 0, 2 }));
        Assert.That(it.Searcher.Within([0, 0], 1000).Ids.Length, Is.EqualTo(4), "each once, however many turns fit");
        Assert.That(
            () => it.Oracle.AddObstacle(ShapeKind.Ball, [0, 0, 1]),
            Throws.TypeOf<NotSupportedException>().With.Message.Contains("periods"));
        Assert.That(
            () => it.Searcher.Distance(0, 1, 1, new() { KeepOutSpheres = [0, 0, 1] }),
                Throws.TypeOf<NotSupportedException>());
    }

    [Test]
    public void Listing_without_memory_leaks_nothing([Values(2, 18)] int dimension)
    {
        var scene = new Scene(Shape.Uniform, dimension, 300, 3);
        double[] points = [.. scene.Points.SelectMany(point => point)];
        double Ask(IAllocator? allocator)
        {
            using var it = new Subject(points, dimension, new() { Allocator = allocator, Periods = scene.Points[0] });
            double[] distances = new double[300];
            var options = new QueryOptions { Neighbors = 6, Threads = 1 };
            it.Searcher.DistancesFrom(0, 9, distances, options);
            double sum = distances.Sum() + it.Searcher.Hops(9, options).Ids.Length
                + it.Searcher.FarthestPoints(0, 4, 9, options)
                    .Distances[3] + it.Searcher.NearestMany(points, 2, options).Ids[1];
            it.Oracle.Prepare(9, new() { Neighbors = 6, Threads = 1 });
            Oracle.Load(new MemoryStream(it.Oracle.Saved()), new() { Allocator = allocator }).Dispose();
            return sum + it.Searcher.Reach([0], 9, options with { MaxHops = 3 }).Ids.Length;
        }

        double truth = Ask(null);
        Assert.That(truth, Is.LessThan(Endless));
        Assert.That(
            Allocations.FailEachAllocation(
                allocator => allocator.Fails(() => Assert.That(Ask(allocator), Is.EqualTo(truth)))),
            Is.GreaterThan(20));
    }
}
