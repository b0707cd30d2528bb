using System.CommandLine;
using FastOracle.Cli.Arguments;
using FastOracle.Cli.Host;
using FastOracle.Cli.Routes;
using FastOracle.Formats.Results;

namespace FastOracle.Cli.Verbs;

internal sealed class RouteVerb : Verb
{
    private readonly Selection _from;
    private readonly Selection _to;
    private readonly Option<string> _fromAt;
    private readonly Option<string> _toAt;
    private readonly Option<string[]> _via;
    private readonly Option<bool> _partial;
    private readonly Option<bool> _findRadius;
    private readonly Option<string> _plot;
    private readonly SearchOptions _search;
    private readonly OutputOptions _output;
    private readonly MapFiles _map;
    private readonly PointOptions _points;

    public RouteVerb()
        : base("route", "Find the shortest route, or the radius that would give one")
    {
        _from = new Selection(this, "--from", "--sources", "The start, or the best of several");
        _to = new Selection(this, "--to", "--targets", "The target, or the best of several");
        _fromAt = this.Value("--from-at", "X,Y,...", "Start anywhere; latitude first on the Earth");
        _toAt = this.Value("--to-at", "X,Y,...", "End anywhere");
        _via = this.Values("--via", "POINT", "A waypoint; repeat it for several, in order");
        _partial = this.Switch("--partial", "Without a route, show the one that gets nearest to the target");
        _findRadius = this.Switch("--find-radius", "Without a route, find the least radius however long that takes");
        _plot = this.Value("--plot", "FILE", "Draw the points, the search and the route as SVG");
        _search = new SearchOptions(this);
        _output = new OutputOptions(this, ResultFormat.Table);
        _map = new MapFiles(this);
        _points = new PointOptions(this, withIndex: true);
    }

    public override int Run(ParseResult line, Terminal terminal)
    {
        line.ExactlyOne(_from.Names, _fromAt, _from.File);
        line.ExactlyOne(_to.Names, _toAt, _to.File);
        string? plot = line.GetValue(_plot);
        if (plot is not null)
        {
            OutputFile.Check(_plot, plot);
            terminal.Guard.WillWrite(plot, _plot.Name);
        }

        OutputFile.CheckFormat(
            line, _plot, "SVG", ".png", ".jpg", ".jpeg", ".gif", ".bmp", ".tif", ".tiff", ".webp", ".avif", ".heic",
            ".pdf", ".eps", ".ps", ".emf", ".svgz");
        _search.Check(line);
        using Dataset data = _points.Open(line, terminal);
        _map.AddTo(data, line, terminal);
        Query query = _search.Resolve(line, terminal, data) with
        {
            Via = data.FindAll(line, _via),
            Partial = line.GetValue(_partial),
        };
        (ResultFormat format, Unit unit) = (_output.Format(line, data), _output.Unit(line, data, query.RadiusUnit));
        RouteStop[] Ends(Selection stored, Option<string> free) => stored.Resolve(line, terminal, data) is long[] ids
            ? [.. ids.Select(id => new RouteStop(id, data.Point(id)))]
            : [new RouteStop(-1, Flags.NumberList(line.GetRequiredValue(free), data.Dimension, free))];

        using Searcher searcher = data.Oracle.CreateSearcher();
        var outcome = new Outcome(data, searcher, query, Ends(_from, _fromAt), Ends(_to, _toAt), line.Has(_plot));
        var report = new RouteReport(data, query, outcome, unit);
        if (!outcome.Found)
        {
            terminal.Say(report.Verdict());
            outcome.FindGap(atAnyCost: line.GetValue(_findRadius));
        }

        if (plot is not null)
        {
            RoutePlot.Write(plot, data, searcher, query, outcome, report);
        }

        query.Report(outcome.Statistics);
        report.Write(format, terminal);
        return outcome.Found ? ExitStatus.Done : ExitStatus.NoRoute;
    }
}
