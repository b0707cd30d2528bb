using System.Globalization;
using System.Text.Json;
using System.Xml.Linq;

namespace FastOracle.Cli.Tests;

/// <summary>What the shapes of a file mean: their units, their parts and their reference system.</summary>
public class ShapeFileTests : CommandFixture
{
    // A circle 0.01 degrees, or 1,112 m, north of the hop from row 0 to row 1.
    private const string Circle = """{"type":"Point","coordinates":[179.5,0.01]}""";
    private const string Across = "route ~/equator.csv --radius 200 --from 0 --to 1 --json";

    private const string Survey = "name,easting,northing\nA,391000,5820000\nB,391800,5820000\n";
    private const string Wall = """{"type":"LineString","coordinates":[[391400,5819000],[391400,5821000]]}""";
    private const string WallInDegrees = """{"type":"LineString","coordinates":[[13.4,52.5],[13.4,52.6]]}""";
    private const string AlongSurvey = "--radius 900 --from 0 --to 1 --keep-out -";

    [TestCase(""" "radius":# """, 1.112)]
    [TestCase(""" "radius":"# m" """, 1112)]
    [TestCase(""" "radius":#,"radius_units":"m" """, 1112)]
    [TestCase(""" "Radius":#,"units":"miles" """, 0.691)]
    [TestCase(""" "radius":#,"radiusUnit":"NM","units":12 """, 0.6)]
    [TestCase(""" "radius_ft":# """, 3648)]
    [TestCase(""" "radius (m)":#,"radius":0 """, 1112)]
    [TestCase(""" "radius":#,"subType":"Circle" """, 1112)]
    [TestCase(""" "radius":#,"shape":"Circle" """, 1112)]
    [TestCase(""" "radius":#,"type":"circle","unit":"km" """, 1.112)]
    public void A_radius_is_in_the_unit_that_its_feature_states(string properties, double reach)
    {
        int StatusAt(double radius) => Run($"{Across} --keep-out -",
            Feature(Circle, properties.Replace("#", radius.ToString(CultureInfo.InvariantCulture)))).Status;
        Assert.That((StatusAt(0.99 * reach), StatusAt(1.01 * reach)), Is.EqualTo((0, 1)));
    }

    [TestCase(""" "radius":5,"radius_units":"degrees" """, "'degrees' is not one of")]
    [TestCase(""" "radius":"5km","radius_units":"m" """, "both m and km")]
    [TestCase(""" "radius":5,"point_type":"circle" """, "radius_units")]
    [TestCase(""" "radius":5,"layer":"roads" """, "The layer 'roads'")]
    public void A_feature_that_is_in_doubt_is_refused(string properties, string cause) => Assert.That(
        Run($"{Across} --keep-out - --ignore-layers 0", Feature(Circle, properties)),
        Has.Property("Status").EqualTo(2).And.Property("Error").Contains(cause));

    [TestCase("""{"type":"MultiPolygon","coordinates":[[[[1,-1],[2,-1],[2,1],[1,1]]],[[[0,-1],[2,-1],[2,1]]]]}""", 5)]
    [TestCase("""{"type":"MultiPoint","coordinates":[[0,0],[3,0]]}""", 7)]
    public void The_parts_of_a_zone_count_once(string geometry, double distance) => Assert.That(
        Run("route ~/sites.csv --radius 3 --from 0 --to 1 --json --zones -",
            Feature(geometry, """ "factor":3,"radius":1 """)).Number("distance"),
        Is.EqualTo(distance).Within(1e-12));

    [Test]
    public void A_zone_of_circles_that_overlap_is_refused() => Assert.That(
        Run($"{Across} --zones -", Feature(
            """{"type":"MultiPoint","coordinates":[[179.99,0],[5,5],[-179.99,0]]}""", """ "factor":3,"radius":2 """))
            .Error,
        Does.Contain("count twice"));

    [TestCase(Wall, null, null, 1)]
    [TestCase(Wall, "EPSG:32633", null, 1)]
    [TestCase(Wall, null, "EPSG:32633", 1)]
    [TestCase(Wall, "EPSG:32633", "urn:ogc:def:crs:EPSG::32633", 1)]
    [TestCase(Wall, "EPSG:32633", "EPSG:32632", 2)]
    [TestCase(WallInDegrees, null, null, 2)]
    [TestCase(WallInDegrees, "EPSG:32633", null, 2)]
    [TestCase(WallInDegrees, null, "EPSG:4326", 2)]
    [TestCase("""{"type":"LineString","coordinates":[[1491000,6894000],[1491000,6895000]]}""", null, null, 2)]
    [TestCase("""{"type":"LineString","coordinates":[[411000,5820000],[411000,5821000]]}""", null, null, 0)]
    public void Shapes_must_be_in_the_system_of_the_points(string wall, string? ofPoints, string? ofWall, int status)
    {
        const string Ends = """{"type":"MultiPoint","coordinates":[[391000,5820000],[391800,5820000]]}""";
        Write("points", ofPoints is null ? Survey : In(ofPoints, Ends));
        Assert.That(Run("index ~/points -o ~/saved").Status, Is.Zero);
        foreach (string points in new[] { "points", "saved" })
        {
            // PostGIS names the system inside the geometry.
            string shapes = $$"""{"features":[{{Feature(In(ofWall, wall), "")}}]}""";
            Result result = Run($"route ~/{points} {AlongSurvey}", shapes);
            Assert.That((result.Status, result.Error.Contains("reference system")), Is.EqualTo((status, status == 2)));
            Assert.That(Run($"route ~/{points} {AlongSurvey} --same-system", shapes).Status, Is.LessThan(2));
        }
    }

