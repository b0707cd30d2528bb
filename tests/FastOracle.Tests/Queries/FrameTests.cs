using FastOracle.Tests.Maps;
using FastOracle.Tests.Reference;
using FastOracle.Tests.Scenes;

namespace FastOracle.Tests.Queries;

/// <summary>
/// Work that is spread over frames: distances in slices, vetoes and doors that change, and preparing.
/// </summary>
[Parallelizable(ParallelScope.All)]
public class FrameTests
{
    [Test]
    public void Distances_in_slices_are_those_of_one_call([Range(1, 4)] int seed)
    {
        var random = new Random(seed);
        Twist[] twists = [.. Enum.GetValues<Twist>().Except(
            [Twist.Waypoints, Twist.Partial, Twist.Budget, Twist.FirstHop]), Twist.Ranges, Twist.Veto];
        for (int round = 0; round < Effort.Of(30); round++)
        {
            using var world = new World(Scene.Any(random, 300));
            Question it = Question.Draw(world, world.AnyRadius(), random.GetItems(twists, random.Next(4)));
            (Searcher searcher, int ids) = (world.Searcher, world.Points.Count);
            (double[] whole, double[] sliced, long[] stops) = (new double[ids], new double[ids], new long[ids]);
            long[] targets = world.SomeIds(3).AsLongs();
            switch (round % 3)
            {
                case 0:
                    searcher.DistancesFrom(it.Source, it.Radius, whole, it.Options);
                    searcher.StartDistancesFrom(it.Source, it.Radius, it.Options);
                    break;
                case 1:
                    searcher.DistancesTo(it.Target, it.Radius, whole, it.Options);
                    searcher.StartDistancesTo(it.Target, it.Radius, it.Options);
                    break;
                default:
                    searcher.DistancesTo(targets, it.Radius, whole, it.Options);
                    searcher.StartDistancesTo(targets, it.Radius, it.Options);
                    break;
            }

            RouteProof? proof = null;
            for (long scanned = 0, budget = random.Next(1, 30); proof is null;
                scanned = searcher.Statistics.PointsScanned)
            {
                proof = searcher.ResumeDistances(budget, sliced, stops);
                Assert.That(searcher.Statistics.PointsScanned - scanned, Is.AtMost(budget + 16));
            }

            Assert.That(proof, Is.EqualTo(RouteProof.Proven));
            it.GraphFrom().AreDistances(sliced, whole, it);
            Assert.That(
                Enumerable.Range(0, ids).All(id => stops[id] < 0 || double.IsFinite(sliced[id] + sliced[stops[id]])));
        }
    }

    [Test]
    public void Distances_in_slices_end_though_points_change_and_say_so()
    {
        using var world = new World(new(Shape.Uniform, 2, 2000, 1));
        double[] distances = new double[2000];
        world.Searcher.StartDistancesTo(0, 0.08);
        RouteProof? proof;
        while ((proof = world.Searcher.ResumeDistances(40, distances)) is null)
        {
            world.Insert([.. Enumerable.Range(0, 30).Select(_ => world.AnyPlace())]);
        }

        Assert.That(proof, Is.EqualTo(RouteProof.Stale));
        new Graph(world.Points[..2000], 0.08)
            .AreDistances(distances, new Graph(world.Points[..2000], 0.08).Distances(0), "");
    }

    [Test]
    public void Slices_of_distances_refuse_what_they_cannot_do_and_lose_nothing()
    {
        using var it = new Subject(Layouts.Line(50));
        double[] distances = new double[50];
        Assert.That(() => it.Searcher.ResumeDistances(1, distances), Throws.InvalidOperationException);
        Assert.That(() => it.Searcher.StartDistancesFrom(0, 1, new() { Partial = true }),
            Throws.TypeOf<NotSupportedException>());
        it.Searcher.StartDistancesFrom(0, 1);
        Assert.That(() => it.Searcher.ResumeDistances(1, new double[49]), Throws.ArgumentException);
        Assert.That(() => { it.Searcher.Resume(1); }, Throws.InvalidOperationException);
        Assert.That(it.Searcher.ResumeDistances(0, distances), Is.EqualTo(RouteProof.Proven));
        Assert.That(distances, Is.EqualTo(Enumerable.Range(0, 50)));
    }

    /// <summary>The search has come past 20 when a hop behind it, ahead of it or off its way is shut.</summary>
    [TestCase(5, RouteStatus.Found, RouteProof.Stale)]
    [TestCase(150, RouteStatus.Unreachable, RouteProof.Stale)]
    [TestCase(900, RouteStatus.Found, RouteProof.Valid)]
    public void A_door_or_a_veto_that_shuts_is_seen_in_the_proof(int at, RouteStatus status, RouteProof proof)
    {
        foreach (bool byVeto in new[] { false, true })
        {
            using var it = new Subject(Layouts.Line(200));
            long door = it.Oracle.AddObstacle(ShapeKind.Box, [at + 0.4, -1, at + 0.6, 1]);
            it.Oracle.SwitchObstacle(door, false);
            long refused = -1;
            it.Searcher.Route(0, 199, 1, new() { Budget = 20, AllowHop = (from, _, _, _) => from != refused });
            it.Oracle.SwitchObstacle(door, !byVeto);
            if (byVeto)
            {
                refused = at;
                it.Searcher.ForgetVerdicts();
            }

            Assert.That(it.Searcher.Resume(20).Proof, Is.EqualTo(at == 5 ? RouteProof.Stale : RouteProof.Valid));
            Route route = it.Searcher.Resume(0);
            Assert.That((route.Status, route.Proof), Is.EqualTo((status, proof)));
        }
    }

