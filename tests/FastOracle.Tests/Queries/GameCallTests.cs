using FastOracle.Tests.Memory;
using FastOracle.Tests.Reference;
using FastOracle.Tests.Scenes;

namespace FastOracle.Tests.Queries;

/// <summary>The costs of single hops, smoothing and snapping, with every other option.</summary>
[Parallelizable(ParallelScope.All)]
public class GameCallTests
{
    private const double Infinity = double.PositiveInfinity;

    [Test]
    public void A_hop_costs_what_it_does_in_the_graph([Range(1, 4)] int seed)
    {
        (int allowed, int refused) = (0, 0);
        foreach (Question drawn in Questions(seed))
        {
            World world = drawn.World;
            Question question = drawn with
            {
                Radius = world.Random.Next(2) == 0 ? drawn.Radius : Infinity,
                Via = [],
                Partial = false,
                Budget = 0,
            };
            (int[] sources, int[] targets) = (world.SomeIds(8), world.SomeIds(8));
            foreach (Item link in world.Map.Items.Values.Where(item => item.Kind == MapItemKind.Link).Take(1))
            {
                (sources[0], targets[0]) = (link.From, link.To);
            }

            double[][] places = [.. Enumerable.Range(0, 2 * sources.Length).Select(_ => world.AnyPlace())];
            (bool freeStarts, bool freeEnds) = (question.FromAt is not null, question.ToAt is not null);
            double[] costs = new double[sources.Length];
            world.Searcher.HopCosts(
                freeStarts ? Places.At(Rows(places[..costs.Length])) : Places.Of(sources.AsLongs()),
                freeEnds ? Places.At(Rows(places[costs.Length..])) : Places.Of(targets.AsLongs()),
                question.Radius,
                costs,
                question.VetoShare is null || !(freeStarts && freeEnds)
                    ? question.Options
                    : question.Options with { AllowHop = (a, b, at, to) => question.Options.AllowHop!(a, b, at, to) });
            for (int i = 0; i < costs.Length; i++)
            {
                Question hop = question with
                {
                    From = sources[i],
                    To = targets[i],
                    FromAt = freeStarts ? places[i] : null,
                    ToAt = freeEnds ? places[costs.Length + i] : null,
                };
                Graph graph = hop.GraphFrom(hop.Start);
                double truth = graph.Toll(hop.Start) + graph.Travel(hop.Start, hop.End);
                truth = truth <= hop.Limit ? truth : Infinity;
                Assert.That(
                    Graph.Agree(costs[i], truth, slack: graph.SlackOf(truth)) || (hop.HasVeto && hop.Start == hop.End),
                    $"{hop}: {costs[i]:R}, not {truth:R}");
                Assert.That(
                    world.Searcher.HopCost(hop.Source, hop.Target, hop.Radius, hop.Options), Is.EqualTo(costs[i]));
                _ = double.IsFinite(truth) ? allowed++ : refused++;
            }
        }

        Assert.That(Math.Min(allowed, refused), Is.GreaterThan(20));
    }

    [Test]
    public void One_place_sees_many_on_any_number_of_threads([Values(1, 3)] int threads)
    {
        using var oracle = new Oracle(Array.Empty<double>(), 2);
        using Searcher searcher = oracle.CreateSearcher();
        oracle.AddObstacle(ShapeKind.Box, [1, 2500.25, 2, 1e4]);
        double[] targets = [.. Enumerable.Range(0, 9000).SelectMany(y => new double[] { 4, y })];
        double[] costs = new double[9000];
        searcher.HopCosts(Places.At([0, 0]), Places.At(targets), Infinity, costs, new() { Threads = threads });
        Assert.That(costs, Is.EqualTo(costs.Select((_, y) => y <= 5000 ? Math.Sqrt(16.0 + (y * y)) : Infinity)));
    }

