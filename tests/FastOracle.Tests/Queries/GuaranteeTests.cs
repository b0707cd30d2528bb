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
        for (int round = 0; round < Effort.Of(20); round++)
        {
            using var world = new World(Scene.Any(random, 260));
            world.Searcher.Blocks.Scanner.MostNeighboursListed = round % 4 == 0 ? 2 : 512;
            Twist[] twists = random.GetItems(Enum.GetValues<Twist>(), round % 3 * 2);
            var question =
                Question.Draw(world, world.AnyRadius(), round % 2 == 0 ? [Twist.Prepared, .. twists] : twists);
            question.CheckRoute();
            question = question with { Withdrawn = withdrawn };
            question.CheckRoute();
            question.CheckBatches();
            question.CheckGap();
        }
    }

    /// <summary>Otherwise the test above would compare a search with itself.</summary>
    [TestCaseSource(nameof(Names))]
    public void A_search_of_the_plain_graph_stands_down_without(string guarantee)
    {
        using var it = new Subject(Layouts.Square(3000));
        (double[] plain, double[] without) = (new double[3000], new double[3000]);
        it.Searcher.DistancesFrom(0, 0.3, plain);
        Assert.That(it.Searcher.Statistics.Method, Is.EqualTo(Method.Corridor));
        it.Searcher.DistancesFrom(0, 0.3, without, new() { Withdrawn = Enum.Parse<Guarantees>(guarantee) });
        Assert.That(it.Searcher.Statistics.Method, Is.EqualTo(Method.Dijkstra));
        Assert.That(without, Is.EqualTo(plain).Within(1e-12));
    }
}
