using FastOracle.Tests.Reference;
using FastOracle.Tests.Scenes;

namespace FastOracle.Tests.Maps;

/// <summary>Shapes on the Earth, where a flat picture of latitude and longitude misleads.</summary>
[Parallelizable(ParallelScope.All)]
public class GlobeTests
{
    private const double Degree = Oracle.EarthRadiusKm * Math.PI / 180;

    [Test]
    public void A_polygon_spans_the_date_line_however_it_is_written(
        [Values(-170, 190)] double east, [Values] bool isReversed)
    {
        double[] ring = Turned([-10, 170, -10, east, 10, east, 10, 170], isReversed);
        using Subject it = Subject.OnEarth();
        long id = it.Oracle.AddObstacle(ShapeKind.Polygon, ring);
        Assert.That(
            new[] { 0, 169, 171, 180, -180, -171, -169, 189, -189 }.Where(longitude => it.Covers(0, longitude)),
            Is.EqualTo(new[] { 171, 180, -180, -171, 189, -189 }));
        Assert.That((it.Allows([0, 160], [0, -160]), it.Allows([20, 160], [20, -160])), Is.EqualTo((false, true)));
        it.Oracle.RemoveObstacle(id);
        it.Oracle.AddZone(ShapeKind.Polygon, ring, 3);
        Assert.That(it.CostOf([0, 160], [0, -160]), Is.EqualTo(80 * Degree).Within(1e-8));
    }

    [Test]
    public void A_ring_round_a_pole_holds_the_pole([Values(1, -1)] int north, [Values] bool isReversed)
    {
        double[] ring = Turned([.. Parallel(70 * north)], isReversed);
        using Subject it = Subject.OnEarth();
        long id = it.Oracle.AddObstacle(ShapeKind.Polygon, ring);
        Assert.That(
            new[] { 90, 85, 71, 69, 0, -71, -90 }.Where(latitude => it.Covers(north * latitude, 33)),
            Is.EqualTo(new[] { 90, 85, 71 }));
        Assert.That(it.Allows([north * 60, 0], [north * 60, 180]), Is.False);
        it.Oracle.RemoveObstacle(id);
        it.Oracle.AddZone(ShapeKind.Polygon, ring, 2);
        Assert.That(it.CostOf([north * 60, 0], [north * 60, 180]), Is.EqualTo(100 * Degree).Within(1e-8));
    }

    /// <summary>Files cut Antarctica open along the date line, and close it through the pole.</summary>
    [Test]
    public void A_ring_that_is_cut_open_to_the_pole_still_holds_all_round_it()
    {
        using Subject it = Subject.OnEarth();
        it.Oracle.AddObstacle(ShapeKind.Polygon, [.. Parallel(-70), -70, 180, -90, 180, -90, 0, -90, -180]);
        for (int longitude = -180; longitude <= 180; longitude += 5)
        {
            Assert.That(
                new[] { -90, -80, -60, 80 }.Where(latitude => it.Covers(latitude, longitude)),
                Is.EqualTo(new[] { -90, -80 }));
        }
    }

    [Test]
    public void A_ring_within_a_ring_round_a_pole_is_a_hole()
    {
        using Subject it = Subject.OnEarth();
        it.Oracle.AddObstacle(ShapeKind.Polygon, Hops.Rings([.. Parallel(5)], [.. Parallel(80)]));
        Assert.That(
            new[] { 90, 81, 79, 6, 4, -45, -90 }.Where(latitude => it.Covers(latitude, -100)),
            Is.EqualTo(new[] { 79, 6 }));
        Assert.That(it.CostOf([85, 0], [85, 180]), Is.EqualTo(10 * Degree).Within(1e-8));
    }

    [Test]
    public void Edges_and_hops_are_great_circles()
    {
        // Between these corners a great circle rises to 67.8 degrees.
        using Subject it = Subject.OnEarth();
        it.Oracle.AddObstacle(ShapeKind.Polygon, [60, -45, 60, 45, 0, 0]);
        it.Oracle.AddObstacle(ShapeKind.Ball, [67.8, 180, 20]);
        Assert.That((it.Covers(67, 0), it.Covers(68, 0)), Is.EqualTo((true, false)));
        Assert.That((it.Allows([60, 135], [60, -135]), it.Allows([59, 135], [59, -135])), Is.EqualTo((false, true)));
    }

