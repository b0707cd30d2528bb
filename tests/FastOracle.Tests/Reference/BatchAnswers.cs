using FastOracle.Tests.Scenes;

namespace FastOracle.Tests.Reference;

/// <summary>Puts a question's options to each call that has many ends, and holds the answers to brute force.</summary>
public static class BatchAnswers
{
    public static void CheckBatches(this Question question)
    {
        question = question with { Via = [], Partial = false, Budget = 0 };
        (question with { FromAt = null, FirstHopRange = 1 }).CheckDistancesTo();
        question = question with { ToAt = null };
        question.CheckDistancesFrom();
        question = question with { FromAt = null };
        World world = question.World;
        int[] sources = world.Random.GetItems(world.Ids, world.Random.Next(1, 4));
        int[] targets = world.Random.GetItems(world.Ids, world.Random.Next(3) == 0 ? 1 : world.Random.Next(2, 30));
        question.CheckMatrixAndPairs(sources, targets);
        question.CheckMatrixAndPairs(world.SomeIds(6), sources[..1]);
        question.CheckReachAndNearest(sources, targets[..Math.Min(3, targets.Length)]);
        if (question is { HasVeto: false, FirstHopRange: 1, MaxHops: < 0 }
            && world.Ranges.Values.All(factor => factor == 1))
        {
            question.CheckPieces();
        }
    }

    public static void CheckDistancesFrom(this Question question)
    {
        int count = question.World.Points.Count;
        (double[] distances, long[] before) = (new double[count], new long[count]);
        question.World.Searcher.DistancesFrom(question.Source, question.Radius, distances, question.Options, before);
        Graph graph = question.GraphFrom(question.Start);
        double[] truth = question.Within(graph, question.Start);
        graph.AreDistances(distances, truth[..count], question);
        for (int id = 0; id < count; id++)
        {
            question.IsBefore(graph, truth, [question.Start], id, before[id]);
        }
    }

    /// <summary>Checks a matrix that has no predecessors.</summary>
    public static void CheckMatrix(this Question question, int[] sources, int[] targets)
    {
        double[] distances = new double[sources.Length * targets.Length];
        question.World.Searcher.Matrix(
            sources.AsLongs(), targets.AsLongs(), question.Radius, distances, question.Options);
        foreach ((int row, int source) in sources.Index())
        {
            Graph graph = question.GraphFrom(source);
            double[] truth = question.Within(graph, source);
            graph.AreDistances(
                distances[(row * targets.Length)..((row + 1) * targets.Length)],
                [.. targets.Select(target => truth[target])],
                $"{question}: the row of {source}");
        }
    }

    /// <summary>Every next stop must add up, and some points are also searched from, as sources.</summary>
    public static void CheckDistancesTo(this Question question)
    {
        World world = question.World;
        int count = world.Points.Count;
        (double[] distances, long[] next) = (new double[count], new long[count]);
        int[] targets = question.ToAt is null ? world.SomeIds(world.Random.Next(1, 4)) : [question.End];
        if (question.ToAt is null)
        {
            world.Searcher.DistancesTo(targets.AsLongs(), question.Radius, distances, question.Options, next);
        }
        else
        {
            world.Searcher.DistancesTo(question.Target, question.Radius, distances, question.Options, next);
        }

        Graph graph = question.GraphFrom();
        foreach (int source in world.SomeIds(3))
        {
            (int Hops, double Cost)[] labels = question.GraphFrom(source).From(source);
            double cost = targets.Min(target => labels[target]).Cost;
            cost = cost <= question.Limit ? cost : double.PositiveInfinity;
            graph.AreDistances([distances[source]], [cost], $"{question}: from {source} to a target");
        }

        for (int id = 0; id < count; id++)
        {
            int stop = next[id] < 0 && question.ToAt is not null ? question.End : (int)next[id];
            double onward =
                stop < 0 || targets.Contains(stop) ? 0 : world.Costs.GetValueOrDefault(stop) + distances[stop];
            bool isRight = targets.Contains(id) || double.IsPositiveInfinity(distances[id])
                ? next[id] == -1
                : Graph.Agree(distances[id], question.HopCost + graph.Travel(id, stop)
                + onward, slack: graph.SlackOf(distances[id]));
            Assert.That(isRight || question.MaxHops >= 0, () => $"{question}: {next[id]} is not the stop after {id}");
        }
    }

