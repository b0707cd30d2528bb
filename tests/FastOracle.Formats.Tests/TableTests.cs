using System.Text;
using FastOracle.Formats.Input;

namespace FastOracle.Formats.Tests;

public class TableTests
{
    private static readonly double[] Expected = [1.5, -2, 3, 4.25];

    [TestCase("x,y\n1.5,-2\n3,4.25\n")]
    [TestCase("x,y\r\n1.5,-2\r3,4.25")]
    [TestCase("\uFEFFX ; Y\n1,5;-2\n3;4,25\n;\n;\n")]
    [TestCase("x\ty\n1,5\t-2\n3\t4,25\n")]
    [TestCase("x|y\n1.5|-2\n3|4.25\n")]
    [TestCase("  1.5   -2 \n\n 3 \t 4.25\n")]
    [TestCase("1.5\t\t-2\n3\t4.25\n")]
    [TestCase("1,5 -2\n3 4,25\n")]
    [TestCase("1,5;-2\n3;4,25\n")]
    [TestCase("1.5, -2\n3, 4.25\n")]
    [TestCase("\"x\",\"y\"\n\"1,5\",\"-2\"\n\"3\",\"4,25\"\n")]
    [TestCase("y,note,x\n-2,\"a, \"\"b\"\"\nc\",1.5\n4.25,12\" pipe,3\n")]
    [TestCase("x,y,\n1.5,-2,\n3,4.25,\n")]
    [TestCase("x,y,note\n1.5,-2\n3,4.25,far\n")]
    [TestCase("sep=;\nx;y\n1.5;-2\n3;4.25\n")]
    [TestCase("Sites, 2024\nRows:,2\n\nx,y\nm,m\n1.5,-2\n   \n3,4.25\n")]
    [TestCase("Survey of May\n1.5 -2\n3 4.25\n")]
    [TestCase("# it's \"raw, x, y\nx,y\n1.5,-2\n# 9,9\n3,4.25\n")]
    [TestCase("# id y x\n7 -2 1.5\n9 4.25 3\n")]
    [TestCase("//Y,X,R\n-2,1.5,7\n4.25,3,9\n")]
    [TestCase("```csv\nx,y\n1.5,-2\n3,4.25\n```\n")]
    [TestCase(",0,1\n0,1.5,-2\n1,3,4.25\n")]
    [TestCase("id,a,b\n1,1.5,-2\n2,3,4.25\n")]
    [TestCase("dim_1,dim_0,weight\n-2,1.5,1\n4.25,3,1\n")]
    [TestCase("Pos X (m),Pos Y (m),normal_x,normal_y\n1.5,-2,0,1\n3,4.25,0,1\n")]
    [TestCase("Northing,Easting\n-2,1.5\n4.25,3\n")]
    [TestCase("New York,1.5,-2\nRome,3,4.25\n")]
    [TestCase("name\tx\ty\nNew York\t1.5\t-2\n\t3\t4.25\n")]
    [TestCase("colour,x,y\n#f00,1.5,-2\n#0f0,3,4.25\n")]
    [TestCase("\"x\" \"y\"\n\"7\" 1.5 -2\n\"3\" 3 4.25\n")]
    [TestCase("x\ty\nMazda\t1.5\t-2\nFiat\t3\t4.25\n")]
    [TestCase("n,WKT,seen\na,POINT(1.5 -2),08:15 12 Feb 2020\nb,Point (3 4.25),08:16 13 Feb 2020\n")]
    [TestCase("POINT (1.5 -2)\nMULTIPOINT ((3 4.25))\n")]
    [TestCase("n;geometry\na;c(1.5, -2)\nb;c(3, 4.25)\n")]
    [TestCase("n,location,P1,P2\na,\"(1.5, -2)\",7,8\nb,\"(3, 4.25)\",7,8\n")]
    [TestCase("name,x,y\nEsso,1.5,-2\nTotal,3,4.25\n")]
    public void Every_dialect_gives_the_same_points(string table) =>
        Assert.That(Coordinates(table), Is.EqualTo(Expected));

    [Test]
    public void Latitude_comes_first_however_it_is_spelled(
        [Values("lng,Lat", "LONGITUDE,LATITUDE", "longitude_deg,latitude_deg", "decimalLongitude,decimalLatitude",
            "stop_lon,stop_lat", "Long (°E),Lat (°N)")] string header)
    {
        using LoadedPoints points = Read($"{header}\n-2,1.5\n4.25,3\n");
        Assert.That(points.OnEarth);
        Assert.That(points.Coordinates.ToArray(), Is.EqualTo(Expected));
    }

