using FastOracle.Tests.Memory;
using FastOracle.Tests.Reference;
using FastOracle.Tests.Scenes;

namespace FastOracle.Tests.Search;

/// <summary>Points on a lattice: the search that jumps across tiles, and the bound that the others use.</summary>
[Parallelizable(ParallelScope.All)]
public class TileTests
{
    private static readonly Twist[] Twists =
    [
        Twist.FreeStart, Twist.FreeEnd, Twist.Waypoints, Twist.Partial, Twist.Limit, Twist.Obstacles, Twist.Zones,
        Twist.Links, Twist.Layers, Twist.Reloaded, Twist.AvoidedIds, Twist.Spheres, Twist.HopCost,
    ];

    /// <summary>Against brute force, with holes, copies, and the radii at which the moves change.</summary>
    [TestCase(Searches.Tiles, 2, 0.25)]
    [TestCase(Searches.Blocks, 2, 0.1)]
    [TestCase(Searches.Blocks, 3, 2)]
    public void A_small_lattice_is_searched_rightly(Searches search, int dimension, double step)
    {
        var random = new Random(dimension + (int)search);
        int ran = 0;
        for (int round = 0; round < Effort.Of(30); round++)
        {
            int side = dimension == 2 ? 13 : 5;
            double[][] points = [.. Enumerable.Range(0, dimension == 2 ? side * side : side * side * side)
                .SelectMany(node => Enumerable.Repeat(node, random.Next(6) == 0 ? random.Next(2 + (round % 2)) : 1))
                .Select(node => new[] { node % side, node / side % side, node / side / side })
                .Select(at => at.Take(dimension).Select(x => step * (x - 3.5)).ToArray())];
            using var world = new World(new(Shape.Lattice, dimension, points.Length, round) { Points = points });
            double radius = step * random.GetItems([1, 1.2, Math.Sqrt(2), 1.5, 1.5, 1.99, 2, 2.2], 1)[0];

            // Shapes of another size do not just touch the points, which the reference cannot judge.
            var question = Question.Draw(world, 1.013 * radius, random.GetItems(Twists, round % 5)) with
            {
                Radius = radius,
                Method = Method.Auto,
                Forced = search,
            };
            for (int pair = 0; pair < 4; pair++)
            {
                (question with { From = world.AnyId(), To = world.AnyId() }).CheckRoute();
                ran += world.Searcher.Statistics.Searches.HasFlag(search) ? 1 : 0;
            }

            (question with { Via = [], Partial = false, ToAt = null }).CheckDistancesFrom();
        }

        Assert.That(ran, Is.GreaterThan(25));
    }

    /// <summary>
    /// Agents of three sizes take turns on one searcher while the map changes. Each route is held against Dijkstra's
    /// search over single hops, and must be the one that a new searcher finds.
    /// </summary>
    [Test]
    public void Routes_across_many_chunks_follow_every_change(
        [Values(1, 1.5)] double radius, [Values("noise", "walls", "terrain", "raster", "links")] string kind)
    {
        using var land = new Land(kind, seed: (int)(2 * radius) + kind.Length);
        (Random random, Searcher searcher) = (land.Random, land.It.Searcher);
        int found = 0;
        for (int round = 0; round < Effort.Of(9); round++)
        {
            var options = new QueryOptions { Clearance = 0.35 * (round % 3), LayerWeights = [1 + (round % 2)] };
            long source = land.AnyId();
            double[] truth = land.CostsFrom(source, radius, options);
            Assert.That(land.CheckFields(source, truth, radius, options), Is.EqualTo(Searches.Tiles));
            using Searcher fresh = land.It.Oracle.CreateSearcher();
            for (int i = 0; i < 25; i++)
            {
                long target = land.AnyId();
                Route route = searcher.Route(source, target, radius, options);
                long[] ids = route.Ids.ToArray();
                found += ids.Length > 0 && searcher.Statistics.Searches == Searches.Tiles ? 1 : 0;
                Assert.That(Graph.Agree(route.Cost, truth[target]), $"{round}, {i}: {route.Cost}, not {truth[target]}");
                Assert.That(ids.Length == 0 || Graph.Agree(land.Walk(ids, radius, options), truth[target]));
                Assert.That(i > 3 || fresh.Route(source, target, radius, options).Ids.SequenceEqual(ids));
            }

            land.Change(round == 4 ? 1200 : random.Next(8));
        }

        Assert.That(found, Is.GreaterThan(40));
    }