    [Test]
    public void Queries_within_a_reserve_allocate_nothing_and_trimming_gives_it_back()
    {
        using var it = new Subject(Layouts.Square(20_000));
        long before = it.Oracle.BytesInUse;
        it.Searcher.Reserve(8 << 20);
        it.Searcher.Route(0, 1, 0.015);
        it.Searcher.DistancesFrom(0, 0.015, new double[20_000]);
        it.Searcher.Route(0, 1, 0.015, new() { Budget = 5000, AllowHop = (from, to, _, _) => (from + to) % 5 > 0 });
        Assert.That(it.Oracle.BytesInUse - before, Is.EqualTo(8 << 20));
        it.Searcher.Reserve(0);
        Assert.That(it.Oracle.BytesInUse, Is.EqualTo(before));
        Assert.That(() => { it.Searcher.Resume(0); }, Throws.InvalidOperationException);
        Assert.That(it.Searcher.Distance(0, 1, 0.015), Is.InRange(1, 1.4));
    }

    [Test]
    public void A_query_that_is_refused_memory_gives_its_own_back([Values(1, 2)] int threads)
    {
        using var it = new Subject(Layouts.Square(50_000), options: new() { MemoryLimit = 2_500_000 });
        long before = it.Oracle.BytesInUse;
        long[] ids = [0, 1, 2, 3, 4, 5];
        QueryOptions Options() => new() { Threads = threads, Method = Method.Dijkstra };
        Assert.Catch<OutOfMemoryException>(() => it.Searcher.Matrix(ids, ids, 0.01, new double[36], Options()));
        Assert.That(it.Oracle.BytesInUse, Is.EqualTo(before));
    }

    [Test]
    public void A_removal_is_never_refused_memory([Values] bool keep, [Values(1, 7, 400)] int count)
    {
        var allocator = new Memory.Allocations.FailingAllocator(0);
        using Level it = new(new() { Allocator = allocator });
        it.Oracle.Prepare(Level.Radius, new() { Keep = keep, MemoryBudget = 30_000 });
        Assert.That(
            allocator.Fails(() => it.Oracle.Remove([.. Enumerable.Range(0, count).Select(id => (long)id)])), Is.False);
        Assert.That(it.Oracle.Count, Is.EqualTo(Level.Count - count));
    }

    /// <summary>
    /// The change is made while the call waits in its first report, so it can end only by giving way.
    /// </summary>
    [TestCase("shut a door", PreparedState.Current)]
    [TestCase("set a cost", PreparedState.Current)]
    [TestCase("open a door", PreparedState.Dropped)]
    [TestCase("move", PreparedState.Dropped)]
    [TestCase("remove", PreparedState.Dropped)]
    public void Preparing_gives_way_to_a_change(string change, PreparedState state)
    {
        using var world = new World(new(Shape.Uniform, 2, 3000, 1));
        long wall = world.Map.Add(new(MapItemKind.Obstacle, 0, new(ShapeKind.Box, [0.3, 0, 0.31, 0.9])));
        var other = new Thread(() =>
        {
            Action make = change switch
            {
                "shut a door" => () =>
                    world.Map.Add(new(MapItemKind.Obstacle, 1, new(ShapeKind.Box, [0.6, 0.1, 0.61, 1]))),
                "set a cost" => () => world.SetCosts([7], () => 1),
                "move" => () => world.Move([7], _ => [0.5, 0.5]),
                "remove" => () => world.Remove(7),
                _ => () => world.Oracle.SwitchObstacle(
                    wall, (world.Map.Items[wall] = world.Map.Items[wall] with { IsOn = false }).IsOn),
            };
            make();
        });
        long version = world.Oracle.Set.Version;
        bool isLastReportAfterIt = true;
        bool Report(double done)
        {
            if (other.ThreadState == ThreadState.Unstarted)
            {
                other.Start();
                SpinWait.SpinUntil(() => world.Oracle.Gate.IsClosed);
            }

            isLastReportAfterIt = done < 1 || world.Oracle.Set.Version != version;
            return true;
        }

        world.Oracle.Prepare(0.04, new() { GiveWay = true, Progress = Report });
        other.Join();
        Assert.That((world.Oracle.GetPrepared(0.04).State, isLastReportAfterIt), Is.EqualTo((state, true)));
        new Question(world, 0.04, 0, 1).CheckRoute();
        if (change == "shut a door")
        {
            // It was not there at the start, so the bounds know nothing of it.
            long door = world.Map.Items.Keys.Max();
            world.Oracle.RemoveObstacle(door);
            world.Map.Items.Remove(door);
            Assert.That(world.Oracle.GetPrepared(0.04).State, Is.EqualTo(PreparedState.Current));
            new Question(world, 0.04, 0, 1).CheckRoute();
        }
    }

    [Test]
    public void Preparing_that_gives_way_to_nothing_builds_the_same()
    {
        byte[] With(bool giveWay)
        {
            using var it = new Level();
            it.Oracle.Prepare(Level.Radius, new() { GiveWay = giveWay });
            return it.Oracle.Saved();
        }

        Assert.That(With(true).AsSpan().SequenceEqual(With(false)));
    }
}
