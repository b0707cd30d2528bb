using System.Diagnostics;
using FastOracle.Cli.Host;

namespace FastOracle.Cli.Tests;

/// <summary>No output replaces an input, by whatever name the two are given.</summary>
public class OverwriteTests : CommandFixture
{
    private const string Route = "route ~/sites.csv --radius 5 --to 1";

    [SetUp]
    public void MakeInputs()
    {
        File.Copy(PathOf("sites.csv"), PathOf("table.names"));
        Write("from.txt", "0\n");
        Write("links.csv", "0,1,2\n");
        Write("grid.yaml", "image: a.pgm\nresolution: 1\norigin: [0,0,0]\nfree_thresh: 0.2\noccupied_thresh: 0.6");
        Write("a.pgm", "P2 1 1 9 9");
        Write("towns.shp", "");
        Write("towns.dbf", "attributes");
        Run("index ~/sites.csv --id name -o ~/saved");
    }

    [TestCase("from.txt", $"{Route} --sources ~/from.txt --plot ~/from.txt")]
    [TestCase("links.csv", $"{Route} --from 0 --links ~/links.csv --plot ~/./links.csv")]
    [TestCase("a.pgm", "index ~/sites.csv --occupancy ~/grid.yaml -o ~/a.pgm")]
    [TestCase("table.names", "index ~/table.names --id name -o ~/table")]
    [TestCase("towns.dbf", "index ~/towns.shp -o ~/towns.dbf")]
    [TestCase("saved.names", "route ~/saved --id name --radius 5 --from A --to B --plot ~/saved.names")]
    [TestCase("saved.names", "index ~/saved -o ~/saved.names")]
    [TestCase("saved", "route ~/saved --radius 5 --from 0 --to 1 --plot ~/saved")]
    public void Every_file_that_is_read_is_kept(string input, string line) => AssertKeeps(input, line);

    [TestCase("index ~/link -o ~/sites.csv")]
    [TestCase("index ~/sites.csv -o ~/link")]
    [TestCase("index ~/hard -o ~/sites.csv")]
    [TestCase($"{Route} --from 0 --plot ~/here/sites.csv")]
    [TestCase($"{Route} --from 0 --plot ~/here/../sites.csv")]
    [Platform("Linux")]
    public void Links_lead_to_the_same_file(string line)
    {
        File.CreateSymbolicLink(PathOf("link"), "sites.csv");
        Directory.CreateSymbolicLink(PathOf("here"), ".");
        using var link = Process.Start("ln", [PathOf("sites.csv"), PathOf("hard")]);
        link.WaitForExit();
        AssertKeeps("sites.csv", line);
    }

    [Test]
    public void Redirected_streams_count_as_their_files()
    {
        FileIdentity? sites = FileIdentity.Of(PathOf("sites.csv"));
        var fromFile = new OverwriteGuard(standardInput: sites);
        fromFile.WillWrite(PathOf("sites.csv"), "--output");
        Assert.That(() => fromFile.CheckInput("-"), Throws.TypeOf<UsageException>());
        var toFile = new OverwriteGuard(standardOutput: sites);
        Assert.That(() => toFile.CheckInput(PathOf("sites.csv")), Throws.TypeOf<UsageException>());
        Assert.That(() => toFile.CheckInput(PathOf("table.names")), Throws.Nothing);
    }

    [Test]
    public void An_oracle_may_be_saved_over_itself()
    {
        Assert.That(Run("index ~/saved --id name --radius 5 --links - -o ~/saved", "A,Z,1").Status, Is.Zero);
        Assert.That(Run("route ~/saved --id name --radius 5 --from A --to Z --json").Number("distance"), Is.EqualTo(1));
    }

    [TestCase("index ~/saved --radius 5 -o ~/saved", 0)]
    [TestCase("index ~/saved --id other -o ~/saved", 2)]
    [TestCase("index ~/saved --id name --links - -o ~/saved", 2)]
    public void Saving_over_itself_keeps_the_names_even_if_it_fails(string line, int status)
    {
        Assert.That(Run(line, "A,nowhere,1").Status, Is.EqualTo(status));
        Assert.That(Run("route ~/saved --id name --radius 5 --from A --to B --json").Number("distance"), Is.EqualTo(3));
    }

    [Test]
    public void An_oracle_stays_as_it_was_if_a_file_beside_it_cannot_be_written()
    {
        Write("survey.csv", "name,northing,easting\nA,0,0\nB,3,0\n");
        Directory.CreateDirectory(PathOf("saved.crs"));
        byte[][] Files() => [File.ReadAllBytes(PathOf("saved")), File.ReadAllBytes(PathOf("saved.names"))];
        byte[][] before = Files();
        Assert.That(Run("index ~/survey.csv --id name --columns northing,easting -o ~/saved").Status, Is.EqualTo(2));
        Assert.That(Files(), Is.EqualTo(before));
    }

    [Test]
    [Platform("Linux")]
    public void Saving_over_itself_by_way_of_a_link_keeps_the_reference_system()
    {
        Write("survey.csv", "northing,easting\n0,0\n3,0\n");
        Run("index ~/survey.csv --columns northing,easting -o ~/saved");
        File.CreateSymbolicLink(PathOf("link"), "saved");
        Assert.That(Run("index ~/link --radius 5 -o ~/saved").Status, Is.Zero);
        Assert.That(Run("nearest ~/saved --point 0 --format csv").Lines[0], Is.EqualTo("row,y,x,distance"));
    }

    [TestCase("--links ~/links.csv")]
    [TestCase("--occupancy ~/grid.yaml")]
    [TestCase("--cost-column toll")]
    [TestCase("--range-column boost")]
    public void An_oracle_that_would_refuse_every_route_is_not_saved(string more)
    {
        Assert.That(Run($"index ~/sites.csv --index grid {more} -o ~/new").Error, Does.Contain("--index tree"));
        Assert.That(PathOf("new"), Does.Not.Exist);
    }

    private void AssertKeeps(string input, string line)
    {
        byte[] before = File.ReadAllBytes(PathOf(input));
        Assert.That(Run(line), Has.Property("Status").EqualTo(2).And.Property("Error").Contains("overwrite an input"));
        Assert.That(File.ReadAllBytes(PathOf(input)), Is.EqualTo(before));
    }
}
