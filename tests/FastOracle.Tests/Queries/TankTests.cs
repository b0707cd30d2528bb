using FastOracle.Graphs;
using FastOracle.Tests.Reference;
using FastOracle.Tests.Scenes;

namespace FastOracle.Tests.Queries;

[Parallelizable(ParallelScope.All)]
public class TankTests
{
    private static readonly Twist[] Twists =
        [.. Enum.GetValues<Twist>().Except([Twist.FewestHops, Twist.Partial, Twist.Budget])];

    [Test]
    public void A_tank_goes_with_the_other_options([Range(1, 6)] int seed)
    {
        var random = new Random(seed);
        Dictionary<string, int> kinds = [];
        for (int round = 0; round < Effort.Of(25); round++)
        {
            using var world = new World(Scene.Any(random, 200), vectorBits: 128 << (round % 3));
            var question = Question.DrawInRound(world, round, Twists);

            // Few stations are searched leg by leg, and many by states of fuel.
            int[] stations = world.SomeIds(world.Ids.Length / (round % 3 == 0 ? 4 : 16));
            world.SetCosts(round % 5 == 2 ? stations : [], () => Math.Min(question.Radius, 1e149) * random.Next(3));
            RouteMatrix matrix = question.Matrix();
            for (int i = 0; i < 3; i++)
            {
                string kind = Check(question with { To = world.AnyId() }, matrix, stations, $"round {round}");
                kinds[kind] = kinds.GetValueOrDefault(kind) + 1;
            }
        }

        Assert.That(kinds.Keys, Is.SupersetOf(["detour", "best", "dry", "none"]));
    }

    /// <summary>
    /// On a lattice with gaps and one-way links, all of whole costs, many hops empty the tank exactly.
    /// </summary>
    [Test]
    public void Every_state_of_fuel_gives_the_same([Values(5, 16)] int pointsForStation)
    {
        var random = new Random(pointsForStation);
        int emptied = 0;
        for (int round = 0; round < Effort.Of(30); round++)
        {
            double[][] points =
                [.. Enumerable.Range(0, 144).Where(_ => random.Next(5) > 0)
                    .Select(i => new double[] { i / 12, i % 12 })];
            using var world = new World(new(Shape.Lattice, 2, points.Length, round) { Points = points });
            world.Map.AddSome(MapItemKind.Link, round % 3 == 0 ? 8 : 0, 1, () => random.Next(6));
            int[] stations = world.SomeIds(points.Length / pointsForStation);
            world.SetCosts(round % 4 == 1 ? stations : world.SomeIds(round % 4 == 0 ? 40 : 0), () => random.Next(9));
            var question = new Question(world, 1, world.AnyId(), world.AnyId()) { Refill = stations };
            RouteMatrix matrix = question.Matrix();
            double least = double.PositiveInfinity;
            for (int tank = 24; tank >= 0; tank--)
            {
                double truth = matrix.WithTank([question.To], tank, stations, isWhole: true);
                Route route =
                    world.Searcher.Route(question.From, question.To, 1, (question with { Tank = tank }).Options);
                Assert.That(route.Cost, Is.EqualTo(truth), $"{question}, tank {tank}");
                least = double.IsFinite(truth) ? tank : least;
                emptied += route.Fuel.Contains(0) ? 1 : 0;
            }

            double found = world.Searcher.LeastTank(question.From, question.To, 1, question.Options);
            Assert.That(found > 24 ? double.PositiveInfinity : found, Is.EqualTo(least), $"{question}");
        }

        Assert.That(emptied, Is.GreaterThan(20));
    }

