using System.Xml.Linq;
using FastOracle.Cli.Host;

namespace FastOracle.Cli.Tests;

public class RouteTests : CommandFixture
{
    [TestCase("--radius 3 --from A --to E", 12, new long[] { 0, 1, 2, 3, 4 })]
    [TestCase("--radius 3 --from A --to A", 0, new long[] { 0 })]
    [TestCase("--radius inf --from A --to row:6", 32, new long[] { 0, 6 })]
    [TestCase("--radius 5 --from A --to E --avoid C", 16, new long[] { 0, 1, 5, 3, 4 })]
    [TestCase("--radius 5 --from A --to E --via H", 16, new long[] { 0, 1, 5, 3, 4 })]
    [TestCase("--radius 5 --from A --to E --cost-column toll", 16, new long[] { 0, 1, 5, 3, 4 })]
    [TestCase("--radius 5 --from A --to E --category-column kind --avoid-categories 0x2",
        16, new long[] { 0, 1, 5, 3, 4 })]
    [TestCase("--radius 5 --from A --to E --keep-out-sphere 6,-2,1 --clearance 1.1", 16, new long[] { 0, 1, 5, 3, 4 })]
    [TestCase("--radius 5 --from A --to E --keep-out-box 4,-1,5,0.5", 16, new long[] { 0, 1, 5, 3, 4 })]
    [TestCase("--radius 3 --from A --to E --range-column boost", 12, new long[] { 0, 1, 3, 4 })]
    [TestCase("--radius 3 --from A --to E --first-hop-range 3", 12, new long[] { 0, 3, 4 })]
    [TestCase("--radius 6 --from A --to E --fewest-hops", 12, new long[] { 0, 2, 4 })]
    [TestCase("--radius 3 --from-at -2,0 --to-at 4,0", 6, new long[] { -1, 0, 1, -1 })]
    [TestCase("--radius 3 --from A --from B --to E,D,Z", 6, new long[] { 1, 2, 3 })]
    public void Options_shape_the_route(string options, double length, long[] route)
    {
        Result result = Run($"route ~/sites.csv --id name --json {options}");
        Assert.That((result.Status, result.Error), Is.EqualTo((0, "")));
        Assert.That(result.Route, Is.EqualTo(route));
        Assert.That(result.Number("distance"), Is.EqualTo(length).Within(1e-12));
    }

    [Test]
    public void Method_and_index_never_change_the_distance(
        [Values("auto", "corridor", "astar", "dijkstra", "wang-xue", "paper")] string method,
        [Values("tree", "grid")] string index)
    {
        Result result = Run($"route ~/sites.csv --radius 5 --from 0 --to 5 --json --method {method} --index {index}");
        Assert.That(result.Error, Is.Empty);
        Assert.That(result.Number("distance"), Is.EqualTo(8));
    }

    [Test]
    public void The_table_has_the_hops_the_length_the_detour_and_the_work()
    {
        Result result = Run("route ~/sites.csv --id name --radius 5 --from A --to H --hop-cost 1");
        Assert.That(result.Lines[..^1], Is.EqualTo(new[]
        {
            "row  name  x  y  hop_length  length_so_far",
            "  0  A     0  0           0              0",
            "  1  B     3  0           3              3",
            "  5  H     6  4           5              8",
            "length    8 in 2 hops",
            "distance  10, costs included",
            "detour    10.94% over the straight line of 7.211",
        }));
        Assert.That(result.Lines[^1], Does.Match(@"^work      \d scans? among 7 points$"));
    }

    [Test]
    public void The_distance_includes_costs_in_every_verb_and_the_length_does_not()
    {
        const string Options = "~/sites.csv --radius 3 --hop-cost 1 --cost-column toll";
        Result route = Run($"route {Options} --from 0 --to 4 --json");
        Assert.That((route.Number("distance"), route.Number("length")), Is.EqualTo((25, 12)));
        Assert.That(Run($"distances {Options} --pairs -", "0,4").Column("distance"), Is.EqualTo(new[] { 25 }));
    }

