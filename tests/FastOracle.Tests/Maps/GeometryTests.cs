using FastOracle.Tests.Scenes;
using static FastOracle.Tests.Maps.Hops;

namespace FastOracle.Tests.Maps;

/// <summary>Shapes as a GIS draws them. The reference samples a hop, and tests each place in the plane.</summary>
[Parallelizable(ParallelScope.All)]
public class GeometryTests
{
    private const double Degree = Oracle.EarthRadiusKm * Math.PI / 180;
    private const double Metre = 0.001 / Degree;

    [Test]
    public void A_long_edge_is_followed_to_within_a_metre(
        [Values(-89.9, -60, 0.5, 45)] double from, [Values(-70, 45, 90)] double to, [Values(3, 360)] double width)
    {
        using Subject it = Subject.OnEarth();
        it.Oracle.AddObstacle(ShapeKind.Geometry, [-180, from, width - 180, to, width - 180, -90, -180, -90]);
        double slope = (to - from) / width;
        for (double share = 0.013; share < 1; share += 0.0371)
        {
            (double longitude, double latitude) = (-180 + (share * width), from + (share * (to - from)));
            double step = Metre * double.Hypot(1, slope / double.CosPi(latitude / 180));
            Assert.That(
                new[] { -step, 0, step }.Select(off => it.Covers(latitude + off, longitude)),
                Is.EqualTo(new[] { true, true, false }));
        }
    }

    [Test]
    public void A_box_of_full_width_holds_its_pole_and_the_date_line([Values(0, 6e-14, 1e-6)] double overshoot)
    {
        double[] south = Box(-180 - overshoot, -90 - overshoot, 180 + overshoot, -60);
        using Subject closed = Subject.OnEarth(), dear = Subject.OnEarth();
        closed.Oracle.AddObstacle(ShapeKind.Geometry, south);
        dear.Oracle.AddZone(ShapeKind.Geometry, south, 2);
        foreach (double longitude in new[] { -180, -90, 0, 33, 180 })
        {
            Assert.That(
                new[] { -90, -75, -60, -59.99, 90 }.Where(latitude => closed.Covers(latitude, longitude)),
                Is.EqualTo(new[] { -90, -75, -60 }));
            Assert.That(dear.CostOf([-50, longitude], [-50, longitude + 180]), Is.EqualTo(140 * Degree).Within(0.002));
        }
    }

    [Test]
    public void A_mask_of_the_whole_world_leaves_only_its_holes()
    {
        using Subject it = Subject.OnEarth();
        it.Oracle.AddObstacle(ShapeKind.Geometry, Rings(Box(-180, -90, 180, 90), Box(5, 45, 15, 55)));
        Assert.That((it.Allows([46, 6], [54, 14]), it.Allows([46, 6], [56, 14])), Is.EqualTo((true, false)));
        Assert.That(new[] { it.Covers(0, 0), it.Covers(90, 0), it.Covers(-30, 180), it.Covers(9, -99) }, Is.All.True);
    }

    [Test]
    public void A_line_is_a_wall_with_no_inside()
    {
        using Subject it = Subject.OnEarth();
        it.Oracle.AddObstacle(ShapeKind.Geometry, [-80, 60, 80, 60, 0, -20, 80, 60]);
        Assert.That((it.Allows([59, 0], [61, 0]), it.Allows([61, 0], [85, 0])), Is.EqualTo((false, true)));
        Assert.That(it.Covers(40, 0), Is.False);
    }

    [Test]
    public void Random_parts_on_the_Earth_are_the_union_of_what_the_plane_holds([Range(1, 12)] int seed)
    {
        const int Samples = 4000;
        var random = new Random(seed);
        double Any(double size) => size * ((2 * random.NextDouble()) - 1);
        double[] Ring(double middle) =>
            [.. Enumerable.Range(0, 5).SelectMany(_ => new[] { middle + Any(120), Any(90) })];
        double[][][] parts =
            [.. Enumerable.Range(0, 3).Select(_ => Any(200)).Select(at => new[] { Ring(at), Ring(at) })];
        double[] numbers = Parts([.. parts.Select(Rings)]);
        using Subject closed = Subject.OnEarth(), dear = Subject.OnEarth();
        closed.Oracle.AddObstacle(ShapeKind.Geometry, numbers);
        dear.Oracle.AddZone(ShapeKind.Geometry, numbers, 2);
        bool IsInside(double[] at) => parts.Any(part => new[] { -360, 0, 360 }.Any(
            turn => part.Sum(ring => Crossings(ring, at[1] + turn, at[0])) % 2 == 1));
        for (int hop = 0; hop < 8; hop++)
        {
            double[] from = [Any(70), Any(180)], to = [from[0] + Any(20), from[1] + Any(40)];
            double share = Enumerable.Range(0, Samples).Count(i => IsInside(Along(from, to, (i + 0.5) / Samples)))
                / (double)Samples;
            double length = Angle(Direction(from), Direction(to)) * Oracle.EarthRadiusKm;
            Assert.That((dear.CostOf(from, to) / length) - 1, Is.EqualTo(share).Within(5.0 / Samples));
            Assert.That((closed.Covers(from), closed.Allows(from, to)), Is.EqualTo((IsInside(from), share == 0)));
        }
    }

    [Test]
    public void Flat_parts_that_overlap_or_adjoin_count_once()
    {
        using Subject it = new([]);
        it.Oracle.AddZone(ShapeKind.Geometry, Parts(Box(1, -1, 6, 1), Box(4, -1, 8, 1), Box(1, 1, 8, 2)), 3);
        Assert.That(it.CostOf([0, 0], [10, 0]), Is.EqualTo(24).Within(1e-12));
        Assert.That(it.CostOf([0, 1], [10, 1]), Is.EqualTo(24).Within(1e-12));
    }

