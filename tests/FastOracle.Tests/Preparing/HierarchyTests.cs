using FastOracle.Tests.Memory;
using FastOracle.Tests.Reference;
using FastOracle.Tests.Scenes;

namespace FastOracle.Tests.Preparing;

/// <summary>
/// The hierarchy against brute force. Tiny leaves give small scenes deep trees, and those of an even size landmarks
/// too.
/// </summary>
[Parallelizable(ParallelScope.All)]
public class HierarchyTests
{
    // What its own graph can have, and what makes a query stricter than that.
    private static readonly Twist[] Covered =
    [
        Twist.HopCost, Twist.StopCosts, Twist.Ranges, Twist.FreeStart, Twist.FreeEnd, Twist.Waypoints, Twist.Power,
        Twist.Obstacles, Twist.Zones, Twist.Links, Twist.Links, Twist.Layers, Twist.Limit,
    ];

    private static readonly Twist[] All = [.. Enum.GetValues<Twist>().Except([Twist.Prepared, Twist.Budget])];

    [Test]
    public void It_answers_all_that_its_graph_covers([Range(1, 8)] int seed)
    {
        var random = new Random(seed);
        Tally tally = new();
        for (int round = 0; round < Effort.Of(14); round++)
        {
            using var world = new World(Scene.Any(random, 260), vectorBits: 128 << (round % 3));
            Question question = Prepared(world, random.GetItems(Covered, round % 4), leafSize: 1 + (round % 4));
            tally.Ask(question, routes: 5);
            question.CheckBatches();
            (question with { Via = [], FromAt = null, ToAt = null }).CheckMatrix(world.SomeIds(11), world.SomeIds(13));
        }

        tally.HasAnswered(share: 0.9);
    }

    [Test]
    public void A_stricter_query_takes_a_first_try_or_bounds([Range(1, 6)] int seed)
    {
        var random = new Random(100 + seed);
        Tally tally = new();
        for (int round = 0; round < Effort.Of(16); round++)
        {
            using var world = new World(Scene.Any(random, 260), vectorBits: 128 << (round % 3));
            var question = Question.Draw(world, world.AnyRadius(5, 20), random.GetItems(All, 1 + (round % 4)));
            double radius = question.Radius * random.GetItems([1, 1, 1.2], 1)[0];
            world.Oracle.Prepare(radius, new() { LeafSize = 2 + (round % 2), IgnoreLayers = question.IgnoreLayers });
            tally.Ask(question with { Method = Method.Auto }, routes: 4);
            tally.Ask(question with { Method = Method.AStar }, routes: 2);
        }

        tally.HasAnswered(share: 0.1);
    }

    [Test]
    public void Ties_piles_lines_and_many_pieces_are_right(
        [Values(Shape.Lattice, Shape.Duplicated, Shape.Collinear, Shape.Clustered)] Shape shape,
        [Values] bool hasFreeLinks)
    {
        Tally tally = new();
        for (int seed = 0; seed < Effort.Of(4); seed++)
        {
            using var world = new World(new(shape, 2, 300, seed), vectorBits: 128 << (seed % 3));
            for (int i = hasFreeLinks ? 30 : 0; i > 0; i--)
            {
                (int from, int to) = (world.AnyId(), world.AnyId());
                world.Map.Add(new(MapItemKind.Link, 0, null, 0, from, to));
                world.Map.Add(new(MapItemKind.Link, 0, null, 0, to, seed % 2 == 0 ? from : world.AnyId()));
            }

            Question question = Prepared(world, [], leafSize: 2 + seed);
            tally.Ask(question, routes: 12);
            question.CheckBatches();
        }

        tally.HasAnswered(share: !hasFreeLinks ? 0.9 : shape == Shape.Duplicated ? 0.25 : 0.75);
    }

