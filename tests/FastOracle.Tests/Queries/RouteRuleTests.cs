using FastOracle.Tests.Reference;
using FastOracle.Tests.Scenes;

namespace FastOracle.Tests.Queries;

/// <summary>The rules that settle edge cases, as docs/queries.md gives them.</summary>
[Parallelizable(ParallelScope.All)]
public class RouteRuleTests
{
    private const double Infinity = double.PositiveInfinity;

    [Test]
    public void A_route_may_leave_a_switched_off_point_but_not_arrive_at_one()
    {
        using var it = new Subject(Layouts.Line(4));
        it.Oracle.SetCategories([3], [4]);
        Assert.That(it.Searcher.Distance(0, 2, 1, new() { Avoid = [0] }), Is.EqualTo(2));
        Assert.That(it.Searcher.Distance(0, 2, 9, new() { Avoid = [2] }), Is.EqualTo(Infinity));
        Assert.That(it.Searcher.Distance(0, 2, 9, new() { Avoid = [1], Via = [1] }), Is.EqualTo(Infinity));
        Assert.That(it.Searcher.Distance(0, 0, 1, new() { Avoid = [0] }), Is.Zero);
        Assert.That(it.Searcher.Distance(0, 3, 9, new() { AvoidCategories = 6 }), Is.EqualTo(Infinity));
        Assert.That(it.Searcher.Distance(0, 3, 9, new() { AvoidCategories = 3 }), Is.EqualTo(3));
    }

    [Test]
    public void Stops_between_the_ends_are_paid_for_and_waypoints_stay()
    {
        using var it = new Subject(Layouts.Line(3));
        it.Oracle.SetCosts([0, 1, 2], [100, 10, 1000]);
        Route route = it.Searcher.Route(0, 2, 9, new() { Via = [0, 1, 1, 2], HopCost = 0.25 });
        Assert.That(route.Stops(), Is.EqualTo(new[] { 0, 1, 2 }));
        Assert.That((route.Length, route.Cost), Is.EqualTo((2.0, 12.5)));
    }

    [Test]
    public void Ranges_make_hops_one_way_and_a_route_does_not_come_back_for_a_better_start()
    {
        using var it = new Subject([0, 0, 2, 0, -0.25, 0]);
        Assert.That(it.Searcher.Distance(0, 1, 1, new() { FirstHopRange = 2 }), Is.EqualTo(2));
        Assert.That(it.Searcher.Distance(0, 1, 2, new() { FirstHopRange = 0.5 }), Is.EqualTo(Infinity));
        it.Oracle.SetRanges([0], [2]);
        Assert.That((it.Searcher.Distance(0, 1, 1), it.Searcher.Distance(1, 0, 1)), Is.EqualTo((2.0, Infinity)));
        it.Oracle.SetRanges([0], [0]);
        Assert.That(it.Searcher.Distance(0, 1, Infinity), Is.EqualTo(Infinity));
    }

    [Test]
    public void Free_ends_need_no_points()
    {
        using var it = new Subject([]);
        Assert.That(it.Searcher.Route(Place.At([0, 0]), Place.At([3, 4]), 5).Stops(), Is.EqualTo(new[] { -1, -1 }));
        Assert.That(it.Searcher.Distance(Place.At([0, 0]), Place.At([3, 4]), 4), Is.EqualTo(Infinity));
        Assert.That(
            it.Searcher.ConnectingRadius(Place.At([0, 0]), Place.At([3, 4])), Is.EqualTo(new Gap(5, -1, -1)));
    }

    [Test]
    public void A_hop_that_only_touches_a_shape_is_kept_out()
    {
        using var it = new Subject([0, 0, 4, 0]);
        bool Passes(double[] balls, double[] boxes, double clearance = 0) => double.IsFinite(
            it.Searcher.Distance(
                0, 1, 4, new() { KeepOutSpheres = balls, KeepOutBoxes = boxes, Clearance = clearance }));
        double justShort = Math.BitDecrement(5);
        Assert.That((Passes([2, 5, 5], []), Passes([2, 5, justShort], [])), Is.EqualTo((false, true)));
        Assert.That((Passes([], [1, 0, 2, 1]), Passes([], [1, 1e-9, 2, 1])), Is.EqualTo((false, true)));
        Assert.That(Passes([], [2, -1, 2, 1]), Is.False, "a wall with no thickness");
        Assert.That((Passes([], [7, 4, 8, 8], 5), Passes([], [7, 4, 8, 8], justShort)), Is.EqualTo((false, true)));
    }

    [Test]
    public void A_partial_route_breaks_ties_by_cost_and_then_by_id()
    {
        // Points 1 and 2 are equally near the target, and equally far from the start.
        using var it = new Subject([0, 0, 3, 4, 3, -4, 50, 0]);
        int[] Partial(long from) => it.Searcher.Route(from, 3, 8, new() { Partial = true }).Stops();
        Assert.That(Partial(0), Is.EqualTo(new[] { 0, 1 }));
        Assert.That(Partial(2), Is.EqualTo(new[] { 2 }));
        it.Oracle.Move([1, 2], [3, -4, 3, 4]);
        Assert.That(Partial(0), Is.EqualTo(new[] { 0, 1 }));
    }

