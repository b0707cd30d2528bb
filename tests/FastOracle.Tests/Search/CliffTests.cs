using FastOracle.Tests.Scenes;

namespace FastOracle.Tests.Search;

/// <summary>
/// Mixes of options that tempt a search into quadratic work. Each is held to the work without its twist.
/// </summary>
[Parallelizable(ParallelScope.All)]
public class CliffTests
{
    private const int Count = 20_000;
    private const int Far = Count;
    private const double Infinity = double.PositiveInfinity;

    private static readonly double Radius = Layouts.Radius(Count, 14);
    private static readonly double[] Points = [.. Layouts.Square(Count), 2, -1];

    [Test]
    public void A_long_range_costs_a_veto_nothing(
        [Values("far off", "removed", "first hop", "on the way")] string twist)
    {
        using var it = new Subject(Points);
        it.Oracle.SetRanges([5], [1.01]);
        QueryOptions options = new() { AllowHop = Refusing(0.3) };
        it.Searcher.Distance(0, 1, Radius, options);
        long plain = Work(it);
        it.Oracle.SetRanges(
            [twist == "on the way" ? 0 : Far], [twist switch { "first hop" => 1, "on the way" => 20, _ => 1000 }]);
        it.Oracle.Remove(twist == "removed" ? [Far] : []);
        it.Searcher.Distance(0, 1, Radius, options with { FirstHopRange = twist == "first hop" ? 20 : 1 });
        Assert.That(Work(it), Is.LessThan(1.5 * plain));
    }

    [Test]
    public void A_long_range_costs_fields_and_floods_nothing([Values] bool hasVeto)
    {
        using var it = new Subject(Points);
        long[] WorkAt(double range)
        {
            it.Oracle.SetRanges([Far], [range]);
            it.Searcher.DistancesTo(
                1, Radius, new double[Count + 1], new() { AllowHop = hasVeto ? Refusing(0.2) : null });
            long field = Work(it);
            it.Searcher.ConnectingRadius(0, 1, 0, new() { AllowHop = hasVeto ? Refusing(0.2) : null });
            return [field, Work(it)];
        }

        Assert.That(WorkAt(1.01).Zip(WorkAt(1000), (near, far) => (double)far / near), Is.All.LessThan(1.5));
    }

    [Test]
    public void Rounded_landmarks_do_not_have_dense_points_scanned_over_and_over([Values(0, 1000)] long budget)
    {
        // A road of three legs, half a hop wide, with a town of twenty times its density in the middle of each.
        const int Leg = 30;
        var random = new Random(1);
        var points = new List<double> { 0, 0, 0, Leg };
        for (int i = 0; i < Count; i++)
        {
            double along = i % 3 == 0 ? Leg * random.NextDouble() : (Leg / 2) + (3 * random.NextDouble());
            double across = random.NextDouble() / 2;
            points.AddRange(
                random.Next(3) switch { 0 => [along, across], 1 => [Leg + across, along], _ => [along, Leg + across] });
        }

        using var it = new Subject([.. points]);
        long Scans()
        {
            Route route = it.Searcher.Route(0, 1, 1, new() { Budget = budget });
            while (route.Status == RouteStatus.Paused)
            {
                route = it.Searcher.Resume(budget);
            }

            Assert.That(route.Status, Is.EqualTo(RouteStatus.Found));
            return it.Searcher.Statistics.PointsScanned;
        }

        long unprepared = Scans();
        it.Oracle.Prepare(1);
        Assert.That(Scans(), Is.LessThan(1.5 * unprepared));
    }

    [Test]
    public void The_largest_range_falls_when_its_point_goes()
    {
        using var it = new Subject(Points);
        it.Oracle.SetRanges([3, 700, 701, Far], [0.5, 4, 4, 9]);
        double After(Action<Oracle> change)
        {
            change(it.Oracle);
            return it.Oracle.Set.Attributes.Ranges.Ceiling;
        }

        Assert.That(After(oracle => oracle.Remove(Far)), Is.EqualTo(4));
        Assert.That(After(oracle => oracle.SetRanges([700], [2])), Is.EqualTo(4));
        Assert.That(After(oracle => oracle.Remove(701)), Is.EqualTo(2));
        Assert.That(After(oracle => oracle.SetRanges([700], [0])), Is.EqualTo(1));
    }

    [Test]
    public void A_strict_veto_costs_a_few_hops_for_each_question()
    {
        using var it = new Subject(Layouts.Square(3000));
        long asked = 0;
        AllowHopCallback veto = Refusing(0.97);
        it.Searcher.Distance(
            0, 1, Layouts.Radius(3000, 200), new() { AllowHop = (a, b, c, d) => ++asked > 0 && veto(a, b, c, d) });
        Assert.That(Work(it), Is.LessThan(60 * asked));
    }