    [Test]
    public void Many_parts_block_as_separate_polygons_do_and_are_saved([Values] bool isOnEarth)
    {
        // The parts are a few metres across, so their edges are as good as great circles.
        var random = new Random(5);
        double Any() => random.NextDouble() * 1e-3;
        double[] points = [.. Enumerable.Range(0, 3000).Select(_ => Any())];
        double[][] boxes = [.. Enumerable.Range(0, 150).Select(_ => (X: Any(), Y: Any()))
            .Select(at => Box(at.X, at.Y, at.X + (Any() / 12), at.Y + (Any() / 12)))];
        using Subject whole = isOnEarth ? Subject.OnEarth(points) : new(points);
        using Subject apart = isOnEarth ? Subject.OnEarth(points) : new(points);
        long id = whole.Oracle.AddObstacle(ShapeKind.Geometry, Parts(boxes));
        Array.ForEach(boxes, box => apart.Oracle.AddObstacle(ShapeKind.Polygon, isOnEarth ? [.. box.Reverse()] : box));
        using var file = new MemoryStream();
        whole.Oracle.Save(file);
        file.Position = 0;
        using Oracle loaded = Oracle.Load(file);
        using Searcher searcher = loaded.CreateSearcher();
        double radius = 7e-5 * (isOnEarth ? Degree : 1);
        double[] expected = new double[1500], found = new double[1500];
        long start = Enumerable.Range(0, 1500).First(i => !apart.Covers(points[2 * i], points[(2 * i) + 1]));
        apart.Searcher.DistancesFrom(start, radius, expected);
        searcher.DistancesFrom(start, radius, found);
        Assert.That(expected.Count(double.IsFinite), Is.InRange(500, 1400));
        Assert.That(found, Is.EqualTo(expected));
        Assert.That(loaded.GetMapItem(id).Numbers.ToArray(), Is.EqualTo(Parts(boxes)));
    }

    [Test]
    public void The_connecting_radius_leads_through_the_gap_between_two_walls()
    {
        // No point is near the gap, so the hop through it is long, and the walls hide most blocks from each other.
        double[] points = [.. Layouts.Square(3000).Chunk(2)
            .Where(at => double.Hypot(at[0] - 0.5, at[1] - 0.7) > 0.1).SelectMany(at => at)];
        using var whole = new Subject([0, 0, 1, 0, .. points]);
        using var apart = new Subject([0, 0, 1, 0, .. points]);
        whole.Oracle.AddObstacle(ShapeKind.Geometry, Parts([0.5, -1, 0.5, 0.699], [0.5, 0.701, 0.5, 2]));
        apart.Oracle.AddObstacle(ShapeKind.Box, [0.5, -1, 0.5, 0.699]);
        apart.Oracle.AddObstacle(ShapeKind.Box, [0.5, 0.701, 0.5, 2]);
        Assert.That(
            whole.Searcher.ConnectingRadius(0, 1, 0.05).Radius,
            Is.EqualTo(apart.Searcher.ConnectingRadius(0, 1, 0.05).Radius).And.InRange(0.19, 0.4));
    }

    [TestCase("empty", double.NaN, double.NaN)]
    [TestCase("longitude first", 0, 0, 10, 120, 10, 0)]
    [TestCase("finite", 0, 0, 1, double.PositiveInfinity, 1, 1)]
    [TestCase("wraps over itself", -200, 0, 200, 0, 0, 10)]
    public void A_bad_geometry_is_refused(string cause, params double[] numbers)
    {
        using Subject it = Subject.OnEarth();
        Assert.That(
            () => it.Oracle.AddObstacle(ShapeKind.Geometry, numbers),
            Throws.ArgumentException.With.Message.Contains(cause));
    }

    [Test]
    public void Too_many_long_edges_are_refused_before_they_are_built()
    {
        using Subject it = Subject.OnEarth();
        double[] zigzag = [.. Enumerable.Range(0, 9000).SelectMany(i => new[] { i % 2 * 360.0, 45 })];
        Assert.That(
            () => it.Oracle.AddObstacle(ShapeKind.Geometry, zigzag),
            Throws.ArgumentException.With.Message.Contains("long edges"));
    }

    private static double[] Box(double west, double south, double east, double north) =>
        [west, south, east, south, east, north, west, north];

    // How many edges pass above a place.
    private static int Crossings(double[] ring, double x, double y)
    {
        int count = 0;
        for (int a = ring.Length - 2, b = 0; b < ring.Length; a = b, b += 2)
        {
            double height = double.Lerp(ring[a + 1], ring[b + 1], (x - ring[a]) / (ring[b] - ring[a]));
            count += ring[a] < x != ring[b] < x && height > y ? 1 : 0;
        }

        return count;
    }

    private static double[] Direction(double[] at) =>
    [
        double.CosPi(at[0] / 180) * double.CosPi(at[1] / 180),
        double.CosPi(at[0] / 180) * double.SinPi(at[1] / 180),
        double.SinPi(at[0] / 180),
    ];

    private static double Angle(double[] a, double[] b) => Math.Acos((a[0] * b[0]) + (a[1] * b[1]) + (a[2] * b[2]));

    private static double[] Along(double[] from, double[] to, double share)
    {
        (double[] a, double[] b) = (Direction(from), Direction(to));
        double angle = Angle(a, b);
        double[] at = [.. a.Zip(b, (p, q) => (p * Math.Sin((1 - share) * angle)) + (q * Math.Sin(share * angle)))];
        return [180 * double.Atan2Pi(at[2], double.Hypot(at[0], at[1])), 180 * double.Atan2Pi(at[1], at[0])];
    }
}
