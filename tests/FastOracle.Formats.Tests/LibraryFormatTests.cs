using System.IO.Compression;
using System.Text;
using FastOracle.Formats.Features;
using FastOracle.Formats.Input;

namespace FastOracle.Formats.Tests;

/// <summary>Excel, Parquet, shapefiles, GPX, KML, and the archives that they come in.</summary>
public class LibraryFormatTests
{
    private const string Gpx = """
        <gpx version="1.0"><name>Not a point</name>
        <wpt lat="47.3769" lon="8.5417"><name>Zürich</name><extensions><runway_ft>12139</runway_ft></extensions></wpt>
        <rte><rtept lat="51.7592" lon="19.456"><ele/><name><![CDATA[Łódź]]></name><runway_ft>8202</runway_ft>
        </rtept></rte><trk><trkseg><trkpt lat="38.7223" lon="-9.1393"><name>Lisboa</name></trkpt></trkseg></trk></gpx>
        """;

    private const string Kml = """
        <kml xmlns="http://www.opengis.net/kml/2.2"><Folder><name>Not a point</name>
        <Placemark><name>Zürich</name><LookAt><latitude>1</latitude></LookAt>
        <ExtendedData><Data name="runway_ft"><value>12139</value></Data></ExtendedData>
        <Point><coordinates> 8.5417,47.3769,0 </coordinates></Point></Placemark>
        <Placemark><name>Łódź</name><ExtendedData><Data name="runway_ft"><value>8202</value></Data></ExtendedData>
        <MultiGeometry><Point><coordinates>19.456, 51.7592</coordinates></Point></MultiGeometry></Placemark>
        <Placemark><name>Lisboa</name><Track><coord>-9.1393 38.7223 0</coord></Track></Placemark></Folder></kml>
        """;

    private static readonly double[] Places = [47.3769, 8.5417, 51.7592, 19.456, 38.7223, -9.1393];

    private static readonly string[] Files =
    [
        "sites.xlsx", "sites.xls", "sites.parquet", "geo.parquet", "arrow.parquet", "sites.zip", "sites.kmz", "GPX",
        "sites.gpkg", "GPX in UTF-16", "KML",
    ];

    [TestCaseSource(nameof(Files))]
    public void Every_format_gives_the_same_points_names_and_columns(string name)
    {
        byte[] file = Sample(name);
        Assert.That(Coordinates(file), Is.EqualTo(Places));
        Assert.That(Coordinates(Gzip(file)), Is.EqualTo(Places));
        Assert.That(Names(file, "NAME"), Is.EqualTo(new[] { "Zürich", "Łódź", "Lisboa" }));
        Assert.That(SwitchedOff(file, "runway_ft > 9000"), Is.EqualTo(new[] { 1, 2 }));
        ReadOptions costs = new() { ValueColumns = [new("runway_ft", ValueRole.Cost)], RowsToDescribe = [1] };
        if (name == "sites.xls")
        {
            Assert.That(Refusal(file, costs), Does.Contain("empty cell").And.Contain(".xlsx"));
            return;
        }

        using LoadedPoints points = PointFile.Read(new MemoryStream(file), costs);
        Assert.That(points.OnEarth);
        Assert.That(points.Values.ToArray(), Is.EqualTo(new[] { 12139, 8202, 0 }));
        Assert.That(points.Descriptions[1], Does.Contain("runway_ft '8202'"));
    }

    [TestCaseSource(nameof(Files))]
    public void A_cut_file_is_refused_and_a_damaged_one_never_crashes(string name)
    {
        byte[] file = Sample(name);
        Assert.That(Refusal(file[..(file.Length / 3)]), Is.Not.Empty);
        var random = new Random(1);
        for (int trial = 0; trial < 40; trial++)
        {
            byte[] damaged = [.. file];
            damaged[random.Next(file.Length)] = (byte)random.Next();
            try
            {
                Assert.That(Names(damaged, "name"), Has.Length.AtMost(5));
            }
            catch (PointFileException refusal)
            {
                Assert.That(refusal.Message, Is.Not.Empty);
            }
        }
    }

