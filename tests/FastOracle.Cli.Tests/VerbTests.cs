namespace FastOracle.Cli.Tests;

public class VerbTests : CommandFixture
{
    [TestCase("from,to\nA,E\nZ,A\n")]
    [TestCase("\uFEFFA;E;note\r\n\r\nZ;A;\r\n")]
    [TestCase("# pairs\nA E\n\"Z\" A")]
    public void Distances_echo_each_pair_in_order(string pairs) => Assert.That(
        Run("distances ~/sites.csv --id name --radius 3 --pairs -", pairs),
        Is.EqualTo(new Result(0, "from,to,distance\nA,E,12\nZ,A,inf\n", "")));

    [Test]
    public void No_pairs_give_a_header() =>
        Assert.That(Run("distances ~/sites.csv --radius 3 --pairs -").Output, Is.EqualTo("from,to,distance\n"));

    [Test]
    public void A_long_batch_prepares_by_itself_and_gives_the_same_distances()
    {
        Run("generate --count 1500 --shape spiral -o ~/spiral.csv");
        var random = new Random(1);
        string pairs =
            string.Concat(Enumerable.Range(0, 600).Select(_ => $"{random.Next(1500)},{random.Next(1500)}\n"));
        const string Line = "distances ~/spiral.csv --radius 0.04 --pairs - --stats";
        (Result auto, Result plain) = (Run(Line, pairs), Run($"{Line} --prepare no --threads 1", pairs));
        Assert.That((auto.Error.Contains("Prepared"), plain.Error.Contains("Prepared")), Is.EqualTo((true, false)));
        Assert.That(
            auto.Column("distance"), Has.Length.EqualTo(600).And.EqualTo(plain.Column("distance")).Within(1e-11));
        Assert.That(Run(Line, "0,1\n").Error, Does.Not.Contain("Prepared"));
    }

    [TestCase("matrix --radius 3 --from A,B --to E,Z", "from,E,Z|A,12,inf|B,9,inf")]
    [TestCase("matrix --radius 3 --sources - --to C --long", "from,to,distance,predecessor|A,C,6,B|E,C,6,D")]
    [TestCase("reach --radius 3 --from A --limit 3", "row,name,x,y,distance,predecessor|0,A,0,0,0,|1,B,3,0,3,A")]
    [TestCase("nearest --at 6,3 --count 2 --format csv", "row,name,x,y,distance|5,H,6,4,1|2,C,6,0,3")]
    [TestCase("nearest --at 30,0 --json", """[{"row":6,"name":"Z","x":32,"y":0,"distance":2}]""")]
    [TestCase("within --point Z --radius 19 --format csv", "row,name,x,y,distance|6,Z,32,0,0")]
    [TestCase("within --at 3,1 --box 5,0.1 --angle 45 --format csv", "row,name,x,y|5,H,6,4")]
    [TestCase("pieces --radius 4 --sizes", "row,name,x,y,piece,size|0,A,0,0,0,6|6,Z,32,0,1,1")]
    [TestCase("pieces --radius 3 --sizes --keep-out-box 4,-9,5,9 --avoid H,Z",
        "row,name,x,y,piece,size|2,C,6,0,1,3|0,A,0,0,0,2")]
    [TestCase("pieces --radius 3 --category-column kind --avoid-categories 3",
        "row,name,x,y,piece,size|0,A,0,0,0,2|1,B,3,0,0,2|2,C,6,0,,|3,D,9,0,1,2|4,E,12,0,1,2|5,H,6,4,,|6,Z,32,0,2,1")]
    public void Verbs_list_their_answers(string line, string expected) =>
        Assert.That(Run($"{line} ~/sites.csv --id name", "name\nA\nE\n").Lines, Is.EqualTo(expected.Split('|')));

    [Test]
    public void A_matrix_prepares_when_asked()
    {
        const string Line = "matrix ~/sites.csv --radius 3 --stats --threads 2";
        (Result prepared, Result plain) = (Run($"{Line} --prepare yes"), Run(Line));
        Assert.That((prepared.Error.Contains("Prepared"), plain.Error.Contains("Prepared")), Is.EqualTo((true, false)));
        Assert.That(prepared.Lines, Has.Length.EqualTo(8).And.EqualTo(plain.Lines));
    }