    [Test]
    public void A_tolerance_does_not_scan_points_again_and_again([Values] bool hasVeto)
    {
        using var it = new Subject(Points);
        long[] dear = [.. Enumerable.Range(0, Count)
            .Where(id => Math.Sin(20 * Points[2 * id]) * Math.Sin(20 * Points[(2 * id) + 1]) > 0)
                .Select(id => (long)id)];
        it.Oracle.SetCosts(dear, [.. dear.Select(_ => 3 * Radius)]);
        long Scans(double tolerance) => Enumerable.Range(0, 8).Sum(id =>
        {
            it.Searcher.Route(
                id, id + 8, Radius, new() { Tolerance = tolerance, AllowHop = hasVeto ? Refusing(0.3) : null });
            return it.Searcher.Statistics.PointsScanned;
        });
        Assert.That(Scans(0.2), Is.LessThan(1.3 * Scans(0)));
    }

    [Test]
    public void The_connecting_radius_does_not_try_every_pair_across_a_wall(
        [Values(ShapeKind.Box, ShapeKind.Polygon, ShapeKind.Ball)] ShapeKind kind)
    {
        using var it = new Subject(Points);
        it.Oracle.Move(Far, [0.5, 0.5]);
        it.Oracle.AddObstacle(kind, kind switch
        {
            ShapeKind.Box => [0.5, -1, 0.501, 2],
            ShapeKind.Polygon => [0.2, -1, 0.8, 2, 0.801, 2],
            _ => [0.5, 0.5, 0.45],
        });
        double radius = it.Searcher.ConnectingRadius(0, 1).Radius;
        Assert.That(radius, kind == ShapeKind.Ball ? Is.LessThan(0.05) : Is.EqualTo(Infinity));
        Assert.That(Work(it), Is.LessThan(2000 * Count));
    }

    /// <summary>The one way past the wall is the longest hop of all, which only just clears its end.</summary>
    [Test]
    public void A_hop_that_just_clears_a_wall_is_not_taken_for_hidden(
        [Values(ShapeKind.Box, ShapeKind.Polygon)] ShapeKind kind)
    {
        double top = 1 + 1e-12;
        using var it = new Subject([.. Layouts.Square(600), 0, top, 1, top]);
        it.Oracle.AddObstacle(kind, kind == ShapeKind.Box ? [0.5, -1, 0.5, 1] : [0.5, -1, 0.5, 1, 0.5001, -1]);
        Gap gap = it.Searcher.ConnectingRadius(0, 1);
        Assert.That((gap.Radius, gap.From, gap.To), Is.EqualTo((1.0, 600L, 601L)));
    }

    [Test]
    public void A_wall_of_vetoes_is_asked_about_each_pair_once_in_bounded_memory()
    {
        const int Points = 2000;
        using var it = new Subject(Layouts.Square(Points));
        long before = it.Oracle.BytesInUse;
        var asked = new System.Collections.BitArray(Points * Points);
        bool Allows(long from, long to, ReadOnlySpan<double> a, ReadOnlySpan<double> b)
        {
            int hop = (int)((from * Points) + to);
            asked[hop] = !asked[hop] ? true : throw new InvalidOperationException("It was asked twice.");
            return (a[0] < 0.5) == (b[0] < 0.5);
        }

        Assert.That(it.Searcher.ConnectingRadius(0, 1, 0, new() { AllowHop = Allows }).Radius, Is.EqualTo(Infinity));
        Assert.That(it.Oracle.BytesInUse - before, Is.LessThan(12 << 20));
    }

    [Test]
    public void A_pile_in_an_obstacle_falls_apart_at_once()
    {
        using var it = new Subject([.. Points, .. Enumerable.Repeat(0.5, 2 * Count)]);
        long pieces =
            it.Searcher.Pieces(Radius, new long[(2 * Count) + 1], new() { KeepOutSpheres = [0.5, 0.5, 0.05] });
        Assert.That(pieces, Is.GreaterThan(Count));
        Assert.That(Work(it), Is.LessThan(500 * Count));
    }

    [Test]
    public void The_corridor_leaves_piles_to_the_block_search()
    {
        using var it = new Subject([.. Enumerable.Range(0, 200_000).Select(i => i % 2 == 0 ? i / 2 % 20 : 0.0)]);
        Assert.That(it.Searcher.Distance(0, 19, 1, new() { Method = Method.Corridor }), Is.EqualTo(19));
        Assert.That(Work(it), Is.LessThan(10_000_000));
    }

