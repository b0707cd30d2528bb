using FastOracle.Paper;

namespace FastOracle.Experiments;

/// <summary>
/// The chance of failing pass i. Box i holds every route of at most W(i), so the pass fails exactly when the distance
/// is greater, and one exact distance answers for every i and every c'.
/// </summary>
internal sealed class Passes
{
    private const int Count = 1 << 18;
    private const int Clouds = 4;
    private const int PairsInEach = 500;
    private const int LastPass = 5; // e^-5 of the pairs are still a dozen

    private readonly List<Pair> _pairs = [];
    private readonly int _dimension;
    private readonly double _radius;

    public Passes(int dimension, double neighbours)
    {
        _dimension = dimension;
        for (int seed = 1; seed <= Clouds; seed++)
        {
            using var cloud = new Cloud(dimension, Count, seed);
            _radius = cloud.RadiusFor(neighbours);
            _pairs.AddRange(cloud.Pairs(PairsInEach, above: _radius)
                .Select(pair => pair with { Distance = cloud.Searcher.Distance(pair.From, pair.To, _radius) }));
        }
    }

    /// <summary>Enough neighbours for the printed constant to try a box.</summary>
    public static int DenseEnough(int dimension) => dimension switch { 2 => 3000, 3 => 10_000, _ => 60_000 };

    public static void Run(Page page)
    {
        (List<string[]> rows, List<Panel> panels) = ([], []);
        int[] passes = [.. Enumerable.Range(1, LastPass)];
        foreach (int dimension in Cloud.Dimensions)
        {
            panels.Add(new($"d = {dimension}", "pass i", "share of pairs that fail", isLinearX: true));
            panels[^1].Theory("the bound, exp(-i)", 4, passes.Select(i => ((double)i, Math.Exp(-i))));
            foreach ((int style, int neighbours) in new[] { 300, DenseEnough(dimension) }.Index())
            {
                var sample = new Passes(dimension, neighbours);
                (double printed, double least) = (Schedule.PrintedConstant(dimension), sample.LeastConstant());
                int imax = sample._pairs.Select(pair => sample.ScheduleOf(pair, printed).Passes)
                    .Order().ElementAt(sample._pairs.Count / 2);
                (double Pass, double Share)[] failing = [.. passes.Select(i => (i, sample.Failing(i, least)))];
                rows.Add([
                    $"{dimension}", $"{neighbours:N0}", $"{imax}",
                    imax == 0 ? "no box" : $"{sample.Failing(1, printed):0.####}",
                    $"{least:0.0e0}", string.Join(", ", failing.Select(point => $"{point.Share:0.####}"))]);
                panels[^1].Measured($"least c', k = {neighbours:N0}", style, failing);
            }
        }

        page.Write(
            ["d", "k", "printed c': median imax", "fail pass 1", "least c'", "with it, fail passes 1 to 5"], rows);
        page.Draw(panels);
    }

    /// <summary>The least c' at which no more than e^-i of the pairs fail each of the first passes.</summary>
    public double LeastConstant()
    {
        (double low, double high) = (1e-15, 100);
        while (high > 1.001 * low)
        {
            double middle = Math.Sqrt(low * high);
            bool holds = Enumerable.Range(1, LastPass).All(i => Failing(i, middle) <= Math.Exp(-i));
            (low, high) = holds ? (low, middle) : (middle, high);
        }

        return high;
    }

    private Schedule ScheduleOf(Pair pair, double constant) =>
        new(Count, _dimension, _radius, pair.Straight, pair.Straight / _radius, constant);

    private double Failing(int pass, double constant) =>
        _pairs.Average(pair => pair.Distance > ScheduleOf(pair, constant).Bound(pass) ? 1.0 : 0);
}