    [Test]
    public void Angles_are_read_as_people_type_them() => Assert.That(
        Coordinates("name;lat;lon\na;1°30′N;2° W\nb;N3;4°14'60\"\n"), Is.EqualTo(Expected).Within(1e-12));

    [TestCase("33 52 12 S", "151 12 36 E")]
    [TestCase("S33° 52.2", "E151° 12.6'")]
    [TestCase("33 deg 52' 12\" S", "151 deg 12' 36\" E")]
    [TestCase("-33:52:12", "+151:12:36")]
    [TestCase("-33 52 12", "151 12.6")]
    [TestCase("33-52-12.0S", "151-12-36.0E")]
    [TestCase("33d52m12sS", "151d12m36s")]
    [TestCase("33°52’12’’s", "151º 12´ 36” e")]
    [TestCase("335212S", "1511236E")]
    [TestCase("3352.2S", "15112.6E")]
    [TestCase("33.87 South", "151,21 east")]
    [TestCase("33 degrees 52 minutes 12 seconds S", "151.21°")]
    public void Angles_are_read_in_the_usual_spellings(string latitude, string longitude) => Assert.That(
        Coordinates($"lat\tlon\n{latitude}\t{longitude}\n"), Is.EqualTo(new[] { -33.87, 151.21 }).Within(1e-12));

    [TestCase("GPSLatitude,GPSLatitudeRef,GPSLongitude,GPSLongitudeRef\n0.5,S,2.25,W")]
    [TestCase("GPSLatitudeRef,GPSLongitudeRef,GPSLatitude,GPSLongitude\nSouth,West,-0.5,-2.25")]
    [TestCase("lat,lon,N/S,E/W\n0.5,2.25,S,W")]
    [TestCase("lat,a,lon,b\n0030.0,S,00215.0,W")]
    [TestCase("2.25,W,0.5,S")]
    [TestCase("Latitude,Min,Longitude,Min\n-0,30,-2,15")]
    [TestCase("lat_deg,lat_min,lon_deg,lon_min\n-0,3.0E+01,-2,15")]
    [TestCase("LatD,LatM,LatS,NS,LonD,LonM,LonS,EW\n0,30,0,S,2,14,60,W")]
    [TestCase("Latitude,,,Longitude,,\n-0,30,0,-2,14,60")]
    [TestCase("n,lat/lon\na,-0.5/-2.25")]
    [TestCase("lat,lon,heading\n-0.5,-2.25,S")]
    [TestCase("INTPTLONG,INTPTLAT,P1,P2\n-2.25,-0.5,7,8")]
    [TestCase("n,\"lat, lon\"\na,\"-0.5, -2.25\"")]
    [TestCase("n;LngLat\na;[-2.25,-0.5]")]
    [TestCase("n,place\na,0°30'S 2°15'W")]
    [TestCase("n,geom\na,SRID=4326;POINT(-2.25 -0.5)")]
    [TestCase("n,geom\na,0101000020E610000000000000000002C0000000000000E0BF")]
    public void A_place_on_the_Earth_may_span_columns_or_share_one(string table)
    {
        using LoadedPoints points = Read(table + "\n");
        Assert.That(points.OnEarth);
        Assert.That(points.Coordinates.ToArray(), Is.EqualTo(new[] { -0.5, -2.25 }).Within(1e-12));
    }

    [Test]
    public void Well_known_text_has_its_longitude_first() => Assert.That(
        Coordinates("n,g\na,POINT Z (2 1 9)\nb,POINT EMPTY\n", new() { OnEarth = true }),
        Is.EqualTo(new[] { 1, 2, double.NaN, double.NaN }));

    [Test]
    public void Text_is_UTF_8_unless_an_encoding_is_given()
    {
        const string Table = "name,x\nA,0\nМост,1\n";
        Encoding cyrillic = Decoding.Named("cp1251")!;
        byte[] file = cyrillic.GetBytes(Table);
        Assert.That(Names(file, "name", cyrillic), Is.EqualTo(new[] { "A", "Мост" }));
        Assert.That(Coordinates(file), Is.EqualTo(new[] { 0, 1 }));
        Assert.That(Refusal(file, new() { IdColumn = "name" }), Does.Match("^Line 3.*--encoding windows-1252"));
        Assert.That(Refusal(Encoding.Unicode.GetBytes(Table)), Does.Contain("--encoding utf-16le"));
        Assert.That(Names(Bytes("n,x\n\uFFFD,1\n"), "n"), Is.EqualTo(new[] { "\uFFFD" }));
    }

