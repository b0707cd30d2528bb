using System.Text.Json;
using System.Xml.Linq;

namespace FastOracle.Cli.Tests;

/// <summary>A tank, several routes, the spanning radii, and how they are written and drawn.</summary>
public class OtherRouteTests : CommandFixture
{
    // At this radius H is a dead end, 4 from C.
    private const string Flight = "route ~/sites.csv --id name --radius 4 --from A --to E";

    private const string Mesh = "route ~/sites.csv --id name --radius 5 --from B --to D";

    [TestCase("--refill H")]
    [TestCase("--refill Z,H")]
    [TestCase("--refill ~/stations.txt --refill Z")]
    [TestCase("--refill ~/stations.csv")]
    [TestCase("--refill -")]
    [TestCase("--refill-where kind=1")]
    public void A_route_turns_aside_to_refill(string stations)
    {
        Write("stations.txt", "name\nH\n");
        Write("stations.csv", "kW;\"Name\";near\r\n50;H;C\r\n;;\r\n");
        Result result = Run($"{Flight} --tank 10 {stations} --json", "H\n");
        Assert.That(result.Route, Is.EqualTo(new long[] { 0, 1, 2, 5, 2, 3, 4 }));
        Assert.That(result.Output, Does.Contain("""
            "fuel":[10,7,4,0,6,3,0],"refills":[3],"least_fuel":0
            """));
    }

    [TestCase("table", "fuel      1 refill, never under 0")]
    [TestCase("csv", "5,H,6,4,4,10,0,1\n2,C,6,0,4,14,6,0")]
    [TestCase("geojson", "\"fuel\":[10,7,4,0,6,3,0]")]
    [TestCase("geojson --stops", "\"length_so_far\":14,\"fuel\":6,\"refill\":0")]
    [TestCase("ply", "6 0 0 2 4 14 6 0")]
    public void Each_format_has_the_fuel(string format, string text) =>
        Assert.That(Run($"{Flight} --tank 10 --refill H --format {format}").Output, Does.Contain(text));

    [Test]
    public void On_the_Earth_fuel_is_in_the_unit_of_the_results([Values("gpx", "kml")] string format)
    {
        const string Line = "route ~/equator.csv --radius 200000m --from 0 --to 2 --refill 1";
        double least = Run($"{Line} --tank 1 --json").Number("least_tank");
        Assert.That(least, Is.EqualTo(6371008.8 * Math.PI / 120).Within(1e-5));
        IEnumerable<double> fuel = XDocument.Parse(Run($"{Line} --tank {least:R}m --format {format}").Output)
            .Descendants().Where(node => (node.Attribute("name")?.Value ?? node.Name.LocalName) == "fuel")
            .Select(node => Parse(node.Value));
        Assert.That(fuel, Is.EqualTo(new[] { least, 0, 0 }).Within(1e-5));
    }

    [TestCase("--tank 9 --refill H", "The least that gives one is --tank 10.")]
    [TestCase("--tank 9", "The least that gives one is --tank 12.")]
    [TestCase("--tank 10 --refill H --limit 15", "never run dry, but none within --limit 15")]
    [TestCase("--tank 10 --avoid C", "The least that connects them is --radius 5")]
    public void Without_a_route_it_says_what_gives_one(string more, string advice) => Assert.That(
        Run($"{Flight} {more}"), Has.Property("Status").EqualTo(1).And.Property("Error").Contains(advice));

    [Test]
    public void A_batch_takes_a_tank() => Assert.That(
        Run("distances ~/sites.csv --id name --radius 4 --tank 10 --refill H --pairs -", "A,E\nA,D\nA,Z\n")
            .Column("distance"),
        Is.EqualTo(new[] { 20, 9, double.PositiveInfinity }));

    [TestCase("--disjoint 2", "")]
    [TestCase("--disjoint all", "There are only 2 such routes: the loss of 2 relays can cut the ends apart.\n")]
    [TestCase("--alternatives 2 --apart 4", "")]
    [TestCase("--alternatives 3", "There are only 2 such routes. A smaller --apart may give more.\n")]
    public void Several_routes_are_listed_in_turn(string more, string note)
    {
        Result result = Run($"{Mesh} {more} --format csv");
        Assert.That(result.Error, Is.EqualTo(note is "" ? "" : $"fastoracle: {note}"));
        Assert.That(result.Column("row"), Is.EqualTo(new[] { 1, 2, 3, 1, 5, 3 }));
        Assert.That(result.Column("route"), Is.EqualTo(new[] { 1, 1, 1, 2, 2, 2 }));
        Assert.That(
            Run($"{Mesh} {more} --json").Json.GetProperty("routes").EnumerateArray()
                .Select(route => route.GetProperty("distance").GetDouble()),
            Is.EqualTo(new[] { 6, 10 }));
    }

