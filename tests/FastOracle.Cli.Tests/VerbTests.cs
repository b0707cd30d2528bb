namespace FastOracle.Cli.Tests;

public class VerbTests : CommandFixture
{
    [TestCase("from,to\nA,E\nZ,A\n")]
    [TestCase("\uFEFFA;E;\r\n\r\nZ;A;\r\n")]
    [TestCase("sep=:\nA:E\nZ:A\n")]
    [TestCase("A|E\nZ|A\n")]
    [TestCase(",from,to\n0,A,E\n1,Z,A\n")]
    [TestCase("id,Target,Source,note\nB,E,A,far\nC,A,Z\n")]
    [TestCase("# pairs\nA E\n\"Z\" A")]
    public void Distances_echo_each_pair_in_order(string pairs) => Assert.That(
        Run("distances ~/sites.csv --id name --radius 3 --pairs -", pairs),
        Is.EqualTo(new Result(0, "from,to,distance\nA,E,12\nZ,A,inf\n", "")));

    [TestCase("98,99\n0,4\n", "took the row that starts '98' for a header")]
    [TestCase("a,b,c\n0,4,late\n", "for a header")]
    public void What_a_pairs_file_leaves_open_is_noted(string pairs, string note) => Assert.That(
        Run("distances ~/sites.csv --radius 3 --pairs -", pairs),
        Has.Property("Output").EqualTo("from,to,distance\n0,4,12\n").And.Property("Error").Contains(note));

    [TestCase("Portland, Maine\n")]
    [TestCase("name\n\"Portland, Maine\"\n")]
    [TestCase("sep=;\nname;;\nPortland, Maine;;\n")]
    public void A_line_of_a_list_is_one_name(string list)
    {
        Write("towns.csv", "name,x,y\nPortland,0,0\n\"Portland, Maine\",5,0\n");
        Result result = Run("reach ~/towns.csv --id name --radius 1 --sources -", list);
        Assert.That((result.Column("row").Single(), result.Error), Is.EqualTo((1, "")));
    }

    [Test]
    public void Several_points_on_a_line_of_a_list_are_refused(
        [Values("0,1,2\n3\n", "3\n0;1\n", "0 1\n3\n")] string list) => Assert.That(
        Run("reach ~/sites.csv --radius 1 --sources -", list),
        Has.Property("Status").EqualTo(2).And.Property("Error").Contains("a line of its own"));

    [TestCase("nearest - --at 0,0,0")]
    [TestCase("route - --radius 1 --from 0 --to 0")]
    public void Flat_GeoJSON_says_that_it_is_flat(string line) => Assert.That(
        Run($"{line} --format geojson", "x,y,z\n1,2,3\n").Json.GetProperty("crs").GetProperty("properties")
            .GetProperty("name").GetString(),
        Is.EqualTo("LOCAL_CS[\"flat\"]"));

    [Test]
    public void Flat_GeoJSON_reads_back_as_flat()
    {
        string json = Run("nearest - --at 0,0,0 --format geojson", "x,y,z\n1,2,3\n").Output;
        Result result = Run("info - --json --columns x,y,z", json);
        Assert.That((result.Json.GetProperty("min").GetRawText(), result.Error), Is.EqualTo(("[1,2,3]", "")));
    }

    [Test]
    public void No_pairs_give_a_header() =>
        Assert.That(Run("distances ~/sites.csv --radius 3 --pairs -").Output, Is.EqualTo("from,to,distance\n"));

    [Test]
    public void A_long_batch_prepares_when_asked_and_gives_the_same_distances()
    {
        Run("generate --count 1500 --shape spiral -o ~/spiral.csv");
        var random = new Random(1);
        string pairs =
            string.Concat(Enumerable.Range(0, 600).Select(_ => $"{random.Next(1500)},{random.Next(1500)}\n"));
        const string Line = "distances ~/spiral.csv --radius 0.04 --pairs - --stats";
        (Result ready, Result plain) = (Run($"{Line} --prepare yes", pairs), Run($"{Line} --threads 1", pairs));
        Assert.That((ready.Error.Contains("Prepared"), plain.Error.Contains("Prepared")), Is.EqualTo((true, false)));
        Assert.That(
            ready.Column("distance"), Has.Length.EqualTo(600).And.EqualTo(plain.Column("distance")).Within(1e-11));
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

    [TestCase("--keep", PreparedState.Current)]
    [TestCase("", PreparedState.Dropped)]
    public void A_saved_radius_outlasts_a_change_if_it_is_kept(string flag, PreparedState state)
    {
        Run($"index ~/sites.csv --radius 3 -o ~/saved {flag}".Trim());
        using Oracle loaded = Oracle.Load(PathOf("saved"));
        loaded.Insert([1, 1]);
        Assert.That(loaded.GetPrepared(3).State, Is.EqualTo(state));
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
