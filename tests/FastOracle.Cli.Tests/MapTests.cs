using System.Text.Json;
using System.Xml.Linq;

namespace FastOracle.Cli.Tests;

/// <summary>Obstacles, zones and links, among the fixture's sites. From A to E is 12 through C, and 16 by H.</summary>
public class MapTests : CommandFixture
{
    private const string Sites = "~/sites.csv --id name --radius 5";
    private const string Route = $"route {Sites} --from A --to E --json";
    private const string AroundC = """{"type":"Polygon","coordinates":[[[5,-1],[7,-1],[7,1],[5,1],[5,-1]]]}""";

    [SetUp]
    public void MakeMap()
    {
        Write("wall.json", Feature(AroundC, """ "name":"Tower","layer":3 """));
        Write("swamp.json", Feature(AroundC, """ "factor":2,"layer":2 """));
        Write("ferry.csv", "from,to,cost,layer\nE,Z,1,4\n");
    }

    [TestCase(AroundC, "", 16)]
    [TestCase("""{"type":"LineString","coordinates":[[4.5,-1],[4.5,1],[4,1]]}""", "", 16)]
    [TestCase("""{"type":"Point","coordinates":[6,-1]}""", """ "radius":1 """, 16)]
    [TestCase("""{"type":"Point","coordinates":[6,-1]}""", """ "radius":0.9,"layer":"roads" """, 12)]
    [TestCase("""{"type":"MultiPolygon","coordinates":[[[[50,0],[51,0],[51,1]]],[[[5,-1],[7,-1],[6,1]]]]}""", "", 16)]
    [TestCase("""
        {"type":"Polygon","coordinates":[[[-9,-9],[20,-9],[20,9],[-9,9]],[[-1,-1],[13,-1],[13,1],[-1,1]]]}
        """, "", 12)]
    public void Hops_keep_out_of_shapes(string geometry, string properties, double distance) => Assert.That(
        Run($"{Route} --keep-out -", Feature(geometry, properties)).Number("distance"), Is.EqualTo(distance));

    [Test]
    public void On_the_Earth_a_file_has_longitude_first()
    {
        const string Line = "route ~/equator.csv --radius 200 --from 0 --to 2 --keep-out -";
        const string Strait = """{"type":"Polygon","coordinates":[[[179.5,-1],[180.2,-1],[180.2,1],[179.5,1]]]}""";
        Assert.That(Run(Line, Strait).Status, Is.EqualTo(1));
        Assert.That(Run(Line, Strait.Replace("-1]", "2]")).Status, Is.Zero);
    }

    [TestCase("--zones ~/swamp.json", 14)]
    [TestCase("--zones ~/swamp.json --layer-weight 2=0.5", 13)]
    [TestCase("--zones ~/swamp.json --layer-weight 2=9", 16)]
    [TestCase("--zones ~/swamp.json --keep-out ~/wall.json --ignore-layers 2,3", 12)]
    [TestCase("--keep-out ~/wall.json --clearance 1.9", double.PositiveInfinity)]
    public void Zones_and_layers_serve_every_searching_verb(string map, double distance)
    {
        Assert.That(Run($"{Route} {map}").Number("distance"), Is.EqualTo(distance).Within(1e-12));
        Assert.That(Run($"distances {Sites} --pairs - {map}", "A,E").Column("distance"), Is.All.EqualTo(distance));
        Assert.That(Run($"matrix {Sites} --from A --to E {map}").Column("E"), Is.EqualTo(new[] { distance }));
        Assert.That(
            Run($"reach {Sites} --from A {map}").Column("distance").Contains(distance),
            Is.EqualTo(double.IsFinite(distance)));
    }

    [Test]
    public void A_route_tells_its_links_and_its_cost_from_its_length()
    {
        const string Line = $"route {Sites} --links ~/ferry.csv";
        Result route = Run($"{Line} --from D --to Z --json");
        Assert.That((route.Number("distance"), route.Number("length")), Is.EqualTo((4, 23)));
        Assert.That(route.Json.GetProperty("links").Deserialize<int[]>(), Is.EqualTo(new[] { 1 }));
        Assert.That(Run($"{Line} --from D --to Z --format csv").Column("by_link"), Is.EqualTo(new[] { 0, 0, 1 }));
        Assert.That(Run($"{Line} --from D --to Z").Output, Does.Contain("links     1 of the hops"));
        Assert.That(Run($"{Line} --from Z --to D").Status, Is.EqualTo(1));
        Assert.That(Run($"{Line} --from D --to Z --ignore-layers 4").Status, Is.EqualTo(1));
        Assert.That(Run($"pieces {Sites} --links ~/ferry.csv").Error, Does.Contain("1 piece;"));
    }