    [Test]
    public void Bytes_that_do_not_decode_are_refused_wherever_they_are_used()
    {
        byte[] file = Encoding.Latin1.GetBytes("n,lat,lon\n\u0082 é,1,2\nb,3°N,4°E\n");
        ReadOptions skipping = new() { SkipBadRows = true };
        Assert.That(Refusal(file, skipping), Does.Match("^Line 3.*--encoding"));
        Assert.That(
            Refusal(file, skipping with { Conditions = [Condition.Parse("n != a")] }), Does.Match("^Line 2.*--encod"));
        Assert.That(
            Refusal(file, new() { IdColumn = "n", Encoding = Decoding.Named("ascii") }), Does.Match("^Line 2.*--enc"));
    }

    [TestCase("ISO8859-5", 28595)]
    [TestCase("88591", 28591)]
    [TestCase("ANSI 1251", 1251)]
    [TestCase("OEM 866", 866)]
    [TestCase("Windows1250", 1250)]
    [TestCase("SJIS", 932)]
    [TestCase("UTF8", 65001)]
    public void An_encoding_is_known_by_its_usual_names(string name, int page) =>
        Assert.That(Decoding.Named(name)?.CodePage, Is.EqualTo(page));

    [TestCase(" Oak  Hill\u00A0", "Oak Hill")]
    [TestCase("\u200BL’Isle\u2013Adam", "L'Isle-Adam")]
    [TestCase("two\nlines", "two lines")]
    [TestCase("two\nlines", @"two\u000Alines")]
    [TestCase("か\u3099", "が")]
    [TestCase("\u1100\u1161\u11BC", "강")]
    [TestCase("@roof", "'@roof")]
    [TestCase(" =1+1", "' =1+1")]
    [TestCase("'-relay-", "-relay-")]
    public void A_name_is_found_as_it_is_typed_or_printed(string stored, string typed)
    {
        var names = new NameColumn("name");
        Array.ForEach(["other", stored], name => names.Add(Bytes(name)));
        Assert.That(names.Find(typed), Is.EqualTo(new[] { 1 }));
    }

    [Test]
    public void Nothing_after_a_gzip_member_is_lost()
    {
        (byte[] first, byte[] second) = (Gzip(Bytes("x,y\n1.5,-2\n")), Gzip(Bytes("3,4.25\n")));
        Assert.That(Coordinates([.. first, .. second, .. new byte[20_000]]), Is.EqualTo(Expected));
        byte[][] tails = [Bytes("3,4.25\n"), second[1..], second[..^9], second[..1], [0, 0, .. second], [7]];
        Assert.That(tails.Select(tail => Refusal([.. first, .. tail])), Has.All.Contains("gzip"));
    }

    [Test]
    public void Every_encoding_gives_the_same_names(
        [Values("utf-16", "utf-16BE", "utf-32", "utf-32BE")] string name, [Values] bool gzip)
    {
        var encoding = Encoding.GetEncoding(name);
        byte[] file = [.. encoding.GetPreamble(), .. encoding.GetBytes("name,x,y\nZürich,1.5,-2\nB,3,4.25\n")];
        using LoadedPoints points =
            PointFile.Read(new MemoryStream(gzip ? Gzip(file) : file), new() { IdColumn = "NAME" });
        Assert.That(points.Coordinates.ToArray(), Is.EqualTo(Expected));
        Assert.That(points.Names!.Find("Zu\u0308rich"), Is.EqualTo(new[] { 0 }));
    }

