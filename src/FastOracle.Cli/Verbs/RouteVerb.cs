using System.CommandLine;
using FastOracle.Cli.Arguments;
using FastOracle.Cli.Host;
using FastOracle.Cli.Routes;
using FastOracle.Formats.Plots;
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
    private readonly Option<bool> _smooth;
    private readonly Option<string> _snap;
    private readonly Option<string> _spacing;
    private readonly Option<bool> _findRadius;
    private readonly Option<string> _plot;
    private readonly Option<string[]> _backdrop;
    private readonly FuelOptions _fuel;
    private readonly SeveralOptions _several;
    private readonly SearchOptions _search;
    private readonly OutputOptions _output;
    private readonly Option<bool> _stops;
    private readonly MapFiles _map;
    private readonly PointOptions _points;

    public RouteVerb()
        : base("route", "Find the shortest route among points, or on a map alone")
    {
        _from = new Selection(this, "--from", "--sources", "The start, or the best of several");
        _to = new Selection(this, "--to", "--targets", "The target, or the best of several");
        _fromAt = this.Value("--from-at", "X,Y,...", "Start anywhere; latitude first on the Earth");
        _toAt = this.Value("--to-at", "X,Y,...", "End anywhere");
        _via = this.Values("--via", "POINT", "A waypoint; repeat it for several, in order");
        _partial = this.Switch("--partial", "Without a route, show the one that gets nearest to the target");
        _smooth = this.Switch("--smooth", "Drop needless stops, though hops then grow longer than the radius");
        _snap = this.Value("--snap", "LENGTH", "Move an end that has no hop to the nearest free point within this");
        _spacing = this.Value("--spacing", "LENGTH", "Without POINTS, how far apart to put points on the map");
        _findRadius = this.Switch("--find-radius", "Without a route, find the least radius however long that takes");
        _plot = this.Value("--plot", "FILE", "Draw the points, the search and the route as SVG");
        _backdrop = this.Values("--backdrop", "FILE", "Shapes that the plot only draws, such as coastlines");
        _fuel = new FuelOptions(this);
        _several = new SeveralOptions(this);
        _search = new SearchOptions(this);
        _output = new OutputOptions(this, ResultFormat.Table);
        _stops = this.Switch("--stops", "In GeoJSON, write the stops as points in place of the line");
        _map = new MapFiles(this);
        _points = new PointOptions(this, withIndex: true, isOptional: true);
    }

    public override int Run(ParseResult line, Terminal terminal)
    {
        string[] shapes = [.. _map.Shapes.Select(option => option.Name), "--keep-out-sphere", "--keep-out-box"];
        if (!_points.IsGiven(line) && !Options.Any(option => shapes.Contains(option.Name) && line.Has(option)))
        {
            throw new UsageException(
                "Give POINTS, or a map to fill with points, such as --keep-out. See fastoracle route --help.");
        }

        line.ExactlyOne(_from.Names, _fromAt, _from.File);
        line.ExactlyOne(_to.Names, _toAt, _to.File);
        string? plot = line.GetValue(_plot);
        if (plot is not null)
        {
            OutputFile.Check(_plot, plot);
            terminal.Guard.WillWrite(plot, _plot.Name);
        }
        else if (line.Has(_backdrop))
        {
            throw new UsageException($"{_backdrop.Name} needs {_plot.Name}.");
        }

        OutputFile.CheckFormat(
            line, _plot, "SVG", ".png", ".jpg", ".jpeg", ".gif", ".bmp", ".tif", ".tiff", ".webp", ".avif", ".heic",
            ".pdf", ".eps", ".ps", ".emf", ".svgz");
        using Dataset data = _points.IsGiven(line) ? OpenPoints(line, terminal) : OpenMap(line, terminal);
        double? Length(Option<string> option) =>
            line.GetValue(option) is string text ? Unit.Parse(text, option, data.OnEarth).Length : null;
        Query query = _search.Resolve(line, terminal, data) with
        {
            Via = data.FindAll(line, _via),
            Partial = line.GetValue(_partial),
            Smooth = line.GetValue(_smooth),
            Snap = Length(_snap) ?? 0,
        };
        query = _several.AddTo(_fuel.AddTo(query, line, data, _points), line, data);
        (ResultFormat format, Unit unit) = (_output.Format(line, data), _output.Unit(line, data, query.RadiusUnit));
        if (line.Has(_stops) && format != ResultFormat.GeoJson)
        {
            throw new UsageException($"{_stops.Name} is for --format geojson. Other formats always list the stops.");
        }

        List<Area> backdrop = _map.Backdrop(_backdrop, data, line, terminal);
        RouteStop[] Ends(Selection stored, Option<string> free) => stored.Resolve(line, terminal, data) is long[] ids
            ? [.. ids.Select(id => new RouteStop(id, data.Point(id)))]
            : [new RouteStop(-1, Flags.NumberList(line.GetRequiredValue(free), data.Dimension, free))];
        (RouteStop[] sources, RouteStop[] targets) = (Ends(_from, _fromAt), Ends(_to, _toAt));

        using Searcher searcher = data.Oracle.CreateSearcher();
        (query, Outcome outcome) = data.IsFilled
            ? new FilledMap(data, searcher, sources[0], targets[0])
                .Route(query, Length(_spacing), line.Has(_search.Radius) ? query.Radius : null, line.Has(_plot))
            : (query, new Outcome(data, searcher, query, sources, targets, line.Has(_plot)));
        var report = new RouteReport(data, query, outcome, unit);
        if (!outcome.Found)
        {
            terminal.Say(report.Verdict());
            outcome.FindGap(atAnyCost: line.GetValue(_findRadius));
        }

        if (plot is not null)
        {
            RoutePlot.Write(plot, data, searcher, query, outcome, report, backdrop);
        }

        query.Report(outcome.Statistics);
        new RouteListing(data, query, outcome, report).Write(format, line.GetValue(_stops), terminal);
        if ((outcome.Found ? report.Shortfall() : report.Advice()) is string remark)
        {
            terminal.Say(remark);
        }

        return outcome.Found ? ExitStatus.Done : ExitStatus.NoRoute;
    }

    private Dataset OpenPoints(ParseResult line, Terminal terminal)
    {
        _search.Check(line);
        if (line.Has(_spacing))
        {
            throw new UsageException($"{_spacing.Name} is for a map that is given without POINTS.");
        }

        Dataset data = _points.Open(line, terminal);
        try
        {
            _map.AddTo(data, line, terminal);
            return data;
        }
        catch
        {
            data.Dispose();
            throw;
        }
    }

    private Dataset OpenMap(ParseResult line, Terminal terminal)
    {
        Option[] ofPoints =
        [
            _from.Names, _from.File, _to.Names, _to.File, _via, _findRadius, .. _fuel.All, .. _several.All,
            .. _points.OfFile,
            .. Options.Where(option => option.Name is "--links" or "--avoid" or "--avoid-categories" or "--neighbors"),
        ];
        if (ofPoints.FirstOrDefault(line.Has) is Option idle)
        {
            throw new UsageException($"{idle.Name} needs POINTS. On a map alone, give --from-at and --to-at.");
        }

        int axes = Math.Clamp(line.GetRequiredValue(_fromAt).Split(',').Length, 2, 3);
        double[] End(Option<string> option) => Flags.NumberList(line.GetRequiredValue(option), axes, option);
        return _map.Open([End(_fromAt), End(_toAt)], _points.ReadOptions(line), line, terminal);
    }
}
