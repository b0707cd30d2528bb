using FastOracle.Tests.Reference;
using FastOracle.Tests.Scenes;

namespace FastOracle.Tests.Queries;

/// <summary>Alternatives, disjoint routes and the spanning radius.</summary>
[Parallelizable(ParallelScope.All)]
public class OtherRouteTests
{
    private static readonly Twist[] Twists =
        [.. Enum.GetValues<Twist>().Except([Twist.FewestHops, Twist.Partial, Twist.Budget, Twist.Waypoints])];

    [Test]
    public void Disjoint_routes_are_a_flow_of_least_cost([Range(1, 4)] int seed)
    {
        var random = new Random(seed);
        HashSet<int> counts = [];
        for (int round = 0; round < Effort.Of(25); round++)
        {
            using var world = new World(Scene.Any(random, 140), vectorBits: 128 << (round % 3));
            var question = Question.DrawInRound(world, round, [.. Twists.Except([Twist.Limit])]);
            if (question.Start == question.End)
            {
                continue;
            }

            List<double> totals = question.Matrix().DisjointTotals(question.End);
            counts.Add(totals.Count);
            foreach (int count in new[] { 1, 2, 3, int.MaxValue })
            {
                RouteList routes = world.Searcher.DisjointRoutes(
                    question.Source, question.Target, question.Radius, count, question.Options);
                (int[] Stops, double Cost)[] found = Walk(question, routes);
                Assert.That(found, Has.Length.EqualTo(Math.Min(count, totals.Count)), $"{question}");
                Assert.That(
                    found.SelectMany(route => route.Stops[1..^1]).Concat([question.Start, question.End]), Is.Unique);
                Assert.That(found.Count(route => route.Stops.Length == 2), Is.AtMost(1), $"{question}");
                Assert.That(found.Select(route => route.Cost), Is.Ordered);
                double truth = totals.Take(count).LastOrDefault();
                double total = found.Sum(route => route.Cost);
                Assert.That(
                    Graph.Agree(total, truth, slack: count * question.GraphFrom().SlackOf(truth)),
                    $"{question}: {total:R}, not {truth:R}");
            }
        }

        Assert.That(counts, Has.Count.GreaterThan(5));
    }

    [Test]
    public void Two_disjoint_routes_may_both_leave_the_best()
    {
        // The best route, 0 1 2 3, crosses from one side to the other.
        using var oracle = new Oracle([0, 10, 20, 30, 40, 50], 1);
        using Searcher searcher = oracle.CreateSearcher();
        foreach ((int from, int to, double cost) in
            new[] { (0, 1, 1.0), (1, 2, 1), (2, 3, 1), (1, 4, 2), (4, 3, 2), (0, 5, 3), (5, 2, 3) })
        {
            oracle.AddLink(from, to, cost);
        }

        RouteList routes = searcher.DisjointRoutes(0, 3, 1, 5);
        Assert.That(routes.Count, Is.EqualTo(2));
        Assert.That(
            new[] { routes[0].Stops(), routes[1].Stops() }, Is.EqualTo(new int[][] { [0, 1, 4, 3], [0, 5, 2, 3] }));
        Assert.That(searcher.DisjointRoutes(3, 0, 1, 5).Count, Is.Zero);
        Assert.That(searcher.DisjointRoutes(3, 3, 1, 5).Count, Is.EqualTo(1));
    }