    /// <summary>Borders follow meridians and the equator for a long way, and so do grids of points.</summary>
    [Test]
    public void A_hop_along_an_edge_lies_in_the_polygon([Values(1e-5, 1e-3, 0.1, 7)] double step)
    {
        double[] country = [0, 25, 40, 25, 40, 37, 0, 37];
        using Subject closed = Subject.OnEarth(), dear = Subject.OnEarth();
        closed.Oracle.AddObstacle(ShapeKind.Polygon, country);
        dear.Oracle.AddZone(ShapeKind.Polygon, country, 2);
        for (double at = 25.1; at < 30; at += 0.13)
        {
            double[][][] hops = [[[at, 25], [at + step, 25]], [[at, 37], [at + step, 37]], [[0, at], [0, at + step]]];
            foreach (double[][] hop in hops)
            {
                Assert.That(closed.Allows(hop[0], hop[1]), Is.False);
                Assert.That(dear.CostOf(hop[0], hop[1]), Is.EqualTo(2 * step * Degree).Within(1e-8));
            }
        }
    }

    /// <summary>The other way round: a long hop along the many short edges of a surveyed border.</summary>
    [Test]
    public void A_hop_along_many_edges_lies_in_the_polygon()
    {
        using Subject it = Subject.OnEarth();
        double[] border = [.. Enumerable.Range(0, 1001).SelectMany(i => new[] { 20 + (i / 1000.0), 25 })];
        it.Oracle.AddZone(ShapeKind.Polygon, [.. border, 20.5, 26], 2);
        Assert.That(it.CostOf([10, 25], [30, 25]), Is.EqualTo(21 * Degree).Within(1e-8));
    }

    [Test]
    public void Clearance_is_measured_along_the_surface([Values(ShapeKind.Ball, ShapeKind.Polygon)] ShapeKind kind)
    {
        using Subject it = Subject.OnEarth();
        it.Oracle.AddObstacle(kind, kind == ShapeKind.Ball ? [30, 180, 10 * Degree] : [20, 180, 40, 175, 40, -175]);
        Assert.That(it.Allows([0, 150], [0, -150], new() { Clearance = (20 * Degree) - 1e-6 }), Is.True);
        Assert.That(it.Allows([0, 150], [0, -150], new() { Clearance = (20 * Degree) + 1e-6 }), Is.False);
    }

    [Test]
    public void A_cap_may_cover_most_of_the_globe()
    {
        using Subject it = Subject.OnEarth();
        it.Oracle.AddZone(ShapeKind.Ball, [90, 0, 170 * Degree], 2);
        Assert.That(it.CostOf([-60, 0], [-60, 180]), Is.EqualTo(100 * Degree).Within(1e-7));
        it.Oracle.AddObstacle(ShapeKind.Ball, [90, 0, 170 * Degree]);
        Assert.That((it.Covers(-79, 5), it.Allows([-81, 0], [-81, 120])), Is.EqualTo((true, true)));
    }

    [Test]
    public void A_route_goes_round_a_polygon_on_the_date_line()
    {
        using Subject it = Subject.OnEarth(0, 170, 0, -170, 0, 180, 12, 180, -11, 180);
        it.Oracle.AddObstacle(ShapeKind.Polygon, [-11.5, 179, -11.5, -179, 5, -179, 5, 179]);
        Assert.That(it.Searcher.Route(0, 1, 2000).Stops(), Is.EqualTo(new[] { 0, 3, 1 }));
    }

    // A vertex every ten degrees, from -180 on.
    private static IEnumerable<double> Parallel(double latitude) =>
        Enumerable.Range(-18, 36).SelectMany(i => new[] { latitude, 10 * i });

    private static double[] Turned(double[] ring, bool isReversed) =>
        isReversed ? [.. ring.Chunk(2).Reverse().SelectMany(vertex => vertex)] : ring;
}