    [Test]
    public void A_limit_keeps_a_route_exact_whatever_the_tolerance() => Assert.That(
        Run("route ~/sites.csv --radius 5 --from 0 --to 5 --json --tolerance 1 --limit 99").Number("lower_bound"),
        Is.EqualTo(8));

    [Test]
    public void Without_a_route_it_says_what_would_help()
    {
        Result result = Run("route ~/sites.csv --id name --radius 5 --from A --to Z --partial --json");
        Assert.That((result.Status, result.Number("distance")), Is.EqualTo((1, double.PositiveInfinity)));
        Assert.That(result.Number("connecting_radius"), Is.EqualTo(20));
        Assert.That(result.Json.GetProperty("partial").GetProperty("route").GetRawText(), Is.EqualTo("[0,1,2,3,4]"));
        Assert.That(result.Error, Does.Contain("--radius 20, for the hop from E to Z"));
    }

    [TestCase("--from 0 --to 4 --limit 11", "none within --limit 11")]
    [TestCase("--from 0 --to 4 --avoid 4", "No radius gives one")]
    [TestCase("--from 0 --to 4 --via 6", "--radius 20")]
    [TestCase("--from 4 --via 4 --to 6 --first-hop-range 2", "--radius 10,")]
    [TestCase("--from-at 0,-7 --via 1 --to 4", "--radius 7, for the hop from (0, -7) to row 0")]
    [TestCase("--from 0 --via 1 --to-at 12,-7", "--radius 7, for the hop from row 4 to (12, -7)")]
    [TestCase("--from 0,1 --to 5,6", "connects row 0 to row 5 is --radius 4")]
    [TestCase("--from 0,1 --to 5,6", "No route from any source to any target at --radius 3.\n")]
    public void The_advice_fits_the_cause(string options, string advice)
    {
        Result result = Run($"route ~/sites.csv --radius 3 {options}");
        Assert.That((result.Status, result.Output), Is.EqualTo((1, "")));
        Assert.That(result.Error, Does.Contain(advice));
    }

    [Test]
    public void No_route_is_said_before_the_radius_is_sought()
    {
        using var interruption = new CancellationTokenSource();
        using var error = new InterruptingWriter(interruption);
        var terminal = new Terminal(Stream.Null, Stream.Null, error) { Interruption = interruption.Token };
        int status = App.Run(["route", PathOf("sites.csv"), "--radius", "3", "--from", "0", "--to", "6"], terminal);
        Assert.That(
            (status, error.ToString()),
            Is.EqualTo((130, "fastoracle: No route from row 0 to row 6 at --radius 3.\nfastoracle: Interrupted.\n")));
    }

    [TestCase("", double.PositiveInfinity, true)]
    [TestCase("--find-radius", 1, false)]
    public void Among_many_pairs_the_radius_is_found_only_on_request(string flag, double radius, bool givesUp)
    {
        string sources = string.Join(',', Enumerable.Range(0, 257));
        Result result = Run(
            $"route - --radius 0.5 --from {sources} --to 257 --json {flag}",
            $"x\n{string.Join('\n', Enumerable.Range(0, 258))}");
        Assert.That((result.Status, result.Number("connecting_radius")), Is.EqualTo((1, radius)));
        Assert.That(result.Json.GetProperty("gave_up_on_radius").GetBoolean(), Is.EqualTo(givesUp));
        Assert.That(result.Error.Contains("Add --find-radius"), Is.EqualTo(givesUp));
    }

    [Test]
    public void A_miss_by_rounding_is_named() => Assert.That(
        Run("route - --radius 0.1 --from 0 --to 1", "x\n0.3\n0.4\n").Error,
        Does.Contain("rounding alone: give --radius 0.10000000000000003"));

