using FastOracle.Tests.Reference;
using FastOracle.Tests.Scenes;

namespace FastOracle.Tests.Queries;

/// <summary>Searches that pause while points change, and what each proof then promises.</summary>
[Parallelizable(ParallelScope.All)]
public class BudgetTests
{
    [Test]
    public void A_route_called_valid_holds_among_the_present_points([Range(1, 6)] int seed)
    {
        var random = new Random(300 + seed);
        Twist[] twists = [.. Enum.GetValues<Twist>(), Twist.Veto, Twist.Veto, Twist.Waypoints, Twist.Prepared];
        Dictionary<RouteProof, int> proofs = [];
        for (int round = 0; round < Effort.Of(120); round++)
        {
            using var world = new World(Scene.Any(random, 500));
            Question question = Question.Draw(world, world.AnyRadius(6, 20), random.GetItems(twists, random.Next(4)));
            RouteProof proof = Finish(question with { Budget = random.Next(1, 12) }, random.GetItems([1, 4, 90], 1)[0]);
            proofs[proof] = proofs.GetValueOrDefault(proof) + 1;
        }

        Assert.That(proofs.Keys, Is.EquivalentTo(Enum.GetValues<RouteProof>()));
    }

    /// <summary>Inserts share out the points among the blocks afresh, and break no hop.</summary>
    [Test]
    public void A_route_is_still_found_however_the_index_is_rearranged([Range(1, 4)] int seed)
    {
        var random = new Random(350 + seed);
        Twist[] twists = [.. Enum.GetValues<Twist>().Except([Twist.Limit]), Twist.Veto, Twist.Veto, Twist.Veto];
        for (int round = 0; round < Effort.Of(60); round++)
        {
            using var world = new World(Scene.Any(random, 500));
            Question question = Question.Draw(world, world.AnyRadius(4, 12), random.GetItems(twists, random.Next(4)));
            bool hasRoute = question.CheckRoute();
            question = question with { Budget = random.Next(1, 12) };
            Route route = world.Searcher.Route(question.Source, question.Target, question.Radius, question.Options);
            for (int slices = 0; route.Status == RouteStatus.Paused; slices++)
            {
                int count = slices < 8 ? random.GetItems([1, 9, 100], 1)[0] : 1;
                world.Insert([.. Enumerable.Range(0, count).Select(_ => world.AnyPlace())]);
                route = world.Searcher.Resume(question.Budget);
            }

            if (hasRoute)
            {
                Assert.That(route.Status == RouteStatus.Found && route.Proof != RouteProof.Stale, $"{question}");
                Assert.That(question.Walk(route)[^1], Is.EqualTo(question.End), $"{question}");
            }
        }
    }

    [Test]
    public void Without_a_change_the_result_is_proven_though_radii_come_and_go()
    {
        using var it = new Subject(Layouts.Square(3000));
        double radius = Layouts.Radius(3000, 9);
        double truth = it.Searcher.Distance(0, 1, radius);
        it.Oracle.Prepare(radius);
        Route route = it.Searcher.Route(0, 1, radius, new() { Budget = 5 });
        it.Oracle.Unprepare(radius);
        Assert.That(route.Status, Is.EqualTo(RouteStatus.Paused));
        route = it.Searcher.Resume(0);
        Assert.That((route.Status, route.Proof), Is.EqualTo((RouteStatus.Found, RouteProof.Proven)));
        Assert.That(route.Cost, Is.EqualTo(truth).Within(1e-12));
    }

    [Test]
    public void A_paused_search_offers_its_way_so_far()
    {
        using var it = new Subject(Layouts.Line(200));
        Route route = it.Searcher.Route(0, 199, 1, new() { Budget = 40 });
        Assert.That(route.Ids.Length, Is.InRange(40, 56));
        Assert.That(route.Stops(), Is.EqualTo(Enumerable.Range(0, route.Ids.Length)));
        Assert.That(route.LowerBound, Is.EqualTo(199).Within(1e-9));
    }

    [Test]
    public void A_change_off_the_route_leaves_it_valid() =>
        Assert.That(After(oracle => oracle.Move(200, [0, 60])), Is.EqualTo((RouteStatus.Found, RouteProof.Valid)));

