using FastOracle.Tests.Reference;
using FastOracle.Tests.Scenes;

namespace FastOracle.Tests.Planning;

/// <summary>
/// Each search must be right on all that its coverage admits, and not only where the planner picks it.
/// </summary>
[Parallelizable(ParallelScope.All)]
public class CoverageTests
{
    private static readonly Twist[] Twists = Enum.GetValues<Twist>();

    // The paper's methods are asked for by name, a flood is never planned, and the last four have tests of their own.
    private static IEnumerable<Searches> Planned => Enum.GetValues<Searches>()
        .Except([Searches.None, Searches.Paper, Searches.Flood])
        .Except([Searches.Hierarchy, Searches.Tiles, Searches.Fuel, Searches.Flow]);

    [TestCaseSource(nameof(Planned))]
    public void A_search_that_is_forced_is_right(Searches search)
    {
        var random = new Random(1 + (int)search);
        Searches ran = Searches.None;
        for (int round = 0; round < Effort.Of(24); round++)
        {
            using var world = new World(Scene.Any(random, 260), vectorBits: 128 << (round % 3));
            Twist[] twists = random.GetItems(Twists, round % 3);
            var question = Question.Draw(world, world.AnyRadius(6, 30), twists) with
            {
                Method = Method.Auto,
                Forced = search,
                Tolerance = 0,
            };
            if (search is Searches.ListedRoute or Searches.ListedField && question.Budget == 0 && !world.Scene.OnSphere)
            {
                question = question with { Neighbors = 6 };
            }

            if (search == Searches.Table)
            {
                world.Oracle.Prepare(question.Radius, question.GraphOptions);
            }

            for (int pair = 0; pair < 3; pair++)
            {
                (question = question with { From = world.AnyId(), To = world.AnyId() }).CheckRoute();
                ran |= world.Searcher.Statistics.Searches;
            }

            question = question with { Via = [], Partial = false, Budget = 0, ToAt = null };
            question.CheckDistancesFrom();
            ran |= world.Searcher.Statistics.Searches;
            (question with { FromAt = null }).CheckMatrix(world.SomeIds(20), world.SomeIds(5));
            ran |= world.Searcher.Statistics.Searches;
        }

        Assert.That(ran.HasFlag(search), $"It never ran: only {ran} did.");
    }
}