    [Test]
    public void Alternatives_are_those_of_the_definition([Range(1, 4)] int seed)
    {
        var random = new Random(seed);
        int others = 0;
        for (int round = 0; round < Effort.Of(20); round++)
        {
            // No routes tie among such points, so there is one right list.
            Shape shape = round % 2 == 0 ? Shape.Uniform : Shape.Walled;
            using var world = new World(new(shape, random.Next(2, 4), random.Next(60, 260), random.Next()));
            var question =
                Question.DrawInRound(world, round, [.. Twists.Except([Twist.FirstHop, Twist.Changes, Twist.Links])]);
            world.Map.AddSome(MapItemKind.Link, round % 5 == 0 ? 9 : 0, 1, () => 0.1 + random.NextDouble());
            double apart = random.GetItems([0, 0.05, 0.1, 0.3], 1)[0];
            int count = random.GetItems([2, 3, 6, 50], 1)[0];
            (int[] Stops, double Cost)[] truth =
                [.. question.Matrix().Alternatives(question.End, apart)
                    .Where(it => it.Cost <= question.Limit).Take(count)];
            (int[] Stops, double Cost)[] found = Walk(question, world.Searcher.Alternatives(
                question.Source, question.Target, question.Radius, count, apart, question.Options));
            Assert.That(
                found.Select(route => route.Stops), Is.EqualTo(truth.Select(route => route.Stops)), $"{question}");
            others += Math.Max(truth.Length - 1, 0);
        }

        Assert.That(others, Is.GreaterThan(30));
    }

    [Test]
    public void Alternatives_are_sound_where_routes_tie()
    {
        var random = new Random(1);
        for (int round = 0; round < Effort.Of(40); round++)
        {
            using var world = new World(Scene.Any(random, 200));
            var question = Question.DrawInRound(world, round, [.. Twists.Except([Twist.FirstHop, Twist.Tolerance])]);
            double best = world.Searcher.Distance(question.Source, question.Target, question.Radius, question.Options);
            (int[] Stops, double Cost)[] found = Walk(question, world.Searcher.Alternatives(
                question.Source, question.Target, question.Radius, 4, options: question.Options));
            Assert.That(Graph.Agree(found.Length == 0 ? double.PositiveInfinity : found[0].Cost, best), $"{question}");
            Assert.That(found.Select(route => string.Join(' ', route.Stops)), Is.Unique, $"{question}");
            Assert.That(found.Select(route => route.Stops), Has.All.Unique, $"{question}");
        }
    }

    [Test]
    public void The_spanning_radius_is_that_of_joining_the_nearest_pieces_in_turn([Range(1, 4)] int seed)
    {
        Twist[] twists = [Twist.AvoidedIds, Twist.Boxes, Twist.Links, Twist.Changes, Twist.Prepared, Twist.Obstacles];
        double[] shares = [0.95, 0.07, 1, 0.5, 1e-9, 0.3, 0.5];
        var random = new Random(seed);
        for (int round = 0; round < Effort.Of(15); round++)
        {
            using var world = new World(Scene.Any(random, 160), vectorBits: 128 << (round % 3));

            // On a sphere the reference cannot tell which shapes the very longest hops touch.
            Twist[] some = world.Scene.OnSphere ? twists[..^1] : twists;
            Question question = Question.DrawInRound(world, round, some) with { Radius = double.PositiveInfinity };
            Graph graph = question.GraphFrom();
            int[] ids = [.. world.Ids.Where(id => !question.IsAvoided(id))];
            var pieces = ids.ToDictionary(id => id, id => new List<int> { id });
            List<(double Radius, int Size)> growth = [(0, 1)];
            foreach ((int a, int b, double length) in
                from a in ids
                from b in ids
                where graph.Joins(a, b)
                let length = graph.Links.ContainsKey((a, b)) ? 0 : graph.Length(a, b)
                orderby length
                select (a, b, length))
            {
                int[] joined = pieces[a] == pieces[b] ? [] : [.. pieces[b]];
                pieces[a].AddRange(joined);
                Array.ForEach(joined, id => pieces[id] = pieces[a]);
                growth.Add((length, pieces[a].Count));
            }

            (double Radius, int Size) never = (double.PositiveInfinity, 0);
            double[] truth = [.. shares.Select(share => growth
                .FirstOrDefault(step => (double)step.Size / ids.Length >= share, never).Radius)];
            double[] radii = new double[shares.Length];
            world.Searcher.SpanningRadii(shares, radii, question.Options);
            graph.AreDistances(radii, truth, question);
            Assert.That(world.Searcher.SpanningRadius(0.3, question.Options), Is.EqualTo(radii[5]), $"{question}");

            double radius = world.AnyRadius(2, 150);
            double pairs = world.Ids.Sum(a => world.Ids.Count(b => a != b && world.Searcher.HopLength(a, b) <= radius));
            Assert.That(world.Searcher.MeanNeighbors(radius), Is.EqualTo(pairs / world.Ids.Length), $"{question}");
        }
    }

