using FastOracle.Geometry;
using FastOracle.Indexing;
using FastOracle.Memory;
using FastOracle.Tests.Reference;
using FastOracle.Tests.Scenes;

namespace FastOracle.Tests.Indexing;

/// <summary>The tree's filters may let too much through, but never too little.</summary>
[Parallelizable(ParallelScope.All)]
public unsafe class CorridorReportTests
{
    [Test]
    public void Every_point_within_the_bound_is_reported([Values] Shape shape, [Values(2, 3, 5)] int dimension)
    {
        var scene = new Scene(shape == Shape.Tiny ? Shape.Uniform : shape, dimension, 3000, (int)shape);
        using var world = new World(scene, vectorBits: 128 << ((int)shape % 3));
        (PointSet set, Graph graph) = (world.Oracle.Set, world.Plain(0));
        using var arena = new Arena(set.Heap);
        int leftOut = 0;
        for (int round = 0; round < Effort.Of(40); round++)
        {
            (int from, int to) = (world.Random.Next(scene.Count), world.Random.Next(scene.Count));
            double straight = graph.Length(from, to);
            double[] ways = [.. world.Ids.Select(id => graph.Length(from, id) + graph.Length(id, to))];

            // Some point lies on the ellipsoid, but for the rounding of its way.
            double bound = Math.Max(ways.Order().ElementAt(1 << (round % 10)), straight * (1 + 1e-11));
            if (straight == 0 || bound > 4 * straight)
            {
                continue;
            }

            arena.Reset();
            RotatedBox box = default;
            box.SetCorridor(set.Metric, set.PointOf(from), set.PointOf(to), straight, (bound * (1 + 1e-15)) - straight);
            box.IsRound = round % 4 > 0;
            var slots = new NativeList<int>(arena);
            set.Tree.Report(&box, int.MaxValue, arena, ref slots);
            HashSet<int> reported = [.. slots.Span.ToArray().Select(set.Tree.IdAt)];
            Assert.That(world.Ids.Where(id => ways[id] <= bound && !reported.Contains(id)), Is.Empty, $"{scene}");
            leftOut += scene.Count - reported.Count;
        }

        Assert.That(leftOut, Is.GreaterThan(scene.Count));
    }
}
