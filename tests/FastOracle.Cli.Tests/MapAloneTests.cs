using System.Text.Json;

namespace FastOracle.Cli.Tests;

/// <summary>Smoothing, snapping, and routes on a map that has no points.</summary>
public class MapAloneTests : CommandFixture
{
    private const string Across = "route --keep-out ~/wall.json --flat --from-at 0,0 --to-at 8,0";

    private const string Yaml =
        "image: grid\nresolution: 1\norigin: [0, 0, 0]\nnegate: 0\noccupied_thresh: 0.65\nfree_thresh: 0.2";

    [Test]
    public void A_smooth_route_drops_the_stops_that_it_can()
    {
        const string Route = "route ~/sites.csv --radius 5 --from 0 --to 4 --smooth --json";
        Assert.That(Run(Route).Route, Is.EqualTo(new[] { 0, 4 }));
        Assert.That(Run($"{Route} --keep-out-sphere 6,0,1").Route, Is.EqualTo(new[] { 0, 5, 4 }));
    }

    [Test]
    public void An_end_in_a_shape_snaps_and_the_gap_is_that_of_its_point()
    {
        const string Route = "route ~/sites.csv --radius 3 --from-at 6.5,0 --keep-out-sphere 6,0,1 --json";
        Assert.That(Run($"{Route} --to 4").Error, Does.Contain("--snap moves it"));
        Assert.That(Run($"{Route} --to 4 --snap 3").Route, Is.EqualTo(new[] { 3, 4 }));
        Assert.That(Run($"{Route} --to 6 --snap 3").Number("connecting_radius"), Is.EqualTo(20));
    }

    /// <summary>The longer walls reach far beyond what is filled at first.</summary>
    [Test]
    public void A_route_goes_round_the_nearer_end_of_a_wall([Values(3, 11, 200)] int reach)
    {
        WriteWall($"[[4, -5000], [4, {reach}]]");
        Result result = Run($"{Across} --json");
        Assert.That(result.Number("distance"), Is.EqualTo(2 * double.Hypot(4, reach)).Within(0.1).Percent);
        double[][] points = result.Json.GetProperty("points").Deserialize<double[][]>()!;
        Assert.That((points[0][0], points[^1][0]), Is.EqualTo((0, 8)));
        Assert.That(points[1], Is.EqualTo(new[] { 4, reach }).Within(0.01));
    }

    [Test]
    public void A_ship_crosses_the_date_line()
    {
        WriteWall("[[180, -3], [180, 1]]");
        const string Route = "route --keep-out ~/wall.json --from-at 0,179 --to-at 0,-179 --json --clearance 100m";
        Assert.That(Run($"{Route} --earth").Number("distance"), Is.EqualTo(2 * 157.25).Within(0.4));
    }

    [Test]
    public void Shapes_on_the_command_line_are_a_map_too()
    {
        Result result = Run("route --keep-out-sphere 0,0,0,4 --from-at -8,0,0 --to-at 8,0,0 --spacing 1 --json");
        Assert.That(result.Number("distance"), Is.InRange(18.04, 18.3));
    }

    [TestCase("0, 0, 0", "0.5,0.5", "4.5,0.5")]
    [TestCase("0, 0, 0.6435011087932844", "0.1,0.7", "3.3,3.1")]
    public void A_robot_stays_on_its_map(string origin, string from, string to)
    {
        Write("map.yaml", Yaml.Replace("0, 0, 0", origin));
        string route = $"route --occupancy ~/map.yaml --from-at {from} --to-at {to} --json --plot ~/map.svg";
        Write("grid", "P2 5 3 9  9 9 9 9 9  9 9 0 9 9  9 9 0 9 9");
        Assert.That(Run(route).Number("distance"), Is.EqualTo(1 + (3 * Math.Sqrt(2))).Within(0.01));
        Assert.That(File.ReadAllText(PathOf("map.svg")), Does.Contain(">route<").And.Not.Contain(">points<"));
        Write("grid", "P2 5 3 9  9 9 0 9 9  9 9 0 9 9  9 9 0 9 9");
        Result result = Run(route);
        Assert.That((result.Status, result.Error.Contains("No gap leads")), Is.EqualTo((1, true)));
        Assert.That(Run(route.Replace(to, "9,9")).Error, Does.Contain("(9, 9) is off the map"));
    }

    [TestCase("route --from-at 0,0 --to-at 1,1", "Give POINTS")]
    [TestCase("route --keep-out ~/wall.json --from-at 0,0 --to-at 8,0", "--earth or --flat")]
    [TestCase("route --keep-out ~/wall.json --flat --from 0 --to-at 8,0", "--from needs POINTS")]
    [TestCase("route --keep-out ~/wall.json --from-at 5e5,4e6 --to-at 5e5,5e6", "another reference system")]
    [TestCase($"{Across} --id name", "--id needs POINTS")]
    [TestCase($"{Across} --links ~/sites.csv", "--links needs POINTS")]
    [TestCase($"{Across} --spacing 1e-6", "at most 1e9")]
    [TestCase($"{Across} --spacing 0", "The spacing is 0")]
    [TestCase($"{Across} ~/sites.csv --radius 1 --spacing 1", "without POINTS")]
    public void What_cannot_be_filled_is_refused(string line, string message)
    {
        WriteWall("[[4, -5], [4, 5]]");
        Result result = Run(line);
        Assert.That((result.Status, result.Output), Is.EqualTo((2, "")));
        Assert.That(result.Error, Does.Contain(message));
    }

    private void WriteWall(string line) => Write("wall.json", $$"""{"type": "LineString", "coordinates": {{line}}}""");
}