    /// <summary>Among this many points the search starts from a guess.</summary>
    [Test]
    public void The_spanning_radius_is_where_the_largest_piece_becomes_large_enough([Values] Shape shape)
    {
        using Oracle oracle = new Scene(shape, 2 + ((int)shape % 2), shape == Shape.Tiny ? 300 : 5000, 1).Build();
        using Searcher searcher = oracle.CreateSearcher();
        long[] labels = new long[oracle.Count];
        double Largest(double radius)
        {
            searcher.Pieces(radius, labels);
            return (double)labels.CountBy(label => label).Max(piece => piece.Value) / labels.Length;
        }

        foreach (double share in new[] { 0.002, 0.2, 0.5, 0.95, 1 })
        {
            double radius = searcher.SpanningRadius(share);
            Assert.That(Largest(radius), Is.AtLeast(share));
            Assert.That(radius == 0 || Largest(Math.BitDecrement(radius)) < share, $"{share}: {radius:R} is too large");
        }
    }

    [Test]
    public void A_share_that_is_a_whole_number_of_points_needs_no_more()
    {
        // The gaps are 1, 3, 5 and so on, and 0.07 times 100 is rounded up.
        using var oracle = new Oracle([.. Enumerable.Range(0, 100).Select(i => (double)i * i)], 1);
        using Searcher searcher = oracle.CreateSearcher();
        Assert.That((searcher.SpanningRadius(0.07), searcher.SpanningRadius()), Is.EqualTo((11, 197)));
        oracle.Remove([.. Enumerable.Range(0, 100).Select(i => (long)i)]);
        Assert.That((searcher.SpanningRadius(), searcher.MeanNeighbors(1)), Is.EqualTo((0, 0)));
    }

    [Test]
    public void Bad_counts_and_mixes_are_refused()
    {
        using var oracle = new Oracle([0, 1, 2], 1);
        using Searcher searcher = oracle.CreateSearcher();
        static void Refuses<T>(string words, Action call) where T : Exception =>
            Assert.That(Assert.Throws<T>(call)!.Message, Does.Contain(words));

        Refuses<ArgumentException>("alternatives is 0", () => searcher.Alternatives(0, 2, 1, 0));
        Refuses<ArgumentException>("disjoint routes is -1", () => searcher.DisjointRoutes(0, 2, 1, -1));
        Refuses<ArgumentException>("apart is -1", () => searcher.Alternatives(0, 2, 1, 2, -1));
        Refuses<ArgumentException>("share", () => searcher.SpanningRadius(0));
        Refuses<ArgumentException>("share", () => searcher.SpanningRadius(95));
        Refuses<NotSupportedException>("A tank", () => searcher.Alternatives(0, 2, 1, 2, 1, new() { Tank = 1 }));
        Refuses<NotSupportedException>("Waypoints", () => searcher.DisjointRoutes(0, 2, 1, 2, new() { Via = [1] }));
        Refuses<NotSupportedException>("A limit", () => searcher.DisjointRoutes(0, 2, 1, 2, new() { Limit = 9 }));
        Refuses<NotSupportedException>(
            "Fewest", () => searcher.DisjointRoutes(0, 2, 1, 2, new() { FewestHops = true }));
        oracle.SetRanges([1], [2]);
        Refuses<NotSupportedException>("one-way", () => searcher.SpanningRadius());
    }

    private static (int[] Stops, double Cost)[] Walk(Question question, RouteList routes)
    {
        var found = new (int[] Stops, double Cost)[routes.Count];
        for (int i = 0; i < found.Length; i++)
        {
            found[i] = (question.Walk(routes[i]), routes[i].Cost);
            Assert.That(found[i].Stops[^1], Is.EqualTo(question.End), $"{question}");
        }

        return found;
    }
}
