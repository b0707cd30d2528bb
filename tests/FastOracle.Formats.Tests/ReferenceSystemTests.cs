using FastOracle.Formats.Georeferencing;

namespace FastOracle.Formats.Tests;

public class ReferenceSystemTests
{
    private const string Datum = """DATUM["d",SPHEROID["s",6378137,298.25]]""";
    private const string Degree = """UNIT["Degree",0.0174532925199433]""";
    private const string EsriUtm =
        $"""PROJCS["WGS_1984_UTM_Zone_33N",GEOGCS["g",{Datum},{Degree}],UNIT["Meter",1.0]]""";

    [TestCase($"""GEOGCS["a",{Datum},UNIT["Decimal_Degree",0.0174532925199433]]""", true)]
    [TestCase($"""GEODCRS["a",{Datum},CS[ellipsoidal,3],ANGLEUNIT["deg",1.745329252E-2],LENGTHUNIT["m",1]]""", true)]
    [TestCase($"""GEODCRS["a",{Datum},CS[Cartesian,3],LENGTHUNIT["metre",1]]""", false)]
    [TestCase($"""COMPD_CS["a",GEOGCS["b",{Datum},{Degree}],VERT_CS["c",UNIT["metre",1]]]""", true)]
    [TestCase(EsriUtm, false)]
    [TestCase("""{"type":"GeodeticCRS","coordinate_system":{"subtype":"ellipsoidal"}}""", true)]
    [TestCase("""{"type":"ProjectedCRS","coordinate_system":{"axis":[{"unit":"metre"}]}}""", false)]
    [TestCase("EPSG:9518", true)]
    [TestCase("EPSG:4326+5773", true)]
    [TestCase("srid:8900", true)]
    [TestCase("EPSG:4217", false)]
    [TestCase("{cut", null)]
    [TestCase("EPSG:999999", null)]
    [TestCase("ESRI:4326000", null)]
    public void Degrees_are_known_by_their_size_in_any_spelling(string text, bool? inDegrees)
    {
        ReferenceSystem system = ReferenceSystem.Parse(text)!;
        Assert.That((system.InDegrees, system.Fault), Is.EqualTo((inDegrees, (string?)null)));
    }

    [TestCase($"""GEOGCS["a",{Datum},UNIT["Grad",0.015707963267949]]""", "not in degrees")]
    [TestCase($"""GEOGCS["a",{Datum},UNIT["Radian",1]]""", "not in degrees")]
    [TestCase("EPSG:4807", "not in degrees")]
    [TestCase($"""GEOGCS["Moon",DATUM["d",SPHEROID["s",1737400,0]],{Degree}]""", "not on the Earth")]
    [TestCase("""{"type":"GeographicCRS","datum":{"ellipsoid":{"radius":3396190}}}""", "not on the Earth")]
    [TestCase("urn:ogc:def:crs:IAU_2015::49900", "not on the Earth")]
    public void Other_angles_and_bodies_are_refused_unless_they_are_wanted_flat(string system, string cause)
    {
        string name = system.Replace("\"", "\\\"");
        string json = $$"""{"crs":{"properties":{"name":"{{name}}"} },"type":"Point","coordinates":[2,1]}""";
        Assert.That(Refusal(json), Does.Contain(cause));
        Assert.That(Coordinates(json, new() { OnEarth = false }), Is.EqualTo(new[] { 2, 1 }));
    }

    [TestCase(EsriUtm, "EPSG:32633", true)]
    [TestCase(EsriUtm, "EPSG:32632", false)]
    [TestCase(EsriUtm, "EPSG:4326", false)]
    [TestCase("EPSG:4269", "urn:ogc:def:crs:OGC:1.3:CRS84", true)]
    [TestCase("EPSG:4267", "EPSG:4326", false)]
    [TestCase("""PROJCS["RD_New",UNIT["Meter",1.0]]""", "EPSG:28992", null)]
    public void Two_spellings_are_compared(string one, string other, bool? areSame) =>
        Assert.That(ReferenceSystem.Parse(one)!.IsSameAs(ReferenceSystem.Parse(other)!), Is.EqualTo(areSame));

    [Test]
    public void Flat_features_with_heights_need_columns_and_get_one_unit()
    {
        // UTM in metres, with heights in US survey feet.
        const string Json = """
            {"crs":{"properties":{"name":"EPSG:26910+6360"}},"type":"MultiPoint","coordinates":[[1,2,0],[3,4,10]]}
            """;
        Assert.That(Refusal(Json), Does.Contain("--columns x,y,z"));
        Assert.That(Coordinates(Json.Replace(",10]", ",0]")), Is.EqualTo(new[] { 1, 2, 3, 4 }));
        Assert.That(
            Coordinates(Json, new() { Columns = ["x", "y", "z"] })[^1],
            Is.EqualTo(10 * SystemUnits.SurveyFoot).Within(1e-9));
    }

    [Test]
    public void Degrees_do_not_turn_flat_by_being_called_x_and_y()
    {
        const string Gpx = "<gpx><wpt lat='1' lon='2'><ele>9</ele></wpt></gpx>";
        Assert.That(Coordinates(Gpx, new() { Columns = ["x", "y"] }), Is.EqualTo(new[] { 1, 2 }));
        Assert.That(Refusal(Gpx, new() { Columns = ["x", "y", "z"] }), Does.Contain("no height"));
    }
}
