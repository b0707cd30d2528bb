using System.Text;
using System.Text.Json;
using System.Xml.Linq;
using FastOracle.Formats.Plots;
using FastOracle.Formats.Results;

namespace FastOracle.Formats.Tests;

public class WriterTests
{
    private const string Hostile = "=</text>&\"\u001B[2J";

    [Test]
    public void CSV_round_trips_numbers_and_defuses_formulas() => Assert.That(
        Written(ResultFormat.Csv),
        Is.EqualTo("name,row,length\n\"'=</text>&\"\"\\u001B[2J\",7,0.30000000000000004\n-5,,inf\n"));

    [Test]
    public void A_table_aligns_its_columns_and_spells_out_control_codes() => Assert.That(
        Written(ResultFormat.Table).Split('\n'),
        Is.EqualTo(new[]
        {
            "name                 row               length",
            "=</text>&\"\\u001B[2J    7  0.30000000000000004",
            "-5                                        inf",
            "",
        }));

    [Test]
    public void JSON_keeps_names_and_has_null_for_infinity()
    {
        var rows = JsonElement.Parse(Written(ResultFormat.Json));
        Assert.That(rows[0].GetProperty("name").GetString(), Is.EqualTo(Hostile));
        Assert.That(rows[1].GetProperty("length").ValueKind, Is.EqualTo(JsonValueKind.Null));
    }

    [TestCase(new[] { 0.0, 178, 0, -178 }, "[[[178,0],[180,0]],[[-180,0],[-178,0]]]")]
    [TestCase(new[] { 0.0, 182, 0, 178 }, "[[[-178,0],[-180,0]],[[180,0],[178,0]]]")]
    [TestCase(new[] { 0.0, 179, 0, -180, 0, -179 }, "[[[179,0],[180,0]],[[-180,0],[-179,0]]]")]
    [TestCase(new[] { 0.0, 180, 0, -179 }, "[[-180,0],[-179,0]]")]
    [TestCase(new[] { 1.0, 2 }, "[[2,1],[2,1]]")]
    public void GeoJSON_is_cut_at_the_date_line(double[] stops, string expected) =>
        Assert.That(RouteCoordinates(stops).GetRawText(), Is.EqualTo(expected));

    [Test]
    public void The_cut_lies_on_the_great_circle() => Assert.That(
        RouteCoordinates([45, 120, 45, -120])[1][0][1].GetDouble(),
        Is.EqualTo(double.RadiansToDegrees(Math.Atan(2))).Within(1e-9));

    [TestCase(new[] { 60.0, -10, 60, 10 })]
    [TestCase(new[] { -40.0, -50, 40, 50 })]
    [TestCase(new[] { 10.0, 150, 70, -100 })]
    public void Every_stroke_is_within_ten_metres_of_the_great_circle(double[] ends)
    {
        (Direction a, Direction b) = (Direction.Of(ends[0], ends[1]), Direction.Of(ends[2], ends[3]));
        var pole = new Direction((a.Y * b.Z) - (a.Z * b.Y), (a.Z * b.X) - (a.X * b.Z), (a.X * b.Y) - (a.Y * b.X));
        IEnumerable<double> kilometresOff = MapLines.Along([.. ends.Chunk(2)])
            .SelectMany(line => line.Zip(line.Skip(1), (p, q) => Direction.Of((p[1] + q[1]) / 2, (p[0] + q[0]) / 2)))
            .Select(middle => Math.Abs(middle.Dot(pole)) / pole.Length * Oracle.EarthRadiusKm);
        Assert.That(kilometresOff.Max(), Is.LessThan(0.01));
    }

    [Test]
    public void GPX_and_KML_keep_names_as_text_and_every_digit([Values] bool isGpx)
    {
        var output = new MemoryStream();
        using var rows = RowWriter.Create(
            isGpx ? ResultFormat.Gpx : ResultFormat.Kml, output, ["row", "name", "latitude", "longitude", "before"],
            new Layer([3, 2], 1, null, []));
        rows.Write(0L, Hostile, -1.25e-7, 0.1 + 0.2, Hostile);
        rows.Finish();
        Assert.That(Coordinates(output.ToArray()), Is.EqualTo(new[] { -1.25e-7, 0.1 + 0.2 }));
        Assert.That(Encoding.UTF8.GetString(output.ToArray()), Does.Contain("-0.000000125"));
        Assert.That(
            Names(output.ToArray(), "name").Concat(Names(output.ToArray(), "before")),
            Has.Exactly(2).EqualTo("=</text>&\"\\u001B[2J"));
    }

    [Test]
    public void A_plot_is_small_well_formed_and_keeps_names_as_text(
        [Values(1, 300, 30_000)] int count, [Values(1, 2, 3, 0)] int dimensionOrGlobe)
    {
        var random = new Random(1);
        int dimension = dimensionOrGlobe == 0 ? 2 : dimensionOrGlobe;
        double[][] points = [.. new double[count * dimension].Select(_ => 90 * random.NextDouble()).Chunk(dimension)];
        PointLookup lookup = (row, point) => points[row].AsSpan().TryCopyTo(point);
        var scene = new Scene(lookup, count, new(points[0], Hostile), new(points[^1], "b"))
        {
            Title = Hostile,
            SphereRadius = dimensionOrGlobe == 0 ? 6371 : 0,
            Routes = [new([.. points.Take(1000)], [], Hostile)],
            Highlights = [new Highlight(Shade.Searched, "searched", [0])],
        };
        var svg = new StringWriter();
        SvgPlot.Write(svg, scene);
        IEnumerable<string> texts = XDocument.Parse(svg.ToString()).Descendants().Select(element => element.Value);
        Assert.That(texts, Is.SupersetOf(new[] { "=</text>&\"\\u001B[2J", "searched", "start" }));
        Assert.That(svg.ToString(), Has.Length.LessThan(300_000).And.Not.Contain("NaN").And.Not.Contain("Infinity"));
    }

    private static JsonElement RouteCoordinates(double[] stops)
    {
        var output = new MemoryStream();
        Json.WriteObject(output, json => GeoJsonWriter.WriteRoute(json, [.. stops.Chunk(2)], onEarth: true));
        return JsonElement.Parse(output.ToArray()).GetProperty("geometry").GetProperty("coordinates");
    }

    private static string Written(ResultFormat format)
    {
        var output = new MemoryStream();
        using var rows = RowWriter.Create(format, output, ["name", "row", "length"]);
        rows.Write(Hostile, 7L, 0.1 + 0.2);
        rows.Write("-5", default, double.PositiveInfinity);
        rows.Finish();
        return Encoding.UTF8.GetString(output.ToArray());
    }
}
