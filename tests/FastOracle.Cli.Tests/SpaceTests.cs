using System.Text.Json;
using System.Xml.Linq;

namespace FastOracle.Cli.Tests;

/// <summary>Neighbours, periods, weights and many axes.</summary>
public class SpaceTests : CommandFixture
{
    // With a period of 34, Z at 32 is 2 before A.
    private const string RoundTheSeam = "route ~/sites.csv --periods 34,0 --radius 3 --from 1 --to 6";

    [TestCase(2, 3, double.PositiveInfinity, false)]
    [TestCase(2, 4, 0.2, true)]
    [TestCase(3, null, 0.45, true)]
    [TestCase(40, 3, double.PositiveInfinity, false)]
    [TestCase(40, 2, double.PositiveInfinity, true)]
    public void Every_verb_agrees_with_Floyd_and_Warshall(int dimension, int? neighbors, double radius, bool isScaled)
    {
        const int Count = 30;
        var random = new Random(dimension);
        int[] ids = [.. Enumerable.Range(0, Count)];
        double[][] points =
            [.. ids.Select(_ => Enumerable.Range(0, dimension).Select(_ => random.NextDouble()).ToArray())];
        double[] periods = [.. points[0].Select((_, axis) => isScaled && axis != 1 ? 0.75 : 0)];
        double[] weights = [.. points[0].Select((_, axis) => isScaled && axis == 1 ? 0.5 : 1)];
        double[][] costs = Costs(points, periods, weights, neighbors, radius);
        double[][] best = [.. costs.Select(row => row.ToArray())];
        foreach ((int via, int a, int b) in from via in ids from a in ids from b in ids select (via, a, b))
        {
            best[a][b] = Math.Min(best[a][b], best[a][via] + best[via][b]);
        }

        Write("points.csv", string.Join('\n', points.Select(point => string.Join(',', point))));
        string space = $"--periods {string.Join(',', periods)} --weights {string.Join(',', weights)}";
        string graph = (neighbors is null ? "" : $"--neighbors {neighbors} ") +
            (double.IsFinite(radius) ? $"--radius {radius}" : "");
        Assert.That(Run($"index ~/points.csv {space} {graph} -o ~/saved").Error, Does.Contain("Prepared"));
        foreach (string asked in new[] { $"~/points.csv {space} {graph}", $"~/saved {graph}" })
        {
            Assert.That(
                Run($"matrix {asked} --long").Column("distance"), Is.EqualTo(best.SelectMany(r => r)).Within(1e-12));
            Assert.That(
                Run($"distances {asked} --prepare yes --pairs -", string.Concat(ids.Select(id => $"0,{id}\n")))
                    .Column("distance"),
                Is.EqualTo(best[0]).Within(1e-12));
            Assert.That(
                Run($"reach {asked} --from 0").Column("distance"),
                Is.EqualTo(best[0].Where(double.IsFinite).Order()).Within(1e-12));
            Assert.That(Run($"route {asked} --from 0 --to 9 --json").Number("distance"),
                Is.EqualTo(best[0][9]).Within(1e-12));
            Assert.That(Run($"pieces {asked}").Column("size"), Is.EqualTo(best.Select(r => r.Count(double.IsFinite))));
            Assert.That(
                Run($"hops {asked}").Lines.Skip(1).SelectMany(row => row.Split(',').Select(Parse)),
                Is.EqualTo(from a in ids
                           from b in ids
                           where a != b && double.IsFinite(costs[a][b])
                           from cell in new[] { a, b, costs[a][b] }
                           select cell).Within(1e-12));
        }
    }

    [Test]
    public void Without_a_route_the_advice_is_more_neighbours_or_a_larger_radius()
    {
        const string TwoPairs = "x\n0\n1\n10\n11\n";
        Result apart = Run("route - --neighbors 1 --from 0 --to 3 --json", TwoPairs);
        Assert.That((apart.Status, apart.Number("connecting_radius")), Is.EqualTo((1, double.PositiveInfinity)));
        Assert.That(apart.Error, Does.Contain("row 3 with --neighbors 1.").And.Contain("more neighbours"));
        Result tooShort = Run("route - --neighbors 2 --radius 5 --from 0 --to 3 --json", TwoPairs);
        Assert.That(tooShort.Number("connecting_radius"), Is.EqualTo(9));
        Assert.That(tooShort.Error, Does.Contain("at --radius 5 with --neighbors 2."));
    }