    [Test]
    public void A_prepared_field_takes_its_stops_from_the_tiles([Values(1, 1.5)] double radius)
    {
        using var land = new Land("walls", seed: 5);
        (Oracle oracle, Searcher searcher) = (land.It.Oracle, land.It.Searcher);
        oracle.Prepare(radius, new() { Keep = true });
        for (int round = 0; round < 3; round++, land.Change(5))
        {
            long source = land.AnyId();
            Searches ran = land.CheckFields(source, land.CostsFrom(source, radius, default), radius, default);
            Assert.That(ran, Is.EqualTo(Searches.Hierarchy | Searches.Tiles));
        }

        // A tile stands for only one of two points at a place.
        long copy = oracle.Insert([70, 74]);
        (double[] costs, long[] stops) = (new double[oracle.IdBound], new long[oracle.IdBound]);
        searcher.DistancesTo(Place.At([62.2, 60.1]), radius, costs, default, stops);
        double byStop = costs[stops[copy]] + searcher.HopCost(copy, stops[copy], radius);
        Assert.That(costs[copy], Is.EqualTo(byStop).Within(1e-9));
    }

    [Test]
    public void Open_ground_takes_few_scans_and_a_warm_route_no_memory()
    {
        const int Side = 200;
        using var it = new Subject(Layouts.Lattice(Side));
        it.Oracle.AddObstacle(ShapeKind.Box, [99.5, 20.5, 100.5, 180.5]);
        double Distance(double clearance) =>
            it.Searcher.Distance(Side * 100, (Side * 101) - 1, 1.5, new() { Clearance = clearance });
        Assert.That(Distance(0), Is.EqualTo(39 + (160 * Math.Sqrt(2))).Within(1e-10).Percent);
        Assert.That(it.Searcher.Statistics.PointsScanned, Is.LessThan(2 * Side));
        Distance(1);
        long bytes = it.Oracle.BytesInUse;
        Assert.That(Allocations.ManagedBytes(() => _ = Distance(0) + Distance(1)), Is.Zero);
        Assert.That(it.Oracle.BytesInUse, Is.EqualTo(bytes));
    }

    [Test]
    public void A_route_that_runs_out_of_memory_leaves_the_next_one_right() =>
        Allocations.FailEachAllocation(allocator =>
        {
            using var it = new Subject(Layouts.Lattice(40), 2, new() { Allocator = allocator });
            it.Oracle.AddObstacle(ShapeKind.Box, [19.5, -1, 20.5, 35.5]);
            bool fails = allocator.Fails(() => it.Searcher.Distance(0, 39, 1));
            Assert.That(it.Searcher.Distance(0, 39, 1), Is.EqualTo(39 + 72));
            return fails;
        });

    [Test]
    public void One_point_off_the_lattice_counts_for_as_long_as_it_is_there()
    {
        using var it = new Subject(Layouts.Lattice(40));
        void Expect(double distance, bool jumps)
        {
            Assert.That(it.Searcher.Distance(0, 420, 1.5), Is.EqualTo(distance).Within(1e-10).Percent);
            Assert.That(it.Searcher.Statistics.Searches.HasFlag(Searches.Tiles), Is.EqualTo(jumps));
        }

        Expect(10 + (10 * Math.Sqrt(2)), jumps: true);
        long id = it.Oracle.Insert([1, 0.5]);
        Expect(9 + (9 * Math.Sqrt(2)) + Math.Sqrt(5), jumps: false);
        it.Oracle.Remove(id);
        Expect(10 + (10 * Math.Sqrt(2)), jumps: true);
    }

    /// <summary>A map of three chunks by three, whose tiles have points for a start.</summary>
    private sealed class Land : IDisposable
    {
        private const int Side = 75;

        private readonly string _kind;
        private readonly long[] _ids = [.. Enumerable.Range(0, Side * Side).Select(id => (long)id)];
        private readonly Dictionary<long, int> _tiles = Enumerable.Range(0, Side * Side).ToDictionary(id => (long)id);
        private readonly Dictionary<long, (long To, double Cost)> _links = [];
        private readonly long _rock;
        private readonly long _ground;

        public Land(string kind, int seed)
        {
            (_kind, Random) = (kind, new(seed));
            _rock = It.Oracle.AddOccupancyGrid([-0.5, -0.5], 1, [Side, Side], new byte[Side * Side]);
            double[] factors = Random.GetItems([1, 1, 2, 3.7], 64);
            _ground = kind == "terrain" ? It.Oracle.AddCostGrid([-0.5, -0.5], 9, [8, 8], factors) : -1;
            if (kind == "raster")
            {
                // Patches of ground, and specks whose costs are far beyond the queue's ring.
                _ground = It.Oracle.AddCostGrid([-2.5, -0.5], 1, [80, 80], [.. Enumerable.Range(0, 6400).Select(cell =>
                    Random.Next(50) == 0 ? Math.Pow(30, Random.Next(9))
                    : factors[(cell / 800 * 8) + (cell % 80 / 10)])]);
            }

            Change(kind == "noise" ? 500 : 60);
        }

