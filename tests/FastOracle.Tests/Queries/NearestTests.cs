using FastOracle.Tests.Reference;
using FastOracle.Tests.Scenes;

namespace FastOracle.Tests.Queries;

/// <summary>The route to the nearest of several targets, from a free start and in slices.</summary>
[Parallelizable(ParallelScope.All)]
public class NearestTests
{
    private static readonly Twist[] Twists =
        [Twist.HopCost, Twist.StopCosts, Twist.Ranges, Twist.Links, Twist.Obstacles, Twist.Veto, Twist.Prepared];

    [Test]
    public void It_is_the_best_of_the_single_routes([Values] bool isFree, [Values(0, 7)] int budget)
    {
        var random = new Random(budget);
        int pauses = 0;
        for (int round = 0; round < Effort.Of(20); round++)
        {
            using var world = new World(Scene.Any(random, 260));
            var question = Question.Draw(world, world.AnyRadius(6, 30), random.GetItems(Twists, round % 3)) with
            {
                FromAt = isFree ? world.AnyPlace() : null,
                Budget = budget,
            };
            (int[] sources, int[] targets) = (isFree ? [question.Start] : world.SomeIds(3), world.SomeIds(3));
            Route route = isFree
                ? world.Searcher.RouteNearest(question.Source, targets.AsLongs(), question.Radius, question.Options)
                : world.Searcher.RouteNearest(sources.AsLongs(), targets.AsLongs(), question.Radius, question.Options);
            for (; route.Status == RouteStatus.Paused; route = world.Searcher.Resume(budget), pauses++)
            {
                Assert.That(sources, Does.Contain((question with { From = (int)route.Ids[0] }).Walk(route)[0]));
            }

            double truth = sources.Min(source =>
                question.GraphFrom(source).From(source).Where((_, id) => targets.Contains(id)).Min(it => it.Cost));
            Assert.That(question.Suffices(route.Cost, truth), $"{question}: {route.Cost:R}, not {truth:R}");
            if (double.IsFinite(truth))
            {
                Assert.That(targets, Does.Contain((question with { From = (int)route.Ids[0] }).Walk(route)[^1]));
            }
        }

        Assert.That(pauses > 0, Is.EqualTo(budget > 0));
    }

    [Test]
    public void A_target_that_is_removed_in_a_pause_leaves_no_proven_route()
    {
        using var oracle = new Oracle([.. Enumerable.Range(0, 400).Select(x => (double)x)], dimension: 1);
        using Searcher searcher = oracle.CreateSearcher();
        RouteStatus status = searcher.RouteNearest([0], [300, 399], 1, new() { Budget = 20 }).Status;
        Assert.That(status, Is.EqualTo(RouteStatus.Paused));
        oracle.Remove(300);
        Assert.That(searcher.Resume(0).Proof, Is.EqualTo(RouteProof.Stale));
    }

    [Test]
    public void A_veto_with_symmetric_verdicts_has_pieces()
    {
        using var oracle = new Oracle([0, 1, 2, 3], dimension: 1);
        using Searcher searcher = oracle.CreateSearcher();
        using Verdicts verdicts = oracle.CreateVerdicts(symmetric: true);
        long[] labels = new long[4];
        AllowHopCallback veto = (from, to, _, _) => from + to != 3;

        Assert.That(searcher.Pieces(1, labels, new() { AllowHop = veto, Verdicts = verdicts }), Is.EqualTo(2));
        Assert.That(labels, Is.EqualTo(new[] { 0, 0, 1, 1 }));
        Assert.Throws<NotSupportedException>(() => searcher.Pieces(1, labels, new() { AllowHop = veto }));
    }
}