    [Test]
    public void A_smooth_route_keeps_every_rule_but_the_radius_and_no_needless_stop([Range(1, 6)] int seed)
    {
        int dropped = 0;
        foreach (Question drawn in Questions(10 + seed))
        {
            World world = drawn.World;
            for (int round = 0; round < 4; round++)
            {
                Question question = drawn with { From = world.AnyId(), To = world.AnyId() };
                Found rough = Find(question);
                Found smooth = Find(question with { Smooth = true });
                Assert.That(smooth.Status, Is.EqualTo(rough.Status), $"{question}");
                Assert.That(smooth.Cost, Is.LessThanOrEqualTo(rough.Cost), $"{question}");
                Assert.That(smooth.Links.Where(id => id >= 0), Is.EqualTo(rough.Links.Where(id => id >= 0)));
                if (rough.Stops.Length > 0)
                {
                    CheckSmooth(question, rough, smooth);
                    dropped += rough.Stops.Length - smooth.Stops.Length;
                }
            }
        }

        Assert.That(dropped, Is.GreaterThan(20));
    }

    [Test]
    public void Smoothing_nearly_matches_the_best_choice_of_stops()
    {
        var random = new Random(5);
        using Oracle oracle = Tiles(40);
        using Searcher searcher = oracle.CreateSearcher();
        for (int wall = 0; wall < 9; wall++)
        {
            double y = random.Next(-8, 28) + 0.3;
            oracle.AddObstacle(ShapeKind.Box, [(4 * wall) + 2.6, y, (4 * wall) + 3.4, y + 20]);
        }

        (double smooth, double best) = (0, 0);
        for (int row = 0; row < 40; row += 3)
        {
            (long from, long to) = (40 * row, (40 * random.Next(40)) + 39);
            long[] stops = searcher.Route(from, to, 1.5).Ids.ToArray();
            double[] least = new double[stops.Length];
            for (int stop = 1; stop < stops.Length; stop++)
            {
                least[stop] =
                    Enumerable.Range(0, stop).Min(i => least[i] + searcher.HopCost(stops[i], stops[stop], Infinity));
            }

            best += least[^1];
            smooth += searcher.Distance(from, to, 1.5, new() { Smooth = true });
        }

        Assert.That(smooth / best, Is.InRange(1 - 1e-12, 1.002));
        Assert.That(searcher.RouteNearest([0], [80, 160], 1, new() { Smooth = true }).Stops(), Has.Length.EqualTo(2));
    }

    [Test]
    public void An_end_without_a_hop_snaps_to_the_nearest_point_where_a_route_can_stand([Range(1, 4)] int seed)
    {
        int snapped = 0;
        foreach (Question drawn in Questions(20 + seed))
        {
            World world = drawn.World;
            for (int round = 0; round < 3; round++)
            {
                Question question = drawn with
                {
                    Radius = drawn.Radius * (round == 0 ? 1 : 0.3),
                    FromAt = round == 1 ? null : world.AnyPlace(),
                    ToAt = world.AnyPlace(),
                    Snap = drawn.Radius * world.Random.GetItems([0.4, 2, 1e9], 1)[0],
                    Tolerance = 0,
                };
                Question moved = Snapped(question, isSource: true);
                moved = Snapped(moved, isSource: false) with { Snap = 0 };
                (Found got, Found truth) = (Find(question), Find(moved));
                Assert.That(got.Status, Is.EqualTo(truth.Status), $"{question}");
                Assert.That(Graph.Agree(got.Cost, truth.Cost, slack: world.Plain(0).Slack), $"{question}");
                if (got.Status == RouteStatus.Found)
                {
                    Assert.That((got.Stops[0], got.Stops[^1]), Is.EqualTo((moved.Start, moved.End)), $"{question}");
                    snapped += moved.End == question.End ? 0 : 1;
                }
            }
        }

        Assert.That(snapped, Is.Positive);
    }

    [Test]
    public void Every_call_with_a_free_end_snaps()
    {
        using Oracle oracle = Tiles(5);
        using Searcher searcher = oracle.CreateSearcher();
        oracle.AddObstacle(ShapeKind.Ball, [2, 2, 0.5]);
        (double[] inside, double[] field) = ([2.1, 2], new double[25]);
        QueryOptions options = new() { Snap = 1 };
        Assert.That(searcher.RouteNearest(Place.At(inside), [14], 1, options).Stops(), Is.EqualTo(new[] { 13, 14 }));
        searcher.DistancesFrom(Place.At(inside), 1, field, options);
        Assert.That(field[11], Is.EqualTo(4));
        searcher.DistancesTo(Place.At(inside), 1, field, options);
        Assert.That(field[11], Is.EqualTo(4));
        searcher.StartDistancesTo(Place.At(inside), 1, options);
        searcher.ResumeDistances(0, field);
        Assert.That(field[11], Is.EqualTo(4));
        Assert.That(
            searcher.Route(Place.At(inside), 0, 1, new() { Snap = 0.8 }).Reason, Is.EqualTo(NoRouteReason.InsideShape));
    }

