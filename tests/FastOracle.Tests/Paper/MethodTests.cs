using CsCheck;
using FastOracle.Tests.Reference;
using FastOracle.Tests.Scenes;

namespace FastOracle.Tests.Paper;

/// <summary>Wang and Xue's search and the paper's algorithm, against brute force.</summary>
[Parallelizable(ParallelScope.All)]
public class MethodTests
{
    private static readonly (Method Method, double Constant)[] Variants =
        [(Method.WangXue, 0), (Method.Paper, 0), (Method.Paper, 0.02)];

    [Test]
    public void Routes_and_distances_are_exact_and_the_same_at_every_width([Values] Shape shape)
    {
        foreach (Scene scene in Scene.Sample(shape, Gen.Int[2, 4], 8, 700))
        {
            var random = new Random(scene.Seed);
            using Oracle narrow = scene.Build(128), middle = scene.Build(256), wide = scene.Build(512);
            using Searcher a = narrow.CreateSearcher(), b = middle.CreateSearcher(), c = wide.CreateSearcher();
            for (int round = 0; round < 3; round++)
            {
                double radius = scene.Radius(a, random);
                radius = round == 1 && radius > 0 ? Math.BitDecrement(radius) : radius;
                Check(scene, new(scene.Points, radius), random, [a, b, c]);
            }
        }
    }

    [Test]
    public void Radii_that_defeat_the_cells_fall_back(
        [Values(0, 1e-200, 1e-12, 1e300, double.PositiveInfinity)] double radius)
    {
        var scene = new Scene(Shape.Duplicated, 2, 200, 1);
        using Oracle oracle = scene.Build();
        using Searcher searcher = oracle.CreateSearcher();
        Check(scene, new(scene.Points, radius), new(1), [searcher]);
    }

    private static void Check(Scene scene, Graph graph, Random random, Searcher[] searchers)
    {
        int from = random.Next(scene.Count);
        double[] truth = graph.Distances(from);
        int[] targets = [.. Enumerable.Range(0, 3).Select(_ => random.Next(scene.Count))];
        double limit = (truth[targets[0]] * (1 + 1e-7)) + 1e-130;
        foreach ((Method method, double constant) in Variants)
        {
            foreach (double most in new[] { double.PositiveInfinity, limit })
            {
                var options = new QueryOptions { Method = method, PaperConstant = constant, Limit = most };
                double[] within = [.. truth.Select(distance => distance <= most ? distance : double.PositiveInfinity)];
                string context = $"{scene}, {method}, {constant}, limit {most:R}";
                graph.HasTree(searchers, from, options, within, context);
                foreach (int to in targets)
                {
                    Route route = searchers[0].Route(from, to, graph.Radius, options);
                    graph.IsBest(route, from, to, within[to], context);
                    foreach (Searcher other in searchers[1..])
                    {
                        Assert.That(other.Route(from, to, graph.Radius, options).Ids.SequenceEqual(route.Ids), context);
                        Assert.That(other.Statistics, Is.EqualTo(searchers[0].Statistics), context);
                    }
                }
            }
        }
    }
}
