using FastOracle.Tests.Reference;
using FastOracle.Tests.Scenes;

namespace FastOracle.Tests.Queries;

/// <summary>Every option against brute force, alone and together, in every call that takes it.</summary>
[Parallelizable(ParallelScope.All)]
public class QuestionTests
{
    private static readonly Twist[] Twists = Enum.GetValues<Twist>();

    // The reference is slow with shapes.
    private static readonly Twist[] Cheap =
        [.. Twists.Except([Twist.Spheres, Twist.Boxes, Twist.Clearance, Twist.Obstacles, Twist.Zones, Twist.Layers])];

    [Test]
    public void Each_option_alone([Values] Twist twist)
    {
        var random = new Random((int)twist);
        Check(Enumerable.Range(0, Effort.Of(16)).Select(_ => (Scene.Any(random, 260), new[] { twist })));
    }

    [Test]
    public void Options_together([Range(1, 12)] int seed)
    {
        var random = new Random(100 + seed);
        Twist[] Some() => random.GetItems(Twists, random.Next(2, 14));
        Check(Enumerable.Range(0, Effort.Of(30)).Select(_ => (Scene.Any(random, 260), Some())));
    }

    /// <summary>A prepared radius must follow every change of the map, or be dropped.</summary>
    [Test]
    public void A_map_with_changes_prepares_and_saves([Range(1, 6)] int seed)
    {
        var random = new Random(400 + seed);
        Twist[] map = [Twist.Obstacles, Twist.Zones, Twist.Links, Twist.Layers];
        for (int round = 0; round < Effort.Of(8); round++)
        {
            using var world = new World(Scene.Any(random, 400), vectorBits: 128 << (round % 3));
            Twist[] twists = [Twist.Prepared, .. random.GetItems(map, 2), .. random.GetItems(Twists, round % 3)];
            var question = Question.Draw(world, world.AnyRadius(6, 16), twists);
            for (int step = 0; step < 12; step++)
            {
                world.Map.Change();
                if (world.Oracle.GetPrepared(question.Radius).State != PreparedState.Current && step % 2 == 0)
                {
                    world.Oracle.Prepare(question.Radius);
                }

                if (step % 5 == 4)
                {
                    world.Reload();
                }

                double[]? free = step % 3 == 0 ? world.AnyPlace() : null;
                (question with { From = world.AnyId(), To = world.AnyId(), ToAt = free }).CheckRoute();
            }
        }
    }

    /// <summary>A block with over 64 neighbours takes them in rounds, and looks for copies among its points.</summary>
    [Test]
    public void Options_together_with_many_neighbours([Range(1, 4)] int seed)
    {
        var random = new Random(200 + seed);
        Twist[] cheap = [.. Cheap.Except([Twist.Prepared])];
        for (int round = 0; round < Effort.Of(3); round++)
        {
            Shape shape = random.GetItems([Shape.Uniform, Shape.Walled, Shape.Duplicated, Shape.Lattice], 1)[0];
            using var world = new World(new(shape, random.Next(2, 6), 2400, random.Next()));
            var question = Question.Draw(world, world.AnyRadius(600, 1000), random.GetItems(cheap, 2 * (round % 3)));
            (question with { To = world.Ids.MaxBy(id => world.Plain(0).Length(question.From, id)) }).CheckRoute();
            (question with { Via = [], Partial = false, Budget = 0, ToAt = null }).CheckDistancesFrom();
        }
    }

    /// <summary>Hops so long that a block's neighbours are too many to list take a path of their own.</summary>
    [Test]
    public void Options_together_with_long_hops([Range(1, 6)] int seed)
    {
        var random = new Random(200 + seed);
        int changed = 0;
        for (int round = 0; round < Effort.Of(12); round++)
        {
            using var world = new World(Scene.Any(random, 500), vectorBits: 128 << (round % 3));
            var question = Question.Draw(world, world.AnyRadius(30, 200), random.GetItems(Twists, round % 4));
            var toAll = question with { Via = [], Partial = false, Budget = 0, ToAt = null };
            toAll.CheckDistancesFrom();
            long listed = world.Searcher.Statistics.HopsTested;
            world.Searcher.Blocks.Scanner.MostNeighboursListed = 2;
            toAll.CheckDistancesFrom();
            changed += world.Searcher.Statistics.HopsTested != listed ? 1 : 0;
            (question with { To = world.Ids.MaxBy(id => world.Plain(0).Length(question.From, id)) }).CheckRoute();
        }

        Assert.That(changed, Is.GreaterThan(3), "the searches took that path");
    }

    /// <summary>Some paths open only among thousands of neighbours, where brute force takes many seconds.</summary>
    [Test]
    [Explicit]
    public void Options_together_among_many_points([Range(1, 40)] int seed)
    {
        var random = new Random(300 + seed);
        Scene any = Scene.Any(random, 40);
        using var world = new World(new(any.Shape, Math.Min(any.Dimension, 6), 10_000, any.Seed, any.OnSphere));
        double radius = seed % 2 == 0 ? world.AnyRadius(20, 1000) : world.AnyRadius(3000, 9000);
        var question = Question.Draw(world, radius, random.GetItems(Cheap, seed % 5));
        (question with { To = world.Ids.MaxBy(id => world.Plain(0).Length(question.From, id)) }).CheckRoute();
        (question with { Via = [], Partial = false, Budget = 0, ToAt = null }).CheckDistancesFrom();
    }

    private static void Check(IEnumerable<(Scene, Twist[])> cases)
    {
        (int found, int unreachable) = (0, 0);
        foreach ((Scene scene, Twist[] twists) in cases)
        {
            using var world = new World(scene, vectorBits: 128 << (int)((uint)scene.Seed % 3));
            var question = Question.Draw(world, world.AnyRadius(), twists);
            try
            {
                for (int round = 0; round < 4; round++)
                {
                    question = question with { From = world.AnyId(), To = world.AnyId() };
                    _ = question.CheckRoute() ? found++ : unreachable++;
                }

                question.CheckBatches();
                question.CheckGap();
            }
            catch
            {
                TestContext.Out.WriteLine($"{question}, with {string.Join(", ", twists.Distinct())}");
                throw;
            }
        }

        Assert.That(Math.Min(found, unreachable), Is.Positive, "The questions must have both kinds of answer.");
    }
}
