using FastOracle.Tests.Reference;
using FastOracle.Tests.Scenes;

namespace FastOracle.Tests.Preparing;

/// <summary>Each mix of the options that shape a graph is prepared apart from the others.</summary>
[Parallelizable(ParallelScope.All)]
public class GraphTests
{
    private static readonly Twist[] Shaping =
        [Twist.Power, Twist.HopCost, Twist.Layers, Twist.Obstacles, Twist.Zones, Twist.Links];

    /// <summary>What is prepared for one graph may serve another, and must never mislead it.</summary>
    [Test]
    public void Graphs_at_one_radius_are_right_whichever_are_prepared([Range(1, 6)] int seed)
    {
        var random = new Random(seed);
        for (int round = 0; round < Effort.Of(6); round++)
        {
            using var world = new World(Scene.Any(random, 300), vectorBits: 128 << (round % 3));
            Question first = Question.Draw(world, world.AnyRadius(6, 16), random.GetItems(Shaping, 4));
            first = first with { Method = Method.Auto };
            Question[] questions = [.. Enumerable.Range(0, 4).Select(_ => Another(first, random))];
            foreach (Question question in questions[..2])
            {
                long budget = round % 2 == 0 ? 0 : 4096 + (200 * world.Points.Count);
                world.Oracle.Prepare(
                    first.Radius, question.GraphOptions with { MemoryBudget = budget, Keep = seed % 2 == 0 });
            }

            for (int step = 0; step < 12; step++)
            {
                (questions[step % 4] with { From = world.AnyId(), To = world.AnyId() }).CheckRoute();
                if (step == 3)
                {
                    world.Reload();
                }
                else if (step > 5)
                {
                    world.Change(3);
                }
            }
        }
    }

    [Test]
    public void Agents_of_three_sizes_each_have_their_table()
    {
        using var world = new World(new(Shape.Uniform, 2, 300, 1));
        world.Oracle.AddObstacle(ShapeKind.Box, [0.45, 0.2, 0.55, 0.8]);
        double[] sizes = [0, 0.03, 0.08];
        Array.ForEach(sizes, size => world.Oracle.Prepare(0.15, new() { Clearance = size }));
        world.Reload();
        long from = world.Searcher.Nearest([0.1, 0.5], 1).Ids[0];
        long to = world.Searcher.Nearest([0.9, 0.5], 1).Ids[0];
        foreach (double size in sizes)
        {
            double distance = world.Searcher.Distance(from, to, 0.15, new() { Clearance = size });
            Assert.That(world.Searcher.Statistics.Searches, Is.EqualTo(Searches.Table));
            QueryOptions search = new() { Clearance = size, Method = Method.Dijkstra };
            Assert.That(distance, Is.EqualTo(world.Searcher.Distance(from, to, 0.15, search)).Within(1e-12));
        }

        world.Oracle.Unprepare(0.15);
        Assert.That(world.Oracle.Prepared.Live, Is.Empty);
    }

    [Test]
    public void Two_counts_of_neighbours_at_one_radius_survive_saving()
    {
        using var world = new World(new(Shape.Uniform, 2, 300, 1));
        world.Oracle.Prepare(double.PositiveInfinity, new() { Neighbors = 10 });
        world.Oracle.Prepare(double.PositiveInfinity, new() { Neighbors = 5 });
        PreparedInfo latest = world.Oracle.GetPrepared(double.PositiveInfinity);
        world.Reload();

        Assert.That(world.Oracle.Prepared.Live.Select(it => it.Key.Neighbours), Is.EqualTo(new[] { 10, 5 }));
        Assert.That(world.Oracle.GetPrepared(double.PositiveInfinity), Is.EqualTo(latest));
        Assert.That(latest.Edges, Is.InRange(5 * 300, 10 * 300));
    }

    [Test]
    public void A_bad_option_is_refused_by_name()
    {
        using var world = new World(new(Shape.Uniform, 2, 30, 1));
        Assert.That(
            () => world.Oracle.Prepare(1, new() { Clearance = -1 }),
            Throws.ArgumentException.With.Message.Contains("clearance"));
        Assert.That(
            () => world.Oracle.Prepare(1, new() { Power = 0.5 }),
            Throws.ArgumentException.With.Message.Contains("power"));
    }

    private static Question Another(Question first, Random random) => new(first.World, first.Radius, 0, 0)
    {
        Power = random.Next(2) == 0 ? first.Power : 1,
        HopCost = random.Next(2) == 0 ? first.HopCost : 0,
        Clearance = random.Next(2) == 0 && first.World.Map.Items.Count > 0 ? Math.Min(0.1 * first.Radius, 1e148) : 0,
        IgnoreLayers = (uint)(random.Next(1 << WorldMap.Layers) & random.Next()),
        LayerWeights = random.GetItems([0, 0.4, 1, 2.5], random.Next(3)),
    };
}
