using FastOracle.Geometry;
using FastOracle.Tests.Reference;
using FastOracle.Tests.Scenes;

namespace FastOracle.Tests.Queries;

[Parallelizable(ParallelScope.All)]
public class PowerTests
{
    /// <summary>Under 1 a power makes a hop cheaper than its length, and over 1 dearer.</summary>
    [Test]
    public void A_power_goes_with_every_option_at_every_scale(
        [Values(1e-3, 6, 1e4)] double scale, [Values] bool isPrepared)
    {
        var random = new Random((int)scale);
        foreach (Twist twist in Enum.GetValues<Twist>())
        {
            using var world = new World(new(Shape.Walled, random.Next(2, 4), 150, random.Next(), Scale: scale));
            Twist[] twists = isPrepared ? [Twist.Power, Twist.Prepared, twist] : [Twist.Power, twist];
            var question = Question.Draw(world, world.AnyRadius(6, 40), twists);
            question.CheckRoute();
            question.CheckBatches();
            (question with { Radius = double.PositiveInfinity, From = world.AnyId() }).CheckRoute();
        }
    }

    [Test]
    public void Short_hops_beat_the_direct_one_but_a_stop_that_saves_nothing_is_dropped()
    {
        using var line = new Subject(Layouts.Line(3));
        Route route = line.Searcher.Route(0, 2, 5, new() { Power = 2, Limit = 2 });
        Assert.That((route.Ids.Length, route.Length, route.Cost), Is.EqualTo((3, 2, 2)));
        using var corner = new Subject([0, 0, 3, 0, 3, 4]);
        Assert.That(corner.Searcher.Route(0, 2, 5, new() { Power = 2 }).Stops(), Is.EqualTo(new[] { 0, 2 }));
    }

    [Test]
    public void Powers_agree_with_the_platforms()
    {
        var random = new Random(1);
        for (int round = 0; round < 100_000; round++)
        {
            double exponent = 1 + (random.Next(4) == 0 ? random.Next(16) / 2.0 : 7 * random.NextDouble());
            double value = Math.Pow(10, (random.NextDouble() - 0.5) * (round % 2 == 0 ? 2 : 280 / exponent));
            Assert.That(Math.Abs((Powers.Raise(value, exponent) / Math.Pow(value, exponent)) - 1) < 3e-15);
        }

        Assert.That((Powers.Raise(0, 1.3), Powers.Raise(1, 999.9), Powers.Raise(3, 2)), Is.EqualTo((0, 1, 9)));
    }
}