    [Test]
    public void Reach_toward_targets_gives_next_stops()
    {
        Assert.That(
            Run($"reach {Sites} --links ~/ferry.csv --to Z --limit 4").Lines,
            Is.EqualTo(new[] { "row,name,x,y,distance,next_stop", "6,Z,32,0,0,", "4,E,12,0,1,Z", "3,D,9,0,4,E" }));
        Assert.That(Run($"reach {Sites} --to A,E").Column("distance"), Is.EqualTo(new[] { 0, 0, 3, 3, 6, 8 }));
    }

    [TestCase("--to C --keep-out ~/wall.json", "inside_shape", 2, "C is in feature 1 ('Tower') of ")]
    [TestCase("--to E --via B --avoid B", "switched_off", 1, "B is switched off")]
    [TestCase("--to Z", "cut_off", 6, "--radius 20")]
    [TestCase("--to E --limit 11", "limit", 4, "--limit 11")]
    public void No_route_says_why(string more, string reason, int row, string sentence)
    {
        Result result = Run($"route {Sites} --from A --json {more}");
        Assert.That(
            (result.Status, $"{result.Json.GetProperty("reason")}", result.Number("failed_end")),
            Is.EqualTo((1, reason, row)));
        Assert.That(result.Error, Does.Contain(sentence));
    }

    [Test]
    public void Index_prepares_for_the_queries_that_have_its_options(
        [Values("--clearance 0.5", "--power 2", "--hop-cost 1", "--ignore-layers 3", "--layer-weight 2=0.5")]
        string option)
    {
        const string Map = "--keep-out ~/wall.json --zones ~/swamp.json";
        Result After(string prepared)
        {
            Assert.That(Run($"index {Sites} {Map} {prepared} -o ~/a").Status, Is.Zero);
            return Run($"route ~/a --id name --radius 5 --from A --to E --json --stats {option}");
        }

        static string[] Searches(Result route) =>
            route.Json.GetProperty("statistics").GetProperty("searches").Deserialize<string[]>()!;
        Assert.That(Searches(After(option)), Does.Contain("table"));

        // The plain table serves a clearance too, where its route keeps clear.
        Assert.That(Searches(After("")).Contains("table"), Is.EqualTo(option == "--clearance 0.5"));
        Assert.That(After(option).Number("distance"), Is.EqualTo(Run($"{Route} {Map} {option}").Number("distance")));
        Assert.That(Run($"index ~/sites.csv {option} -o ~/a").Error, Does.Contain("is not saved"));
    }

    [Test]
    public void The_map_is_saved_and_counted()
    {
        Run($"index {Sites} --keep-out ~/wall.json --zones ~/swamp.json --links ~/ferry.csv -o ~/a");
        Result info = Run("info ~/a --json --keep-out ~/wall.json");
        Assert.That((info.Number("obstacles"), info.Number("zones"), info.Number("links")), Is.EqualTo((2, 1, 1)));
        const string Saved = "route ~/a --id name --radius 5 --from A --to Z --json";
        Assert.That(Run(Saved).Number("distance"), Is.EqualTo(17));
        Assert.That(Run($"{Saved} --ignore-layers 3").Number("distance"), Is.EqualTo(15));
    }

    [TestCase("--zones -", AroundC, "In feature 1: It has no factor")]
    [TestCase("--keep-out -", "x,y", "not GeoJSON")]
    [TestCase("--keep-out -", """{"type":"Point","coordinates":[1,2]}""", "It has no radius")]
    [TestCase("--keep-out -", """{"type":"Polygon","coordinates":[[1,2],[3,4]]}""", "is not a position")]
    [TestCase("--keep-out -", """{"type":"Polygon","coordinates":[[[0,0],[NaN,NaN],[1,1]]]}""", "is not a position")]
    [TestCase("--keep-out ~/wall.json --plot ~/wall.json", "", "overwrite")]
    [TestCase("--ignore-layers 32", "", "from 0 to 31")]
    [TestCase("--layer-weight 2", "", "as in 2=0.5")]
    public void A_bad_map_is_refused_with_its_place(string flags, string file, string cause) => Assert.That(
        Run($"{Route} {flags}", file), Has.Property("Status").EqualTo(2).And.Property("Error").Contains(cause));

    [Test]
    public void A_plot_shows_the_map_and_names_the_stops()
    {
        Run($"route {Sites} --from A --to Z --keep-out ~/wall.json --zones ~/swamp.json --links ~/ferry.csv " +
            "--avoid C --plot ~/a.svg");
        XElement[] elements = [.. XDocument.Load(PathOf("a.svg")).Descendants()];
        Assert.That(
            elements.Select(element => element.Value),
            Is.SupersetOf(new[] { "obstacle", "zone", "link", "by link", "switched off", "H" }));
        Assert.That(
            elements.Where(group => (group.Attribute("fill-rule") ?? group.Attribute("marker-end")) is not null)
                .Select(group => group.Elements().Count()),
            Is.EqualTo(new[] { 1, 1, 1 }));
    }

    private static string Feature(string geometry, string properties) =>
        $$"""{"type":"Feature","properties":{ {{properties}} },"geometry":{{geometry}} }""";
}