    [Test]
    public void Neighbours_alone_give_km_on_the_Earth() => Assert.That(
        Run("route ~/equator.csv --neighbors 1 --from 0 --to 2 --json").Number("distance"),
        Is.EqualTo(double.DegreesToRadians(3) * 6371.0088).Within(1e-8));

    [Test]
    public void A_saved_oracle_shows_its_space_and_refuses_another()
    {
        Run("index ~/sites.csv --periods 34,0 --weights 1,2 -o ~/saved");
        JsonElement info = Run("info ~/saved --periods 34,0 --json").Json;
        Assert.That(info.GetProperty("periods").Deserialize<double[]>(), Is.EqualTo(new[] { 34, 0 }));
        Assert.That(info.GetProperty("weights").Deserialize<double[]>(), Is.EqualTo(new[] { 1, 2 }));
        Assert.That(Run("info ~/saved").Output, Does.Contain("0 to 32, period 34\n").And.Contain("0 to 4, weight 2\n"));
        Assert.That(
            Run("info ~/saved --weights 1,1"),
            Has.Property("Status").EqualTo(2).And.Property("Error").Contains("saved with the weights 1, 2"));
    }

    [Test]
    public void Look_ups_wrap_round() => Assert.That(
        Run("within ~/sites.csv --periods 34,0 --at 67.5,0 --radius 2 --format csv").Lines,
        Is.EqualTo(new[] { "row,x,y,distance", "0,0,0,0.5", "6,32,0,1.5" }));

    [Test]
    public void No_drawing_has_a_line_across_the_seam()
    {
        Result map = Run($"{RoundTheSeam} --format geojson --plot ~/plot.svg");
        Assert.That(
            map.Json.GetProperty("features")[0].GetProperty("geometry").GetProperty("coordinates")
                .Deserialize<double[][][]>(),
            Is.EqualTo(new double[][][] { [[3, 0], [0, 0], [-1, 0]], [[33, 0], [32, 0]] }));
        XElement route = XDocument.Load(PathOf("plot.svg")).Descendants()
            .First(element => element.Attribute("stroke-width")?.Value == "2.5");
        Assert.That(route.Attribute("d")!.Value.Count(command => command == 'M'), Is.EqualTo(2));
        Assert.That(
            Run($"{RoundTheSeam} --format ply").Output, Does.Contain("element edge 1\n").And.EndWith("\n0 1\n"));
    }

    [Test]
    public void The_most_coordinates_are_read_and_a_table_for_people_leaves_them_out()
    {
        string points = Run("generate --count 2 --dimension 4096 --shape lattice").Output;
        Result table = Run("nearest - --point 0 --count 2", points);
        Assert.That(table.Error, Does.Contain("columns 'x1' to 'x4096'"));
        Assert.That(table.Lines[0], Does.Match("^ *row +distance$"));
        Assert.That(Run("reach - --radius 1 --from 0", points).Lines[2], Does.Match("^1,1(,0){4095},1,0$"));
    }

    // The contract's graph, worked out pair by pair.
    private static double[][] Costs(
        double[][] points, double[] periods, double[] weights, int? neighbors, double radius)
    {
        double Step(double difference, int axis) => weights[axis] * (periods[axis] == 0 ? difference
            : difference - (periods[axis] * Math.Round(difference / periods[axis])));
        double[][] lengths = [.. points.Select(a => points
            .Select(b => Math.Sqrt(a.Select((at, axis) => Math.Pow(Step(at - b[axis], axis), 2)).Sum())).ToArray())];
        double[] reach = [.. lengths.Select(row => neighbors is int k ? row.Order().ElementAt(k) : radius)];
        return [.. lengths.Select((row, a) => row.Select((length, b) =>
            length <= Math.Min(radius, Math.Max(reach[a], reach[b])) ? length : double.PositiveInfinity).ToArray())];
    }
}