    [TestCase("projected.zip", "PROJCS[")]
    [TestCase("projected.gpkg", "urn:ogc:def:crs:EPSG::3035")]
    [TestCase("projected.parquet", "urn:ogc:def:crs:EPSG::3035")]
    public void A_projected_file_is_flat_and_keeps_its_system(string name, string system)
    {
        using LoadedPoints points = PointFile.Read(new MemoryStream(Written(name)), new() { IdColumn = "name" });
        Assert.That((points.OnEarth, points.Names![1], points.Notes.Count), Is.EqualTo((false, "Łódź", 0)));
        Assert.That(points.Coordinates[..2].ToArray(), Is.EqualTo(new[] { 4210798.05, 2697006.94 }).Within(0.01));
        Assert.That(points.ReferenceSystem!.Name, Does.StartWith(system));
    }

    [Test]
    public void Parquet_columns_of_other_types_serve_too()
    {
        byte[] file = Written("types.parquet");
        Assert.That(Coordinates(file)[..2], Is.EqualTo(new[] { 47.3769, 8.5417f }));
        Assert.That(SwitchedOff(file, "d >= '2020-01-02'", "cat != medium", "b = true"), Is.EqualTo(new[] { 1, 2 }));
    }

    [Test]
    public void One_of_two_sheets_of_points_must_be_chosen()
    {
        byte[] file = Written("sheets.xlsx");
        Assert.That(Refusal(file), Does.Contain("'Sites', 'Grid'").And.Contain("--sheet"));
        Assert.That(Notes(Written("sites.xlsx")), Does.Contain("Read the sheet 'Sites'"));
        Assert.That(Coordinates(file, new() { Sheet = "grid" }), Is.EqualTo(new[] { 1.5, -2, 3, 4.25 }));
        Assert.That(Coordinates(file, new() { Sheet = "2", DecimalMark = ',' })[..2], Is.EqualTo(new[] { 1.5, -2 }));
        Assert.That(Refusal(file, new() { Sheet = "3" }), Does.Contain("The sheets are 'Sites', 'Grid'"));
        Assert.That(Refusal(file, new() { Columns = ["x", "y"] }), Does.Contain("--sheet"));
        Assert.That(Refusal(Written("errors.xlsx")), Does.Contain("'#N/A' is not a number"));
    }

    [Test]
    public void A_shapefile_needs_only_the_parts_in_use()
    {
        byte[] shapes = Part("sites.zip", "sites.shp");
        Assert.That(Coordinates(shapes, new() { OnEarth = true }), Is.EqualTo(Places));
        Assert.That(Doubt(shapes), Does.Contain("--earth"));
        Assert.That(Refusal(shapes, new() { IdColumn = "name" }), Does.Contain(".dbf"));
        Assert.That(Refusal(shapes[..^28]), Does.Contain("cut short"));
    }

    [Test]
    public void A_deleted_record_is_a_hole()
    {
        byte[] table = Part("sites.zip", "sites.dbf");
        table[BitConverter.ToUInt16(table, 8)] = (byte)'*';
        byte[] file = Zip(("a.shp", Part("sites.zip", "sites.shp")), ("A.DBF", table));
        Assert.That(Coordinates(file)[..4], Is.EqualTo(new[] { double.NaN, double.NaN, 19.456, 51.7592 }));
    }

    [TestCase("81,5", 81.5)]
    [TestCase("7.50", 7.5)]
    [TestCase("****", 0)]
    public void A_field_of_whole_numbers_may_hold_others(string cell, double cost)
    {
        byte[] table = Part("sites.zip", "sites.dbf");
        Bytes(cell).CopyTo(table, table.AsSpan().IndexOf("8202"u8));
        using LoadedPoints points = PointFile.Read(
            new MemoryStream(Zip(("a.shp", Part("sites.zip", "sites.shp")), ("a.dbf", table))),
            new() { ValueColumns = [new("runway_ft", ValueRole.Cost)] });
        Assert.That(points.Values[1], Is.EqualTo(cost));
    }