    [Test]
    public void Each_of_several_routes_has_its_own_line()
    {
        Assert.That(Run($"{Mesh} --disjoint 2 --format ply").Lines[^4..], Is.EqualTo(["0 1", "1 2", "3 4", "4 5"]));
        const string Line = "route ~/equator.csv --radius 400 --from 0 --to 2 --disjoint 2 --format";
        Assert.That(
            XDocument.Parse(Run($"{Line} gpx").Output).Root!.Elements()
                .Select(route => route.Elements().Count(stop => stop.Name.LocalName == "rtept")),
            Is.EquivalentTo(new[] { 2, 3 }));
        Assert.That(Run($"{Line} kml").Output.Split("<MultiGeometry>"), Has.Length.EqualTo(3));
    }

    [Test]
    public void Without_a_route_the_list_is_empty_and_the_reason_is_given()
    {
        Result result = Run("route ~/sites.csv --radius 5 --from 0 --to 6 --disjoint 2 --json");
        Assert.That((result.Status, result.Number("connecting_radius")), Is.EqualTo((1, 20)));
        Assert.That(result.Json.GetProperty("routes").GetArrayLength(), Is.Zero);
    }

    /// <summary>A shapefile holds one kind of geometry, and no lists.</summary>
    [TestCase("", "LineString", 2)]
    [TestCase("--stops", "Point", 6)]
    public void GeoJSON_fits_a_shapefile(string more, string kind, int count)
    {
        JsonElement[] features = [.. Run($"{Mesh} --disjoint 2 --stats --format geojson {more}").Json
            .GetProperty("features").EnumerateArray()];
        Assert.That(
            features.Select(feature => feature.GetProperty("geometry").GetProperty("type").GetString()),
            Is.EqualTo(Enumerable.Repeat(kind, count)));
        Assert.That(
            features.SelectMany(feature => feature.GetProperty("properties").EnumerateObject())
                .Select(property => property.Value.ValueKind),
            Has.None.AnyOf(JsonValueKind.Array, JsonValueKind.Object));
    }

    [Test]
    public void A_plot_shows_several_routes_refills_and_a_backdrop_that_blocks_nothing()
    {
        Write("coast.json", """{"type":"LineString","coordinates":[[4,-9],[4,9]]}""");
        string[] Captions(string line)
        {
            Assert.That(Run($"{line} --plot ~/a.svg").Status, Is.Zero);
            return [.. XDocument.Load(PathOf("a.svg")).Descendants().Where(node => !node.HasElements)
                .Select(node => node.Value)];
        }

        Assert.That(Captions($"{Mesh} --disjoint 2"), Is.SupersetOf(["route 1: 6", "route 2: 10"]));
        Assert.That(Captions($"{Flight} --tank 10 --refill H,Z"), Is.SupersetOf(["station", "refill"]));
        Assert.That(Captions($"{Flight} --backdrop ~/coast.json"), Does.Not.Contain("obstacle"));
        Assert.That(File.ReadAllText(PathOf("a.svg")), Does.Match("<g fill=\"#c9b98f\".*\n<path d="));
    }

    [Test]
    public void Info_gives_the_spanning_radii_when_asked()
    {
        Assert.That(Run("info ~/sites.csv --json").Output, Does.Not.Contain("spanning"));
        JsonElement[] radii =
            [.. Run("info ~/sites.csv --spanning --json").Json.GetProperty("spanning").EnumerateArray()];
        Assert.That(
            radii.Select(it => (it.GetProperty("radius").GetDouble(), it.GetProperty("mean_neighbors").GetDouble())),
            Is.EqualTo(new[] { (3, 8 / 7.0), (20, 32 / 7.0), (20, 32 / 7.0) }));
        Assert.That(
            Run("info ~/sites.csv --spanning --where x<20").Lines[^1],
            Is.EqualTo("spans 100%   --radius 4, with 1.7 neighbours on average"));
        Assert.That(Run("route ~/sites.csv --from 0 --to 1").Error, Does.Contain("info POINTS --spanning"));
    }

    [TestCase("--tank -1", "--tank must not be negative")]
    [TestCase("--tank 5 --refill Q", "--refill: no point has the name 'Q'")]
    [TestCase("--tank 5 --refill-where kind=7", "No point meets --refill-where")]
    [TestCase("--tank 5 --refill-where fuel=1", "fuel")]
    [TestCase("--refill H", "--refill needs --tank")]
    [TestCase("--alternatives 0", "--alternatives must be a whole number from 1")]
    [TestCase("--disjoint 0", "--disjoint must be a whole number from 1")]
    [TestCase("--apart 1", "--apart needs --alternatives")]
    [TestCase("--disjoint 2 --alternatives 2", "cannot be given together")]
    [TestCase("--disjoint 2 --to D", "one start and one target")]
    [TestCase("--disjoint 2 --tank 5", "A tank serves")]
    [TestCase("--stops", "--format geojson")]
    [TestCase("--backdrop ~/sites.csv", "--backdrop needs --plot")]
    public void Bad_options_are_refused(string more, string words) => Assert.That(
        Run($"{Flight} {more}"), Has.Property("Status").EqualTo(2).And.Property("Error").Contains(words));
}
