using CsCheck;
using FastOracle.Tests.Memory;
using FastOracle.Tests.Paper;
using FastOracle.Tests.Reference;
using FastOracle.Tests.Scenes;

namespace FastOracle.Tests.Search;

/// <summary>Distances from one source where points have very many neighbours.</summary>
[Parallelizable(ParallelScope.All)]
public class ShellTests
{
    // Sparse points have large excesses, which try the stop outside a shell and the stragglers hardest.
    [Test]
    public void Shells_are_exact_at_any_density(
        [Values(Shape.Uniform, Shape.Walled, Shape.Clustered, Shape.Lattice, Shape.Duplicated, Shape.Huge)] Shape shape)
    {
        int finished = 0;
        foreach (Scene scene in Scene.Sample(shape, Gen.Int[2, 4], 150, 250))
        {
            var random = new Random(scene.Seed);
            using Oracle oracle = scene.Build();
            using Searcher searcher = oracle.CreateSearcher();
            (int from, double radius) = (random.Next(scene.Count), scene.Radius(searcher, random));
            if (radius > 0 && RunShells(oracle, from, radius) is double[] distances)
            {
                var graph = new Graph(scene.Points, radius);
                graph.AreDistances(distances, graph.Distances(from), scene);
                finished++;
            }
        }

        Assert.That(finished, Is.GreaterThan(50));
    }

    [Test]
    public void A_route_may_leave_its_shell_and_come_back()
    {
        // The last point is just out of reach of the second, and nearer the source than the third.
        double[][] points = [[0, 0], [0.56, 0], [1.42, 0.5], [1.35, 0.64]];
        using var oracle = new Oracle([.. points.SelectMany(point => point)], 2);
        var graph = new Graph(points, 1);
        graph.AreDistances(RunShells(oracle, 0, 1)!, graph.Distances(0), "four points");
    }

    [Test]
    public void Dense_points_are_exact_with_every_method([Values] Shape shape, [Range(2, 3)] int dimension)
    {
        var scene = new Scene(shape, dimension, 2000, dimension);
        using Oracle narrow = scene.Build(128), middle = scene.Build(256), wide = scene.Build(512);
        using Searcher a = narrow.CreateSearcher(), b = middle.CreateSearcher(), c = wide.CreateSearcher();
        double radius = Enumerable.Range(0, scene.Count).Select(to => a.HopLength(0, to)).Order().ElementAt(900);
        var graph = new Graph(scene.Points, radius);
        double[] truth = graph.Distances(0);
        graph.HasTree([a, b, c], 0, new() { Method = Method.WangXue }, truth, $"{scene}");
        graph.HasTree([a, b, c], 0, default, truth, $"{scene}");
        Assert.That(shape != Shape.Uniform || a.Statistics.Method == Method.Corridor, "the shells were not used");
        double limit = (1.23456 * radius) + 1e-130;
        double[] within = [.. truth.Select(distance => distance <= limit ? distance : double.PositiveInfinity)];
        graph.HasTree([a, b, c], 0, new() { Limit = limit }, within, $"{scene}, with a limit");
    }

    [Test]
    public void The_work_hardly_grows_with_the_edges([Values(Method.Auto, Method.WangXue)] Method method)
    {
        using Oracle oracle = new Scene(Shape.Uniform, 2, 60_000, 1).Build();
        using Searcher searcher = oracle.CreateSearcher();
        long Work(double neighbours)
        {
            double radius = Math.Sqrt(neighbours / Math.PI / oracle.Count);
            searcher.DistancesFrom(0, radius, new double[oracle.Count], new() { Method = method });
            return searcher.Statistics.HopsTested;
        }

        Assert.That(Work(5000), Is.LessThan(3 * Work(100)));
    }

    [Test]
    public void A_wall_sends_the_default_back_to_the_search_over_blocks()
    {
        var scene = new Scene(Shape.Walled, 2, 20_000, 1);
        using Oracle oracle = scene.Build();
        using Searcher searcher = oracle.CreateSearcher();
        int from = Array.FindIndex(scene.Points, point => point[0] < 0.3 && point[1] < 0.2);
        (double[] got, double[] truth) = (new double[scene.Count], new double[scene.Count]);
        searcher.DistancesFrom(from, 0.15, truth, new() { Method = Method.Dijkstra });
        long work = searcher.Statistics.HopsTested;
        searcher.DistancesFrom(from, 0.15, got);
        new Graph(scene.Points, 0.15).AreDistances(got, truth, scene);
        Assert.That(searcher.Statistics.Passes, Is.EqualTo(2));
        Assert.That(searcher.Statistics.HopsTested, Is.LessThan(1.5 * work));
    }

    [Test]
    public void Warm_calls_allocate_nothing_and_can_be_cancelled(
        [Values(Method.Auto, Method.WangXue, Method.Paper)] Method method, [Range(2, 3)] int dimension)
    {
        using Oracle oracle = new Scene(Shape.Uniform, dimension, 5000, 1).Build(index: IndexKind.Grid);
        using Searcher searcher = oracle.CreateSearcher();
        double[] distances = new double[oracle.Count];
        void Run()
        {
            searcher.DistancesFrom(0, 0.13 * dimension, distances, new() { Method = method });
            for (int to = 1; to < 6; to++)
            {
                searcher.Route(0, to, 0.07 * dimension, new() { Method = method, PaperConstant = 0.001 });
            }
        }

        Run();
        long native = oracle.BytesInUse;
        Assert.That((Allocations.ManagedBytes(Run), oracle.BytesInUse), Is.EqualTo((0L, native)));
        using Oracle large = new Scene(Shape.Uniform, dimension, 40_000, 1).Build();
        using Searcher cancelled = large.CreateSearcher();
        Assert.Throws<OperationCanceledException>(() => cancelled.DistancesFrom(
            0, 0.1 * dimension, new double[large.Count], options: new() { Method = method, Progress = _ => false }));
        Assert.That(cancelled.Statistics.PointsScanned, Is.LessThan(large.Count));
    }

    private static double[]? RunShells(Oracle oracle, int from, double radius)
    {
        using Searcher searcher = oracle.CreateSearcher();
        double[] distances = new double[oracle.IdBound];
        searcher.DistancesFrom(from, radius, distances, new() { Forced = Searches.Shells });
        return searcher.Statistics.Searches == Searches.Shells ? distances : null;
    }
}
