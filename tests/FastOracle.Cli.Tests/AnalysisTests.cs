namespace FastOracle.Cli.Tests;

/// <summary>The graph, counts of hops, gaps, samples and many look-ups, among the fixture's sites.</summary>
public class AnalysisTests : CommandFixture
{
    private const string Places = "shop,y,x\n=near,0,1\nbroken,0,\nfar,0,30\n";

    [TestCase("hops --radius 4 --avoid A,E", "from,to,cost|B,C,3|C,B,3|C,D,3|C,H,4|D,C,3|H,C,4")]
    [TestCase("hops --radius 4 --avoid A,B,D --power 2 --hop-cost 1", "from,to,cost|C,H,17|H,C,17")]
    [TestCase("hops --radius 2 --range-column boost", "from,to,cost|B,A,3|B,C,3")]
    [TestCase("hops --radius 1 --links ~/links.csv", "from,to,cost|Z,A,7")]
    [TestCase("gap --from A,B --to H,Z", "from,to,connecting_radius|C,H,4")]
    [TestCase("gap --from A --to Z --avoid E", "from,to,connecting_radius|D,Z,23")]
    [TestCase("gap --from A --to Z --avoid Z", "from,to,connecting_radius|,,inf")]
    [TestCase("sample --radius 4 --count 4", "row,name,x,y,distance|0,A,0,0,inf|6,Z,32,0,inf|4,E,12,0,12|5,H,6,4,10")]
    [TestCase("sample --radius 4 --count 2 --avoid A,Z", "row,name,x,y,distance|1,B,3,0,inf|4,E,12,0,9")]
    [TestCase("sample --neighbors 1 --count 2 --from H", "row,name,x,y,distance|5,H,6,4,inf|6,Z,32,0,30")]
    [TestCase("reach --radius 20 --from A,Z --avoid B,C,D,H --long",
        "row,name,x,y,distance,predecessor,hops,source|0,A,0,0,0,,0,A|6,Z,32,0,0,,0,Z|4,E,12,0,12,A,1,A")]
    [TestCase("reach --radius 3 --from E --max-hops 2 --long",
        "row,name,x,y,distance,predecessor,hops,source|4,E,12,0,0,,0,E|3,D,9,0,3,E,1,E|2,C,6,0,6,D,2,E")]
    [TestCase("matrix --radius 6 --power 2 --max-hops 2 --from A --to D,E,Z", "from,D,E,Z|A,45,72,inf")]
    [TestCase("nearest --places - --skip-bad-rows --place-id shop --count 2 --format csv",
        "row,name,x,y,distance,place|0,A,0,0,1,'=near|1,B,3,0,2,'=near|6,Z,32,0,2,far|4,E,12,0,18,far")]
    [TestCase("within --places - --skip-bad-rows --radius 2 --where x>0 --format csv",
        "row,name,x,y,distance,place|1,B,3,0,2,0|6,Z,32,0,2,2")]
    public void A_verb_prints(string line, string rows)
    {
        Write("links.csv", "from,to,cost\nZ,A,7\n");
        Result result = Run($"{line} ~/sites.csv --id name", Places);
        Assert.That((result.Status, string.Join('|', result.Lines)), Is.EqualTo((0, rows)), result.Error);
    }

    [Test]
    public void An_edge_list_keeps_points_of_one_name_apart_and_counts_those_it_lacks()
    {
        Result result = Run("hops - --id name --radius 1", "name,x,y\ntwin,0,0\n\"=a,b\",1,0\ntwin,2,0\nfar,9,0\n");
        Assert.That(result.Lines[1..], Is.EqualTo(
            new[] { "row:0,\"'=a,b\",1", "\"'=a,b\",row:0,1", "\"'=a,b\",row:2,1", "row:2,\"'=a,b\",1" }));
        Assert.That(result.Error, Does.Contain("share a name, such as 'twin'").And.Contain("1 point with no hop"));
    }

    [Test]
    public void A_gap_in_any_unit_and_format_is_a_radius_that_connects()
    {
        string radius = Run("gap ~/equator.csv --from 0 --to 2 --unit nmi --format table").Lines[^1].Split(' ')[^1];
        Assert.That(Parse(radius), Is.EqualTo(double.DegreesToRadians(1.5) * 6371.0088 / 1.852).Within(1e-8));
        Assert.That(Run($"route ~/equator.csv --from 0 --to 2 --radius {radius}nmi").Status, Is.Zero);
    }

    [Test]
    public void Too_few_hops_are_named_as_the_cause()
    {
        const string Route = "route ~/sites.csv --from 0 --to 4 --max-hops 3";
        Assert.That(
            Run($"{Route} --radius 3"),
            Has.Property("Status").EqualTo(1).And.Property("Error").Contains("routes, but none within --max-hops 3."));
        Assert.That(Run($"{Route} --radius 2").Error, Does.Contain("--radius 3,").And.Contain("may need more"));
    }

    [Test]
    public void Places_take_the_columns_of_the_points_unless_they_are_given_their_own()
    {
        const string Nearest = "nearest ~/sites.csv --columns y,x --places - --format csv";
        Result same = Run(Nearest, "x,y\n6,3\n");
        Assert.That(same.Column("row"), Is.EqualTo(new[] { 5 }));
        Assert.That(Run($"{Nearest} --place-columns 2,1", "31,0\n").Column("row"), Is.EqualTo(new[] { 6 }));
    }

    [Test]
    public void Places_keep_their_numbers_from_block_to_block()
    {
        int[] places = [.. Enumerable.Range(0, 5000)];
        Result result = Run(
            "nearest ~/sites.csv --places - --format csv", "x,y\n" + string.Concat(places.Select(i => $"{-i},0\n")));
        Assert.That(result.Column("place"), Is.EqualTo(places));
        Assert.That(result.Column("distance"), Is.EqualTo(places));
    }
}
