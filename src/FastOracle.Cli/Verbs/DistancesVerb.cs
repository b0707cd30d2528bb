using System.CommandLine;
using FastOracle.Cli.Arguments;
using FastOracle.Cli.Host;
using FastOracle.Formats.Results;

namespace FastOracle.Cli.Verbs;

internal sealed class DistancesVerb : Verb
{
    // Enough to repay the hierarchy that a batch may build for itself, and few enough to hold in memory.
    private const int PairsInABlock = 1 << 18;

    private readonly Option<string> _pairs;
    private readonly Option<string> _prepare;
    private readonly FuelOptions _fuel;
    private readonly SearchOptions _search;
    private readonly ThreadsOption _threads;
    private readonly OutputOptions _output;
    private readonly MapFiles _map;
    private readonly PointOptions _points;

    public DistancesVerb()
        : base("distances", "Find the distance for each of many pairs")
    {
        _pairs = this.Value("--pairs", "FILE", "Rows of from,to; - for standard input", required: true);
        _prepare = this.Value("--prepare", "yes|no", "Prepare the radius first [default: no]");
        _fuel = new FuelOptions(this);
        _search = new SearchOptions(this);
        _threads = new ThreadsOption(this);
        _output = new OutputOptions(this, ResultFormat.Csv, withGeometry: false);
        _map = new MapFiles(this);
        _points = new PointOptions(this, withIndex: true);
    }

    public override int Run(ParseResult line, Terminal terminal)
    {
        string path = line.GetRequiredValue(_pairs);
        bool prepare = line.Choice(_prepare, true, false) ?? false;
        using Stream pairs = terminal.Open(path);
        _search.Check(line);
        using Dataset data = _points.Open(line, terminal);
        _map.AddTo(data, line, terminal);
        Query query = _search.Resolve(line, terminal, data) with { Threads = _threads.Resolve(line) };
        query = _fuel.AddTo(query, line, data, _points);
        ResultFormat format = _output.Format(line, data);
        Unit unit = _output.Unit(line, data, query.RadiusUnit).ToThe(query.Power);
        using Searcher searcher = data.Oracle.CreateSearcher();
        var work = new List<QueryStatistics>();
        if (prepare)
        {
            query.PrepareForBatch(data.Oracle);
        }

        using var rows = new DeferredWriter(format, terminal.Output, ["from", "to", "distance"]);
        double before = 0;
        foreach (var block in Selection.ReadPairs(pairs, path, data, terminal).Chunk(PairsInABlock))
        {
            double after = pairs.CanSeek && pairs.Length > 0 ? (double)pairs.Position / pairs.Length : 1;
            double[] distances = new double[block.Length];
            long[] ids = [.. block.SelectMany(pair => pair.Ids)];
            searcher.Distances(ids, query.Radius, distances, query.Options("searching", before, after));
            work.Add(searcher.Statistics);
            terminal.HideProgress();
            foreach (((string[] cells, long[] pair), double distance) in block.Zip(distances))
            {
                Cell End(int end) => format == ResultFormat.Csv || data.Names is not null ? cells[end] : pair[end];
                rows.Write(End(0), End(1), unit.For(format, distance));
            }

            rows.Flush();
            before = after < 1 ? after : 0;
        }

        rows.Finish();
        query.Report(work);
        return ExitStatus.Done;
    }
}