    [Test]
    public void A_route_goes_up_a_dead_end_to_refill_and_comes_back([Values] bool byStates)
    {
        // A road of 21 points, and a spur of two from its middle.
        double[] road = [.. Enumerable.Range(0, 21).SelectMany(x => new double[] { x, 0 })];
        using var oracle = new Oracle([.. road, 10, 1, 10, 2], 2);
        using Searcher searcher = oracle.CreateSearcher();
        QueryOptions options = new() { Tank = 12, Refill = [22], Forced = byStates ? Searches.Fuel : Searches.None };
        Route route = searcher.Route(0, 20, 1, options);
        Assert.That(route.Ids[9..16].ToArray(), Is.EqualTo(new long[] { 9, 10, 21, 22, 21, 10, 11 }));
        Assert.That((route.Cost, route.Fuel[0], route.Fuel[^1]), Is.EqualTo((24, 12, 0)));
        Assert.That(route.Fuel[11..14].ToArray(), Is.EqualTo(new double[] { 1, 0, 11 }));
        Assert.That(searcher.LeastTank(0, 20, 1, options), Is.EqualTo(12));

        route = searcher.Route(0, 20, 1, options with { Tank = Math.BitDecrement(12.0) });
        Assert.That((route.Reason, route.Ids.Length, route.Fuel.Length), Is.EqualTo((NoRouteReason.Tank, 0, 0)));
        Assert.That(searcher.Route(0, 20, 0.5, options).Reason, Is.EqualTo(NoRouteReason.CutOff));
        Assert.That(searcher.Route(0, 20, 1).Fuel.Length, Is.Zero);
    }

    [Test]
    public void A_dear_stop_stays_if_the_hop_past_it_burns_more()
    {
        using var oracle = new Oracle([0, 1, 2], 1);
        using Searcher searcher = oracle.CreateSearcher();
        oracle.SetCosts([1], [10]);
        Assert.That(
            searcher.Route(0, 2, 2, new() { Power = 2, Tank = 3 }).Ids.ToArray(), Is.EqualTo(new long[] { 0, 1, 2 }));
        Assert.That(searcher.Distance(0, 2, 2, new() { Power = 2, Tank = 4 }), Is.EqualTo(4));
    }

    /// <summary>Among this many points the bounds come from a search, or from the hierarchy.</summary>
    [Test]
    public void Both_searches_and_a_batch_agree_among_many_points([Values] bool isPrepared, [Range(0, 3)] int kind)
    {
        const double Radius = 0.022;
        using var oracle = new Oracle(Layouts.Square(6000), 2);
        using Searcher searcher = oracle.CreateSearcher();
        long[] pairs = [.. Enumerable.Range(1000, 40).Select(id => (long)id)];
        long[] stations = [.. Enumerable.Range(0, kind == 0 ? 100 : 370).Select(id => (long)id)];
        long[] avoided = [.. Enumerable.Range(2000, kind == 3 ? 300 : 0).Select(id => (long)id)];
        QueryOptions options = new() { Tank = 0.22, Refill = stations, Avoid = avoided, Threads = 2 };
        oracle.SetCosts(stations, [.. stations.Select(id => kind == 2 ? 0.002 * (id % 5) : 0)]);
        double[] truth = new double[pairs.Length / 2];
        double[] distances = new double[truth.Length];
        searcher.Distances(
            pairs, Radius, truth, options with { Forced = Searches.Fuel, Withdrawn = Guarantees.Plain });
        oracle.Prepare(isPrepared ? Radius : 0, new() { LeafSize = 6 });
        searcher.Distances(pairs, Radius, distances, options);
        Assert.That(distances, Is.EqualTo(truth).Within(1e-12));
        Assert.That(truth.Count(double.IsFinite), Is.GreaterThan(10));
        Assert.That(searcher.Statistics.Searches.HasFlag(Searches.Hierarchy), Is.EqualTo(isPrepared));
    }

