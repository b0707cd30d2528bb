using FastOracle.Tests.Reference;
using FastOracle.Tests.Scenes;

namespace FastOracle.Tests.Search;

/// <summary>Many links, long routes to check, and vetoes that refuse nearly everything.</summary>
[Parallelizable(ParallelScope.All)]
public class GrowthTests
{
    [Test]
    public void Short_cuts_are_found_however_many_there_are_and_wherever_their_ends_move(
        [Values(40, 300, 900)] int count)
    {
        using var world = new World(new(Shape.Uniform, 2, 700, count));
        double radius = world.AnyRadius(10, 14);
        var links = new Dictionary<(int From, int To), double>();
        var ids = new Dictionary<(int From, int To), long>();
        while (links.Count < count)
        {
            // None is a short cut until a point moves.
            (int from, int to) = (world.AnyId(), world.AnyId());
            if (from != to && links.TryAdd((from, to), 1.01 * world.Plain(0).Length(from, to)))
            {
                ids[(from, to)] = world.Oracle.AddLink(from, to, links[(from, to)]);
            }
        }

        for (int round = 0; round < Effort.Of(4); round++)
        {
            world.Move(world.SomeIds(round % 2 == 0 ? 700 : 30), _ => world.AnyPlace());
            foreach ((int, int) link in links.Keys.Take(5).ToArray())
            {
                world.Oracle.RemoveLink(ids[link]);
                links.Remove(link);
            }

            Graph graph = world.Plain(radius) with { Links = links };
            Assert.That(
                world.Oracle.Map.Links.ShortCuts.Length,
                Is.EqualTo(links.Count(link => link.Value < graph.Length(link.Key.From, link.Key.To))));
            int source = world.AnyId();
            double[] truth = graph.Distances(source);
            foreach (int to in world.SomeIds(40))
            {
                Assert.That(Graph.Agree(world.Searcher.Distance(source, to, radius), truth[to]), $"{round}, {to}");
            }
        }
    }

    [Test]
    public void A_long_route_is_checked_in_a_few_rounds([Values(1, 3)] int rows, [Values] bool refusesPoints)
    {
        const int Length = 4000;
        using var it = new Subject([.. Enumerable.Range(0, Length * rows)
            .SelectMany(id => new double[] { id / rows, id % rows })]);
        var asked = new HashSet<(long, long)>();
        var options = new QueryOptions
        {
            AllowHop = (from, to, _, _) => IsFirst(asked, from, to) && (from + to) % 7 != 0,
            AllowPoint = refusesPoints ? (id, _) => id % 11 != 5 : null,
        };
        double truth = it.Searcher.Distance(0, (Length * rows) - 1, 3, options);
        asked.Clear();
        Route route = it.Searcher.Route(0, (Length * rows) - 1, 3, options with { Check = CheckMode.Route });
        int[] stops = route.Stops();
        Assert.That(route.Cost, Is.LessThan(2 * Length).And.EqualTo(truth).Within(1e-9));
        Assert.That(stops.Zip(stops[1..]).All(hop => asked.Contains(hop) && (hop.First + hop.Second) % 7 != 0));
        Assert.That(it.Searcher.Statistics.HopsTested, Is.LessThan(1000 * Length * rows * rows));
    }

    [Test]
    public void A_strict_veto_gives_the_best_routes_and_is_asked_once(
        [Values(0.8, 0.96)] double share, [Values(128, 256, 512)] int vectorBits)
    {
        var random = new Random(vectorBits);
        for (int round = 0; round < Effort.Of(6); round++)
        {
            Shape shape = round % 3 == 2 ? Shape.Lattice : Shape.Uniform;
            using var world = new World(
                new(shape, round == 4 ? 3 : 2, 600, random.Next(), OnSphere: round == 3), vectorBits: vectorBits);
            double radius = world.AnyRadius((int)(6 / (1 - share)), (int)(8 / (1 - share)));
            bool[] passes = [.. Enumerable.Range(0, 600 * 600).Select(_ => random.NextDouble() >= share)];
            bool Passes(long from, long to) => passes[(from * 600) + to];
            world.SetCosts(world.SomeIds(round % 2 * 200), () => 3 * radius * random.NextDouble());
            world.SetRanges(world.SomeIds(round == 1 ? 50 : 0), () => 2 * random.NextDouble());
            int source = world.AnyId();
            Graph graph = world.Plain(radius) with
            {
                Permits = (from, to) => Passes(from, to),
                Toll = id => id == source ? 0 : world.Costs.GetValueOrDefault(id),
                Range = id => world.Ranges.GetValueOrDefault(id, 1),
            };
            var asked = new HashSet<(long, long)>();
            var options = new QueryOptions
            {
                AllowHop = (from, to, _, _) => IsFirst(asked, from, to) && Passes(from, to),
            };
            (double[] truth, double[] found) = (graph.Distances(source), new double[600]);
            world.Searcher.DistancesFrom(source, radius, found, options);
            graph.AreDistances(found, truth, world.Scene);
            foreach (int to in world.SomeIds(6))
            {
                asked.Clear();
                Route route = world.Searcher.Route(source, to, radius, options);
                Assert.That(Graph.Agree(route.Cost, truth[to], slack: graph.Slack), $"{world.Scene}, {to}");
                Assert.That(route.Ids.IsEmpty || Graph.Agree(graph.Walk(route.Stops()), truth[to], slack: graph.Slack));
                asked.Clear();
                double rough = world.Searcher.Route(source, to, radius, options with { Tolerance = 0.2 }).Cost;
                Assert.That(rough, Is.InRange(0.999 * truth[to], 1.2 * truth[to]));
                asked.Clear();
                world.Searcher.DistancesTo(to, radius, found, options);
                Assert.That(Graph.Agree(found[source], truth[to], slack: graph.Slack), $"{world.Scene}, to {to}");
            }
        }
    }

    private static bool IsFirst(HashSet<(long, long)> asked, long from, long to) =>
        asked.Add((from, to)) ? true : throw new InvalidOperationException("It was asked twice.");
}
