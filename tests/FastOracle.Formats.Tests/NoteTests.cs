namespace FastOracle.Formats.Tests;

/// <summary>A reader says how it understood a file, and what it left out.</summary>
public class NoteTests
{
    [TestCase("x,y,z,w\n1,2,3,4\n", "Took w for a fourth")]
    [TestCase("1.5 2.5 3.5 0.1\n4.5 5.5 6.5 0.2\n", "Took columns 1, 2, 3, 4 for the coordinates")]
    [TestCase("name,P1,P2\na,1,2\n", "Took columns 'P1', 'P2' for the coordinates")]
    [TestCase("a,b\n1,2\n", "Took columns 'a', 'b' for the coordinates")]
    [TestCase("\"x\",\"y\"\n\"1\",1,2\n", "row names")]
    [TestCase("Sites\nx,y\n1,2\n", "Took 1 line above the header for a title")]
    [TestCase("Sites of May\n1,2\n3,4\n", "Took 1 line above the first point for a title")]
    [TestCase("x,y\nm,m\n1,2\n", "Took line 2 for the columns' units")]
    [TestCase("n;lat;lon\na;1°N;2°E\n# b;3°N;4°E\n", "Line 3 holds a point, but was left out")]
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
        Assert.That(Refusal(table, options), Does.Contain("Line 1").And.Contain("--header no"));
        Assert.That(
            Coordinates(table, options with { HasHeader = false, SkipBadRows = true }),
            Is.EqualTo(new[] { double.NaN, double.NaN, 1, 2, 3, 4 }));
    }

    [Test]
    public void The_count_above_a_scan_is_checked()
    {
        (string points, ReadOptions options) = ("1 2 3\n4 5 6\n", new() { FileName = "scan.pts" });
        Assert.That(Notes($"2\n{points}", options), Is.Empty);
        Assert.That(Refusal($"5\n{points}", options), Does.StartWith("Line 1 counts 5 points, but the file has 2"));
        Assert.That(Notes($"5\n{points}", options with { SkipBadRows = true }), Does.StartWith("Line 1 counts 5"));
    }
}
