using CsCheck;
using FastOracle.Tests.Reference;
using FastOracle.Tests.Scenes;

namespace FastOracle.Tests;

/// <summary>Every method against brute force, at radii that are exactly a hop's length or just short of one.</summary>
[Parallelizable(ParallelScope.All)]
public class PlainRouteTests
{
    private static readonly Method[] Methods = [Method.Auto, Method.Corridor, Method.AStar, Method.Dijkstra];

    [Test]
    public void In_the_plane_and_in_space([Values] Shape shape) => Check(Scene.Sample(shape, Gen.Int[2, 3], 10, 1200));

    [Test]
    public void In_every_dimension([Range(1, 16)] int dimension) =>
        Check(Enum.GetValues<Shape>().Select(shape => new Scene(shape, dimension, 150 + (7 * dimension), dimension)));

    [Test]
    public void On_the_sphere([ValueSource(typeof(Scene), nameof(Scene.SphereShapes))] Shape shape) =>
        Check(Scene.Sample(shape, Gen.Const(2), 10, 500, onSphere: true));

    /// <summary>A point leaves some offers to its parent, and a copy leaves all to the first one scanned.</summary>
    [Test]
    public void Copies_among_long_hops_do_not_leave_their_offers_to_each_other([Values(0, 0.5)] double cost)
    {
        const int Places = 8000;
        double[] places = Layouts.Square(Places);
        using var it = new Subject([.. places, .. places, .. places]);
        long[] ids = [.. Enumerable.Range(0, 3 * Places).Select(id => (long)id)];
        it.Oracle.SetCosts(ids.AsSpan(0, Places), [.. Enumerable.Repeat(cost, Places)]);
        var graph = new Graph([.. places.Chunk(2)], 1.5);
        double[] distances = new double[ids.Length];
        foreach (int from in new[] { 5, 5 + Places, 5 + (2 * Places), 6, 6 + Places, 6 + (2 * Places) })
        {
            it.Searcher.DistancesFrom(from, graph.Radius, distances, new() { Method = Method.Dijkstra });
            double[] truth = [.. ids.Select(to => graph.Length(from % Places, (int)to % Places))];
            graph.AreDistances(distances, truth, from);
        }
    }

    private static void Check(IEnumerable<Scene> scenes)
    {
        foreach (Scene scene in scenes)
        {
            var random = new Random(scene.Seed);
            using Oracle narrow = scene.Build(128), middle = scene.Build(256), wide = scene.Build(512);
            using Searcher first = narrow.CreateSearcher(), second = middle.CreateSearcher();
            using Searcher third = wide.CreateSearcher();
            for (int round = 0; round < 4; round++)
            {
                // The reference's arcs differ in their last bits, so on the sphere the radius keeps clear of every hop.
                double radius = scene.Radius(first, random);
                radius = scene.OnSphere ? (radius * 1.0001) + 1e-7 : round == 1
                    && radius > 0 ? Math.BitDecrement(radius) : radius;
                if (round == 3)
                {
                    Array.ForEach(
                        [narrow, middle, wide], oracle => oracle.Prepare(scene.Seed % 3 == 0 ? 1.2 * radius : radius));
                }

                CheckFrom(scene, new(scene.Points, radius, scene.SphereRadius), random, [first, second, third]);
            }
        }
    }

    private static void CheckFrom(Scene scene, Graph graph, Random random, Searcher[] searchers)
    {
        int from = random.Next(scene.Count);
        double[] truth = graph.Distances(from);
        double[][] distances = [.. searchers.Select(_ => new double[scene.Count])];
        for (int i = 0; i < searchers.Length; i++)
        {
            searchers[i].DistancesFrom(from, graph.Radius, distances[i]);
            Assert.That(distances[i].SequenceEqual(distances[0]), $"{scene}: the widths differ");
        }

        graph.AreDistances(distances[0], truth, scene);
        foreach (int to in random.GetItems<int>([.. Enumerable.Range(0, scene.Count)], 4))
        {
            foreach (Method method in Methods)
            {
                Route route = searchers[0].Route(from, to, graph.Radius, new() { Method = method });
                graph.IsBest(route, from, to, truth[to], (scene, method));
                foreach (Searcher other in searchers[1..])
                {
                    Route same = other.Route(from, to, graph.Radius, new() { Method = method });
                    Assert.That(same.Ids.SequenceEqual(route.Ids) && same.Length == route.Length,
                        $"{scene}, {method}: the widths differ");
                }
            }
        }
    }
}
