namespace FastOracle.Formats.Tests;

/// <summary>Where a guess could change a distance, a table is refused with the flag that settles it.</summary>
public class AmbiguityTests
{
    [TestCase("X (m),Y (m),Z (m asl)\n1,2,3\n", "1,2,3", "1,2")]
    [TestCase("t,east,north,up\n0,1,2,3\n", "east,north,up", "east,north")]
    [TestCase("Easting,Northing,Elevation (m)\n1,2,3\n", "Easting,Northing,3", "Easting,Northing")]
    [TestCase("east,north,u\n1,2,3\n", "east,north,u", "east,north")]
    [TestCase("x;y;Höhe\n1;2;3\n", "x,y,Höhe", "x,y")]
    [TestCase("FIELDS x y depth\nPOINTS 1\nDATA ascii\n1 2 3\n", "x,y,depth", "x,y")]
    public void A_column_that_may_be_a_height_must_be_taken_or_left(string file, string with, string without)
    {
        Assert.That(Refusal(file), Does.Contain($"--columns {with} to use it, or --columns {without} to leave"));
        Assert.That(Coordinates(file, new() { Columns = with.Split(',') }), Is.EqualTo(new[] { 1, 2, 3 }));
        Assert.That(Coordinates(file, new() { Columns = without.Split(',') }), Is.EqualTo(new[] { 1, 2 }));
    }

    [TestCase("w,x,y,z\n1,2,3,4\n", "'w' may be a further")]
    [TestCase("wkt,height\nPOINT (500 600),3\n", "'height' may be a further")]
    [TestCase("1001,50.5,20.5\n1007,53.5,24.5\n", "number the rows")]
    [TestCase("101,50,20\n102,53,24\n103,51,28\n", "number the rows")]
    [TestCase("10,50,20\n20,53,24\n30,51,28\n45,58,21\n", "number the rows")]
    [TestCase("P,N,E,Z\n7,50.5,20.5,1.5\n3,53.5,24.5,1.5\n", "number the rows")]
    [TestCase("50.5,20.5,1001\n53.5,24.5,1007\n", "column 3 may hold labels")]
    [TestCase("0.5 0.5 0.5 255 0 0\n1.5 0.5 0.5 0 0 255\n", "column 4 may hold labels")]
    [TestCase("1.5,\n2.5,\n", "numbers in 1 column")]
    [TestCase("Breite,Laenge,Q1,Q2\n50.5,8.5,1,2\n", "--columns Q1,Q2")]
    [TestCase("lat,lon,hemisphere\n1,2,SW\n", "may be in column 'hemisphere'")]
    [TestCase("lat,lat_sign,lon,lon_sign\n1,-1,2,1\n", "may be in column 'lat_sign'")]
    [TestCase("lat,lon,side\n1,2,W\n", "may be in column 'side'")]
    [TestCase("x,y,note\n1,0.5,0.7,\n2,0.6,0.9,\n", "--columns 1,2 or --columns 2,3")]
    [TestCase("QGC WPL 110\n0\t1\t0\t16\t0\t0\t0\t0\t50\t14\t310\t1\n", "--columns 9,10 --earth")]
    public void Columns_that_may_mean_something_else_are_refused(string table, string cause) =>
        Assert.That(Refusal(table), Does.Contain(cause).And.Contain("--columns"));

    [TestCase("1 2 3\n4 5 6\n7 8 9\n10 11 12\n", 3)]
    [TestCase("0,0,0\n3,4,0\n6,8,0\n9,1,2\n", 3)]
    [TestCase("0.5,0.5,0\n1.5,0.7,0\n", 3)]
    [TestCase("x,y,up\n1,2,yes\n", 2)]
    [TestCase("x,y,u,v\n1,2,3,4\n", 2)]
    [TestCase("x,y,time_h\n1,2,3\n", 2)]
    [TestCase("x,y,zone\n1,2,7\n3,4,8\n", 2)]
    [TestCase("X (m),Y (meters),Z in m\n1,2,3\n", 3)]
    public void A_plain_table_is_read(string table, int dimension)
    {
        using LoadedPoints points = Read(table);
        Assert.That(points.Dimension, Is.EqualTo(dimension));
    }

    [TestCase("X (m),Y (m),Z (ft)\n1,2,3\n", "1,1,0.3048")]
    [TestCase("x_km,y_km,z_m\n1,2,3\n", "1,1,0.001")]
    [TestCase("x,y,z\nmm,mm,cm\n1,2,3\n", "1,1,10")]
    public void Axes_in_different_units_need_weights(string table, string weights)
    {
        Assert.That(Refusal(table), Does.EndWith($"--weights {weights}."));
        Assert.That(Refusal(table, new() { Columns = ["1-3"] }), Does.Contain("different units"));
        Assert.That(Coordinates(table, new() { HasWeights = true }), Is.EqualTo(new[] { 1, 2, 3 }));
    }

    [Test]
    public void Radians_are_not_taken_for_degrees() => Assert.That(
        Refusal("lat_rad,lon_rad\n0.5,1\n", new() { OnEarth = true }), Does.Contain("not in degrees"));