    [Test]
    public void A_goal_that_is_shut_in_costs_what_its_room_does(
        [Values("walls", "switched off", "ranges")] string by, [Values(0, 100)] long budget)
    {
        using var it = new Subject(Points);
        double Away(int id) => double.Hypot(Points[2 * id] - Points[2], Points[(2 * id) + 1] - Points[3]);
        long[] ring =
            [.. Enumerable.Range(0, Count).Where(id => Math.Abs(Away(id) - 0.04) < Radius).Select(id => (long)id)];
        it.Oracle.SetRanges([Far], [by == "ranges" ? 30 : 1]);
        Route route = it.Searcher.Route(0, 1, Radius, new()
        {
            Budget = budget,
            Avoid = by == "walls" ? [] : ring,
            KeepOutBoxes = by == "walls"
                ? [.86, .8, .86, .9, .94, .8, .94, .9, .86, .8, .94, .8, .86, .9, .94, .9] : [],
        });
        for (int slice = 0; route.Status == RouteStatus.Paused; route = it.Searcher.Resume(budget))
        {
            it.Oracle.Move(Far, [2, -2 - ++slice]);
        }

        Assert.That(route.Status, Is.EqualTo(RouteStatus.Unreachable));
        Assert.That(it.Searcher.Statistics.PointsScanned, Is.LessThan(Count / 5));
    }

    [Test]
    public void A_partial_route_to_a_lake_costs_what_one_to_its_shore_does(
        [Values] bool isLattice, [Values] bool hasIslands, [Values(0, 50)] long budget)
    {
        const int Side = 250;
        double[] points = isLattice ? Layouts.Lattice(Side) : [.. Layouts.Square(Side * Side).Select(x => x * Side)];
        double[] click = [120.5, 120.5];
        using var it = new Subject(points);
        if (hasIslands)
        {
            it.Oracle.AddObstacle(ShapeKind.Ball, [.. click, 12]);
        }
        else
        {
            it.Oracle.Remove(it.Searcher.Within(click, 12).Ids.ToArray());
        }

        // The answer is the best of the nearest points that the distances from the source show to be reachable.
        double[] distances = new double[Side * Side];
        long from = it.Searcher.Nearest([25, 25], 1).Ids[0];
        it.Searcher.DistancesFrom(from, 2.1, distances);
        int nearest = Enumerable.Range(0, distances.Length).Where(id => double.IsFinite(distances[id]))
            .MinBy(id => (it.Searcher.HopLength(id, Place.At(click)), distances[id], id));
        Route route = it.Searcher.Route(from, Place.At(click), 2.1, new() { Partial = true, Budget = budget });
        while (route.Status == RouteStatus.Paused)
        {
            route = it.Searcher.Resume(budget);
        }

        Assert.That((route.Status, route.Proof), Is.EqualTo((RouteStatus.Unreachable, RouteProof.Proven)));
        Assert.That(route.Cost, Is.EqualTo(distances[nearest]).Within(1e-9));
        Assert.That(
            it.Searcher.HopLength(route.Ids[^1], Place.At(click)),
                Is.EqualTo(it.Searcher.HopLength(nearest, Place.At(click))));
        Assert.That(it.Searcher.Statistics.PointsScanned, Is.LessThan(Side * Side / 8));
    }

    [Test]
    public void Waypoints_and_slices_do_not_measure_the_route_again([Values] bool inSlices)
    {
        using var it = new Subject(Layouts.Line(5000));
        long[] via = [.. Enumerable.Range(1, inSlices ? 0 : 2400).Select(id => 2L * id)];
        Route route = it.Searcher.Route(0, 4999, 1, new() { Via = via, Budget = inSlices ? 10 : 0 });
        for (int slice = 0; route.Status == RouteStatus.Paused; route = it.Searcher.Resume(10))
        {
            it.Oracle.Move(4990, [4990, ++slice % 2 * 1e-12]);
        }

        Assert.That(route.Cost, Is.EqualTo(4999).Within(1e-6));
        Assert.That(it.Searcher.StopsMeasured, Is.InRange(4999, 8 * 5000));
    }

    [Test]
    public void A_change_far_from_a_paused_search_costs_it_nothing([Values(14, 400)] double neighbours)
    {
        using var it = new Subject(Points);
        (long Work, long Bytes) Cost(bool moves)
        {
            it.Searcher.Reserve(0);
            long before = it.Oracle.BytesInUse;
            Route route = it.Searcher.Route(
                0, 1, Layouts.Radius(Count, neighbours), new() { Budget = 50, KeepOutSpheres = [0.5, 0.5, 0.2] });
            for (int slice = 0; route.Status == RouteStatus.Paused; route = it.Searcher.Resume(50))
            {
                it.Oracle.Move(Far, [2, moves ? -2 - ++slice : -1]);
            }

            return (Work(it), it.Oracle.BytesInUse - before);
        }

        ((long work, long bytes), (long workAfter, long bytesAfter)) = (Cost(false), Cost(true));
        Assert.That(new[] { (double)workAfter / work, (double)bytesAfter / bytes }, Is.All.LessThan(1.15));
    }

    private static long Work(Subject it) => it.Searcher.Statistics.HopsTested;

    private static AllowHopCallback Refusing(double share) =>
        (from, to, _, _) => (((ulong)((from * 1_000_003) + to) * 0xD6E8FEB86659FD93) >> 40) % 1000 >= 1000 * share;
}
