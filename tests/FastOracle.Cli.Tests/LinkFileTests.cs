namespace FastOracle.Cli.Tests;

/// <summary>Tables of links as other tools write them. Only a link leads to or from Z, and on the equator.</summary>
public class LinkFileTests : CommandFixture
{
    private const double None = double.PositiveInfinity;
    private const string Matrix = "matrix ~/sites.csv --id name --radius 0 --from E,Z --to E,Z --long --links -";

    [TestCase("E,Z,2.5\n")]
    [TestCase("Cost;To;From\n2,5;Z;E\n")]
    [TestCase("source\ttarget\tminutes\tnote\nE\tZ\t2.5\tferry\n")]
    [TestCase("id,from_node,to_node,cost\nA,E,Z,2.5\n")]
    [TestCase(",ToID,FromID,line,travelCost\n0,Z,E,41,2.5\n")]
    [TestCase("key,v,u,weight\n0,Z,E,2.5\n")]
    [TestCase("destination,origin,start_time,cost\nZ,E,9,2.5\n")]
    [TestCase("von,nach,Kosten\nE,Z,2.5\n")]
    [TestCase("Ferries,,\n\nfrom,to,time (min)\nE,Z,2.5\n")]
    [TestCase("from,to,cost,type,oneway\nE,Z,2.5,ferry,\n")]
    [TestCase("a,b,c,d\nZ,7,E,2.5\n", "--link-columns c,a,4")]
    [TestCase("from,to,cost (EUR),direction\nE,Z,2.5,north\n", "--link-columns 1,2,3")]
    [TestCase("from,to,length_cm\nE,Z,250\n", "--point-unit m")]
    public void The_columns_are_found(string links, string flags = "") =>
        Assert.That(Costs(links, flags), Is.EqualTo((2.5, None)));

    [TestCase("source,target,cost,reverse_cost\nE,Z,2,3", 2, 3)]
    [TestCase("source,target,cost,reverse_cost\nE,Z,-1,3", None, 3)]
    [TestCase("source,target,rcost,cost\nE,Z,-1,2", 2, None)]
    [TestCase("from,to,cost,cost back\nE,Z,2,", 2, None)]
    [TestCase("from,to,cost,reverse_cost,oneway\nE,Z,2,3,yes", 2, None)]
    [TestCase("from,to,cost,oneway\nE,Z,2,False", 2, 2)]
    [TestCase("from,to,cost,one_way\nE,Z,2,-1", None, 2)]
    [TestCase("from_stop_id,to_stop_id,is_bidirectional,length\nE,Z,1,2", 2, 2)]
    [TestCase("Source,Target,Type,Weight\nE,Z,Undirected,2", 2, 2)]
    [TestCase("from,to,cost,direction\nE,Z,2,two-way", 2, 2)]
    public void A_row_may_lead_back(string links, double there, double back) =>
        Assert.That(Costs(links), Is.EqualTo((there, back)));

    [Test]
    public void A_cost_may_group_its_thousands([Values("1,234.5", "1.234,5", "1 234,5")] string cost) =>
        Assert.That(Costs($"E\tZ\t{cost}"), Is.EqualTo((1234.5, None)));

    [TestCase("0,2,1500m", 1.5)]
    [TestCase("0;2;1,5 Nautical Miles", 2.778)]
    [TestCase("from,to,cost (m)\n0,2,1500", 1.5)]
    [TestCase("from,to,distance in miles\n0,2,1", 1.609344)]
    [TestCase("from,to,metres\n0,2,1500", 1.5)]
    [TestCase("from,to,cost,unit\n0,2,1000,ft", 0.3048)]
    [TestCase("0,2,3000000m", 3, "--power 2")]
    public void A_stated_unit_is_converted(string links, double kilometres, string flags = "") => Assert.That(
        Run($"route ~/equator.csv --radius 1 --from 0 --to 2 --json --links - {flags}", links).Number("distance"),
        Is.EqualTo(kilometres).Within(1e-12));

    [Test]
    public void A_header_alone_is_no_links() =>
        Assert.That(Run(Matrix, "from,to,cost").Column("distance"), Is.EqualTo(new[] { 0, None, None, 0 }));

    [TestCase("", "The file is empty")]
    [TestCase("A,E,-1", "Line 1: ")]
    [TestCase("from,to,cost,reverse_cost\nA,E,,1", "Line 2: It has no cost")]
    [TestCase("A,E,2,5", "any further column needs a header")]
    [TestCase("A;E;1,234", "not a plain number")]
    [TestCase("A;E;1.234\nA;B;2,5", "decimal commas")]
    [TestCase("Q,R,1", "Line 1: no point has the name 'Q'")]
    [TestCase("Q,R,.5\nA,E,1", "Line 1: no point has the name 'Q'")]
    [TestCase("A,E\nA,B,1", "Line 1 has 2 cells")]
    [TestCase("from,to,layer\nA,E,1", "--link-columns")]
    [TestCase("from,to,line_id\nA,E,1", "--link-columns")]
    [TestCase("from,to,length,time\nA,E,1,2", "--link-columns")]
    [TestCase("Nr,von,nach,cost\nA,B,C,2", "--link-columns")]
    [TestCase("from,to,cost (leagues)\nA,E,1", "--link-columns")]
    [TestCase("from,to,cost,direction\nA,E,1,0", "--link-columns")]
    [TestCase("from,to,cost (m)\nA,E,1", "--point-unit")]
    [TestCase("from,to,cost (m)\nA,E,1km", "both m and km")]
    [TestCase("from,to,cost,layer\nA,E,1,32", "Line 2: The layer '32'")]
    public void What_is_unclear_is_refused(string links, string cause) =>
        Assert.That(Run(Matrix, links), Has.Property("Status").EqualTo(2).And.Property("Error").Contains(cause));

    private (double There, double Back) Costs(string links, string flags = "")
    {
        Result result = Run($"{Matrix} {flags}", links);
        Assert.That(result.Error, Is.Empty);
        return (result.Column("distance")[1], result.Column("distance")[2]);
    }
}