    [TestCase("name,x,y,note\n1,A,3,4,\n2,B,5,6,\n", null)]
    [TestCase("name,x,y\nA,3,4,\nB,5,6,\n", null)]
    [TestCase("\"name\",\"x\",\"y\"\n\"A\",3,4,\n\"B\",5,6,\n", null)]
    [TestCase("x,y,cost\n1,3,4,\n2,5,6,\n", "2,3")]
    [TestCase("x,y,cost\n3,4,1,\n5,6,1,\n", "1,2")]
    public void A_header_that_is_one_name_short_is_matched_to_its_columns(string table, string? columns)
    {
        using LoadedPoints points = Read(table, new() { Columns = columns?.Split(',') });
        Assert.That(points.Coordinates.ToArray(), Is.EqualTo(new[] { 3, 4, 5, 6 }));
        Assert.That(points.Facts["columns"], Is.EqualTo("x, y"));
    }

    [TestCase("latitude (°N),longitude (°W)\n1.5,2.5", 1.5, -2.5)]
    [TestCase("Lat S,Lon E\n1.5,2.5", -1.5, 2.5)]
    [TestCase("South latitude,West longitude\n1°30',2 30", -1.5, -2.5)]
    [TestCase("lat,lon\ndegrees_north,degrees_west\n1.5,2.5", 1.5, -2.5)]
    [TestCase("lat (N),lon (W)\n1.5,-2.5", 1.5, -2.5)]
    [TestCase("lat (N),lon (W)\n1.5,2.5E", 1.5, 2.5)]
    [TestCase("lat (N/S),lon (E/W)\n1.5,2.5", 1.5, 2.5)]
    [TestCase("lat,lon (positive west)\n1.5,-2.5", 1.5, 2.5)]
    [TestCase("lat_s,lon_s\n1.5,2.5", 1.5, 2.5)]
    public void A_heading_may_give_the_hemisphere(string table, double latitude, double longitude) =>
        Assert.That(Coordinates(table + "\n"), Is.EqualTo(new[] { latitude, longitude }));

    [Test]
    public void Both_signs_under_a_heading_that_says_west_are_refused() =>
        Assert.That(Refusal("lat,lon (W)\n1,2\n1,-2\n"), Does.Contain("the same sign"));

    [Test]
    public void On_the_Earth_x_is_the_longitude_unless_it_is_given_by_number()
    {
        ReadOptions options = new() { OnEarth = true, Columns = ["x", "y"] };
        Assert.That(Coordinates("x,y\n1,2\n", options), Is.EqualTo(new[] { 2, 1 }));
        Assert.That(Coordinates("x,y\n1,2\n", options with { Columns = ["1", "2"] }), Is.EqualTo(new[] { 1, 2 }));
    }

    [TestCase("zone,easting,northing", "32", "33", true)]
    [TestCase("utm_zone,x,y", "33N", "33S", true)]
    [TestCase("zone,x,y", "33M", "33P", true)]
    [TestCase("square,easting,northing", "SU", "TQ", true)]
    [TestCase("EPSG,x,y", "25832", "25833", true)]
    [TestCase("zone,easting,northing", "32T", "32U", false)]
    [TestCase("zone,x,y", "park", "harbour", false)]
    public void Points_on_different_grids_are_refused(string header, string first, string last, bool differ)
    {
        string rows = string.Concat(Enumerable.Repeat($"{first},500000,5200000\n", 500));
        string table = $"{header}\n{rows}{last},500060,5200080\n";
        Assert.That(differ ? Refusal(table) : Notes(table), differ ? Does.Match("^Line 502.*zones") : Is.Empty);
        Assert.That(SwitchedOff(Bytes(table), $"1 = '{first}'"), Is.EqualTo(new[] { 500 }));
        Assert.That(Coordinates(table, new() { OnEarth = false }), Has.Length.EqualTo(1002));
    }

    [Test]
    public void A_point_behind_the_mark_of_a_comment_must_be_taken_or_left()
    {
        const string Table = "n,x,y\na,1,2\n#b,3,4\n";
        Assert.That(Refusal(Table), Does.StartWith("Line 3").And.Contain("--comments"));
        Assert.That(Coordinates(Table, new() { HasComments = true }), Is.EqualTo(new[] { 1, 2 }));
        Assert.That(Coordinates(Table, new() { HasComments = false }), Is.EqualTo(new[] { 1, 2, 3, 4 }));
    }

    [TestCase("n,wkt\na,POINT (1 2)\n", true)]
    [TestCase("n,location\na,\"38.7, -109.1\"\n", true)]
    [TestCase("n,wkt\na,POINT (1 200)\n", false)]
    [TestCase("n,wkt\na,SRID=3857;POINT (1 2)\n", false)]
    public void Positions_that_could_be_degrees_or_flat_are_in_doubt(string table, bool isInDoubt) =>
        Assert.That(Doubt(Bytes(table)), isInDoubt ? Does.Contain("--earth or --flat") : Is.Null);

    [Test]
    public void A_condition_never_guesses_what_a_cell_is()
    {
        byte[] table = Bytes("x,y,open,code,length\n1,2,TRUE,A5,9\n3,4,false,5,NA\n5,6,1,,5 km\n");
        Assert.That(SwitchedOff(table, "open = true"), Is.EqualTo(new[] { 1 }));
        Assert.That(SwitchedOff(table, "open = 0"), Is.EqualTo(new[] { 0, 2 }));
        Assert.That(SwitchedOff(table, "code != 5"), Is.EqualTo(new[] { 1, 2 }));
        Assert.That(Refusal(table, new() { Conditions = [Condition.Parse("length > 1")] }), Does.Match("^Line 4.*km"));
    }
}