        public Subject It { get; } = new(Layouts.Lattice(Side));

        public Random Random { get; }

        public long AnyId() => _ids[Random.Next(_ids.Length)] is >= 0 and long id ? id : AnyId();

        public void Change(int count)
        {
            for (int i = 0; i < count; i++)
            {
                (int x, int y) = (Random.Next(Side - 12), Random.Next(Side));
                switch (Random.Next(count > 1000 ? 2 : 5))
                {
                    case 0:
                        It.Oracle.SetCells(_rock, [x, y], [1, 1], [(byte)(Random.Next(4) == 0 ? 1 : 0)]);
                        break;
                    case 1 or 2 when _kind != "links":
                        TogglePoint((y * Side) + x + Random.Next(12));
                        break;
                    case 2:
                        (long from, long to, double cost) = (AnyId(), AnyId(), Random.Next(40));
                        _ = _links.TryAdd(from, (to, cost)) && It.Oracle.AddLink(from, to, cost) >= 0;
                        break;
                    case 3 when _kind == "terrain":
                        It.Oracle.SetCells(_ground, [x / 9, y / 10], [1, 1], [1.0 + Random.Next(3)]);
                        It.Oracle.AddZone(ShapeKind.Ball, [x, y, 1 + Random.Next(6)], 1.5);
                        break;
                    case 3 when _kind == "raster":
                        It.Oracle.SetCells(_ground, [x, y], [3, 2], Random.GetItems([1, 1, 2.5, 900], 6));
                        break;
                    case 3 or 4 when _kind != "noise":
                        // A thin wall between tiles, which takes hops away and no tile.
                        double[] wall = [x + 0.5, y + 0.5, x + 0.5 + (i % 2 * 11), y + 0.5 + ((1 - (i % 2)) * 11)];
                        It.Oracle.AddObstacle(ShapeKind.Box, wall);
                        break;
                }
            }
        }

        public double[] CostsFrom(long source, double radius, in QueryOptions options)
        {
            double[] costs = [.. _ids.Select(_ => double.PositiveInfinity)];
            var queue = new PriorityQueue<long, double>([(source, 0)]);
            while (queue.TryDequeue(out long id, out double cost))
            {
                for (int move = 0; move < 9 && cost < costs[id]; move++)
                {
                    int tile = _tiles[id] + (move % 3) - 1 + (((move / 3) - 1) * Side);
                    long next = move == 4 ? _links.GetValueOrDefault(id, (-1, 0)).To
                        : (uint)tile < _ids.Length ? _ids[tile] : -1;
                    if (next >= 0 && double.IsInfinity(costs[next]))
                    {
                        queue.Enqueue(next, cost + Walk([id, next], radius, options));
                    }
                }

                costs[id] = Math.Min(costs[id], cost);
            }

            return costs;
        }

        public Searches CheckFields(long source, double[] truth, double radius, in QueryOptions options)
        {
            (double[] costs, long[] stops) = (new double[truth.Length], new long[truth.Length]);
            It.Searcher.DistancesFrom(source, radius, costs, options, stops);
            Searches ran = It.Searcher.Statistics.Searches;
            for (int id = 0; id < It.Oracle.IdBound; id++)
            {
                double byStop = stops[id] >= 0 ? costs[stops[id]] + Walk([stops[id], id], radius, options)
                    : id == source ? 0 : double.PositiveInfinity;
                Assert.That(Graph.Agree(costs[id], truth[id]) && Graph.Agree(byStop, truth[id]));
            }

            long target = AnyId();
            It.Searcher.DistancesTo(target, radius, costs, options);
            Assert.That(Graph.Agree(costs[source], truth[target]));
            return ran;
        }

        public double Walk(ReadOnlySpan<long> ids, double radius, in QueryOptions options)
        {
            double cost = 0;
            for (int i = 1; i < ids.Length; i++)
            {
                bool isLinked = _links.TryGetValue(ids[i - 1], out (long To, double Cost) link) && link.To == ids[i];
                cost += Math.Min(
                    It.Searcher.HopCost(ids[i - 1], ids[i], radius, options),
                    isLinked ? link.Cost : double.PositiveInfinity);
            }

            return cost;
        }

        public void Dispose() => It.Dispose();

        private void TogglePoint(int tile)
        {
            if (_ids[tile] >= 0)
            {
                It.Oracle.Remove(_ids[tile]);
                _ids[tile] = -1;
            }
            else
            {
                _tiles[_ids[tile] = It.Oracle.Insert([tile % Side, tile / Side])] = tile;
            }
        }
    }
}