    [TestCase("equator.csv", Wall, null, 2)]
    [TestCase("equator.csv", WallInDegrees, "EPSG:27700", 2)]
    [TestCase("equator.csv", WallInDegrees, "EPSG:4267", 2)]
    [TestCase("equator.csv", WallInDegrees, "EPSG:4807", 2)]
    [TestCase("equator.csv", WallInDegrees, "EPSG:4258", 0)]
    [TestCase("equator.csv --flat", WallInDegrees, "EPSG:4326", 0)]
    [TestCase("sites.csv", WallInDegrees, "EPSG:4326", 2)]
    [TestCase("sites.csv", WallInDegrees, null, 0)]
    [TestCase("sites.csv", Wall, null, 2)]
    public void Degrees_go_only_with_degrees(string points, string wall, string? system, int status) =>
        Assert.That(Run($"route ~/{points} {AlongSurvey}", In(system, wall)).Status, Is.EqualTo(status));

    [TestCase(Wall)]
    [TestCase("""{"properties":{"radius":9},"geometry":{"type":"Point","coordinates":[391400,5820000]}}""")]
    public void Shapes_and_results_follow_points_that_have_the_northing_first(string shape)
    {
        Write("survey.csv", Survey);
        Run("index ~/survey.csv --columns northing,easting -o ~/saved");
        foreach (string points in new[] { "~/survey.csv --columns northing,easting", "~/saved" })
        {
            Assert.That(Run($"route {points} {AlongSurvey}", shape).Status, Is.EqualTo(1));
            string Coordinates(string more) =>
                Run($"route {points} --radius 900 --from 0 --to 1 --format geojson {more}")
                .Json.GetProperty("features")[0].GetProperty("geometry").GetProperty("coordinates").GetRawText();
            Assert.That(Coordinates(""), Is.EqualTo("[[391000,5820000],[391800,5820000]]"));
            Assert.That(Coordinates("--stops"), Is.EqualTo("[391000,5820000]"));
        }

        Run("index ~/survey.csv -o ~/saved");
        Assert.That(Run($"route ~/saved {AlongSurvey}", shape).Status, Is.EqualTo(1));
    }

    [TestCase("[[-180,-90],[180,-90],[180,90],[-180,90]],[[9,49],[12,49],[12,51],[9,51]]", 3)]
    [TestCase("[[10.4,50.08],[10.6,50.08],[10.5,50.4]]", 1)]
    public void A_plot_fills_the_side_that_is_inside(string rings, int drawn)
    {
        Write("towns.csv", "lat,lon\n50,10\n50.1,11\n");
        Run("route ~/towns.csv --radius 90 --from 0 --to 1 --plot ~/a.svg --keep-out -",
            $$"""{"type":"Polygon","coordinates":[{{rings}}]}""");
        string path = XDocument.Load(PathOf("a.svg")).Descendants()
            .Single(group => group.Attribute("fill-rule") is not null).Elements().Single().Attribute("d")!.Value;
        Assert.That(path.Count(command => command == 'Z'), Is.EqualTo(drawn));
    }

    // GDAL wrote both from two features in EPSG:32633. The hop crosses 300 m of a square with a hole of 100 m, and
    // 50 m of its island, at a factor of 3; and then 80 m at 1.5, of a ring that in the GeoPackage crosses itself.
    [TestCase("zones.gpkg")]
    [TestCase("zones.zip")]
    public void Shapes_come_from_a_GeoPackage_or_a_shapefile(string name)
    {
        File.Copy(Path.Combine(AppContext.BaseDirectory, "Files", name), PathOf(name));
        Write("survey.csv", Survey);
        Assert.That(
            Run($"route ~/survey.csv --radius 900 --from 0 --to 1 --json --zones ~/{name}").Number("distance"),
            Is.EqualTo(800 + (2 * (300 - 100 + 50)) + (0.5 * 80)).Within(1e-6));
        Assert.That(Run($"{Across} --zones ~/{name}").Error, Does.Contain("another reference system"));
    }

    [Test]
    public void A_shapefile_whose_hole_follows_another_shell_is_refused()
    {
        File.Copy(Path.Combine(AppContext.BaseDirectory, "Files", "invalid.zip"), PathOf("a.zip"));
        Assert.That(Run($"{Across} --zones ~/a.zip").Error, Does.Contain("Feature 1").And.Contain("ogr2ogr"));
    }

    private static string In(string? system, string geometry) =>
        system is null ? geometry : $$"""{"crs":{"properties":{"name":"{{system}}"} },{{geometry[1..]}}""";

    private static string Feature(string geometry, string properties) =>
        $$"""{"type":"Feature","properties":{ {{properties}} },"geometry":{{geometry}} }""";
}