    [Test]
    public void It_serves_neighbours_and_axes_that_wrap([Values] bool wraps, [Values(-1, 6)] int neighbours)
    {
        Tally tally = new();
        for (int seed = 0; seed < Effort.Of(4); seed++)
        {
            Scene scene = new(Shape.Uniform, 2 + (seed % 2), 250, seed);
            using var world = new World(wraps ? scene with { Periods = [1, .. new double[1 + (seed % 2)]] } : scene);
            var question = new Question(world, world.AnyRadius(8, 16), 0, 0) { Neighbors = neighbours };
            world.Oracle.Prepare(question.Radius, question.GraphOptions with { LeafSize = 4 });
            tally.Ask(question, routes: 6);
            tally.Ask(question with { FromAt = world.AnyPlace(), ToAt = world.AnyPlace() }, routes: 1);
            question.CheckBatches();
        }

        tally.HasAnswered(share: 0.9);
    }

    /// <summary>Each step may be followed by a query or not, and the routes must not depend on which.</summary>
    [Test]
    public void It_follows_changes([Range(1, 8)] int seed)
    {
        var random = new Random(200 + seed);
        Tally tally = new();
        for (int round = 0; round < Effort.Of(4); round++)
        {
            Scene scene = Scene.Any(random, 400);
            Twist[] twists = [Twist.Obstacles, .. random.GetItems(Covered, round % 3)];
            using World world = new(scene, vectorBits: 128 << (round % 3)), unasked = new(scene, vectorBits: 256);
            Question question = Prepared(world, twists, leafSize: 2 + (round % 3), keep: seed % 4 != 0);
            Question same = Prepared(unasked, twists, leafSize: 2 + (round % 3), keep: seed % 4 != 0);
            var asking = new Random(seed);
            for (int step = 0; step < 24; step++)
            {
                Change(world, question.Radius, mayAdd: seed % 4 != 0);
                Change(unasked, question.Radius, mayAdd: seed % 4 != 0);
                (int from, int to) = (asking.GetItems(world.Ids, 1)[0], asking.GetItems(world.Ids, 1)[0]);
                question = question with { From = from, To = to, Via = [] };
                tally.Check(question);
                if (step % 8 == 7)
                {
                    unasked.Reload();
                    Assert.That(StopsOf(same with { From = from, To = to, Via = [] }), Is.EqualTo(StopsOf(question)));
                }
            }

            (question with { ToAt = null }).CheckDistancesFrom();
        }

        tally.HasAnswered(share: seed % 4 != 0 ? 0.75 : 0.3);
    }

    [Test]
    public void A_hop_that_is_inserted_across_the_roots_separator_is_taken()
    {
        // Two rows that are joined at their middles only, and then by a point at their left ends.
        double[][] rows = [.. Enumerable.Range(0, 120).Select(i => new double[] { i % 60, 3 * (i / 60) })];
        using var world = new World(new Scene(Shape.Uniform, 2, 1, 1) { Points = [.. rows, [30, 1], [30, 2]] });
        world.Oracle.Prepare(1.5, new() { LeafSize = 3, Keep = true });
        world.Map.Add(new(MapItemKind.Link, 0, null, 2, 1, 118));
        world.Insert([0, 1.5]);

        Assert.That(world.Searcher.Distance(0, 60, 1.5), Is.EqualTo(3));
        Assert.That(world.Searcher.Distance(60, 119, 1.5), Is.EqualTo(7));
        Assert.That(world.Searcher.Statistics.Searches, Is.EqualTo(Searches.Hierarchy));
        new Question(world, 1.5, 60, 119).CheckBatches();
    }

    [Test]
    public void A_world_that_grows_at_one_edge_is_cut_afresh()
    {
        using var world = new World(new(Shape.Uniform, 2, 1200, 1));
        world.Oracle.Prepare(0.06, new() { LeafSize = 4, Keep = true });
        long separators = world.Oracle.GetPrepared(0.06).Separators;
        Tally tally = new();
        for (int i = 0; i < 280; i++)
        {
            world.Insert([1 + (i / 350.0), 0.4 + (0.15 * world.Random.NextDouble())]);
            if (i % 40 == 39)
            {
                tally.Check(new(world, 0.06, i, 1200 + i));
            }
        }

        tally.HasAnswered(share: 1);
        Assert.That(world.Oracle.GetPrepared(0.06).Separators, Is.GreaterThan(separators + 10));
    }