    [Test]
    public void The_index_of_a_shapefile_says_which_records_count()
    {
        const int Header = 100, Record = 28;
        (byte[] shapes, byte[] index) = (Part("sites.zip", "sites.shp"), Part("sites.zip", "sites.shx"));
        index[Header + 3] = (byte)(shapes.Length / 2);
        shapes = [.. shapes, .. shapes[^Record..]];
        shapes[27] += Record / 2;
        byte[] file = Zip(("a.shp", shapes), ("a.shx", index), ("a.dbf", Part("sites.zip", "sites.dbf")));
        Assert.That(Coordinates(file, new() { OnEarth = true }), Is.EqualTo(Places[4..].Concat(Places[2..])));
    }

    [Test]
    public void XML_that_does_not_decode_is_refused([Values("", "\uFEFF")] string mark)
    {
        byte[] file = [.. Bytes(mark), .. Encoding.Latin1.GetBytes(Gpx)];
        Assert.That(Refusal(file), Does.Contain("--encoding").And.Contain("Line 2"));
    }

    [Test]
    public void The_parts_of_a_link_are_not_the_points() => Assert.That(
        Names(Bytes("""
            <gpx><wpt lat="1" lon="2"><link><type>image</type></link><type>pad</type></wpt>
            <wpt lat="1" lon="2"><link><type>image</type></link><extensions><type>x</type></extensions></wpt></gpx>
            """), "type"),
        Is.EqualTo(new[] { "pad", "" }));

    [Test]
    public void A_KMZ_file_is_its_main_document_and_what_that_links_to()
    {
        static byte[] Kml(int x, string link = "") => Bytes($"""
            <kml><Placemark><Point><coordinates>{x},0</coordinates></Point></Placemark>
            <NetworkLink><Link><href>{link}</href></Link></NetworkLink></kml>
            """);
        byte[] file = Zip(
            ("old.kml", Kml(9)), ("doc.kml", Kml(1, "a/b%20c.kml")), ("a/b c.kml", Kml(2, "../d.kml")),
            ("d.kml", Kml(3, "doc.kml")));
        Assert.That(Coordinates(file), Is.EqualTo(new[] { 0, 1, 0, 2, 0, 3 }));
        Assert.That(Refusal(Kml(1, "more.kml")), Does.Contain("'more.kml'").And.Contain("--skip-bad-rows"));
        Assert.That(Coordinates(Kml(1, "more.kml"), new() { SkipBadRows = true }), Is.EqualTo(new[] { 0, 1 }));
    }

    [TestCase("doc.kml", "<kml><!--")]
    [TestCase("xl/workbook.xml", "<workbook>")]
    public void A_huge_element_is_refused_before_the_rest_is_unpacked(string name, string start)
    {
        var packed = new MemoryStream();
        using (var zip = new ZipArchive(packed, ZipArchiveMode.Create, leaveOpen: true))
        {
            using Stream entry = zip.CreateEntry(name, CompressionLevel.Fastest).Open();
            entry.Write(Bytes(start));
            byte[] megabyte = Bytes(new string('a', 1 << 20));
            Enumerable.Repeat(megabyte, 200).ToList().ForEach(block => entry.Write(block));
        }

        packed.Position = 0;
        long before = GC.GetAllocatedBytesForCurrentThread();
        Assert.That(() => PointFile.Read(packed), Throws.Exception.Message.Contains("64 MB"));
        Assert.That(GC.GetAllocatedBytesForCurrentThread() - before, Is.LessThan(200 << 20));
    }

    [Test]
    public void Parquets_own_geometries_have_a_reference_system()
    {
        Assert.That(Coordinates(Written("native.parquet")), Is.EqualTo(Places));
        using LoadedPoints points = PointFile.Read(new MemoryStream(Written("native-projected.parquet")));
        Assert.That((points.OnEarth, points.MetresPerUnit), Is.EqualTo((false, 1.0)));
    }