    [Test]
    public void A_hop_takes_the_options_of_a_whole_route()
    {
        using var it = new Subject(Layouts.Line(4));
        var options = new QueryOptions { Via = [3], Smooth = true, Snap = 9, Partial = true, Budget = 1, HopCost = 1 };
        Assert.That(it.Searcher.HopCost(0, 2, 2, options), Is.EqualTo(3));
        Assert.That(it.Searcher.HopCost(Place.At([-3, 0]), 0, 2, options), Is.EqualTo(Infinity));
        double[] costs = new double[2];
        options = new() { Tank = 3, Refill = [1], HopCost = 1 };
        it.Searcher.HopCosts(Places.Of([0]), Places.Of([2, 3]), 9, costs, options);
        Assert.That(costs, Is.EqualTo(new[] { 3, Infinity }));
    }

    [Test]
    public void What_has_no_meaning_is_refused()
    {
        using Oracle oracle = Tiles(3);
        using Searcher searcher = oracle.CreateSearcher();
        double[] room = new double[9];
        Assert.Throws<NotSupportedException>(() => searcher.DistancesFrom(0, 1, room, new() { Smooth = true }));
        Assert.Throws<ArgumentException>(() => searcher.HopCost(0, 1, 1, new() { Via = [99] }));
        Assert.Throws<NotSupportedException>(() => searcher.ConnectingRadius(0, 1, 1, new() { Snap = 1 }));
        Assert.Throws<NotSupportedException>(() => searcher.HopCost(0, Place.At([1e99, 0]), 1e99, new() { Power = 9 }));
        Assert.Throws<ArgumentException>(() => searcher.Route(0, 1, 1, new() { Snap = double.NaN }));
        Assert.Throws<ArgumentException>(() => searcher.HopCost(0, Place.At([0, double.NaN]), 1));
        Assert.Throws<ArgumentException>(() => searcher.HopCosts(Places.Of([0, 1]), Places.Of([0, 1, 2]), 1, room));
        Assert.Throws<ArgumentException>(() => searcher.HopCosts(Places.Of([0]), Places.At([0, 1, 2]), 1, room));
        Assert.Throws<ArgumentException>(() => searcher.HopCosts(Places.Of([0]), Places.Of([1]), 1, []));
    }

    [Test]
    public void Warm_calls_allocate_nothing()
    {
        using Oracle oracle = Tiles(20);
        using Searcher searcher = oracle.CreateSearcher();
        oracle.AddObstacle(ShapeKind.Box, [9.5, -1, 10.5, 9.7]);
        (double[] inWall, long[] ids, double[] costs) = ([9.9, 1], [3, 19], new double[2]);
        void Ask()
        {
            searcher.Route(Place.At(inWall), 19, 1.5, new() { Smooth = true, Snap = 2 });
            searcher.HopCost(0, Place.At(inWall), Infinity);
            searcher.HopCosts(Places.At(inWall), Places.Of(ids), Infinity, costs);
        }

        Ask();
        long native = oracle.BytesInUse;
        Assert.That((Allocations.ManagedBytes(Ask), oracle.BytesInUse), Is.EqualTo((0, native)));
    }

    private static Oracle Tiles(int side) =>
        new([.. Enumerable.Range(0, side * side).SelectMany(id => new double[] { id % side, id / side })], 2);

    private static double[] Rows(double[][] places) => [.. places.SelectMany(place => place)];

    private static IEnumerable<Question> Questions(int seed)
    {
        var random = new Random(900 + seed);
        for (int round = 0; round < Effort.Of(20); round++)
        {
            Scene scene = Scene.Any(random, 160);
            using var world = new World(scene.Shape == Shape.Tiny ? new(Shape.Walled, 2, 100, scene.Seed) : scene);
            Twist[] twists = [Twist.Obstacles, .. random.GetItems(Enum.GetValues<Twist>(), random.Next(10))];
            var question = Question.Draw(world, world.AnyRadius(4, 14), twists[(round % 2)..]);
            yield return question with
            {
                PointVetoShare = round % 5 == 0 ? 0.2 : null,
                Neighbors = round % 7 == 0 && question.Budget == 0 ? 6 : -1,
            };
        }
    }

