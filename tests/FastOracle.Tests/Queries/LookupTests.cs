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
