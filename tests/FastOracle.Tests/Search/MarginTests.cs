using FastOracle.Tests.Reference;
using FastOracle.Tests.Scenes;

namespace FastOracle.Tests.Search;

/// <summary>
/// Inputs on which a margin that is too thin gives a wrong answer: very many routes that differ by less than single
/// precision shows, and radii that only just allow, or only just refuse, a hop of the best route.
/// </summary>
[Parallelizable(ParallelScope.All)]
public class MarginTests
{
    private static readonly Method[] Methods = [Method.Auto, Method.Corridor, Method.AStar];

    [Test]
    public void Routes_that_nearly_tie_are_told_apart(
        [Values(1e-4, 1e-6, 1e-7, 1e-9)] double jitter, [Values(2, 3)] int dimension, [Values] bool isPrepared)
    {
        var random = new Random(dimension);
        int[] sides = dimension == 2 ? [60, 16] : [30, 6, 5];
        double[][] points = [.. Enumerable.Range(0, sides.Aggregate((a, b) => a * b)).Select(i => sides
            .Select((side, axis) => (i / sides[..axis].Aggregate(1, (a, b) => a * b) % side)
                + (jitter * random.NextDouble()))
            .ToArray())];
        using var it = new Subject([.. points.SelectMany(point => point)], dimension);
        foreach (double radius in new[] { 1.5, 2.5, 3.3 })
        {
            it.Oracle.Prepare(isPrepared ? radius : 0, new() { MemoryBudget = 200 * points.Length });
            var graph = new Graph(points, radius);
            int from = random.Next(points.Length / sides[0]) * sides[0];
            double[] truth = graph.Distances(from);
            for (int round = 0; round < Effort.Of(25); round++)
            {
                Check(it.Searcher, graph, from, random.Next(points.Length), truth);
            }
        }
    }

    [Test]
    public void A_radius_is_shaved_to_the_longest_hop_of_the_best_route_and_past_it(
        [Values(Shape.Uniform, Shape.Walled, Shape.FarFromOrigin, Shape.Huge)] Shape shape,
        [Values(2, 3, 4)] int dimension)
    {
        using var world = new World(new(shape, dimension, 1000, dimension));
        for (int round = 0; round < Effort.Of(3); round++)
        {
            Graph graph = world.Plain(world.AnyRadius(40, 90));
            int from = world.AnyId();
            int to = world.Ids.MaxBy(id => graph.Length(from, id));
            int[] stops = world.Searcher.Route(from, to, graph.Radius).Stops();
            double longest = stops.Zip(stops.Skip(1), graph.Length).DefaultIfEmpty(graph.Radius).Max();
            foreach (Graph shaved in new[] { world.Plain(longest), world.Plain(Math.BitDecrement(longest)) })
            {
                Check(world.Searcher, shaved, from, to, shaved.Distances(from));
            }
        }
    }

    /// <summary>The corridor is nearly straight, so only its margins keep the route inside it.</summary>
    [Test]
    public void A_slanted_line_far_from_the_origin_is_followed([Values(0, 1e3, 1e9)] double offset, [Range(2, 4)] int d)
    {
        var random = new Random(d);
        double[] step = [.. Enumerable.Range(0, d).Select(_ => random.NextDouble() - 0.5)];
        double[][] points = [.. Enumerable.Range(0, 400).Select(i => step.Select(x => offset + (i * x)).ToArray())];
        using var it = new Subject([.. points.SelectMany(point => point)], d);
        var graph = new Graph(points, 17.5 * it.Searcher.HopLength(0, 1));
        double[] truth = graph.Distances(3);
        for (int to = 0; to < points.Length; to += 13)
        {
            Check(it.Searcher, graph, 3, to, truth);
        }
    }

    /// <summary>Every hop is just a radius long, so a count of the hops left must not be rounded up.</summary>
    [Test]
    public void Fewest_hops_are_counted_rightly_where_each_is_a_whole_radius([Values(0.1, 1, 0.3, 7)] double step)
    {
        // Along the axis the route takes 40 hops, each of the full radius. The row beside it needs a hop more.
        IEnumerable<double> row =
            Enumerable.Range(0, 40).SelectMany(i => new[] { (i + 0.5) * 0.999 * step, 1e-3 * step });
        using var it = new Subject([.. Layouts.Line(41).Select(x => x * step), .. row]);
        double radius = Enumerable.Range(0, 40).Max(i => it.Searcher.HopLength(i, i + 1));
        Assert.That(it.Searcher.Route(0, 40, radius, new() { FewestHops = true }).Ids.Length, Is.EqualTo(41));
        Assert.That(
            it.Searcher.Distance(0, 40, radius, new() { HopCost = 50 }), Is.EqualTo(2000 + (40 * step)).Within(1e-9));
        Assert.That(
            it.Searcher.Distance(0, 40, radius, new() { HopCost = 50, Limit = 2001 + (40 * step) }), Is.LessThan(3000));
    }

    private static void Check(Searcher searcher, Graph graph, int from, int to, double[] truth)
    {
        foreach (Method method in Methods)
        {
            graph.IsBest(
                searcher.Route(from, to, graph.Radius, new() { Method = method }), from, to, truth[to], method);
        }
    }
}