    [Test]
    public void A_stop_that_moves_within_reach_leaves_it_valid() =>
        Assert.That(After(oracle => oracle.Move(3, [3, 0.5])), Is.EqualTo((RouteStatus.Found, RouteProof.Valid)));

    [Test]
    public void A_hop_that_breaks_makes_it_stale()
    {
        Assert.That(After(oracle => oracle.Move(3, [3, 5])), Is.EqualTo((RouteStatus.Found, RouteProof.Stale)));
        Assert.That(After(oracle => oracle.Remove(3)), Is.EqualTo((RouteStatus.Found, RouteProof.Stale)));
        Assert.That(After(oracle => oracle.SetRanges([3], [0.5])), Is.EqualTo((RouteStatus.Found, RouteProof.Stale)));
        Assert.That(After(oracle => oracle.SetCategories([3], [1])), Is.EqualTo((RouteStatus.Found, RouteProof.Stale)));
    }

    [Test]
    public void A_removed_end_makes_it_stale_though_its_id_is_taken_again([Values(0, 199)] int end)
    {
        void Replace(Oracle oracle)
        {
            oracle.Remove(end);
            Assert.That(oracle.Insert([end, 0]), Is.EqualTo(end));
        }

        Assert.That(After(Replace), Is.EqualTo((RouteStatus.Unreachable, RouteProof.Stale)));
    }

    [Test]
    public void No_route_is_out_of_date_after_any_change() =>
        Assert.That(
            After(oracle => oracle.Move(150, [150, 9])), Is.EqualTo((RouteStatus.Unreachable, RouteProof.Stale)));

    [Test]
    public void A_search_ends_though_points_are_laid_ahead_of_it_for_ever()
    {
        using var it = new Subject([.. Layouts.Line(100), 0, 50]);
        int slices = 0;
        Route route = it.Searcher.Route(0, 100, 1, new() { Budget = 10 });
        for (int x = 100; route.Status == RouteStatus.Paused && slices++ < 1000; route = it.Searcher.Resume(10))
        {
            for (int i = 0; i < 40; i++)
            {
                it.Oracle.Insert([x++, 0]);
            }
        }

        Assert.That(slices, Is.InRange(2, 20));
    }

    [Test]
    public void Another_query_abandons_a_paused_one()
    {
        using var it = new Subject(Layouts.Line(200));
        it.Searcher.Route(0, 199, 1, new() { Budget = 10, Avoid = [150], AllowHop = (_, to, _, _) => to != 170 });
        Assert.That(it.Searcher.Distance(0, 199, 1), Is.EqualTo(199));
        Assert.That(() => { it.Searcher.Resume(0); }, Throws.InvalidOperationException.With.Message.Contains("paused"));
    }

    // Along a line of 200 points, with one more off it.
    private static (RouteStatus, RouteProof) After(Action<Oracle> change)
    {
        using var it = new Subject([.. Layouts.Line(200), 0, 50]);
        RouteStatus status = it.Searcher.Route(0, 199, 1.2, new() { Budget = 20, AvoidCategories = 1 }).Status;
        Assert.That(status, Is.EqualTo(RouteStatus.Paused));
        change(it.Oracle);
        Route route = it.Searcher.Resume(0);
        return (route.Status, route.Proof);
    }

    private static RouteProof Finish(Question question, int mostChanges)
    {
        World world = question.World;
        Route route = world.Searcher.Route(question.Source, question.Target, question.Radius, question.Options);
        for (int slices = 0; route.Status == RouteStatus.Paused; slices++)
        {
            Assert.That(slices, Is.LessThan(20_000), $"{question}: it does not end");
            if (slices < 40)
            {
                world.Change(mostChanges);
            }

            route = world.Searcher.Resume(question.Budget);
            Assert.That(route.Proof, Is.Not.EqualTo(RouteProof.Proven), $"{question}");
            if (route.Proof == RouteProof.Valid)
            {
                int[] stops = question.Walk(route);
                Assert.That(route.Status, Is.Not.EqualTo(RouteStatus.Unreachable), $"{question}");
                Assert.That(route.Status == RouteStatus.Paused || stops[^1] == question.End, $"{question}");
                Assert.That(route.Status == RouteStatus.Paused || route.Cost <= question.Limit, $"{question}");
            }
        }

        return route.Proof;
    }
}