    [Test]
    public void A_partial_route_keeps_within_its_limit_past_a_dear_waypoint()
    {
        using var it = new Subject([0, 0, 1, 0, 1, 0, 2, 0]);
        it.Oracle.SetCosts([2], [10]);
        Route route = it.Searcher.Route(0, 3, 1, new() { Via = [2], Limit = 5, Partial = true });
        Assert.That(route.Stops(), Is.EqualTo(new[] { 0, 2 }));
    }

    [Test]
    public void A_limit_of_zero_is_a_limit()
    {
        using var it = new Subject([0, 0, 0, 0, 1, 0]);
        Assert.That(it.Searcher.Distance(0, 1, 1, new() { Limit = 0 }), Is.Zero);
        Assert.That(it.Searcher.Distance(0, 2, 1, new() { Limit = 0 }), Is.EqualTo(Infinity));
        Assert.That(it.Searcher.Reach([0], 1, new() { Limit = 0 }).Ids.ToArray(), Is.EqualTo(new long[] { 0, 1 }));
    }

    [Test]
    public void A_reported_cost_passed_back_as_the_limit_allows_its_route([Range(1, 3)] int seed)
    {
        var random = new Random(400 + seed);
        Twist[] twists = [Twist.Waypoints, Twist.HopCost, Twist.StopCosts, Twist.FreeEnd, Twist.Ranges, Twist.Spheres];
        for (int round = 0; round < Effort.Of(100); round++)
        {
            // Only these shapes have no routes that tie, whose sums may round differently.
            Shape shape = random.GetItems([Shape.Uniform, Shape.Walled, Shape.Exponential], 1)[0];
            using var world = new World(new(shape, 2, 150, random.Next()));
            Question question = Question.Draw(world, world.AnyRadius(10, 140), random.GetItems(twists, round % 4));
            double Cost(double limit) => world.Searcher.Distance(
                question.Source, question.Target, question.Radius, (question with { Limit = limit }).Options);
            double cost = Cost(Infinity);
            Assert.That(Cost(cost), Is.EqualTo(cost).Within(1e-10).Percent, $"{question}");
            Assert.That(cost is 0 or Infinity || Cost(cost * (1 - 1e-11)) == Infinity, $"{question}");
        }
    }

    [Test]
    public void A_limit_is_not_lost_in_the_rounding_of_a_long_leg()
    {
        using var it = new Subject([-1e9, 0, 0, 0, 0.3, 0]);
        double cost = it.Searcher.Distance(0, 2, 1e9, new() { Via = [1] });
        Assert.That(it.Searcher.Distance(0, 2, 1e9, new() { Via = [1], Limit = cost }), Is.EqualTo(cost));
    }

    [Test]
    public void The_veto_is_asked_about_few_hops()
    {
        const int Count = 20_000;
        using var it = new Subject(Layouts.Square(Count));
        int asked = 0;
        bool Check(long from, long to, ReadOnlySpan<double> a, ReadOnlySpan<double> b)
        {
            asked++;
            return double.Hypot(b[0] - 0.5, b[1] - 0.5) > 0.1;
        }

        Assert.That(
            it.Searcher.Distance(0, 1, Layouts.Radius(Count, 40), new() { AllowHop = Check }), Is.InRange(1.1, 1.2));
        Assert.That(asked, Is.InRange(40, Count * 40 / 50));
    }

    [Test]
    public void A_veto_that_throws_leaves_nothing_behind()
    {
        using var it = new Subject(Layouts.Line(50));
        AllowHopCallback check = (_, to, _, _) => to < 30 ? to != 10 : throw new TimeoutException();
        Assert.That(
            () => it.Searcher.Distance(0, 49, 2, new() { AllowHop = check }), Throws.TypeOf<TimeoutException>());
        it.Oracle.Insert([50, 0]);
        Assert.That(it.Searcher.Distance(0, 50, 1, new() { AllowHop = (_, _, _, _) => true }), Is.EqualTo(50));
    }

    [TestCase(0, 0.1, true)]
    [TestCase(5e6, 0.1, true)]
    [TestCase(0, 0.0999999, false)]
    [TestCase(0, 0.2, false)]
    public void A_radius_that_misses_by_rounding_alone_is_told_so(double offset, double radius, bool isRounding)
    {
        using var it = new Subject([.. Enumerable.Range(0, 30).Select(i => offset + (i / 10.0))], 1);
        Gap gap = it.Searcher.ConnectingRadius(0, 29, radius);
        Assert.That((gap.MissesByRounding, gap.To - gap.From), Is.EqualTo((isRounding, 1)));
        Assert.That(gap.Radius, Is.GreaterThan(0.1).And.LessThan(0.10000001));
    }
}