    [Test]
    public void A_connecting_radius_passed_back_in_its_unit_connects([Values("km", "m", "nmi", "mi", "ft")] string unit)
    {
        var random = new Random(1);
        for (int trial = 0; trial < 25; trial++)
        {
            string points = $"lat,lon\n10,20\n{10 + random.NextDouble()},{20 + random.NextDouble()}\n";
            Result At(double radius) => Run($"route - --from 0 --to 1 --json --radius {radius}{unit}", points);
            double least = At(0).Number("connecting_radius");
            Assert.That((At(least).Status, At(Math.BitDecrement(least)).Status), Is.EqualTo((0, 1)));
        }
    }

    [TestCase("200", 1)]
    [TestCase("200000m", 0.001)]
    [TestCase("100nmi", 1.852)]
    [TestCase("200km --unit mi", 1.609344)]
    public void Results_are_in_the_unit_of_the_radius(string radius, double kilometres) => Assert.That(
        Run($"route ~/equator.csv --from 0 --to 2 --json --radius {radius}").Number("distance"),
        Is.EqualTo(6371.0088 * Math.PI / 60 / kilometres).Within(1e-9).Percent);

    [Test]
    public void A_collection_in_GeoJSON_holds_the_route_only_as_a_feature() => Assert.That(
        Run("route ~/equator.csv --from 0 --to 2 --radius 200 --format geojson").Json.EnumerateObject()
            .Select(member => member.Name),
        Is.EqualTo(new[] { "type", "features" }));

    [TestCase(" =1+1", "' =1+1")]
    [TestCase("\u3000@a", "'\u3000@a")]
    [TestCase("\u200B+a", "'\u200B+a")]
    [TestCase("-Infinity", "'-Infinity")]
    [TestCase("a =1", "a =1")]
    public void CSV_defuses_a_formula_behind_blanks_and_finds_its_point_again(string name, string written)
    {
        Write("odd.json", $$"""{"properties":{"n":"{{name}}"},"geometry":{"type":"Point","coordinates":[1,2]} }""");
        const string Reach = "reach ~/odd.json --id n --radius 1";
        Result listing = Run($"{Reach} --from row:0");
        Assert.That(listing.Lines[1].Split(',')[1], Is.EqualTo(written));
        Assert.That(Run($"{Reach} --sources -", listing.Output), Is.EqualTo(listing));
    }

    [Test]
    public void GeoJSON_is_cut_at_the_date_line() => Assert.That(
        Run("route ~/equator.csv --from 0 --to 2 --radius 200 --format geojson").Output,
        Does.Contain("[[[179,0],[180,0]],[[-180,0],[-179.5,0],[-178,0]]]"));

    [Test]
    public void A_tolerance_comes_with_its_bound_and_statistics_with_their_method()
    {
        Result result =
            Run("route ~/sites.csv --radius 5 --from 0 --to 5 --json --tolerance 10% --stats --method astar");
        Assert.That(result.Number("lower_bound"), Is.InRange(result.Number("distance") / 1.1, 8));
        Assert.That(result.Json.GetProperty("statistics").GetProperty("method").GetString(), Is.EqualTo("astar"));
    }

    [TestCase("E", "searched", "route")]
    [TestCase("Z", "the target's piece", "gap")]
    public void A_plot_shows_the_route_or_the_gap(string target, string shade, string line)
    {
        Run($"route ~/sites.csv --id name --radius 3 --from A --to {target} --plot ~/plot.svg");
        IEnumerable<string> texts = XDocument.Load(PathOf("plot.svg")).Descendants().Select(element => element.Value);
        Assert.That(texts, Is.SupersetOf(new[] { "A", target, shade, line }));
    }

    /// <summary>Presses Ctrl-C at the first message.</summary>
    private sealed class InterruptingWriter(CancellationTokenSource interruption) : StringWriter
    {
        public override void Write(string? value)
        {
            base.Write(value);
            interruption.Cancel();
        }
    }
}