    [TestCase("", "empty")]
    [TestCase("x,y\n1,2\n3,n/a\n", "Line 3, column 2 (y): 'n/a' is not a number")]
    [TestCase("x,y\r\n1,2\r\n\r\n3,\r\n", "Line 4, column 2 (y): the cell is empty")]
    [TestCase("n,x,y\n\"a\nb\",1,2\nc,nan,2\n", "Line 4, column 2 (x): NaN")]
    [TestCase("x,y\n#DIV/0!,2\n3,4\n", "Line 2, column 1 (x): '#DIV/0!'")]
    [TestCase("x,y\n1,2\n#N/A,#N/A\n", "Line 3")]
    [TestCase("colour,x,y\nred,1,2\n#f00,?,4\n", "Line 3")]
    [TestCase("lat,lon\n9°W,38°N\n", "Line 2, column 1")]
    [TestCase("lat,lon\n-9°S,38°E\n", "Line 2, column 1")]
    [TestCase("x,y\n1,1e999\n", "finite")]
    [TestCase("x,y\n1,1e151\n", "1e150")]
    [TestCase("lat,lon\n91,0\n", "latitude")]
    [TestCase("x,y\n1,5,2,5\n", "Line 2: the row has 4 cells")]
    [TestCase("x\n1,5\n2,5\n", "Line 2: the row has 2 cells")]
    [TestCase("x,y,power\n1,2,3\n1,3\n", "Line 3: the row has 2 cells")]
    [TestCase("1,2\n1,2,3\n4,5,6\n", "Line 1")]
    [TestCase("oops,2\n1,2\n3,4\n", "Line 1, column 1")]
    [TestCase("n,x,y\n\"a,1,2\nb,3,4\n", "Line 2 opens a quote")]
    [TestCase("n,x,y\n\"a,1,2\n\"b\",3,4\n", "Line 2 opens a quote")]
    [TestCase("x\ty\n1,234\t5\n", "--decimal")]
    [TestCase("x;y\n1.5;2.5\n1,234;5\n", "--decimal")]
    [TestCase("n,x,y\na,1,2\nb,3,4\nTotal,4,6\n", "totals")]
    [TestCase("x,y,lat,lon\n1,2,3,4\n", "--columns x,y or --columns lat,lon")]
    [TestCase("x,x,y\n1,2,3\n", "--columns 1,y or --columns 2,y")]
    [TestCase("price,weight\n1,2\n", "--columns")]
    [TestCase("1,0.5,7\n2,0.7,8\n3,0.1,9\n", "may only number the rows")]
    [TestCase("0,1\n0.5,0.5\n0.25,0.75\n", "--header")]
    [TestCase("lat_deg,lon_deg,lat_min,lon_min\n1,2,30,15\n", "'lat_min'")]
    [TestCase("lat,lat_dir,lon,lon_dir\n-1,N,2,W\n", "'-1 N' is not a latitude")]
    [TestCase("lat,lat_dir,lon,lon_dir\n1,N,2,O\n", "'2 O' is not a longitude")]
    [TestCase("lat,min,lon,min\n1,75,2,15\n", "'1 75' is not a latitude")]
    [TestCase("lat,min,lon,min\n1,30,2,15\n1,,2,15\n", "Line 3")]
    [TestCase("lat,ns,lon,ew\n1,S,2,W\n1,,2,W\n", "Line 3")]
    [TestCase("lat,lon\n12-05-20,3\n", "Line 2, column 1")]
    [TestCase("name,x,y\nA,1,2,9\nB,3,4,9\n", "Line 2: the row has 4 cells")]
    [TestCase("n\tx\ty\n\"Old\t1\t2\nb\t3\t4\nYar\"\t5\t6\n", "Line 2 opens a quote that takes in the rows")]
    [TestCase("x,y,n\n1,2,a\n3,4,\"\n5,6,\"\n", "Line 3 opens a quote that takes in the rows")]
    [TestCase("n,wkt\na,POINT (1 2)\nb,\"LINESTRING (1 2, 3 4)\"\n", "Line 3, column 2 (wkt)")]
    [TestCase("from,to\nPOINT (1 2),POINT (3 4)\n", "--columns 1 or --columns 2")]
    [TestCase("just some words\n", "No points")]
    [TestCase("PK\u0003\u0004", "zip archive is damaged")]
    public void Bad_and_ambiguous_tables_are_refused_with_the_cause(string table, string cause) =>
        Assert.That(Refusal(table), Does.Contain(cause));