    private static Found Find(Question question)
    {
        Searcher searcher = question.World.Searcher;
        Route route = searcher.Route(question.Source, question.Target, question.Radius, question.Options);
        while (route.Status == RouteStatus.Paused)
        {
            route = searcher.Resume(question.Budget);
        }

        int[] stops = [.. route.Stops().Select((id, i) => id >= 0 ? id : i == 0 ? question.Start : question.End)];
        return new(route.Status, stops, route.Links.ToArray(), route.Length, route.Cost);
    }

    private static void CheckSmooth(Question question, Found rough, Found smooth)
    {
        Question far = question with { Radius = Infinity };
        (Graph first, Graph rest) = (far.GraphFrom(far.Start) with { Links = [] }, far.GraphFrom() with { Links = [] });
        int[] stops = smooth.Stops;
        double Leg(int from, int to) => (from == 0 ? first : rest).Toll(stops[from])
            + (to == from + 1 && smooth.Links[from] >= 0
                ? question.World.Map.Items[smooth.Links[from]].Value
                : (from == 0 ? first : rest).Travel(stops[from], stops[to]));
        double cost = Enumerable.Range(0, stops.Length - 1).Sum(hop => Leg(hop, hop + 1));
        Assert.That(Graph.Agree(smooth.Cost, cost, slack: first.SlackOf(cost)), $"{question}: it costs {cost:R}");
        Assert.That(Graph.Agree(smooth.Length, stops.Zip(stops.Skip(1), rest.Length).Sum(), slack: first.Slack));
        Assert.That((stops[0], stops[^1]), Is.EqualTo((rough.Stops[0], rough.Stops[^1])), $"{question}");
        Assert.That(Matched(rough.Stops, stops), Is.EqualTo(stops.Length), $"{question}: a stop is new");
        int[] via = [.. question.Via.Where((id, i) => i == 0 || id != question.Via[i - 1])];
        Assert.That(Matched(stops, via), Is.EqualTo(Matched(rough.Stops, via)), $"{question}: a waypoint is lost");
        for (int i = 1; i + 1 < stops.Length; i++)
        {
            Assert.That(
                via.Contains(stops[i]) || smooth.Links[i - 1] >= 0 || smooth.Links[i] >= 0
                || Leg(i - 1, i + 1) > Leg(i - 1, i) + Leg(i, i + 1) - first.SlackOf(cost),
                $"{question}: stop {i} is needless");
        }
    }

    // How many of some ids a route passes in turn.
    private static int Matched(int[] stops, int[] ids) =>
        stops.Aggregate(0, (count, stop) => count < ids.Length && ids[count] == stop ? count + 1 : count);

    private static Question Snapped(Question question, bool isSource)
    {
        int end = isSource ? question.Start : question.End;
        Graph graph = question.GraphFrom(question.Start);
        int[] open = [.. question.World.Ids.Where(id => !question.IsAvoided(id))];
        int[] other = question.Via.Length > 0 ? [] : [isSource ? question.End : question.Start];
        Graph later = question.GraphFrom();
        if ((isSource ? question.FromAt : question.ToAt) is null || (isSource
            ? open.Concat(other).Any(id => graph.Allows(end, id))
            : open.Any(id => later.Allows(id, end)) || other.Any(id => graph.Allows(id, end))))
        {
            return question;
        }

        Graph footing = (question with { VetoShare = null }).GraphFrom();
        int nearest = open.Where(id => graph.Length(end, id) <= question.Snap && footing.Allows(id, id))
            .OrderBy(id => graph.Length(end, id)).FirstOrDefault(-1);
        return nearest < 0 ? question
            : isSource ? question with { From = nearest, FromAt = null }
            : question with { To = nearest, ToAt = null };
    }

    private sealed record Found(RouteStatus Status, int[] Stops, long[] Links, double Length, double Cost);
}
