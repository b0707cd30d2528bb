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
    private readonly SearchOptions _search;
    private readonly OutputOptions _output;
    private readonly PointOptions _points;

    public MatrixVerb()
        : base("matrix", "Find the distance from each source to each target")
    {
        _from = new Selection(this, "--from", "--sources", "A source, if not every point is one");
        _to = new Selection(this, "--to", "--targets", "A target, if not every point is one");
        _long = this.Switch("--long", "Write a row for each pair, with the stop before the target; JSON always does");
        _search = new SearchOptions(this);
        _output = new OutputOptions(this, ResultFormat.Csv, withGeometry: false);
        _points = new PointOptions(this, withAttributes: true);
    }

    public override int Run(ParseResult line, Terminal terminal)
    {
        using Dataset data = _points.Open(line, terminal);
        Query query = _search.Resolve(line, terminal, data);
        (ResultFormat format, Unit unit) = (_output.Format(line, data), _output.Unit(line, data, query.RadiusUnit));
        long[] sources = _from.Resolve(line, terminal, data) ?? [.. data.Ids];
        long[] targets = _to.Resolve(line, terminal, data) ?? [.. data.Ids];
        bool byPair = line.GetValue(_long) || format == ResultFormat.Json;
        string[] columns = byPair
            ? ["from", "to", "distance", "previous"]
            : ["from", .. targets.Select(id => data.Label(id).Text ?? $"{id}")];
        int rowsInABlock =
            Math.Max(CellsInABlock / Math.Max(1, targets.Length), Math.Min(Environment.ProcessorCount, 8));
        using Searcher searcher = data.Oracle.CreateSearcher();
        var work = new List<QueryStatistics>();

        // The header waits for the first answers, so that a refused question leaves no output.
        RowWriter? rows = null;
        RowWriter Rows() => rows ??= RowWriter.Create(format, terminal.Output, columns);
        var cells = new Cell[targets.Length + 1];
        double done = 0;
        foreach (long[] block in sources.Chunk(rowsInABlock))
        {
            double[] distances = new double[checked(block.Length * targets.Length)];
            long[] previous = new long[byPair ? distances.Length : 0];
            QueryOptions options =
                query.Options("searching", done / sources.Length, (done += block.Length) / sources.Length);
            searcher.Matrix(block, targets, query.Radius, distances, options, previous);
            work.Add(searcher.Statistics);
            terminal.HideProgress();
            for (int at = 0; at < distances.Length; at++)
            {
                (int source, int target) = Math.DivRem(at, targets.Length);
                cells[0] = target == 0 ? data.Label(block[source]) : cells[0];
                cells[target + 1] = unit.For(format, distances[at]);
                if (byPair)
                {
                    Rows().Write(cells[0], data.Label(targets[target]), cells[target + 1], data.Label(previous[at]));
                }
                else if (target == targets.Length - 1)
                {
                    Rows().Write(cells);
                }
            }

            Rows().Flush();
        }

        Rows().Finish();
        Rows().Dispose();
        query.Report(work);
        return ExitStatus.Done;
    }
}
