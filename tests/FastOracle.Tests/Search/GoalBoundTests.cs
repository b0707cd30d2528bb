namespace FastOracle.Tests.Search;

[Parallelizable(ParallelScope.All)]
public class GoalBoundTests
{
    private const int Count = 20_000;
    private const double Radius = 0.02;

    [Test]
    public void A_search_among_a_few_targets_heads_for_the_nearest([Values(2, 4, 48, 49)] int targetCount)
    {
        var random = new Random(targetCount);
        using var oracle = new Oracle([.. Enumerable.Range(0, 2 * Count).Select(_ => random.NextDouble())], 2);
        using Searcher searcher = oracle.CreateSearcher();
        long source = oracle.Insert([0.5, 0.5]);
        long[] targets = [.. Enumerable.Range(0, targetCount).Select(OnRing)];
        double[] field = new double[oracle.IdBound];
        searcher.DistancesFrom(source, Radius, field);
        double best = targets.Min(target => field[target]);

        Assert.That(searcher.RouteNearest(source, targets, Radius).Cost, Is.EqualTo(best).Within(1e-12));
        long flooded = field.Count(distance => distance < best);
        Assert.That(searcher.Statistics.PointsScanned < flooded / 2, Is.EqualTo(targetCount <= 48));

        // The first or the last is the nearest, and the box around them all holds the source.
        long OnRing(int target)
        {
            (double sin, double cos) = Math.SinCos(1 + (2 * Math.PI * target / targetCount));
            double away = target == (targetCount == 4 ? 0 : targetCount - 1) ? 0.3 : 0.45;
            return oracle.Insert([0.5 + (away * cos), 0.5 + (away * sin)]);
        }
    }
}