    public static void CheckPieces(this Question question)
    {
        Graph graph = question.GraphFrom();
        long[] truth = [.. question.World.Points.Select(_ => -1L)];
        int pieces = 0;
        foreach (int seed in question.World.Ids.Where(id => truth[id] < 0 && !question.IsAvoided(id)))
        {
            truth[seed] = pieces++;
            for (var open = new Stack<int>([seed]); open.TryPop(out int u);)
            {
                bool Joins(int v) => graph.Joins(u, v) || (graph.Links.ContainsKey((v, u)) && !question.IsAvoided(v));
                foreach (int v in Enumerable.Range(0, truth.Length).Where(v => truth[v] < 0 && Joins(v)))
                {
                    truth[v] = truth[u];
                    open.Push(v);
                }
            }
        }

        long[] labels = new long[truth.Length];
        Assert.That(question.World.Searcher.Pieces(question.Radius, labels, question.Options), Is.EqualTo(pieces));
        Assert.That(labels.SequenceEqual(truth), $"{question}: the pieces");
    }

    private static double[] Within(this Question question, Graph graph, params int[] sources) =>
        [.. graph.Distances(sources).Select(cost => cost <= question.Limit ? cost : double.PositiveInfinity)];

    private static void IsBefore(this Question question, Graph graph, double[] truth, int[] starts, int id, long before)
    {
        int u = before < 0 && question.FromAt is not null ? question.Start : (int)before;
        bool isRight = starts.Contains(id) || !double.IsFinite(truth[id])
            ? before == -1
            : u >= 0 && Graph.Agree(truth[u] + graph.Walk([u, id]), truth[id], slack: graph.SlackOf(truth[id]));
        // Within a limit on hops, a route may pass a point by a dearer way than that point's own.
        if (!isRight && !(question.MaxHops >= 0 && u >= 0 && graph.Joins(u, id)))
        {
            Assert.Fail($"{question}: {before} is not the stop before {id}");
        }
    }

    private static void CheckMatrixAndPairs(this Question question, int[] sources, int[] targets)
    {
        Searcher searcher = question.World.Searcher;
        int size = sources.Length * targets.Length;
        double[][] answers = [new double[size], new double[size], new double[size]];
        long[] before = new long[size];
        long[] pairs = [.. sources.SelectMany(source => targets.SelectMany(target => new long[] { source, target }))];
        searcher.Matrix(sources.AsLongs(), targets.AsLongs(), question.Radius, answers[0], question.Options, before);
        searcher.Matrix(sources.AsLongs(), targets.AsLongs(), question.Radius, answers[1], question.Options);
        searcher.Distances(pairs, question.Radius, answers[2], question.Options);
        for (int row = 0, at = 0; row < sources.Length; row++)
        {
            Graph graph = question.GraphFrom(sources[row]);
            double[] truth = question.Within(graph, sources[row]);
            foreach (int target in targets)
            {
                Assert.That(
                    answers.All(answer => question.Suffices(answer[at], truth[target])),
                    () => $"{question}: {sources[row]} to {target} is {truth[target]:R}, not {answers[0][at]:R}");
                if (question.Tolerance == 0)
                {
                    question.IsBefore(graph, truth, [sources[row]], target, before[at]);
                }

                at++;
            }
        }
    }

    private static void CheckReachAndNearest(this Question question, int[] sources, int[] targets)
    {
        Searcher searcher = question.World.Searcher;
        Graph graph = question.GraphFrom(sources);
        double[] truth = question.Within(graph, sources);
        double[] distances = [.. truth.Select(_ => double.PositiveInfinity)];
        PointList reach = searcher.Reach(sources.AsLongs(), question.Radius, question.Options);
        (double, long)[] order = [.. reach.Distances.ToArray().Zip(reach.Ids.ToArray())];
        Assert.That(order.SequenceEqual(order.Distinct().Order()), $"{question}: reach is out of order");
        for (int i = 0; i < reach.Ids.Length; i++)
        {
            distances[reach.Ids[i]] = reach.Distances[i];
            question.IsBefore(graph, truth, sources, (int)reach.Ids[i], reach.Predecessors[i]);
        }

        graph.AreDistances(distances, truth, question);
        (int hops, double cost) = graph.From(sources).Where((_, id) => targets.Contains(id)).Min();
        cost = cost <= question.Limit ? cost : double.PositiveInfinity;
        Route route = searcher.RouteNearest(sources.AsLongs(), targets.AsLongs(), question.Radius, question.Options);
        Assert.That(question.Suffices(route.Cost, cost), $"{question}: the nearest is at {cost:R}, not {route.Cost:R}");
        if (double.IsFinite(cost))
        {
            int[] stops = (question with { From = (int)route.Ids[0] }).Walk(route);
            Assert.That(sources.Contains(stops[0]) && targets.Contains(stops[^1]), $"{question}: the nearest's ends");
            Assert.That(!question.FewestHops || stops.Length - 1 == hops, $"{question}: the nearest's hops");
        }
    }
}
