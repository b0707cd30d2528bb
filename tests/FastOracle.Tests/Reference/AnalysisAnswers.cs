using FastOracle.Tests.Scenes;

namespace FastOracle.Tests.Reference;

/// <summary>Puts a question's options to the calls about the graph as a whole, and holds them to brute force.</summary>
public static class AnalysisAnswers
{
    public static void CheckAnalysis(this Question question)
    {
        question = question with { Via = [], Partial = false, Budget = 0, FromAt = null, ToAt = null };
        question.CheckHopCounts();
        question = question with { FirstHopRange = 1, FewestHops = false, MaxHops = -1 };
        question.CheckHops();
        question.CheckFarthestPoints();
        question.CheckGapOfSets();
    }

    public static void CheckLookups(this World world, double radius, int count)
    {
        double[][] places = [.. Enumerable.Range(0, 21).Select(_ => world.AnyPlace())];
        double[] rows = [.. places.SelectMany(place => place)];
        Graph graph = world.Plain(0);
        (double Length, long Id)[][] truth =
            [.. places.Select(
                place => world.Ids.Select(id => (graph.Length(place, world.Points[id]!), (long)id)).Order().ToArray())];
        Assert.That(RowsOf(world.Searcher.NearestMany(rows, count)), Is.EqualTo(truth.Select(row => row.Take(count))));
        Assert.That(
            RowsOf(world.Searcher.WithinMany(rows, radius)),
            Is.EqualTo(truth.Select(row => row.TakeWhile(hit => hit.Length <= radius))));
        Assert.That(world.Searcher.Nearest(places[0], count)
            .Ids.ToArray(), Is.EqualTo(truth[0].Take(count).Select(hit => hit.Id)));
    }

    private static (double Distance, long Id)[][] RowsOf(PointLists lists)
    {
        (double, long)[] all = [.. lists.Distances.ToArray().Zip(lists.Ids.ToArray())];
        long[] starts = lists.Starts.ToArray();
        return [.. starts.Zip(starts.Skip(1), (start, end) => all[(int)start..(int)end])];
    }

    private static void CheckHops(this Question question)
    {
        Graph graph = question.GraphFrom();
        (double Cost, long Id)[][] rows = RowsOf(question.World.Searcher.Hops(question.Radius, question.Options));
        Assert.That(rows, Has.Length.EqualTo(question.World.Points.Count));
        for (int from = 0; from < rows.Length; from++)
        {
            double[] costs = [.. rows.Select(_ => double.PositiveInfinity)];
            Array.ForEach(rows[from], hop => costs[hop.Id] = hop.Cost);
            double[] truth = [.. rows.Select((_, to) => question.HopCost + graph.Travel(from, to) is double cost
                && to != from && cost <= question.Limit ? cost : double.PositiveInfinity)];
            graph.AreDistances(costs, truth, $"{question}: the hops from {from}");
            Assert.That(rows[from], Has.Length.EqualTo(truth.Count(double.IsFinite)));
        }
    }

    private static void CheckHopCounts(this Question question)
    {
        World world = question.World;
        int count = world.Points.Count;
        int[] sources = world.SomeIds(3);
        (double[] distances, long[] before, long[] hops, long[] nearest) =
            (new double[count], new long[count], new long[count], new long[count]);
        world.Searcher.DistancesFromNearest(
            sources.AsLongs(), question.Radius, distances, question.Options, before, hops, nearest);
        Graph graph = question.GraphFrom(sources);
        (int Hops, double Cost)[] truth = graph.From(sources);
        graph.AreDistances(
            distances, [.. truth[..count].Select(to => to.Cost <= question.Limit ? to.Cost : double.PositiveInfinity)],
                question);
        for (int id = 0; id < count; id++)
        {
            bool isRight = !double.IsFinite(distances[id]) ? (hops[id], nearest[id]) == (-1, -1)
                : before[id] < 0 ? (hops[id], nearest[id]) == (0, id)
                : question.MaxHops >= 0
                    ? hops[id] > 0 && hops[id] <= question.MaxHops && sources.Contains((int)nearest[id])
                : (hops[id], nearest[id]) == (hops[before[id]] + 1, nearest[before[id]]);
            Assert.That(isRight, $"{question}: {hops[id]} hops from {nearest[id]} to {id}");
            Assert.That(
                !question.FewestHops || hops[id] < 0 || hops[id] == truth[id].Hops, $"{question}: hops to {id}");
        }

        PointList reach = world.Searcher.Reach(sources.AsLongs(), question.Radius, question.Options);
        for (int i = 0; i < reach.Ids.Length && question.Verdicts is null; i++)
        {
            Assert.That((reach.Hops[i], reach.Sources[i]), Is.EqualTo((hops[reach.Ids[i]], nearest[reach.Ids[i]])));
        }
    }

    private static void CheckFarthestPoints(this Question question)
    {
        World world = question.World;
        PointList list = world.Searcher.FarthestPoints(question.From, 5, question.Radius, question.Options);
        int[] picked = [.. list.Ids.ToArray().Select(id => (int)id)];
        int[] others = [.. world.Ids.Where(id => id != question.From && !question.IsAvoided(id))];
        Assert.That((picked[0], picked.Length), Is.EqualTo((question.From, Math.Min(5, others.Length + 1))));
        for (int i = 1; i < picked.Length; i++)
        {
            Graph graph = question.GraphFrom(picked[..i]);
            double[] truth =
                [.. graph.Distances(picked[..i])
                    .Select(cost => cost <= question.Limit ? cost : double.PositiveInfinity)];
            int[] left = [.. others.Except(picked[..i])];
            Assert.That(left, Does.Contain(picked[i]));
            graph.AreDistances(
                [list.Distances[i], list.Distances[i]], [truth[picked[i]], left.Max(id => truth[id])], question);
        }
    }

    private static void CheckGapOfSets(this Question question)
    {
        (int[] sources, int[] targets) = (question.World.SomeIds(2), question.World.SomeIds(3));
        Graph graph = question.GraphFrom();
        double truth = sources.Select(graph.ConnectingRadii).Min(radii => targets.Min(target => radii[target]));
        Gap gap = question.World.Searcher.ConnectingRadius(sources.AsLongs(), targets.AsLongs(), 0, question.Options);
        Assert.That(Graph.Agree(gap.Radius, truth, 4, 4 * graph.Slack), $"{question}: {gap}, not {truth:R}");
    }
}
