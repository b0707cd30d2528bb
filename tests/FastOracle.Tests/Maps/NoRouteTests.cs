using FastOracle.Tests.Reference;
using FastOracle.Tests.Scenes;

namespace FastOracle.Tests.Maps;

/// <summary>A route that fails says why, about which end, and in which obstacle that end lies.</summary>
[Parallelizable(ParallelScope.All)]
[TestFixture(false)]
[TestFixture(true)]
public class NoRouteTests(bool isPrepared)
{
    private const long None = Oracle.NoId;
    private const long Rock = 1;

    [Test]
    public void A_route_that_is_found_or_paused_has_no_reason()
    {
        using Subject it = Street();
        Assert.That(Why(it.Searcher.Route(0, 5, 1)), Is.EqualTo((NoRouteReason.None, -1, None)));
        Route paused = it.Searcher.Route(0, 79, 1, new() { Budget = 1 });
        Assert.That((paused.Status, Why(paused)), Is.EqualTo((RouteStatus.Paused, (NoRouteReason.None, -1, None))));
    }

    [Test]
    public void An_end_is_cut_off()
    {
        using Subject it = Street();
        Assert.That(Why(it.Searcher.Route(0, 99, 1)), Is.EqualTo((NoRouteReason.CutOff, 1, None)));
        Assert.That(Why(it.Searcher.Route(0, 5, 0.5)), Is.EqualTo((NoRouteReason.CutOff, 1, None)));
        Assert.That(
            Why(it.Searcher.Route(0, 5, 1, new() { Via = [3, 99] })), Is.EqualTo((NoRouteReason.CutOff, 2, None)));
        Assert.That(Why(it.Searcher.RouteNearest([0], [98, 99], 1)), Is.EqualTo((NoRouteReason.CutOff, -1, None)));
        Route partial = it.Searcher.Route(0, 99, 1, new() { Partial = true });
        Assert.That((partial.Stops()[^1], partial.Reason), Is.EqualTo((79, NoRouteReason.CutOff)));
    }

    [Test]
    public void An_end_is_switched_off()
    {
        using Subject it = Street();
        it.Oracle.SetCategories([3], [2]);
        Assert.That(
            Why(it.Searcher.Route(0, 5, 1, new() { Avoid = [5] })), Is.EqualTo((NoRouteReason.SwitchedOff, 1, None)));
        Assert.That(
            Why(it.Searcher.Route(0, 1, 1, new() { Via = [2, 3], AvoidCategories = 2 })),
            Is.EqualTo((NoRouteReason.SwitchedOff, 2, None)));
        Assert.That(it.Searcher.Route(0, 5, 1, new() { Avoid = [3] }).Reason, Is.EqualTo(NoRouteReason.CutOff));
    }

    [Test]
    public void An_end_is_inside_a_shape()
    {
        using Subject it = Street();
        const NoRouteReason Inside = NoRouteReason.InsideShape;
        Assert.That(Why(it.Searcher.Route(80, 0, 1)), Is.EqualTo((Inside, 0, Rock)));
        Assert.That(Why(it.Searcher.Route(0, 80, 1)), Is.EqualTo((Inside, 1, Rock)));
        Assert.That(Why(it.Searcher.Route(0, 5, 1, new() { Via = [80] })), Is.EqualTo((Inside, 1, Rock)));
        Assert.That(Why(it.Searcher.Route(0, Place.At([80, 0.25]), 1)), Is.EqualTo((Inside, 1, Rock)));
        Assert.That(Why(it.Searcher.Route(0, 79, 1, new() { Clearance = 0.5 })), Is.EqualTo((Inside, 1, Rock)));
        Assert.That(
            Why(it.Searcher.Route(0, 5, 1, new() { KeepOutSpheres = [5, 0, 0] })), Is.EqualTo((Inside, 1, None)));
    }

    [Test]
    public void A_route_is_beyond_the_limit()
    {
        using Subject it = Street();
        Assert.That(Why(it.Searcher.Route(0, 5, 1, new() { Limit = 4.9 })), Is.EqualTo((NoRouteReason.Limit, 1, None)));
        Assert.That(it.Searcher.Route(0, 80, 1, new() { Limit = 4.9 }).Reason, Is.EqualTo(NoRouteReason.InsideShape));
    }

    [Test]
    public void The_reason_comes_at_the_end_of_a_search_in_slices()
    {
        using Subject it = Street();
        Route route = it.Searcher.Route(0, 99, 1, new() { Budget = 1, Partial = true });
        while (route.Status == RouteStatus.Paused)
        {
            route = it.Searcher.Resume(1);
        }

        Assert.That(Why(route), Is.EqualTo((NoRouteReason.CutOff, 1, None)));
    }

    private static (NoRouteReason, int, long) Why(Route route) => (route.Reason, route.FailedEnd, route.Obstacle);

    // A hundred points in a line, with a rock on point 80.
    private Subject Street()
    {
        var it = new Subject(Layouts.Line(100));
        it.Oracle.AddObstacle(ShapeKind.Ball, [50, 9, 1]);
        Assert.That(it.Oracle.AddObstacle(ShapeKind.Ball, [80, 0, 0.5]), Is.EqualTo(Rock));
        it.Oracle.Prepare(isPrepared ? 1 : 0);
        return it;
    }
}
