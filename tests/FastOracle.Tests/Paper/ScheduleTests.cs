using FastOracle.Paper;
using FastOracle.Tests.Reference;
using FastOracle.Tests.Scenes;

namespace FastOracle.Tests.Paper;

/// <summary>The paper's boxes, against its formulas written out as they are printed.</summary>
[Parallelizable(ParallelScope.All)]
public class ScheduleTests
{
    [TestCase(2, 13.33)]
    [TestCase(3, 12.33)]
    [TestCase(4, 12.02)]
    public void The_constant_is_the_least_that_the_proof_allows(int dimension, double constant) =>
        Assert.That(Schedule.PrintedConstant(dimension), Is.EqualTo(constant).Within(0.005));

    [TestCase(2, 0.05, 0.004)]
    [TestCase(3, 0.15, 3e-5)]
    [TestCase(4, 0.27, 3e-7)]
    public void It_stops_at_the_first_box_that_holds_the_route(int dimension, double radius, double constant)
    {
        int[] passes = Check(new(Shape.Uniform, dimension, 3000, 1), radius, constant);
        Assert.That(passes, Has.Some.EqualTo(1).And.Some.GreaterThan(2));
    }

    [Test]
    public void The_printed_constant_reaches_a_box_among_dense_points_alone()
    {
        var scene = new Scene(Shape.Uniform, 2, 3000, 2);
        Assert.That(Bounds(scene, 0.35, 0.8, 13.326), Is.Not.Empty);
        Assert.That(Check(scene, 0.35, 0), Is.All.EqualTo(1));
        Assert.That(Bounds(scene, 0.2, 0.8, 13.326), Is.Empty);
        Assert.That(Check(scene, 0.2, 0), Is.All.EqualTo(1));
    }

    [Test]
    public void Without_a_route_it_tries_every_box_and_then_the_whole_graph()
    {
        var scene = new Scene(Shape.Uniform, 2, 2000, 3);
        Array.ForEach(scene.Points, point => point[0] += point[0] > 0.5 ? 0.2 : 0);
        Assert.That(Check(scene, 0.1, 0.2), Has.Some.GreaterThan(3));
    }

    [Test]
    public void Wang_and_Xue_search_a_corridor_of_few_points([Range(2, 3)] int dimension)
    {
        var scene = new Scene(Shape.Uniform, dimension, 20_000, 4);
        using Oracle oracle = scene.Build();
        using Searcher searcher = oracle.CreateSearcher();
        double radius = 0.05 * dimension;
        int to = Enumerable.Range(1, 100).First(id => searcher.HopLength(0, id) > 0.5);
        double distance = searcher.Distance(0, to, radius, new() { Method = Method.Dijkstra });
        Assert.That(Graph.Agree(searcher.Distance(0, to, radius, new() { Method = Method.WangXue }), distance));
        Assert.That(searcher.Statistics.Method, Is.EqualTo(Method.WangXue));
        Assert.That(searcher.Statistics.PointsReported, Is.InRange(5, scene.Count / 10));
    }

    // Checks routes and their numbers of passes, and returns those.
    private static int[] Check(Scene scene, double radius, double constant)
    {
        using Oracle oracle = scene.Build();
        using Searcher searcher = oracle.CreateSearcher();
        var graph = new Graph(scene.Points, radius);
        double[] truth = graph.Distances(0);
        List<int> passes = [];
        foreach (int to in Enumerable.Range(1, 60).Where(id => graph.Length(0, id) > radius))
        {
            double[] bounds = Bounds(scene, radius, graph.Length(0, to), constant > 0 ? constant : 13.326);
            Route route = searcher.Route(0, to, radius, new() { Method = Method.Paper, PaperConstant = constant });
            graph.IsBest(route, 0, to, truth[to], scene);
            Assert.That(searcher.Statistics.Method, Is.EqualTo(Method.Paper));
            Assert.That(searcher.Statistics.Passes, Is.EqualTo(1 + bounds.Count(bound => bound < truth[to])));
            passes.Add(searcher.Statistics.Passes);
        }

        return [.. passes];
    }

    private static double[] Bounds(Scene scene, double radius, double straight, double c)
    {
        (int d, int n) = (scene.Dimension, scene.Count);
        double side = Enumerable.Range(0, d)
            .Max(axis => scene.Points.Max(p => p[axis]) - scene.Points.Min(p => p[axis]));
        (double r, double w) = (radius / side, straight / side);
        double l = Enumerable.Range(1, 1000).Select(k => w / ((4 * k) + 1)).First(length => length <= r / 4);
        double imax = Math.Floor(1 / c * Math.Pow(Math.Sqrt(7.0 / (d - 1)) * r / 8, d - 1) * n * l);
        double W(int i) =>
            w * Math.Sqrt(1 + (1600 * (d - 1) * Math.Pow(c * i / (n * l * Math.Pow(r, d - 1)), 2.0 / (d - 1))));
        return [.. Enumerable.Range(1, (int)Math.Min(imax, 1000)).Select(i => side * W(i))];
    }
}