    [Test]
    public void Bad_tanks_and_mixes_are_refused()
    {
        using var oracle = new Oracle([0, 1, 2], 1);
        using Searcher searcher = oracle.CreateSearcher();
        static void Refuses<T>(string words, Action call) where T : Exception =>
            Assert.That(Assert.Throws<T>(call)!.Message, Does.Contain(words));

        Refuses<ArgumentException>("tank is -1", () => searcher.Route(0, 2, 1, new() { Tank = -1 }));
        Refuses<ArgumentException>("tank is NaN", () => searcher.Route(0, 2, 1, new() { Tank = double.NaN }));
        Refuses<ArgumentException>("refill", () => searcher.Route(0, 2, 1, new() { Tank = 1, Refill = [3] }));
        Refuses<NotSupportedException>("budget", () => searcher.Route(0, 2, 1, new() { Tank = 1, Budget = 1 }));
        Refuses<NotSupportedException>("partial", () => searcher.Route(0, 2, 1, new() { Tank = 1, Partial = true }));
        Refuses<NotSupportedException>("smoothing", () => searcher.Route(0, 2, 1, new() { Tank = 1, Smooth = true }));
        Refuses<NotSupportedException>("fewest", () => searcher.Route(0, 2, 1, new() { Tank = 1, FewestHops = true }));
        Refuses<NotSupportedException>("A tank", () => searcher.DistancesFrom(0, 1, new double[3], new() { Tank = 1 }));
        Refuses<NotSupportedException>("A tank", () => searcher.RouteNearest([0], [2], 1, new() { Tank = 1 }));
        Refuses<NotSupportedException>("A tank", () => searcher.Matrix([0], [2], 1, new double[1], new() { Tank = 1 }));
    }

    // Checks the least tank, and a route with about so much. It returns what kind of answer that had.
    private static string Check(Question question, RouteMatrix matrix, int[] stations, string round)
    {
        (Searcher searcher, Graph graph) = (question.World.Searcher, question.GraphFrom());
        string what = $"{question}, {round}";
        int[] ends = [.. question.Via, question.End];
        question = question with { Refill = stations };
        Question free = question with { Limit = double.PositiveInfinity };
        double Distance(double tank) =>
            searcher.Distance(question.Source, question.Target, question.Radius, (free with { Tank = tank }).Options);

        double least = searcher.LeastTank(question.Source, question.Target, question.Radius, question.Options);
        double best = matrix.WithTank(ends, double.MaxValue, [.. Enumerable.Range(0, graph.Points.Count)]);
        Assert.That(double.IsFinite(least), Is.EqualTo(double.IsFinite(best)), what);
        if (!double.IsFinite(least))
        {
            return "none";
        }

        double slack = (1e-11 * least) + (100 * graph.SlackOf(least)) + 1e-140;
        Assert.That(matrix.WithTank(ends, least + slack, stations), Is.LessThan(double.PositiveInfinity), what);
        Assert.That(least < slack || double.IsInfinity(matrix.WithTank(ends, least - slack, stations)), what);
        Assert.That(double.IsFinite(Distance(least)), what);
        Assert.That(least == 0 || double.IsInfinity(Distance(Math.BitDecrement(least))), what);

        double size = (least + slack) * (0.93 + (0.5 * question.World.Random.NextDouble()));
        double truth = matrix.WithTank(ends, size, stations) is double cost && cost <= question.Limit
            ? cost
            : double.PositiveInfinity;
        question = question with { Tank = size };
        Route route = searcher.Route(question.Source, question.Target, question.Radius, question.Options);
        Assert.That(
            Graph.Agree(route.Cost, truth, slack: graph.SlackOf(truth)), $"{what}: {route.Cost:R}, not {truth:R}");
        if (route.Status != RouteStatus.Found)
        {
            Assert.That(
                route.Reason, Is.EqualTo(best <= question.Limit ? NoRouteReason.Tank : NoRouteReason.Limit), what);
            return "dry";
        }

        int[] stops = question.Walk(route);
        Assert.That(
            (stops[^1], route.Fuel.Length, route.Fuel[0]), Is.EqualTo((question.End, stops.Length, size)), what);
        for (int i = 1; i < stops.Length; i++)
        {
            double left = (stations.Contains(stops[i - 1]) ? size : route.Fuel[i - 1])
                - matrix.Burn(stops[i - 1], stops[i], isFirst: i == 1);
            Assert.That(route.Fuel[i], Is.EqualTo(left).Within(slack).And.Not.Negative, what);
        }

        return Graph.Agree(best, truth) ? "best" : "detour";
    }
}
