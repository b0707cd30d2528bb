namespace FastOracle.Formats.Tests;

public class GeoJsonTests
{
    private const string Point = "\"type\":\"Point\",\"coordinates\":[2,1]";

    [TestCase("""{"name":"EPSG:4326"}""", true)]
    [TestCase("""{"name":"urn:ogc:def:crs:EPSG::6668"}""", true)]
    [TestCase("""{"name":"http://www.opengis.net/def/crs/EPSG/0/6318"}""", true)]
    [TestCase("""{"name":"urn:ogc:def:crs:OGC:1.3:CRS27"}""", true)]
    [TestCase("""{"code":4269}""", true)]
    [TestCase("""{"code":5340}""", true)]
    [TestCase("""{"name":"ESRI:104199"}""", null)]
    [TestCase("""{"name":"EPSG:4647"}""", false)]
    [TestCase("""{"name":"EPSG:4414"}""", false)]
    [TestCase("""{"code":3006}""", false)]
    [TestCase("""{"href":"grid.prj"}""", null)]
    public void A_reference_system_is_known_or_else_the_user_must_say(string properties, bool? onEarth)
    {
        string json = $$"""{"crs":{"properties":{{properties}}},{{Point}}}""";
        Assert.That(Coordinates(json), Is.EqualTo(onEarth == true ? new[] { 1, 2 } : [2, 1]));
        Assert.That(Doubt(Bytes(json)), onEarth is null ? Does.Contain("--earth or --flat") : Is.Null);
        Assert.That(Doubt(Bytes(json), new() { OnEarth = false }), Is.Null);
    }

    [Test]
    public void A_reference_system_may_come_last()
    {
        const string Features = """
            {"features":[{"geometry":{"type":"MultiPoint","coordinates":[[2,1],[500000,5000000]]}}]
            """;
        Assert.That(
            Coordinates(Features + ""","crs":{"properties":{"name":"EPSG:25832"}}}"""),
            Is.EqualTo(new[] { 2, 1, 500000, 5000000 }));
        Assert.That(Refusal(Features + "}"), Does.StartWith("Feature 1, column 2 (latitude): 5000000 is out of range"));
        Assert.That(
            Coordinates(Features + "}", new() { SkipBadRows = true }),
            Is.EqualTo(new[] { 1, 2, double.NaN, double.NaN }));
    }

    [Test]
    public void An_undefined_system_is_none() =>
        Assert.That(ReferenceSystem.Parse("""GEOGCS["GCS_Undefined_geographic_SRS",UNIT["Degree",1]]"""), Is.Null);

    [Test]
    public void A_sequence_may_have_record_separators() =>
        Assert.That(Coordinates($"\u001E{{{Point}}}\n\u001E{{{Point}}}\n"), Is.EqualTo(new[] { 1, 2, 1, 2 }));

    [Test]
    public void NaN_is_an_empty_point_and_stays_NaN_in_a_property()
    {
        string pair = $$"""
            {"properties":{"n":"\"NaN","c":NaN,"d":-Infinity},{{Point}}}
            {"properties":{"n":"b"},"type":"Point","coordinates":[NaN, NaN]}
            """;
        string json = string.Concat(Enumerable.Repeat(pair, 2000));
        Assert.That(Coordinates(json).Chunk(4), Has.Exactly(2000).EqualTo(new[] { 1, 2, double.NaN, double.NaN }));
        Assert.That(Names(Bytes(pair), "n"), Is.EqualTo(new[] { "\"NaN", "b" }));
        Assert.That(Refusal(pair, new() { ValueColumns = [new("c", ValueRole.Cost)] }), Does.Contain("NaN is out of"));
    }

    [Test]
    public void A_column_named_as_an_axis_is_still_a_property()
    {
        var options = new ReadOptions { ValueColumns = [new("altitude", ValueRole.Cost)] };
        const string Geometry = """ "geometry":{"type":"Point","coordinates":[2,1,9]}}""";
        using LoadedPoints points = Read("""{"properties":{"altitude":5},""" + Geometry, options);
        Assert.That(points.Values.ToArray(), Is.EqualTo(new[] { 5 }));
        Assert.That(Refusal("{" + Geometry, options), Does.Contain("No feature has the property 'altitude'"));
    }

    [TestCase("// Sites\n")]
    [TestCase("/* Sites\n of May */\n// and June\r\n")]
    public void Comments_may_come_first(string comment) =>
        Assert.That(Coordinates($"{comment}{{{Point}}}"), Is.EqualTo(new[] { 1, 2 }));

    [Test]
    public void A_comment_that_JSON_does_not_allow_is_pointed_at() =>
        Assert.That(Refusal($"# Sites\n{{{Point}}}"), Does.StartWith("Line 1, byte 1: the JSON is not valid"));
}