    [Test]
    public void A_memory_budget_is_in_millions_of_bytes()
    {
        Run("generate --count 20000 -o ~/many.csv");
        Run("index ~/many.csv --radius 0.03 --memory-budget 1 -o ~/saved");
        using Oracle loaded = Oracle.Load(PathOf("saved"));
        Assert.That(loaded.GetPrepared(0.03).Bytes, Is.InRange(500_000, 1_000_000));
    }

    [Test]
    public void GeoJSON_points_have_longitude_first() => Assert.That(
        Run("nearest ~/equator.csv --at 1,179 --format geojson").Json.GetProperty("features")[0]
            .GetProperty("geometry").GetProperty("coordinates").GetRawText(),
        Is.EqualTo("[179,0]"));

    [Test]
    public void Info_shows_what_was_understood()
    {
        const string Table = "Sites\nLng;Lat\n1,5;2\n?;3\n4;-5\n";
        Result result = Run("info - --json --skip-bad-rows", Table);
        Assert.That(
            result.Output, Does.StartWith("""{"count":2,"dimension":2,"min":[-5,1.5],"max":[2,4],"earth":true"""));
        Assert.That(result.Error, Does.Contain("Skipped 1 bad row"));
        Assert.That(Run("info - --skip-bad-rows", Table).Lines, Does.Contain("separator    semicolon"));
        Assert.That(Run("route - --skip-bad-rows --radius inf --from 0 --to 2 --json", Table).Route,
            Is.EqualTo(new[] { 0, 2 }));
    }

    [Test]
    public void A_saved_oracle_keeps_its_names_costs_and_prepared_radius()
    {
        const string Query = "--id name --radius 5 --from A --to E --json";
        Assert.That(Run("index ~/sites.csv --id name --cost-column toll --radius 5 -o ~/saved").Status, Is.Zero);
        Assert.That(Run($"route ~/saved {Query}").Output, Does.Contain("""["A","B","H","D","E"]"""));
        Assert.That(Run("info ~/saved --json").Number("count"), Is.EqualTo(7));
        using Oracle loaded = Oracle.Load(PathOf("saved"));
        Assert.That(loaded.GetPrepared(5).State, Is.EqualTo(PreparedState.Current));
    }

    [Test]
    public void Names_of_other_points_and_damaged_oracles_are_refused()
    {
        Run("index ~/sites.csv --id name -o ~/saved");
        Run("index ~/sites.csv --columns y,x -o ~/saved");
        Assert.That(Run("info ~/saved --id name").Error, Does.Contain("belongs to other points"));
        File.WriteAllBytes(PathOf("cut"), File.ReadAllBytes(PathOf("saved"))[..^9]);
        Assert.That(Run("info ~/cut"), Has.Property("Status").EqualTo(2).And.Property("Error").Contains("cut: "));
    }

    [TestCase("uniform --dimension 7", 7)]
    [TestCase("clusters --dimension 3", 3)]
    [TestCase("lakes", 2)]
    [TestCase("lattice --dimension 1", 1)]
    [TestCase("spiral", 2)]
    [TestCase("swiss-roll", 3)]
    [TestCase("globe", 2)]
    public void Generated_points_repeat_and_read_back(string shape, int dimension)
    {
        string points = Run($"generate --count 50 --seed 3 --shape {shape}").Output;
        Assert.That(Run($"generate --count 50 --seed 3 --shape {shape}").Output, Is.EqualTo(points));
        Assert.That(Run("info - --json", points).Output, Does.StartWith($"{{\"count\":50,\"dimension\":{dimension},"));
    }

    [Test]
    public void Another_seed_gives_other_points() =>
        Assert.That(Run("generate --count 1 --seed 1").Output, Is.Not.EqualTo(Run("generate --count 1").Output));
}
