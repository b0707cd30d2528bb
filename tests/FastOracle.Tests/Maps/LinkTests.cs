using FastOracle.Tests.Reference;
using FastOracle.Tests.Scenes;

namespace FastOracle.Tests.Maps;

[Parallelizable(ParallelScope.All)]
public class LinkTests
{
    private const double Infinity = double.PositiveInfinity;
    private const long None = Oracle.NoId;

    /// <summary>The link starts behind the source and ends beyond the target, where no aimed search would go.</summary>
    [Test]
    public void A_link_shorter_than_the_straight_line_is_found(
        [Values(Method.Auto, Method.Corridor, Method.AStar, Method.Dijkstra)] Method method, [Values] bool isPrepared)
    {
        using var it = new Subject(Layouts.Line(500));
        long link = it.Oracle.AddLink(98, 401, 0.5);
        it.Oracle.Prepare(isPrepared ? 1 : 0);
        Route route = it.Searcher.Route(100, 400, 1, new() { Method = method, Limit = 3.5 });
        Assert.That(route.Stops(), Is.EqualTo(new[] { 100, 99, 98, 401, 400 }));
        Assert.That(route.Links.ToArray(), Is.EqualTo(new[] { None, None, link, None }));
        Assert.That((route.Cost, route.Length), Is.EqualTo((3.5, 306)));
        Assert.That(it.Searcher.Distance(400, 100, 1, new() { Method = method }), Is.EqualTo(300), "It is one-way.");
    }

    [Test]
    public void A_route_names_the_link_that_it_takes_and_none_where_walking_is_cheaper()
    {
        using var it = new Subject(Layouts.Line(2));
        long[] links = [it.Oracle.AddLink(0, 1, 3), it.Oracle.AddLink(0, 1, 0.5), it.Oracle.AddLink(0, 1, 2)];
        (long, double) Taken(double radius)
        {
            Route route = it.Searcher.Route(0, 1, radius);
            return (route.Links.ToArray().Single(), route.Cost);
        }

        Assert.That(Taken(1), Is.EqualTo((links[1], 0.5)));
        it.Oracle.SwitchLink(links[1], false);
        Assert.That((Taken(1), Taken(0)), Is.EqualTo(((None, 1), (links[2], 2))));
        it.Oracle.RemoveLink(links[2]);
        Assert.That(Taken(0), Is.EqualTo((links[0], 3)));
        Assert.That(it.Searcher.Route(0, 0, 1).Links.Length + it.Searcher.Route(1, 0, 0).Links.Length, Is.Zero);
    }

    [Test]
    public void Links_are_named_across_waypoints_and_free_ends()
    {
        using var it = new Subject([0, 0, 10, 0, 20, 0]);
        (long first, long second) = (it.Oracle.AddLink(0, 1, 1), it.Oracle.AddLink(1, 2, 1));
        Route route = it.Searcher.Route(Place.At([-1, 0]), Place.At([21, 0]), 1, new() { Via = [1] });
        Assert.That(route.Links.ToArray(), Is.EqualTo(new[] { None, first, second, None }));
        Assert.That(it.Searcher.RouteNearest([0], [2], 1).Links.ToArray(), Is.EqualTo(new[] { first, second }));
    }

    [Test]
    public void The_radius_ranges_shapes_the_power_and_the_veto_do_not_apply_to_a_link()
    {
        using var it = new Subject([0, 0, 10, 0]);
        it.Oracle.SetRanges([0], [0]);
        it.Oracle.AddObstacle(ShapeKind.Ball, [0, 0, 20]);
        it.Oracle.AddZone(ShapeKind.Ball, [0, 0, 20], 9);
        it.Oracle.AddLink(0, 1, 2);
        QueryOptions options = new() { KeepOutBoxes = [4, -1, 5, 1], Power = 3, AllowHop = (_, _, _, _) => false };
        Assert.That(it.Searcher.Distance(0, 1, 0, options), Is.EqualTo(2));
    }

    [Test]
    public void A_link_counts_as_a_hop_and_pays_for_hops_and_stops()
    {
        using var it = new Subject([0, 0, 10, 0, 20, 0]);
        it.Oracle.SetCosts([0, 1, 2], [1000, 100, 1000]);
        it.Oracle.AddLink(0, 1, 0);
        it.Oracle.AddLink(1, 2, 1);
        it.Oracle.AddLink(0, 2, 500);
        Assert.That(it.Searcher.Distance(0, 2, 1, new() { HopCost = 10 }), Is.EqualTo(121));
        Assert.That(it.Searcher.Distance(0, 2, 1, new() { FewestHops = true }), Is.EqualTo(500));
    }

    [Test]
    public void Free_links_in_a_circle_and_to_their_own_start_do_no_harm()
    {
        using var it = new Subject(Layouts.Line(40));
        foreach ((int from, int to) in new[] { (0, 0), (0, 20), (20, 20), (20, 30), (30, 0) })
        {
            it.Oracle.AddLink(from, to, 0);
        }

        Assert.That(it.Searcher.Route(0, 31, 1).Stops(), Is.EqualTo(new[] { 0, 20, 30, 31 }));
        it.Oracle.Remove(20);
        Assert.That(it.Oracle.GetMapIds(), Has.Length.EqualTo(2));
    }

