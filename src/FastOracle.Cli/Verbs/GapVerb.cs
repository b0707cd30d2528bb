using System.CommandLine;
using FastOracle.Cli.Arguments;
using FastOracle.Cli.Host;
using FastOracle.Formats;
using FastOracle.Formats.Results;

namespace FastOracle.Cli.Verbs;

internal sealed class GapVerb : Verb
{
    private readonly Selection _from;
    private readonly Selection _to;
    private readonly NeighborsOption _neighbors;
    private readonly ObstacleOptions _obstacles;
    private readonly OutputOptions _output;
    private readonly MapFiles _map;
    private readonly PointOptions _points;

    public GapVerb()
        : base("gap", "Find the least radius that connects two sets of points, and the hop that needs it")
    {
        _from = new Selection(this, "--from", "--sources", "A point of the set that a route may start in");
        _to = new Selection(this, "--to", "--targets", "A point of the set that it may end in");
        _neighbors = new NeighborsOption(this, "Hop only where one end is among the K nearest of the other");
        _obstacles = new ObstacleOptions(this);
        _output = new OutputOptions(this, ResultFormat.Csv, withGeometry: false);
        _map = new MapFiles(this, withZones: false);
        _points = new PointOptions(this, values: [ValueRole.Range, ValueRole.Categories]);
    }

    public override int Run(ParseResult line, Terminal terminal)
    {
        line.ExactlyOne(_from.Names, _from.File);
        line.ExactlyOne(_to.Names, _to.File);
        long? neighbors = _neighbors.Resolve(line);
        using Dataset data = _points.Open(line, terminal);
        _map.AddTo(data, line, terminal);
        (ResultFormat format, Unit unit) = (_output.Format(line, data), _output.Unit(line, data));
        Query query = _obstacles.AddTo(new Query(terminal, 0, unit) { Neighbors = neighbors }, line, data);
        using Searcher searcher = data.Oracle.CreateSearcher();
        Gap gap = searcher.ConnectingRadius(
            _from.Resolve(line, terminal, data), _to.Resolve(line, terminal, data),
            options: query.Options("finding the radius"));
        terminal.HideProgress();

        // Even a table has every digit, since a radius that was rounded down would not connect them.
        using var rows = RowWriter.Create(format, terminal.Output, ["from", "to", "connecting_radius"]);
        rows.Write(data.Label(gap.From), data.Label(gap.To), unit.FromEngine(gap.Radius));
        rows.Finish();
        return ExitStatus.Done;
    }
}
