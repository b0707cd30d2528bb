using System.Numerics;
using FastOracle.Graphs;
using FastOracle.Tests.Reference;
using FastOracle.Tests.Scenes;

namespace FastOracle.Tests.Queries;

/// <summary>A short cut only saves work: without the guarantee that it rests on, every answer is the same.</summary>
[Parallelizable(ParallelScope.All)]
public class GuaranteeTests
{
    private static IEnumerable<string> Names => Enum.GetValues<Guarantees>()
        .Where(guarantee => BitOperations.IsPow2((int)guarantee) || guarantee == Guarantees.Plain)
        .Select(guarantee => guarantee.ToString());

    [TestCaseSource(nameof(Names))]
    public void No_distance_changes_without(string guarantee)
    {
        int withdrawn = (int)Enum.Parse<Guarantees>(guarantee);
        var random = new Random(withdrawn);
        int workChanged = 0;
        for (int round = 0; round < Effort.Of(20); round++)
        {
            using var world = new World(Scene.Any(random, 260));
            world.Searcher.Blocks.Scanner.MostNeighboursListed = round % 4 == 0 ? 2 : 512;
            Twist[] twists = random.GetItems(Enum.GetValues<Twist>(), round % 3 * 2);
            var question =
                Question.Draw(world, world.AnyRadius(), round % 2 == 0 ? [Twist.Prepared, .. twists] : twists);
            question.CheckRoute();
            QueryStatistics work = world.Searcher.Statistics;
            question = question with { Withdrawn = withdrawn };
            question.CheckRoute();
            workChanged += world.Searcher.Statistics == work ? 0 : 1;
            question.CheckBatches();
            question.CheckGap();
        }

        Assert.That(workChanged, Is.Positive, "The searches must have felt the loss.");
    }
}
