using System.CommandLine;
using FastOracle.Cli.Arguments;
using FastOracle.Cli.Host;
using FastOracle.Formats.Input;

namespace FastOracle.Cli.Verbs;

internal sealed class IndexVerb : Verb
{
    private readonly Option<string> _output;
    private readonly Option<string[]> _radii;
    private readonly NeighborsOption _neighbors;
    private readonly CostOptions _costs;
    private readonly PassageOptions _passage;
    private readonly Option<string> _memory;
    private readonly Option<bool> _keep;
    private readonly ThreadsOption _threads;
    private readonly MapFiles _map;
    private readonly PointOptions _points;

    public IndexVerb()
        : base("index", "Save an oracle, which every verb then takes as its points")
    {
        _output = this.Value(
            "--output", "FILE", "Where to save it; names go to FILE.names, and a system to FILE.crs", required: true);
        _output.Aliases.Add("-o");
        _radii = this.Values("--radius", "LENGTH", "Prepare this radius, for faster queries; may be repeated");
        _neighbors =
            new NeighborsOption(this, "Prepare for queries with this --neighbors, at each --radius or at none");
        _costs = new CostOptions(this);
        _passage = new PassageOptions(this);
        _memory = this.Value("--memory-budget", "MB", "The most for each prepared radius, in millions of bytes");
        _keep = this.Switch("--keep", "When a program changes the points or the map, repair the prepared radii");
        _threads = new ThreadsOption(this);
        _map = new MapFiles(this);
        _points = new PointOptions(this, withIndex: true);
    }

    public override int Run(ParseResult line, Terminal terminal)
    {
        string path = line.GetRequiredValue(_output);
        OutputFile.Check(_output, path);

        // An oracle may be saved over itself, since all that it held is saved again.
        bool isUpdate = FileIdentity.Of(path) is FileIdentity file && file == FileIdentity.Of(_points.Path(line))
            && SavedOracle.IsAt(path);
        if (!isUpdate)
        {
            Guard();
        }

        long budget = (line.Whole(_memory, 1, int.MaxValue) ?? 0) * 1_000_000;
        int threads = _threads.Resolve(line);
        long? neighbors = _neighbors.Resolve(line);
        string[] lengths = line.Has(_radii) || neighbors is null ? line.GetValue(_radii)! : ["inf"];
        if (lengths is [] && _costs.All.Concat(_passage.All).FirstOrDefault(line.Has) is Option idle)
        {
            throw new UsageException(
                $"{idle.Name} is not saved: it says which queries to prepare for. Give --radius, or leave it out.");
        }

        using Dataset data = _points.Open(line, terminal);
        if (isUpdate)
        {
            Guard();
        }

        _map.AddTo(data, line, terminal);
        CheckServesRoutes(data);
        (double, Unit)[] radii = [.. lengths.Select(text => Unit.Parse(text, _radii, data.OnEarth))];
        data.RemoveSwitchedOff();
        foreach ((double radius, Unit unit) in radii)
        {
            var query = new Query(terminal, radius, unit) { Neighbors = neighbors, Threads = threads };
            query = _passage.AddTo(_costs.AddTo(query, line, data), line, data);
            query.Prepare(data.Oracle, budget, line.GetValue(_keep));
            PreparedInfo prepared = data.Oracle.GetPrepared(radius);
            string graph = neighbors is not long count ? $"radius {unit.Exact(radius)}"
                : Text.Counted(count, "neighbour") + (query.HasRadius ? $" at radius {unit.Exact(radius)}" : "");
            string guides = prepared.Separators > 0
                ? Text.Counted(prepared.Separators, "separator")
                : Text.Counted(prepared.Landmarks, "landmark");
            terminal.Say($"Prepared {graph}: {Text.Counted(prepared.Pieces, "piece")}, " +
                $"{guides}, {prepared.Bytes:N0} bytes.");
        }

        terminal.Interruption.ThrowIfCancellationRequested();
        List<string> beside = SavedOracle.Save(data, path, isUpdate);
        terminal.Say($"Saved {Text.Counted(data.Oracle.Count, "point")} to {path}" +
            (beside.Count == 0 ? "." : $". Keep it with {string.Join(" and ", beside)}."));
        return ExitStatus.Done;

        void Guard() => Array.ForEach(
            ["", .. SavedOracle.SideSuffixes], suffix => terminal.Guard.WillWrite(path + suffix, _output.Name));
    }

    // The engine refuses what its grid cannot serve at each query, so one query tells before the file is written.
    private static void CheckServesRoutes(Dataset data)
    {
        if (data.Oracle.Index != IndexKind.Grid || data.Ids.FirstOrDefault(-1) is not (>= 0 and long point))
        {
            return;
        }

        using Searcher searcher = data.Oracle.CreateSearcher();
        try
        {
            searcher.Distance(point, point, 0);
        }
        catch (NotSupportedException)
        {
            throw new UsageException("The grid index serves plain queries only, so it would refuse every route with " +
                "this map, or these costs or ranges. Index the points with --index tree.");
        }
    }
}
