using System.CommandLine;
using FastOracle.Cli.Arguments;
using FastOracle.Cli.Host;
using FastOracle.Formats.Results;

namespace FastOracle.Cli.Verbs;

internal sealed class DistancesVerb : Verb
{
    private const int PairsInABlock = 1 << 18;
    private const int PairsInAProbe = 16;

    // Preparing costs about as much as this many searches of all the points.
    private const int SearchesToPrepare = 30;

    private readonly Option<string> _pairs;
    private readonly Option<string> _prepare;
    private readonly SearchOptions _search;
    private readonly ThreadsOption _threads;
    private readonly OutputOptions _output;
    private readonly MapFiles _map;
    private readonly PointOptions _points;

    public DistancesVerb()
        : base("distances", "Find the distance for each of many pairs")
    {
        _pairs = this.Value("--pairs", "FILE", "Rows of from,to; - for standard input", required: true);
        _prepare = this.Value("--prepare", "yes|no", "Prepare the radius [default: if the batch would repay it]");
        _search = new SearchOptions(this);
        _threads = new ThreadsOption(this);
        _output = new OutputOptions(this, ResultFormat.Csv, withGeometry: false);
        _map = new MapFiles(this);
        _points = new PointOptions(this, withIndex: true);
    }

    public override int Run(ParseResult line, Terminal terminal)
    {
        string path = line.GetRequiredValue(_pairs);
        bool? prepare = line.Choice(_prepare, true, false);
        using Stream pairs = terminal.Open(path);
        _search.Check(line);
        using Dataset data = _points.Open(line, terminal);
        _map.AddTo(data, line, terminal);
        Query query = _search.Resolve(line, terminal, data) with { Threads = _threads.Resolve(line) };
        ResultFormat format = _output.Format(line, data);
        Unit unit = _output.Unit(line, data, query.RadiusUnit).ToThe(query.Power);
        using Searcher searcher = data.Oracle.CreateSearcher();
        var work = new List<QueryStatistics>();
        if (data.Oracle.GetPrepared(query.Radius).State == PreparedState.Current || query.Method != Method.Auto)
        {
            prepare ??= false;
        }

        using var rows = new DeferredWriter(format, terminal.Output, ["from", "to", "distance"]);
        double before = 0;
        foreach (var block in Selection.ReadPairs(pairs, path, data, terminal).Chunk(PairsInABlock))
        {
            double after = pairs.CanSeek && pairs.Length > 0 ? (double)pairs.Position / pairs.Length : 1;
            double Progress(int done) => double.Lerp(before, after, (double)done / block.Length);
            long[] ids = [.. block.SelectMany(pair => pair.Ids)];
            for (int done = 0, count; done < block.Length; done += count)
            {
                if (prepare ?? (done > 0 && Repays(ids, done, work, data.Count)))
                {
                    query.PrepareForBatch(data.Oracle);
                    prepare = false;
                }

                // Rows start to flow at once, and larger slices then let more pairs share a search.
                count = Math.Min(block.Length - done, PairsInAProbe + (7 * done));
                double[] distances = new double[count];
                searcher.Distances(
                    ids.AsSpan(2 * done, 2 * count), query.Radius, distances,
                    query.Options("searching", Progress(done), Progress(done + count)));
                work.Add(searcher.Statistics);
                terminal.HideProgress();
                for (int i = 0; i < count; i++)
                {
                    (string[] cells, long[] pair) = block[done + i];
                    Cell End(int end) => format == ResultFormat.Csv || data.Names is not null ? cells[end] : pair[end];
                    rows.Write(End(0), End(1), unit.For(format, distances[i]));
                }

                rows.Flush();
            }

            before = after < 1 ? after : 0;
        }

        rows.Finish();
        query.Report(work);
        return ExitStatus.Done;
    }

    // Judged by work, never by the clock, so that the same input always gives the same output.
    private static bool Repays(long[] ids, int done, List<QueryStatistics> work, long points)
    {
        static int Searches(long[] pairs) => Math.Min(
            pairs.Where((_, i) => i % 2 == 0).Distinct().Count(), pairs.Where((_, i) => i % 2 == 1).Distinct().Count());
        double scanned = work.Sum(call => call.PointsScanned);
        return scanned / Searches(ids[..(2 * done)]) * Searches(ids[(2 * done)..]) > SearchesToPrepare * points;
    }
}