    [Test]
    public void It_stays_right_and_small_while_every_point_moves_twice()
    {
        using var world = new World(new(Shape.Uniform, 2, 600, 2));
        world.Oracle.Prepare(0.08, new() { LeafSize = 4, Keep = true });
        long bytes = world.Oracle.GetPrepared(0.08).Bytes;
        Tally tally = new();
        for (int i = 0; i < 1200; i++)
        {
            world.Move([i % 600], _ => [world.Random.NextDouble(), world.Random.NextDouble()]);
            if (i % 100 == 99)
            {
                tally.Check(new(world, 0.08, i % 600, i / 100));
            }
        }

        tally.HasAnswered(share: 0.9);
        Assert.That(world.Oracle.GetPrepared(0.08).Bytes, Is.LessThan(2 * bytes));
    }

    [Test]
    public void Without_room_to_fill_again_the_old_tables_are_bounds()
    {
        using var world = new World(new(Shape.Uniform, 2, 500, 1));
        world.Oracle.Prepare(0.09, new() { LeafSize = 4 });
        long bytes = world.Oracle.GetPrepared(0.09).Bytes;
        world.Oracle.Prepare(0.09, new() { LeafSize = 4, MemoryBudget = bytes * 9 / 10 });
        Assert.That(world.Oracle.Prepared.Live[0].Hierarchy, Has.Property("CanRefill").False);
        Tally tally = new();
        for (int step = 0; step < 12; step++)
        {
            world.Map.AddSome((MapItemKind)(step % 2), 1, 0.1, () => 1);
            world.Remove(world.SomeIds(3));
            world.SetCosts(world.SomeIds(step / 8), () => 0.1);
            tally.Ask(new(world, 0.09, 0, 0), routes: 4);
            world.Reload();
        }

        tally.HasAnswered(share: 0.1);
    }

    [Test]
    public void A_budget_spreads_the_filling_over_slices()
    {
        using var world = new World(new(Shape.Uniform, 2, 600, 1));
        world.Oracle.Prepare(0.09, new() { LeafSize = 4 });
        world.Map.Add(new(MapItemKind.Zone, 0, new(ShapeKind.Box, [0.2, 0.2, 0.8, 0.8]), 2));
        int to = world.Ids.MaxBy(id => world.Plain(0).Length(0, id));
        QueryOptions options = new() { Budget = 40 };
        Assert.That(world.Searcher.Route(0, to, 0.09, options).Status, Is.EqualTo(RouteStatus.Paused));
        int slices = 1;
        while (world.Searcher.Resume(40).Status == RouteStatus.Paused)
        {
            slices++;
        }

        Assert.That((slices > 10, world.Searcher.Statistics.Searches), Is.EqualTo((true, Searches.Hierarchy)));
        Assert.That(world.Searcher.Route(0, to, 0.09, options).Status, Is.EqualTo(RouteStatus.Found));
        new Question(world, 0.09, 0, to).CheckRoute();
    }

    [Test]
    public void A_batch_builds_one_for_its_own_graph_and_lets_it_go([Range(1, 4)] int seed)
    {
        var random = new Random(300 + seed);
        Searches ran = Searches.None;
        for (int round = 0; round < Effort.Of(10); round++)
        {
            using var world = new World(Scene.Any(random, 260), vectorBits: 128 << (round % 3));
            var question = Question.Draw(world, world.AnyRadius(5, 20), random.GetItems(All, round % 4)) with
            {
                Method = Method.Auto,
                Forced = Searches.Hierarchy,
                Threads = 1 + (round % 2),
                Tolerance = 0,
            };
            question.CheckBatches();
            question = question with { Via = [], Partial = false, FromAt = null, ToAt = null };
            question.CheckMatrix(world.SomeIds(20), world.SomeIds(9));
            ran |= world.Searcher.Statistics.Searches;
            Assert.That(world.Oracle.Prepared.Live, Is.Empty);
        }

        Assert.That(ran.HasFlag(Searches.Hierarchy));
    }

