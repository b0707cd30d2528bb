namespace FastOracle.Cli.Tests;

public class PowerTests : CommandFixture
{
    // One hop of 12 would cost 144, and four of 3 cost 36.
    private const string Squared = "~/sites.csv --radius 12 --power 2";

    [Test]
    public void A_power_makes_cost_and_length_differ_in_every_searching_verb()
    {
        Result route = Run($"route {Squared} --from 0 --to 4 --json");
        Assert.That((route.Number("distance"), route.Number("length"), route.Number("hops")), Is.EqualTo((36, 12, 4)));
        Assert.That(Run($"route {Squared} --from 0 --to 4").Output, Does.Contain("distance  36"));
        Assert.That(Run($"distances {Squared} --pairs -", "0,4").Column("distance"), Is.EqualTo(new[] { 36 }));
        Assert.That(Run($"matrix {Squared} --from 0 --to 4").Column("4"), Is.EqualTo(new[] { 36 }));
        Assert.That(Run($"reach {Squared} --from 0 --limit 18").Column("distance"), Is.EqualTo(new[] { 0, 9, 18 }));
    }

    [Test]
    public void Without_a_route_the_radius_is_still_a_length() => Assert.That(
        Run($"route {Squared} --from 0 --to 6 --json").Number("connecting_radius"), Is.EqualTo(20));

    [Test]
    public void On_the_Earth_costs_are_in_the_unit_to_that_power()
    {
        const string Hop = "route ~/equator.csv --radius 200000m --power 2 --from 0 --to 1";
        Result route = Run($"{Hop} --hop-cost 5e9m --json");
        double squared = Math.Pow(route.Number("length"), 2);
        Assert.That(route.Number("distance"), Is.EqualTo(squared + 5e9).Within(1e-9).Percent);
        Assert.That(Run(Hop).Output, Does.Contain(" m^2"));
        Assert.That(Run($"{Hop} --limit 2.8e10m").Status, Is.Zero);
        Assert.That(Run($"{Hop} --limit 2.7e10m").Status, Is.EqualTo(1));
    }

    [Test]
    public void A_power_below_one_is_refused() => Assert.That(
        Run("reach ~/sites.csv --radius 3 --from 0 --power 0.5"),
        Has.Property("Status").EqualTo(2).And.Property("Error").Contains("power").IgnoreCase);
}