    [Test]
    public void Options_settle_what_is_ambiguous()
    {
        Assert.That(Coordinates("x\ty\n1,234\t5\n", new() { DecimalMark = '.' }), Is.EqualTo(new[] { 1234, 5 }));
        Assert.That(Coordinates("x\ty\n1,234\t5\n", new() { DecimalMark = ',' }), Is.EqualTo(new[] { 1.234, 5 }));
        Assert.That(Coordinates("0,1\n1.5,-2.0\n3.0,4.25\n", new() { HasHeader = true }), Is.EqualTo(Expected));
        Assert.That(Coordinates("p,q,r\n-2,0,1.5\n4.25,0,3\n", new() { Columns = ["R", "1"] }), Is.EqualTo(Expected));
        Assert.That(Coordinates("x,y\n-2,1.5\n4.25,3\n", new() { OnEarth = true }), Is.EqualTo(Expected));
        Assert.That(Coordinates("lat,lon\n-2,1.5\n4.25,3\n", new() { OnEarth = false }), Is.EqualTo(Expected));
        Assert.That(Coordinates("a;1 234;5\nb;2 345;6\n", new() { Columns = ["2"] }), Is.EqualTo(new[] { 1234, 2345 }));
        Assert.That(Coordinates("a,\"1.5, -2\"\nb,\"3, 4.25\"\n", new() { Columns = ["2"] }), Is.EqualTo(Expected));
        Assert.That(Coordinates("1.5:-2\n3:4.25\n", new() { Separator = ':' }), Is.EqualTo(Expected));
    }

    [Test]
    public void Skipped_rows_are_counted_and_keep_the_numbers_of_the_others()
    {
        using LoadedPoints points = Read(
            "x,y,c\n1,2,5\n?,3,5\n4,5,\n", new() { SkipBadRows = true, ValueColumns = [new("c", ValueRole.Range)] });
        Assert.That((points.Rows, points.Count, points.SkippedRows), Is.EqualTo((3, 2, 1)));
        Assert.That(points.Coordinates.ToArray(), Is.EqualTo(new[] { 1, 2, double.NaN, double.NaN, 4, 5 }));
        Assert.That(points.Values.ToArray(), Is.EqualTo(new[] { 5, double.NaN, 1 }));
        Assert.That(points.Notes.Single(), Does.Contain("Line 3"));
    }

    [Test]
    public void A_header_alone_is_no_points() => Assert.That(Coordinates("x,y\n"), Is.Empty);

    [Test]
    public void Rows_survive_every_place_where_a_buffer_ends()
    {
        IEnumerable<int> rows = Enumerable.Range(0, 40_000);
        string table = "n,x,y\r\n" + string.Concat(rows.Select(i => $"\"a\"\"\r\n{i}\" , {i},{-i}\r\n"));
        Assert.That(Coordinates(table), Is.EqualTo(rows.SelectMany(i => new double[] { i, -i })));
        Assert.That(Refusal(table + "bad,?,1"), Does.StartWith("Line 80002,"));
    }

    [Test]
    public void Plain_rows_read_as_padded_ones_do([Values(",", ";", "\t", " ")] string separator)
    {
        string[] cells = ["1", "-2.5", "3e2", "4e", "5.", "", "a", "#b", "Total", "7x", "\"8\"", "-", "1e999", "9,5"];
        string[] ends = ["\n", "\r\n", "\r"];
        var random = new Random(1);
        string Row(int i) =>
            string.Join(separator, i < 400 ? ["a", "1.5", "2"] : random.GetItems(cells, i % 9 == 0 ? 4 : 3));
        string[] rows = [$"n{separator}x{separator}y", .. Enumerable.Range(0, 20_000).Select(Row)];
        var options = new ReadOptions { IdColumn = "n", SkipBadRows = true, HasComments = false };
        using LoadedPoints plain = Read(string.Concat(rows.Select((row, i) => row + ends[i % 3])), options);
        using LoadedPoints padded = Read(string.Concat(rows.Select((row, i) => $" {row}{ends[i % 3]}")), options);
        Assert.That(plain.Coordinates.ToArray(), Is.EqualTo(padded.Coordinates.ToArray()));
        Assert.That(plain.Names!.Find("a"), Has.Count.GreaterThan(400).And.EqualTo(padded.Names!.Find("a")));
        Assert.That(plain.Notes, Is.EqualTo(padded.Notes));
    }

    [Test]
    public void A_cut_gzip_file_is_refused()
    {
        byte[] file = Gzip(Bytes(string.Concat(Enumerable.Range(0, 999).Select(i => $"{i},{i}\n"))));
        Assert.That(Refusal(file[..^20]), Does.Contain("gzip"));
    }

    [Test]
    public void Names_are_found_and_near_misses_offered()
    {
        using LoadedPoints points = Read("n,x\nParis,1\nLisbon,2\nParis,3\n", new() { IdColumn = "n" });
        Assert.That(points.Names!.Find("Paris"), Is.EqualTo(new[] { 0, 2 }));
        Assert.That(points.Names.Nearest("lisboa", 3), Is.EqualTo(new[] { "Lisbon" }));
    }
}
