using System.Globalization;
using FastOracle.Formats.Tests;
using FastOracle.Tests.Reference;
using FastOracle.Tests.Scenes;

namespace FastOracle.Tests;

/// <summary>
/// Kinds of fault that users of other libraries have met. Those on the globe are in the sphere's tests.
/// </summary>
[Parallelizable(ParallelScope.All)]
public class CaseTests
{
    private const double Infinity = double.PositiveInfinity;

    [Test]
    [Category(SharedFiles.Category)]
    public void The_shared_cases_come_out_as_listed()
    {
        string folder = SharedFiles.Folder("cases");
        string[][] Rows(string name) => [.. File.ReadLines(Path.Join(folder, name)).Select(line => line.Split(','))];
        static double Number(string text) =>
            text == "inf" ? Infinity : double.Parse(text, CultureInfo.InvariantCulture);
        Assert.That(Rows("cases.csv"), Has.Length.GreaterThan(1));
        foreach (string[] row in Rows("cases.csv")[1..])
        {
            string[][] file = Rows(row[0]);
            double sphereRadius = file[0][0].StartsWith("lat", StringComparison.Ordinal) ? Oracle.EarthRadiusKm : 0;
            using var it = new Subject(
                [.. file[1..].SelectMany(cells => cells.Select(Number))], file[0].Length,
                    new() { SphereRadius = sphereRadius });
            (int from, int to, double slack) = ((int)Number(row[2]), (int)Number(row[3]), sphereRadius > 0 ? 1e-9 : 0);
            Check(it, from, to, Number(row[1]), Number(row[4]), row[6]);
            Assert.That(
                row[5] == "" ? 0 : it.Searcher.ConnectingRadius(from, to).Radius - Number(row[5]),
                    Is.Zero.Within(slack), row[6]);
        }
    }

    /// <summary>
    /// A squared radius, a fused multiply-add or another order of axes would each miss by one double.
    /// </summary>
    [Test]
    public void A_hop_is_allowed_at_its_length_and_not_one_double_below([Values(1, 2, 3, 4, 9, 16)] int dimension)
    {
        for (int seed = 0; seed < 60; seed++)
        {
            // The hop under test comes after one of length 0 and a short one, so that the kernels decide it.
            double[][] ends = new Scene(Shape.Uniform, dimension, 2, seed).Points;
            double[] before = [.. ends[0].Zip(ends[1], (a, b) => a + ((a - b) / 8))];
            var graph = new Graph([before, .. ends], 0);
            using var it = new Subject([.. before, .. ends[0], .. ends[1]], dimension);
            double length = graph.Length(1, 2);
            Check(it, 0, 2, length, graph.Length(0, 1) + length);
            Check(it, 0, 2, Math.BitDecrement(length), Infinity);
            Assert.That(it.Searcher.ConnectingRadius(0, 2).Radius, Is.EqualTo(length));
        }
    }

    [Test]
    public void A_grid_of_tenths_is_crossed_at_its_connecting_radius_only()
    {
        using var it = new Subject([.. Layouts.Lattice(11).Select(x => x / 10)]);
        Check(it, 0, 120, 0.1, Infinity);
        Check(it, 0, 120, it.Searcher.ConnectingRadius(0, 120).Radius, 2);
    }

    [Test]
    public void Points_at_one_place_are_joined_even_at_radius_zero()
    {
        using var it = new Subject([0, 0, -0.0, 0, 1, 0, 1, 0, 2, 0, 2, 0]);
        Check(it, 0, 1, 0, 0);
        Check(it, 2, 2, 0, 0);
        Check(it, 0, 2, 0, Infinity);
        Check(it, 1, 5, 1, 2);
        Assert.That(it.Searcher.Route(1, 5, 1).Ids.Length, Is.EqualTo(3));
    }

    [Test]
    public void Two_piles_are_joined_through_the_one_point_between()
    {
        using var it = new Subject([.. Enumerable.Range(0, 3000).SelectMany(i => new double[] { i % 2 * 6, 0 }), 3, 4]);
        Check(it, 0, 2999, 6, 6);
        Check(it, 0, 2999, 5, 10);
        Check(it, 0, 2999, 4, Infinity);
    }

    [Test]
    public void Bounds_may_have_no_width()
    {
        using var it =
            new Subject([.. Enumerable.Range(0, 200).Where(y => y != 77).SelectMany(y => new double[] { 3, y })]);
        Check(it, 0, 198, 1.5, Infinity);
        Check(it, 0, 198, 2, 199);
        Check(it, 198, 0, Infinity, 199);
    }

    [Test]
    public void The_least_radius_uses_stepping_stones()
    {
        using var it = new Subject([0, 1, 4, 8, 11, 12], 1);
        Check(it, 0, 5, 1, Infinity);
        Assert.That(it.Searcher.ConnectingRadius(0, 5), Is.EqualTo(new Gap(4, 2, 3)));
    }

    [Test]
    public void The_first_point_in_sight_of_the_target_need_not_be_on_the_route()
    {
        using var it = new Subject([0, 0, 10, 0, 4.4, 1.5, 5.9, 0]);
        Check(it, 0, 1, 6, 10);
    }

    [Test]
    public void The_only_route_may_start_away_from_the_target_and_arrive_from_behind()
    {
        // A dead end, and the rim of a wide rectangle with both ends set back from it.
        IEnumerable<double> Run(double x, double y, double dx, double dy, int count) =>
            Enumerable.Range(0, count).SelectMany(i => new[] { x + (i * dx), y + (i * dy) });
        using var it = new Subject(
        [
            0, 0, 10, 0, .. Run(1, 0, 1, 0, 7), .. Run(-1, 0, -1, 0, 20), .. Run(-20, 1, 0, 1, 60),
            .. Run(-19, 60, 1, 0, 49), .. Run(30, 60, 0, -1, 60), .. Run(30, 0, -1, 0, 20),
        ]);
        Check(it, 0, 1, 1, 210);
        Check(it, 1, 0, 1, 210);
        Check(it, 0, 1, 3, 10);
    }

    [Test]
    public void Survey_points_far_from_the_origin_keep_their_millimetres()
    {
        using var it = new Subject([.. Layouts.Lattice(20).Select(x => 5_400_000 + (x / 1024))]);
        Check(it, 0, 399, 1.0 / 1024, 38.0 / 1024);
        Check(it, 0, 399, 0.99 / 1024, Infinity);
    }

    private static void Check(Subject it, int from, int to, double radius, double truth, string? what = null)
    {
        bool onSphere = it.Oracle.SphereRadius > 0;
        bool suitsPaper = !onSphere && it.Oracle.Dimension is >= 2 and <= 4;
        foreach (bool isPrepared in new[] { false, true })
        {
            if (isPrepared)
            {
                it.Oracle.Prepare(radius);
            }

            foreach (Method method in Enum.GetValues<Method>().Where(method => suitsPaper || method <= Method.Dijkstra))
            {
                double distance = it.Searcher.Distance(from, to, radius, new() { Method = method });
                Assert.That(
                    Graph.Agree(distance, truth, slack: onSphere ? 1e-9 : 0), $"{method}: {distance:R}. {what}");
            }
        }

        it.Oracle.Unprepare(radius);
    }
}
