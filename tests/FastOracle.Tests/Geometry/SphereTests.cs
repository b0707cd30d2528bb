using FastOracle.Tests.Reference;
using FastOracle.Tests.Scenes;

namespace FastOracle.Tests.Geometry;

[Parallelizable(ParallelScope.All)]
public class SphereTests
{
    private const double HalfTurn = Math.PI * Oracle.EarthRadiusKm;

    /// <summary>The step is in degrees: a centimetre at the least, from a place or from the one opposite it.</summary>
    [Test]
    public void A_length_is_right_and_as_a_radius_allows_just_its_hop(
        [Values(1e-7, 1e-4, 0.1, 7, 10, 90)] double step, [Values] bool isOpposite)
    {
        var random = new Random(1);
        double Within(double most) => most * ((2 * random.NextDouble()) - 1);
        for (int round = 0; round < 150; round++)
        {
            double[] a = [round % 10 == 0 ? 90 : Within(90), round % 7 == 0 ? -180 : Within(80)];
            double[] b = [Math.Clamp(a[0] + Within(step), -90, 90), a[1] + Within(step)];
            b = isOpposite ? [-b[0], b[1] + 180] : b;

            using Subject it = Subject.OnEarth([.. a, .. b]);
            double length = it.Searcher.HopLength(0, 1);
            Assert.That(length, Is.EqualTo(new Graph([], 0, Oracle.EarthRadiusKm).Length(a, b)).Within(1e-10));
            Assert.That(it.Searcher.ConnectingRadius(1, 0).Radius, Is.EqualTo(length));
            double[] distances = new double[2];
            foreach (double radius in length > 0 ? new[] { length, Math.BitDecrement(length) } : [0])
            {
                double truth = radius == length ? length : double.PositiveInfinity;
                it.Searcher.DistancesFrom(0, radius, distances);
                Assert.That((it.Searcher.Distance(1, 0, radius), distances[1]), Is.EqualTo((truth, truth)));
                Assert.That(it.Searcher.Pieces(radius, new long[2]), Is.EqualTo(radius == length ? 1 : 2));
            }
        }
    }

    [Test]
    public void A_chain_holds_at_its_connecting_radius_by_every_method([Values(1e-6, 1e-3, 1, 9)] double step)
    {
        var random = new Random(2);
        using Subject it = Subject.OnEarth(
            [.. Enumerable.Range(0, 12).SelectMany(
                i => new[] { 40 + (0.1 * step * random.NextDouble()), 179 + (i * step) })]);
        double radius = it.Searcher.ConnectingRadius(0, 11).Radius;
        double truth = Enumerable.Range(0, 11).Sum(i => it.Searcher.HopLength(i, i + 1));
        for (Method method = Method.Auto; method <= Method.Dijkstra; method++)
        {
            double Distance(double at) => it.Searcher.Distance(0, 11, at, new() { Method = method });
            Assert.That(Distance(radius), Is.EqualTo(truth).Within(1e-10));
            Assert.That(Distance(Math.BitDecrement(radius)), Is.EqualTo(double.PositiveInfinity));
        }
    }

    [TestCase(10, 180, 10, -180)]
    [TestCase(10, 350.5, 10, -9.5)]
    [TestCase(0, 360, 0, -360)]
    [TestCase(90, 0, 90, 123)]
    [TestCase(-90, -77, -90, 180)]
    public void One_place_has_many_names(double latitude, double longitude, double sameLatitude, double sameLongitude)
    {
        using Subject it = Subject.OnEarth(latitude, longitude, sameLatitude, sameLongitude);
        Assert.That(it.Searcher.Distance(0, 1, 0), Is.Zero);
    }

    [Test]
    public void Routes_cross_the_pole_and_the_date_line()
    {
        using Subject it = Subject.OnEarth(88, 0, 89, 0, 90, 45, 89, 180, 88, -180, 0, 179, 0, -180, 0, -179);
        Assert.That(it.Searcher.Route(0, 4, 112).Stops(), Is.EqualTo(new[] { 0, 1, 2, 3, 4 }));
        Assert.That(it.Searcher.Distance(7, 5, 112), Is.EqualTo(HalfTurn / 90).Within(1e-10));
    }

    [Test]
    public void Any_radius_from_half_a_turn_joins_antipodes(
        [Values(20015.2, 39000, 1e300, double.PositiveInfinity)] double radius)
    {
        using Subject it = Subject.OnEarth(31.7, 10.3, -31.7, -169.7);
        double[] distances = new double[2];
        it.Searcher.DistancesFrom(0, radius, distances);
        Assert.That(distances[1], Is.EqualTo(HalfTurn).Within(1e-10));
    }

    [Test]
    public void A_cap_keeps_out_the_arc_and_not_the_chord()
    {
        // The arc runs over the pole, 10 degrees from the cap's centre; the chord is over 1000 km from it.
        using Subject it = Subject.OnEarth(30, 0, 30, 180);
        bool Passes(double[] cap) =>
            double.IsFinite(it.Searcher.Distance(0, 1, HalfTurn, new() { KeepOutSpheres = cap }));
        Assert.That(Passes([80, 90, (HalfTurn / 18) + 1e-6]), Is.False);
        Assert.That(Passes([80, 90, (HalfTurn / 18) - 1e-6]), Is.True);
        Assert.That(Passes([-90, 0, 100]), Is.True, "it is on the same great circle, but not between the ends");
    }
}
