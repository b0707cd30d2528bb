namespace FastOracle.Formats.Tests;

public class FormatTests
{
    private const string Features = """
        {"features": [
          {"type": "Feature", "id": 7, "properties": {"n": "\u00e9", "c": 2},
           "geometry": {"coordinates": [2, 1, 99], "type": "Point"}},
          {"type": "Feature", "properties": null, "geometry": null},
          {"type": "Feature", "properties": {}, "geometry": {"type": "MultiPoint", "coordinates": [[4, 3], [6, 5]]}}
        ], "type": "FeatureCollection"}
        """;

    private static IEnumerable<string> Formats => Samples.InSpace.Keys;

    [TestCaseSource(nameof(Formats))]
    public void Every_format_gives_the_same_points(string format) =>
        Assert.That(Coordinates(Samples.InSpace[format]), Is.EqualTo(new[] { 1, 2, 3, 4, 5, 6 }));

    [Test]
    public void Damage_is_read_or_refused_and_never_anything_else()
    {
        var random = new Random(1);
        byte[][] files = [.. Samples.InSpace.Values, Bytes(Features), Bytes("# t\nn;x;y\nm;m;m\n\"a\";1,5;2\nb;3;4\n")];
        int refused = 0;
        foreach (byte[] file in files)
        {
            for (int trial = 0; trial < 400; trial++)
            {
                byte[] damaged = file[..(trial % 4 == 0 ? random.Next(1, file.Length) : file.Length)];
                damaged[random.Next(damaged.Length)] = trial % 2 == 0 ? (byte)random.Next() : file[trial % file.Length];
                try
                {
                    PointFile.Read(new MemoryStream(damaged), new() { SkipBadRows = trial % 3 == 0 }).Dispose();
                }
                catch (PointFileException)
                {
                    refused++;
                }
            }
        }

        Assert.That(refused, Is.InRange(files.Length * 40, files.Length * 399));
    }

    [Test]
    public void The_NaN_points_of_a_depth_image_are_holes()
    {
        using LoadedPoints points = Read(Samples.Pcd("ascii") + "0 0 nan nan nan\n0 0 4 5 6\n");
        Assert.That((points.Rows, points.Count, points.EmptyRows), Is.EqualTo((2, 1, 1)));
    }

    [Test]
    public void An_XYZ_file_has_its_point_in_the_first_three_numbers() => Assert.That(
        Coordinates("2\n1 2 3 255 0 0\n4 5 6 0 0 9\n", new() { FileName = "scan.PTS" }),
        Is.EqualTo(new[] { 1, 2, 3, 4, 5, 6 }));

    [Test]
    public void An_XYZ_file_that_may_number_its_rows_is_refused() => Assert.That(
        Refusal("1 0.5 2 3\n2 0.7 5 6\n3 0.1 8 9\n", new() { FileName = "scan.xyz" }), Does.Contain("--columns"));

    [Test]
    public void A_weight_in_a_scan_is_no_coordinate() => Assert.That(
        Coordinates($"ply\nformat ascii 1.0\n{Samples.PlyVertices}property float w\nend_header\n1 2 3 9\n4 5 6 9\n"),
        Is.EqualTo(new[] { 1, 2, 3, 4, 5, 6 }));

    [Test]
    public void A_header_that_promises_too_much_is_refused()
    {
        byte[][] files =
        [
            Bytes(Samples.Pcd("binary", 2_000_000_000)),
            [.. Bytes(Samples.Pcd("binary_compressed", 1 << 24)), 1, 0, 0, 0, .. BitConverter.GetBytes(20 << 24)],
            Bytes($"ply\nformat ascii 1.0\n{Samples.PlyVertices.Replace("2", "99999999999")}end_header\n1 2 3\n"),
            Samples.Npy("'<f8'", "True", "(999999999, 3)", []),
            Samples.Las(2, 0, 20)[..^1],
            Bytes("DIMENSION: 2\nNODE_COORD_SECTION\n1 100 200\nEOF\n"),
        ];
        Assert.That(files.Select(file => Refusal(file)), Has.All.Contains("promises"));
    }

    [Test]
    public void LAZ_is_named_with_a_way_to_convert_it() =>
        Assert.That(Refusal(Samples.Las(2, 128, 20)), Does.Contain("LAZ").And.Contain("pdal translate"));

    [Test]
    public void TSPLIB_GEO_is_degrees_and_minutes() => Assert.That(
        Coordinates("NAME: a\nDIMENSION: 1\nEDGE_WEIGHT_TYPE: GEO\nNODE_COORD_SECTION\n1 71.30 -156.45\n"),
        Is.EqualTo(new[] { 71.5, -156.75 }).Within(1e-12));

    [Test]
    public void GeoJSON_gives_latitude_first_with_names_and_values()
    {
        Assert.That(Coordinates(Features), Is.EqualTo(new[] { 1, 2, double.NaN, double.NaN, 3, 4, 5, 6 }));
        using LoadedPoints points = Read(
            Features, new() { IdColumn = "n", ValueColumns = [new("c", ValueRole.Cost), new("id", ValueRole.Range)] });
        Assert.That(
            (points.OnEarth, points.Names![0], points.Values[0], points.Values[1]), Is.EqualTo((true, "é", 2, 7)));
        Assert.That(Refusal(Features, new() { IdColumn = "missing" }), Does.Contain("'missing'"));
    }

    [TestCase("""{"type":"Point","coordinates":[2,1]}""" + "\n" +
        """{"geometry":{"type":"Point","coordinates":[4,3]}}""")]
    [TestCase("""{"type":"GeometryCollection","geometries":[{"type":"MultiPoint","coordinates":[[2,1],[4,3]]}]}""")]
    [TestCase("""{"crs":{"properties":{"name":"EPSG:3857"}},"type":"MultiPoint","coordinates":[[1,2],[3,4]]}""")]
    public void GeoJSON_need_not_be_a_collection(string json) =>
        Assert.That(Coordinates(json), Is.EqualTo(new[] { 1, 2, 3, 4 }));

    [TestCase("""{"type":"LineString","coordinates":[[2,1],[4,3]]}""", "'LineString', not a point")]
    [TestCase("""{"features":[{"geometry":{"type":"Point","coordinates":[2,1]}}""", "cut short")]
    [TestCase("""[{"x":1,"y":2}]""", "not GeoJSON")]
    public void Other_JSON_is_refused(string json, string cause) => Assert.That(Refusal(json), Does.Contain(cause));

    [Test]
    public void Deep_JSON_is_refused() => Assert.That(Refusal(new string('[', 100_000)), Does.Contain("nested"));
}
