namespace FastOracle.Cli.Tests;

/// <summary>Rasters of costs. The usual one has cells 3 wide, and its bottom row holds the way from B to D.</summary>
public class CostGridTests : CommandFixture
{
    private const string Route = "route ~/sites.csv --id name --radius 3 --from A --to E --json --cost-grid ~/costs";

    private const string Raster =
        "ncols 2\nnrows 2\nxllcorner 3\nyllcorner -1\ncellsize 3\nNODATA_value -1\n9 7\n2 1.5\n";

    private const string Yaml = "image: grid\nresolution: 3\norigin: [3, -1, 0]\noccupied_thresh: 1\nfree_thresh: 0\n";

    [TestCase("\n", "\r\n", 16.5)]
    [TestCase("ncols", "\uFEFFNCOLS   ", 16.5)]
    [TestCase("1.5", "1,5", 16.5)]
    [TestCase("7\n2", "7\t2", 16.5)]
    [TestCase("xllcorner 3", "xllcenter 4.5", 16.5)]
    [TestCase("cellsize 3", "dx 3\ndy 3", 16.5)]
    [TestCase("yllcorner -1", "yllcorner -4", 54)]
    [TestCase("9 7", "-1 -1", 16.5)]
    [TestCase("1.5", "-1", double.PositiveInfinity)]
    [TestCase("1.5", "nan", double.PositiveInfinity)]
    [TestCase("NODATA_value -1\n9 7\n2", "9 7\n-9999", double.PositiveInfinity)]
    [TestCase("-1\n9 7\n2", "-3.4028234663852886e+38\n9 7\n-3.402823e+38", double.PositiveInfinity)]
    public void A_hop_pays_for_the_cells_of_a_raster(string old, string replacement, double distance)
    {
        Write("costs", Raster.Replace(old, replacement));
        Result result = Run(Route);
        Assert.That(result.Number("distance"), Is.EqualTo(distance).Within(1e-12), result.Error);
    }

    [Test]
    public void It_is_turned_for_points_that_have_the_northing_first_and_is_saved()
    {
        Write("costs", Raster.Replace("ncols 2", "ncols 3").Replace("9 7\n2 1.5", "9 7 8\n2 1.5 3"));
        Assert.That(Run("index ~/sites.csv --columns y,x --cost-grid ~/costs -o ~/saved").Status, Is.Zero);
        Assert.That(Run("route ~/saved --radius 3 --from 0 --to 4 --json").Number("distance"), Is.EqualTo(22.5));
    }

    [TestCase("raw", "P2 2 1 255 49 98", 21)]
    [TestCase("raw", "P2 2 1 255 0 99", double.PositiveInfinity)]
    [TestCase("raw", "P2 2 1 255 0 255", double.PositiveInfinity)]
    [TestCase("scale", "P2 2 1 100 51 100", 15)]
    [TestCase("scale", "P2 2 1 100 0 100", double.PositiveInfinity)]
    public void A_ROS_cost_map_gives_factors_and_walls(string mode, string image, double distance)
    {
        Write("grid", image);
        Write("costs", $"{Yaml}mode: {mode}");
        Assert.That(Run(Route).Number("distance"), Is.EqualTo(distance).Within(1e-12));
    }

    [Test]
    public void On_a_raster_alone_a_route_bends_as_light_does()
    {
        // By Snell's law it crosses at y = 4, where the sines are 0.8 and 0.6, and costs 35. The straight line
        // costs 1% more. A route bends only at the points of the fill, so it gains just part of that.
        string rows = string.Concat(Enumerable.Repeat("3 3 3 4 4 4 4\n", 7));
        Write("costs", $"ncols 7\nnrows 7\nxllcorner 0\nyllcorner 0\ncellsize 1\n{rows}");
        Result result = Run("route --cost-grid ~/costs --from-at 0,0 --to-at 7,7 --json --spacing 0.1 --plot ~/a.svg");
        Assert.That(result.Number("distance"), Is.InRange(35, 35 * 1.005));
        Assert.That(File.ReadAllText(PathOf("a.svg")), Does.Contain("crispEdges"));
    }

    [TestCase("1.5", "0.5", "Row 2, column 2 has '0.5', but a factor is at least 1")]
    [TestCase("1.5", "x", "needs a number")]
    [TestCase("1.5", "1e300", "The grid: ")]
    [TestCase("1.5", "", "only 3 follow")]
    [TestCase("1.5", "1 1", "more follow")]
    [TestCase("nrows 2", "", "no nrows")]
    [TestCase("nrows 2", "nrows 2.5", "2 by 2.5 cells")]
    [TestCase("nrows 2", "nrows 1e12", "The raster")]
    [TestCase("cellsize 3", "cellsize nan", "cellsize is not a number")]
    [TestCase("cellsize 3", "dx 3\ndy 2", "not square")]
    [TestCase("xllcorner 3", "xllcorner 500000", "another reference system")]
    [TestCase("ncols", "II*\0", "GeoTIFF")]
    [TestCase("ncols", "x,y", "neither")]
    [TestCase(Raster, Yaml, "trinary")]
    [TestCase(Raster, $"{Yaml}mode: raw", "from 0 to 100")]
    public void A_bad_raster_is_refused(string old, string replacement, string message)
    {
        Write("grid", "P2 2 1 255 0 253");
        Write("costs", Raster.Replace(old, replacement));
        Result result = Run(Route);
        Assert.That((result.Status, result.Output), Is.EqualTo((2, "")));
        Assert.That(result.Error, Does.Contain("costs: ").And.Contain(message));
    }

    [Test]
    public void Degrees_are_refused()
    {
        Write("costs", Raster);
        Assert.That(Run("info ~/equator.csv --cost-grid ~/costs").Error, Does.Contain("must be flat"));
        Write("costs.prj", """GEOGCS["WGS 84",DATUM["WGS_1984"],UNIT["degree",0.0174532925199433]]""");
        Assert.That(Run(Route).Error, Does.Contain("must be flat"));
        Assert.That(Run($"{Route} --flat").Number("distance"), Is.EqualTo(16.5));
    }
}
