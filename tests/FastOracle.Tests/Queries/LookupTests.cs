using FastOracle.Tests.Reference;
using FastOracle.Tests.Scenes;

namespace FastOracle.Tests.Queries;

[Parallelizable(ParallelScope.All)]
public class LookupTests
{
    [Test]
    public void The_nearest_points_and_those_within_a_radius([Values(128, 256, 512)] int vectorBits)
    {
        var random = new Random(vectorBits);
        for (int round = 0; round < Effort.Of(80); round++)
        {
            using var world = new World(Scene.Any(random, 600), vectorBits: vectorBits);
            world.Change(40);
            (double[] place, int count) = (world.AnyPlace(), random.Next(3) == 0 ? random.Next(700) : random.Next(9));

            // The sphere's arcs are checked elsewhere; here their order must be that of the engine's own.
            double Length(int id) => world.Scene.OnSphere
                ? world.Searcher.HopLength(Place.At(place), id)
                : world.Plain(0).Length(place, world.Points[id]!);
            (double Length, long Id)[] all = [.. world.Ids.Select(id => (Length(id), (long)id)).Order()];
            Assert.That(Hits(world.Searcher.Nearest(place, count)).SequenceEqual(all.Take(count)), $"{world.Scene}");
            double length = random.GetItems(all, 1)[0].Length;
            foreach (double radius in new[] { length, Math.Max(0, Math.BitDecrement(length)), double.PositiveInfinity })
            {
                Assert.That(
                    Hits(world.Searcher.Within(place, radius)).SequenceEqual(all.Where(hit => hit.Length <= radius)),
                    $"{world.Scene}, radius {radius:R}");
            }
        }
    }

    [Test]
    public void Many_places_keep_their_rows_among_many_points([Values] bool isLattice)
    {
        double[] points = isLattice ? [.. Layouts.Lattice(150).Select(x => x / 128)] : Layouts.Square(22_500);
        double[] places = [.. Layouts.Square(150, seed: 2), .. points[..300]];
        using var it = new Subject(points);
        var graph = new Graph([], 0.03);
        PointLists lists = it.Searcher.WithinMany(places, graph.Radius);
        double[][] stored = [.. points.Chunk(2)];
        foreach ((int row, double[] place) in places.Chunk(2).Index())
        {
            var all = stored.Select((point, id) => (Length: graph.Length(place, point), Id: (long)id));
            Range own = (int)lists.Starts[row]..(int)lists.Starts[row + 1];
            Assert.That(lists.Distances[own].ToArray().Zip(lists.Ids[own].ToArray())
                .SequenceEqual(all.Where(hit => hit.Length <= graph.Radius).Order()));
        }
    }

    [Test]
    public void A_result_past_the_limit_is_refused_in_little_memory(
        [Values("hops", "long hops", "neighbours", "nearest", "within", "few places")] string call)
    {
        double[] points = Layouts.Square(200_000);
        using var it = new Subject(points, 2, new() { MemoryLimit = 100 << 20 });
        var refusal = Assert.Throws<ArgumentException>(() => _ = call switch
        {
            "hops" => it.Searcher.Hops(double.PositiveInfinity).Ids.Length,
            "long hops" => it.Searcher.Hops(0.08).Ids.Length,
            "neighbours" => it.Searcher.Hops(double.PositiveInfinity, new() { Neighbors = 5000 }).Ids.Length,
            "nearest" => it.Searcher.NearestMany(points, 2501).Ids.Length,
            "within" => it.Searcher.WithinMany(points, 0.08).Ids.Length,
            _ => it.Searcher.WithinMany(points.AsSpan(0, 6000), 2).Ids.Length,
        });
        Assert.That(refusal!.Message, Does.Contain("more than 500,000,000 points"));
        Assert.That(it.Searcher.Nearest([0.1, 0.1], 1).Ids[0], Is.Zero);
    }

    [Test]
    public void A_result_that_only_might_pass_the_limit_is_whole()
    {
        const int Count = 25_000;
        using var it = new Subject(Layouts.Line(Count));
        Assert.That(it.Searcher.Hops(1).Ids.Length, Is.EqualTo(2 * (Count - 1)));
        Assert.That(it.Searcher.WithinMany(Layouts.Line(Count), 1).Ids.Length, Is.EqualTo((3 * Count) - 2));
    }

    [Test]
    public void The_points_in_a_rotated_box([Values(1, 2, 3, 5)] int dimension, [Values(128, 256, 512)] int vectorBits)
    {
        using var world = new World(new(Shape.Clustered, dimension, 900, vectorBits), vectorBits: vectorBits);
        int found = 0;
        for (int round = 0; round < 20; round++)
        {
            double[] centre = world.AnyPlace();
            double[] halves = [.. centre.Select(_ => 0.5 * world.Random.NextDouble())];
            double[][] axes = AnyAxes(dimension, world.Random);
            long[] truth = world.Ids.Where(id => axes.Zip(halves).All(side =>
                Math.Abs(Dot(side.First, [.. world.Points[id]!.Zip(centre, (x, c) => x - c)])) <= side.Second))
                .ToArray().AsLongs();
            Assert.That(world.Searcher.InBox(centre, halves, [.. axes.SelectMany(axis => axis)]).SequenceEqual(truth));
            found += truth.Length;
        }

        Assert.That(found, Is.GreaterThan(100));
    }

    [Test]
    public void A_box_holds_its_faces_and_may_be_flat_or_endless()
    {
        using var it = new Subject(Layouts.Lattice(20));
        Assert.That(it.Searcher.InBox([1, 1], [1, 0]).ToArray(), Is.EqualTo(new long[] { 20, 21, 22 }));
        Assert.That(it.Searcher.InBox([1, 1], [0, double.PositiveInfinity]).Length, Is.EqualTo(20));
    }

    private static (double, long)[] Hits(PointList list) => [.. list.Distances.ToArray().Zip(list.Ids.ToArray())];

    private static double Dot(double[] a, double[] b) => a.Zip(b, (x, y) => x * y).Sum();

    // Gram and Schmidt's method.
    private static double[][] AnyAxes(int dimension, Random random)
    {
        List<double[]> axes = [];
        while (axes.Count < dimension)
        {
            double[] next = axes.Aggregate(
                Enumerable.Range(0, dimension).Select(_ => random.NextDouble() - 0.5).ToArray(),
                (rest, axis) => [.. rest.Zip(axis, (x, a) => x - (Dot(rest, axis) * a))]);
            axes.Add([.. next.Select(x => x / Math.Sqrt(Dot(next, next)))]);
        }

        return [.. axes];
    }
}