    [Test]
    public void A_link_may_leave_a_point_that_is_switched_off_but_not_arrive_at_one()
    {
        using var it = new Subject([0, 0, 10, 0, 20, 0]);
        it.Oracle.AddLink(0, 1, 1);
        it.Oracle.AddLink(1, 2, 1, new() { Layer = 4 });
        it.Oracle.SetCategories([1], [8]);
        Assert.That(it.Searcher.Distance(0, 2, 1, new() { Avoid = [0] }), Is.EqualTo(2));
        Assert.That(it.Searcher.Distance(0, 2, 1, new() { Avoid = [1] }), Is.EqualTo(Infinity));
        Assert.That(it.Searcher.Distance(0, 2, 1, new() { AvoidCategories = 8 }), Is.EqualTo(Infinity));
        Assert.That(it.Searcher.Distance(0, 2, 1, new() { IgnoreLayers = 1 << 4 }), Is.EqualTo(Infinity));
        double[] distances = new double[3];
        it.Searcher.DistancesTo(2, 1, distances, new() { Avoid = [1] });
        Assert.That(distances, Is.EqualTo(new[] { Infinity, 1, 0 }));
    }

    [Test]
    public void A_link_goes_with_either_end_and_a_new_point_with_that_id_has_none(
        [Values(0, 9)] int end, [Values] bool isOn, [Values] bool isPrepared)
    {
        using var it = new Subject(Layouts.Line(10));
        (long link, long other) = (it.Oracle.AddLink(0, 9, 1), it.Oracle.AddLink(8, 1, 1));
        it.Oracle.SwitchLink(link, isOn);
        it.Oracle.Prepare(isPrepared ? 1 : 0);
        it.Oracle.Remove(end);
        Assert.That(it.Oracle.GetMapIds(), Is.EqualTo(new[] { other }));
        Assert.That(it.Oracle.Insert([end, 0]), Is.EqualTo(end));
        Assert.That((it.Searcher.Distance(0, 9, 1), it.Searcher.Distance(9, 0, 1)), Is.EqualTo((9, 3)));
        Assert.That(it.Oracle.AddLink(2, 3, 1), Is.Not.EqualTo(link));
        Assert.That(() => it.Oracle.SwitchLink(link, true), Throws.ArgumentException);
    }

    [Test]
    public void A_link_follows_an_end_that_moves()
    {
        using var it = new Subject(Layouts.Line(100));
        it.Oracle.AddLink(0, 50, 2);
        it.Oracle.Move(50, [100, 0]);
        Assert.That(it.Searcher.Distance(0, 99, 1), Is.EqualTo(3));
    }

    [Test]
    public void A_paused_route_that_loses_its_link_is_not_passed_off_as_valid()
    {
        using var it = new Subject(Layouts.Line(400));
        long link = it.Oracle.AddLink(0, 200, 1);
        it.Oracle.Remove(100);
        Assert.That(it.Searcher.Route(0, 399, 1, new() { Budget = 40 }).Status, Is.EqualTo(RouteStatus.Paused));
        it.Oracle.RemoveLink(link);
        Route route = it.Searcher.Resume(0);
        Assert.That(route.Status == RouteStatus.Unreachable || route.Proof == RouteProof.Stale);
    }

    [Test]
    public void Distances_to_a_target_go_along_one_way_hops([Values("link", "range", "veto")] string cause)
    {
        // In each case 1 can go to 2, and 2 cannot go to 1.
        using var it = new Subject([0, 0, 1, 0, 3, 0, 4, 0]);
        double radius = cause == "veto" ? 2 : 1;
        QueryOptions options = new() { AllowHop = cause == "veto" ? (from, to, _, _) => (from, to) != (2, 1) : null };
        it.Oracle.SetRanges([1], [cause == "range" ? 2 : 1]);
        it.Oracle.SwitchLink(it.Oracle.AddLink(1, 2, 2), cause == "link");
        (double[] distances, long[] next) = (new double[4], new long[4]);

        it.Searcher.DistancesTo(3, radius, distances, options, next);
        Assert.That((distances, next), Is.EqualTo((new[] { 4, 3, 1, 0 }, new[] { 1, 2, 3, None })));
        it.Searcher.DistancesTo(0, radius, distances, options, next);
        Assert.That((distances, next), Is.EqualTo((new[] { 0, 1, Infinity, Infinity }, new[] { None, 0, None, None })));
        it.Searcher.DistancesTo([0, 2], radius, distances, options, next);
        Assert.That((distances, next), Is.EqualTo((new[] { 0, 1, 0, 1 }, new[] { None, 0, None, 2 })));
        it.Searcher.Matrix([0, 1, 2, 3], [1], radius, distances, options);
        Assert.That(distances, Is.EqualTo(new[] { 1, 0, Infinity, Infinity }));
    }
}
