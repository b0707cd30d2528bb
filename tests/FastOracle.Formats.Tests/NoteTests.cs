namespace FastOracle.Formats.Tests;

/// <summary>Whatever a reader assumes or leaves out, it says.</summary>
public class NoteTests
{
    [TestCase("X (m),Y (m),Z (m asl)\n1,2,3\n", "Left out 'Z (m asl)'")]
    [TestCase("x,y,height\n1,2,3\n", "Left out 'height'")]
    [TestCase("Easting,Northing,Elevation (m)\n1,2,3\n", "Left out 'Elevation (m)'")]
    [TestCase("w,x,y,z\n1,2,3,4\n", "Left out 'w'")]
    [TestCase("x,y,z,w\n1,2,3,4\n", "Took w for a fourth")]
    [TestCase("FIELDS x y depth\nPOINTS 1\nDATA ascii\n1 2 3\n", "Left out 'depth'")]
    [TestCase("1.5 2 3 255 0 0\n4 5 6 0 0 9\n", "6 dimensions")]
    [TestCase("t,east,north,up\n0,1,2,3\n", "Left out 'up'")]
    [TestCase("1001,50.5,20.5\n1007,53.5,24.5\n", "Took columns 1, 2, 3 for the coordinates")]
    [TestCase("name,P1,P2\na,1,2\n", "Took columns 'P1', 'P2' for the coordinates")]
    [TestCase("a,b\n1,2\n", "Took columns 'a', 'b' for the coordinates")]
    [TestCase("n,wkt\na,POINT (1 2)\n", "If they are longitude, then latitude, give --earth")]
    [TestCase("lat,lon,hemisphere\n1,2,SW\n", "Left out column 'hemisphere'")]
    [TestCase("lat,lat_sign,lon,lon_sign\n1,-1,2,1\n", "Left out column 'lat_sign'")]
    [TestCase("lat,lat_ref,lon,lon_ref\n1,Süd,2,West\n", "Left out column 'lat_ref'")]
    [TestCase("lat,lon,side\n1,2,W\n", "Left out column 'side'")]
    [TestCase("\"x\",\"y\"\n\"1\",1,2\n", "row names")]
    [TestCase("Sites\nx,y\n1,2\n", "Took 1 line above the header for a title")]
    [TestCase("Sites of May\n1,2\n3,4\n", "Took 1 line above the first point for a title")]
    [TestCase("x,y\nm,m\n1,2\n", "Took line 2 for the columns' units")]
    [TestCase("n;lat;lon\na;1°N;2°E\n# b;3°N;4°E\n", "Line 3 holds a point, but was left out")]
    [TestCase("n;lat;lon\na;1°N;2°E\n#b;3°N;4°E\n", "Line 3 starts like a comment but holds a point")]
    [TestCase("n;x;y\na;1 000,5;2 000,5\n#b;3 000,5;4 000,5\n", "Line 3 starts like a comment but holds a point")]
    public void What_is_assumed_or_left_out_is_noted(string file, string note) =>
        Assert.That(Notes(file), Does.Contain(note));

    [TestCase("x,y,z,height\n1,2,3,4\n")]
    [TestCase("x,y,normal_x,normal_y,normal_z\n1,2,0,0,1\n")]
    [TestCase("lat,lon,elevation\n1,2,3\n")]
    [TestCase("lat,lon,lat_min,lat_max\n1,2,0,3\n")]
    [TestCase("sep=;\nx;y\n1;2\n")]
    [TestCase("1 2\n4 5\n")]
    public void A_plain_table_needs_no_note(string table) => Assert.That(Notes(table), Is.Empty);

    [Test]
    public void An_array_may_hold_intensities() => Assert.That(
        Notes(Samples.Npy("'|u1'", "False", "(1, 4)", [1, 2, 3, 200])),
        Does.Contain("columns 1, 2, 3, 4").And.Contain("--columns"));

    [Test]
    public void A_height_that_is_put_to_use_is_not_left_out() => Assert.That(
        Notes("x,y,height\n1,2,3\n", new() { ValueColumns = [new("height", ValueRole.Cost)] }), Is.Empty);

    [Test]
    public void A_first_row_without_numbers_may_be_a_header_or_a_bad_row([Values("A,,", "A,n/a,n/a")] string first)
    {
        (string table, ReadOptions options) = ($"{first}\nB,1,2\nC,3,4\n", new() { Columns = ["2", "3"] });
        Assert.That(Notes(table, options), Does.Contain("Took line 1 for a header").And.Contain("--header no"));
        Assert.That(
            Coordinates(table, options with { HasHeader = false, SkipBadRows = true }),
            Is.EqualTo(new[] { double.NaN, double.NaN, 1, 2, 3, 4 }));
    }

    [TestCase(2, "")]
    [TestCase(5, "Line 1 counts 5 points, but the file has 2 rows.")]
    public void The_count_above_a_scan_is_checked(int count, string note) =>
        Assert.That(Notes($"{count}\n1 2 3\n4 5 6\n", new() { FileName = "scan.pts" }), Is.EqualTo(note));
}