    [TestCase(2, 12, true)]
    [TestCase(2, 400, false)]
    [TestCase(3, 14, false)]
    public void It_is_built_where_it_pays(int dimension, int neighbours, bool pays)
    {
        using var world = new World(new(Shape.Uniform, dimension, 12_000, 1));
        double radius = world.Searcher.Nearest([.. Enumerable.Repeat(0.5, dimension)], 400).Distances[^1]
            * Math.Pow(neighbours / 400.0, 1.0 / dimension);
        long[] ids = world.SomeIds(150).AsLongs();
        (double[] alone, double[] shared) = (new double[150 * 150], new double[150 * 150]);
        world.Searcher.Matrix(ids, ids, radius, alone, new() { Threads = 1 });
        Assert.That(world.Searcher.Statistics.Searches.HasFlag(Searches.Hierarchy), Is.EqualTo(pays));
        world.Searcher.Matrix(ids.AsSpan(..3), ids, radius, shared);
        Assert.That(world.Searcher.Statistics.Searches.HasFlag(Searches.Hierarchy), Is.False);
        Assert.That(shared[..450], Is.EqualTo(alone[..450]).Within(1e-11));

        world.Oracle.Prepare(radius, new() { Threads = 1 });
        byte[] saved = world.Save();
        PreparedInfo info = world.Oracle.GetPrepared(radius);
        Assert.That((info.Separators > 0, info.Landmarks > 0), Is.EqualTo((pays, !pays)));
        world.Oracle.Unprepare(radius);
        world.Load(saved);
        Assert.That(world.Oracle.GetPrepared(radius), Is.EqualTo(info));
    }

    [Test]
    public void Its_tables_are_the_same_at_any_width_and_on_any_threads()
    {
        Scene scene = new(Shape.Walled, 2, 9000, 1);
        byte[] Saved(int bits, int threads)
        {
            using Oracle oracle = scene.Build(bits);
            oracle.Prepare(0.025, new() { Threads = threads });
            Assert.That(oracle.GetPrepared(0.025).Separators, Is.Positive);
            return oracle.Saved();
        }

        byte[] first = Saved(128, 1);
        Assert.That(Saved(256, 3).AsSpan().SequenceEqual(first) && Saved(512, 2).AsSpan().SequenceEqual(first));
    }

    [Test]
    public void Building_reports_its_progress_and_can_be_cancelled()
    {
        using var world = new World(new(Shape.Uniform, 2, 30_000, 1));
        long bytes = world.Oracle.BytesInUse;
        List<double> heard = [];
        bool Hear(double fraction)
        {
            heard.Add(fraction);
            return fraction < 0.6;
        }

        Assert.Throws<OperationCanceledException>(() => world.Oracle.Prepare(0.011, new() { Progress = Hear }));
        Assert.That(heard, Is.Ordered.And.Some.InRange(0.1, 0.59));
        Assert.That((heard[^1] < 1, world.Oracle.BytesInUse), Is.EqualTo((true, bytes)));
    }

    [Test]
    public void A_warm_query_allocates_nothing()
    {
        using var world = new World(new(Shape.Uniform, 2, 800, 1));
        long door = world.Oracle.AddObstacle(ShapeKind.Box, [0.4, 0.4, 0.5, 0.5]);
        world.Oracle.SwitchObstacle(door, false);
        world.Oracle.Prepare(0.08, new() { LeafSize = 4 });
        (double[] distances, long[] next) = (new double[800], new long[800]);
        void Ask()
        {
            for (int id = 0; id < 20; id++)
            {
                world.Oracle.SwitchObstacle(door, id % 2 == 0);
                world.Searcher.Route(id, Place.At([0.9, 0.9]), 0.08);
                world.Searcher.Route(id, 799 - id, 0.08, new() { Avoid = [40, 41, 42] });
                world.Searcher.DistancesTo(id, 0.08, distances, default, next);
            }
        }

        Ask();
        long native = world.Oracle.BytesInUse;
        Assert.That((Allocations.ManagedBytes(Ask), world.Oracle.BytesInUse), Is.EqualTo((0, native)));
    }