    [TestCase("010700000001000000" + "0101000000000000000000F03F0000000000000040", "GEOMETRYCOLLECTION (POINT (1 2))")]
    [TestCase("010300000000000000", "POLYGON EMPTY")]
    [TestCase("0102000000FFFFFF7F", null)]
    public void Well_known_binary_is_checked_before_it_is_read(string hex, string? text) =>
        Assert.That(WellKnownBinary.Read(Convert.FromHexString(hex))?.AsText(), Is.EqualTo(text));

    [Test]
    public void A_GeoPackage_has_its_points_and_its_shapes_in_tables_of_their_own()
    {
        byte[] file = Written("sites.gpkg");
        Assert.That(Refusal(file, new() { Sheet = "lakes" }), Does.Contain("'Polygon', not a point"));
        double[] areas = [];
        using var source = new ByteSource(new MemoryStream(file));
        FeatureTable.TryReadShapes(source, new(), table => areas = [.. table.Rows.Select(row => row.Geometry!.Area)]);
        Assert.That(areas, Is.EqualTo(new[] { 2 }));
    }

    [Test]
    public void An_archive_is_checked_and_bounded()
    {
        (string, byte[]) table = ("a.csv", Bytes("x,y\n1,2\n"));
        byte[] file = Zip(table, ("__MACOSX/._a.csv", [0]));
        Assert.That(Coordinates(file), Is.EqualTo(new[] { 1, 2 }));
        Assert.That(Refusal(Zip(table, ("b.csv", []))), Does.Contain("'a.csv', 'b.csv'"));
        Assert.That(Refusal(Zip(("a.zip", file))), Does.Contain("another archive"));
        Assert.That(Refusal(Zip([.. Enumerable.Repeat(table, 10_001)])), Does.Contain("10,000 files"));
        file[file.AsSpan().IndexOf("1,2"u8)]++;
        Assert.That(Refusal(file), Does.Contain("damaged"));
        file[file.AsSpan().IndexOf("PK\u0001\u0002"u8) + 27] = 0x7F; // The top byte of the unpacked size.
        Assert.That(Refusal(file), Does.Contain("2 GB"));
    }

    [Test]
    public void Nesting_is_bounded()
    {
        string deep = string.Concat(Enumerable.Repeat("<a>", 100));
        byte[] structs = [.. Enumerable.Repeat<byte>(0x1C, 100_000)];
        byte[] schema = [0x29, 0xFC, 100, .. Enumerable.Range(0, 100).SelectMany(_ => new byte[] { 0x55, 2, 0 }), 0];
        static byte[] Parquet(byte[] footer) =>
            [.. "PAR1"u8, 0x15, .. footer, .. BitConverter.GetBytes(footer.Length), .. "PAR1"u8];
        byte[][] files =
            [Bytes($"<kml>{deep}"), Zip(("xl/workbook.xml", Bytes(deep))), Parquet(structs), Parquet(schema)];
        Assert.That(files.Select(file => Refusal(file)), Has.All.Contains("nested past the limit of 64"));
    }

    [TestCase("<!DOCTYPE gpx [<!ENTITY a 'b'>]><gpx><wpt lat='1' lon='2'><name>&a;</name></wpt></gpx>", "entity")]
    [TestCase("<gpx><wpt lat='1,5' lon='2'/></gpx>", "Feature 1: '2,1,5' is not a position")]
    [TestCase("<kml><Placemark><LineString/></Placemark></kml>", "'LineString', not a point")]
    [TestCase("<?xml version='1.0'?><osm/>", "ogr2ogr")]
    public void Other_XML_is_refused(string xml, string cause) => Assert.That(Refusal(xml), Does.Contain(cause));

    private static byte[] Sample(string name) => name switch
    {
        "GPX" => Bytes($"\n <?xml version='1.0'?>{Gpx}"),
        "GPX in UTF-16" => Encoding.Unicode.GetBytes($"\uFEFF<?xml version='1.0' encoding='utf-8'?>{Gpx}"),
        "KML" => Bytes(Kml),
        _ => Written(name),
    };

    private static byte[] Part(string archive, string name)
    {
        using var zip = new ZipArchive(new MemoryStream(Written(archive)));
        var content = new MemoryStream();
        zip.GetEntry(name)!.Open().CopyTo(content);
        return content.ToArray();
    }
}
