using System.CommandLine;
using FastOracle.Cli.Arguments;
using FastOracle.Cli.Host;
using FastOracle.Formats.Results;

namespace FastOracle.Cli.Verbs;

internal sealed class MatrixVerb : Verb
{
    private const int CellsInABlock = 1 << 22;

    private readonly Selection _from;
    private readonly Selection _to;
    private readonly Option<bool> _long;
    private readonly Option<string> _prepare;
    private readonly SearchOptions _search;
    private readonly ThreadsOption _threads;
    private readonly OutputOptions _output;
    private readonly MapFiles _map;
    private readonly PointOptions _points;

    public MatrixVerb()
        : base("matrix", "Find the distance from each source to each target")
    {
        _from = new Selection(this, "--from", "--sources", "A source, if not every point is one");
        _to = new Selection(this, "--to", "--targets", "A target, if not every point is one");
        _long = this.Switch("--long", "Write a row for each pair, with the stop before the target; JSON always does");
        _prepare = this.Value("--prepare", "yes|no", "Prepare the radius first [default: no]");
        _search = new SearchOptions(this);
        _threads = new ThreadsOption(this);
        _output = new OutputOptions(this, ResultFormat.Csv, withGeometry: false);
        _map = new MapFiles(this);
        _points = new PointOptions(this, withIndex: true);
    }

    public override int Run(ParseResult line, Terminal terminal)
    {
        bool prepare = line.Choice(_prepare, true, false) ?? false;
        _search.Check(line);
        using Dataset data = _points.Open(line, terminal);
        _map.AddTo(data, line, terminal);
        Query query = _search.Resolve(line, terminal, data) with { Threads = _threads.Resolve(line) };
        ResultFormat format = _output.Format(line, data);
        Unit unit = _output.Unit(line, data, query.RadiusUnit).ToThe(query.Power);
        long[] sources = _from.Resolve(line, terminal, data) ?? [.. data.Ids];
        long[] targets = _to.Resolve(line, terminal, data) ?? [.. data.Ids];
        bool byPair = line.GetValue(_long) || format == ResultFormat.Json;
        string[] columns = byPair
            ? ["from", "to", "distance", "predecessor"]
            : ["from", .. targets.Select(id => data.Label(id).Text ?? $"{id}")];
        int rowsInABlock =
            Math.Max(CellsInABlock / Math.Max(1, targets.Length), Math.Min(Environment.ProcessorCount, 8));
        if (prepare)
        {
            query.PrepareForBatch(data.Oracle);
        }

        using Searcher searcher = data.Oracle.CreateSearcher();
        var work = new List<QueryStatistics>();

        using var rows = new DeferredWriter(format, terminal.Output, columns);
        var cells = new Cell[targets.Length + 1];
        double done = 0;
        foreach (long[] block in sources.Chunk(rowsInABlock))
        {
            double[] distances = new double[checked(block.Length * targets.Length)];
            long[] before = new long[byPair ? distances.Length : 0];
            QueryOptions options =
                query.Options("searching", done / sources.Length, (done += block.Length) / sources.Length);
            searcher.Matrix(block, targets, query.Radius, distances, options, before);
            work.Add(searcher.Statistics);
            terminal.HideProgress();
            for (int at = 0; at < distances.Length; at++)
            {
                (int source, int target) = Math.DivRem(at, targets.Length);
                cells[0] = target == 0 ? data.Label(block[source]) : cells[0];
                cells[target + 1] = unit.For(format, distances[at]);
                if (byPair)
                {
                    rows.Write(cells[0], data.Label(targets[target]), cells[target + 1], data.Label(before[at]));
                }
                else if (target == targets.Length - 1)
                {
                    rows.Write(cells);
                }
            }

            rows.Flush();
        }

        rows.Finish();
        query.Report(work);
        return ExitStatus.Done;
    }
}