    /// <summary>Whichever allocation fails, the call throws or does without, and answers stay right.</summary>
    [Test]
    public void Any_allocation_may_fail([Values] bool keep)
    {
        double[] points = [.. new Scene(Shape.Uniform, 2, 70, 1).Points.SelectMany(point => point)];
        int failures = Allocations.FailEachAllocation(allocator =>
        {
            using var oracle = new Oracle(points, 2, new() { Allocator = allocator });
            using Searcher searcher = oracle.CreateSearcher();
            double[] distances = new double[4];
            allocator.Fails(() =>
            {
                oracle.Prepare(0.25, new() { LeafSize = 6, Keep = keep, Threads = 1 });
                oracle.AddObstacle(ShapeKind.Ball, [0.5, 0.5, 0.1]);
                searcher.Route(1, 2, 0.25);
                oracle.SetCosts([3], [0.01]);
                oracle.Move([5], keep ? [0.1, 0.9] : points.AsSpan(10, 2));
                searcher.Matrix([1, 2], [7, 8], 0.2, distances, new() { Forced = Searches.Hierarchy, Threads = 1 });
                searcher.Route(5, 2, 0.25);
            });
            for (int to = 0; to < 70; to += 9)
            {
                double truth = searcher.Distance(5, to, 0.25, new() { Method = Method.Dijkstra });
                Assert.That(searcher.Distance(5, to, 0.25), Is.EqualTo(truth).Within(1e-12));
            }

            return allocator.HasRefused;
        });
        Assert.That(failures, Is.GreaterThan(30));
    }

    private static Question Prepared(World world, Twist[] twists, int leafSize, bool keep = false)
    {
        Question question = Question.Draw(world, world.AnyRadius(5, 20), twists) with { Method = Method.Auto };
        world.Oracle.Prepare(question.Radius, question.GraphOptions with { LeafSize = leafSize, Keep = keep });
        return question;
    }

    private static int[] StopsOf(Question question) =>
        question.World.Searcher.Route(question.Source, question.Target, question.Radius, question.Options).Stops();

    private static void Change(World world, double radius, bool mayAdd)
    {
        bool isResolved = world.Scene.Shape != Shape.Tiny && radius > 0;
        switch (world.Random.Next(mayAdd ? 12 : 4))
        {
            case 0 or 1:
                world.Map.AddSome((MapItemKind)world.Random.Next(2), isResolved ? 1 : 0, radius, () => 1);
                break;
            case 2:
                world.Remove(world.SomeIds(world.Ids.Length > 5 ? 1 : 0));
                break;
            case 3:
                world.SetCosts(world.SomeIds(world.Random.Next(4) == 0 ? 1 : 0), () => Math.Min(radius, 1e149));
                break;
            case 4:
                world.SetRanges(world.SomeIds(world.Random.Next(3) == 0 ? 1 : 0), () => world.Random.Next(3));
                break;
            case 5:
                world.Map.AddSome(MapItemKind.Link, world.Random.Next(2), radius, () => Math.Min(radius, 1e149));
                break;
            default:
                world.Change(2);
                break;
        }
    }

    /// <summary>Checks routes, and counts those that needed a search and those that the hierarchy alone gave.</summary>
    private sealed class Tally
    {
        private int _searched;
        private int _answered;

        public void Ask(Question question, int routes)
        {
            for (; routes > 0; routes--)
            {
                Check(question with { From = question.World.AnyId(), To = question.World.AnyId() });
            }
        }

        public void Check(Question question)
        {
            (question with { Forced = question.Method == Method.Auto ? Searches.Hierarchy : 0 }).CheckRoute();

            // A tiny scene's hops mostly cost nothing, and their circles leave the stops to the block search.
            World world = question.World;
            Searches ran = world.Scene.Shape == Shape.Tiny ? Searches.None : world.Searcher.Statistics.Searches;
            _searched += ran == Searches.None ? 0 : 1;
            _answered += ran == Searches.Hierarchy ? 1 : 0;
            if (ran is not (Searches.None or Searches.Hierarchy))
            {
                TestContext.Out.WriteLine($"{question}: {ran}");
            }
        }

        public void HasAnswered(double share) =>
            Assert.That(_answered, Is.Positive.And.GreaterThanOrEqualTo(share * _searched), $"of {_searched}");
    }
}
