namespace FastOracle.Cli.Tests;

/// <summary>The command refuses what it could only guess, in lists of points and in its flags.</summary>
public class InputTests : CommandFixture
{
    private const string Sites = "~/sites.csv --id name --radius 5";

    [TestCase("name\nA\nB\n", 0)]
    [TestCase("Sources\nA\nB\n", 0)]
    [TestCase("Aa\nB\n", 2)]
    public void A_misspelt_first_name_is_no_header(string list, int status)
    {
        Result result = Run($"matrix {Sites} --sources - --to E", list);
        Assert.That(result.Status, Is.EqualTo(status));
        Assert.That(result.Error, status == 0 ? Is.Empty : Does.Contain("Line 1: no point has the name 'Aa'"));
    }

    [Test]
    public void The_columns_of_pairs_are_never_guessed()
    {
        const string Line = "distances ~/sites.csv --radius 5 --pairs -";
        Assert.That(Run(Line, "trip,a,b\n0,1,4\n").Error, Does.Contain("Line 2 names more than two points"));
        Assert.That(Run(Line, "trip,destination,origin\n0,1,4\n").Lines[1], Is.EqualTo("4,1,9"));
        Assert.That(Run(Line, "1,4,urgent\n").Lines[1], Is.EqualTo("1,4,9"));
    }

    [TestCase("distances", "--pairs", "A,B,été\nA,Zürich\n")]
    [TestCase("matrix", "--sources", "A\nZürich\n")]
    public void A_list_that_does_not_decode_is_refused_where_it_is_used(string verb, string flag, string list)
    {
        File.WriteAllText(PathOf("list"), list, System.Text.Encoding.Latin1);
        Assert.That(Run($"{verb} {Sites} {flag} ~/list").Error, Does.Match("Line 2.*--encoding windows-1252"));
    }

    [Test]
    public void Categories_cannot_be_avoided_where_there_are_none()
    {
        const string Line = $"route {Sites} --from A --to E --avoid-categories 2 --json";
        Assert.That(Run(Line).Error, Does.Contain("--category-column"));
        Assert.That(Run($"{Line} --category-column kind").Number("distance"), Is.EqualTo(16));
    }

    [Test]
    public void Points_that_may_be_in_degrees_are_described_but_not_measured()
    {
        const string Table = "wkt\nPOINT (0 0)\nPOINT (3 4)\n";
        const string Line = "route - --radius 1000 --from 0 --to 1 --json";
        Assert.That(Run("info -", Table).Output, Does.Contain("--earth or --flat"));
        Assert.That(Run(Line, Table), Has.Property("Status").EqualTo(2).And.Property("Error").Contains("--earth or"));
        Assert.That(Run($"{Line} --flat", Table).Number("distance"), Is.EqualTo(5));
        Assert.That(Run($"{Line} --earth", Table).Number("distance"), Is.EqualTo(555.8).Within(0.1));
    }

    [Test]
    public void A_saved_oracle_refuses_what_would_have_changed_its_points()
    {
        Run("index ~/sites.csv -o ~/saved");
        Assert.That(Run("info ~/saved --columns y,x").Error, Does.Contain("Give --columns when you run index"));
        Assert.That(Run("info ~/saved --earth").Error, Does.Contain("saved without --earth"));
        Assert.That(Run("info ~/saved --flat").Status, Is.Zero);
    }

    [TestCase("--columns 2,3", "x,y,toll\n1,2,3\n", "other headings")]
    [TestCase("--columns y,x --place-columns x,y", "x,y\n1,2\n", "different orders")]
    public void Places_have_the_axes_of_the_points(string flags, string places, string cause) =>
        Assert.That(Run($"nearest ~/sites.csv --places - {flags}", places).Error, Does.Contain(cause));

    [Test]
    public void A_GeoPackage_is_read_in_place_and_nothing_is_left_beside_it()
    {
        File.Copy(Path.Combine(AppContext.BaseDirectory, "projected.gpkg"), PathOf("a b#%41.gpkg"));
        string[] before = Directory.GetFiles(PathOf(""));
        Assert.That(Run(["info", "~/a b#%41.gpkg", "--json"]).Number("count"), Is.EqualTo(3));
        Assert.That(Directory.GetFiles(PathOf("")), Is.EquivalentTo(before));
    }
}
