using FastOracle.Geometry;
using FastOracle.Indexing;
using FastOracle.Memory;
using FastOracle.Paper;

namespace FastOracle.Experiments;

/// <summary>The points in box i, against the paper's (w/r)^d · i.</summary>
internal static unsafe class Boxes
{
    private const int Count = 1 << 20;

    private static readonly double[] Straights = [0.15, 0.2, 0.3, 0.45, 0.65, 0.9];
    private static readonly int[] Numbers = [1, 2, 4, 8];

    public static void Run(Page page)
    {
        (List<string[]> rows, List<Panel> panels) = ([], []);
        using var arena = new Arena(new NativeHeap());
        foreach (int dimension in Cloud.Dimensions)
        {
            using var cloud = new Cloud(dimension, Count);
            panels.Add(new($"d = {dimension}", "(w/r)ᵈ · i", "points in the box"));
            (string Name, int Neighbours, double Constant, int Pairs)[] cases =
            [
                ("least c'", 300, new Passes(dimension, 300).LeastConstant(), 100),
                ("printed c'", Passes.DenseEnough(dimension), 0, 10),
            ];
            foreach ((int style, (string name, int neighbours, double constant, int count)) in cases.Index())
            {
                double radius = cloud.RadiusFor(neighbours);
                Schedule Of(Pair pair) => Schedule.For(cloud.Oracle.Set.Tree, radius, pair.Straight, constant);
                Sample[] samples =
                [
                    .. from straight in Straights
                       where straight > 1.2 * radius
                       let pairs = cloud.Pairs(count, 0.98 * straight, 1.02 * straight)
                       from pass in Numbers
                       where pass <= Of(pairs[0]).Passes
                       let points = pairs.Average(pair => PointsIn(cloud, pair, Of(pair).Bound(pass), arena))
                       let hops = straight / radius
                       select new Sample(hops, pass, Math.Pow(hops, dimension) * pass, points),
                ];
                double inHops =
                    Measure.Exponent(samples.Where(box => box.Pass == 1).Select(box => (box.Hops, box.Points)));
                double inPass = samples.GroupBy(box => box.Hops).Where(same => same.Count() > 1)
                    .Select(same => Measure.Exponent(same.Select(box => ((double)box.Pass, box.Points))))
                    .DefaultIfEmpty(double.NaN).Average();
                double[] ratios = [.. samples.Select(box => box.Points / box.Law)];
                rows.Add([
                    $"{dimension}", name, $"{neighbours:N0}", $"{inHops:F2}",
                    double.IsNaN(inPass) ? "one pass" : $"{inPass:F2}",
                    $"{Rounded(ratios.Min())} to {Rounded(ratios.Max())}",
                    $"{100 * samples.Max(box => box.Points) / Count:0.#}%"]);
                (double, double)[] curve = [.. samples.Select(box => (box.Law, box.Points)).Order()];
                panels[^1].Measured($"{name}, k = {neighbours:N0}", style, curve);
                if (constant > 0)
                {
                    double ratio = ratios.Order().ElementAt(ratios.Length / 2);
                    panels[^1].Theory("in proportion", 4, samples.Select(box => (box.Law, ratio * box.Law)).Order());
                }
            }
        }

        page.Write(
            ["d", "constant", "k", "exponent of w/r", "exponent of i", "points over (w/r)^d · i", "largest box"], rows);
        page.Draw(panels);
    }

    /// <summary>Has the cloud's index report the box of the routes within a bound.</summary>
    public static int PointsIn(Cloud cloud, Pair pair, double bound, Arena arena)
    {
        PointSet set = cloud.Oracle.Set;
        (Point from, Point to) = (set.PointOf(pair.From), set.PointOf(pair.To));
        arena.Reset();
        RotatedBox* box = arena.Allocate<RotatedBox>(1);
        box->SetCorridor(set.Metric, from, to, pair.Straight, bound - pair.Straight);
        var slots = new NativeList<int>(arena);
        set.BoxIndex.Report(box, int.MaxValue, arena, ref slots);
        return slots.Count;
    }

    private static string Rounded(double value) => value < 10 ? $"{value:F1}" : $"{value:N0}";

    private sealed record Sample(double Hops, int Pass, double Law, double Points);
}
