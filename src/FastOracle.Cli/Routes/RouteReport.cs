using System.Text.Json;
using FastOracle.Cli.Arguments;
using FastOracle.Cli.Host;
using FastOracle.Formats.Input;
using FastOracle.Formats.Results;

namespace FastOracle.Cli.Routes;

/// <summary>Writes a route, or why there is none, for people or for programs.</summary>
internal sealed class RouteReport(Dataset data, Query query, Outcome outcome, Unit unit)
{
    /// <summary>The last is about a metre.</summary>
    private const int DecimalsOfDegrees = 5;

    private readonly Unit _costUnit = unit.ToThe(query.Power);

    public Unit Unit => unit;

    /// <summary>The result in one line.</summary>
    public string Headline => outcome.Found
        ? $"{unit.Show(outcome.Length)} in {Text.Counted(outcome.Hops.Length, "hop")}"
        : $"No route at radius {unit.Show(query.Radius)}";

    /// <summary>The route's cost, unless that is its length.</summary>
    public string? Cost => outcome.Cost != outcome.Length || query.Power != 1 ? _costUnit.Show(outcome.Cost) : null;

    /// <summary>Whether a larger radius is what it takes.</summary>
    public bool HasGap => outcome.Gap is { Radius: < double.PositiveInfinity } gap && gap.Radius > query.Radius;

    private string Ends => outcome.HasSeveralPairs ? $"{Name(outcome.Start)} to {Name(outcome.Target)}" : "them";

    private string Graph => (query.HasRadius && !data.IsFilled ? $" at --radius {unit.Exact(query.Radius)}" : "") +
        (query.Neighbors is long count ? $" with --neighbors {count}" : "");

    private string Limits => query.MaxHops is not long most ? $"--limit {_costUnit.Exact(query.Limit)}"
        : $"--max-hops {most}" + (double.IsFinite(query.Limit) ? $" and --limit {_costUnit.Exact(query.Limit)}" : "");

    // The connecting radius takes no notice of a limit on hops.
    private string Proviso => query.MaxHops is null ? "" : " A route within --max-hops may need more.";

    private string ObstacleTitle => outcome.Obstacle < 0 ? "a keep-out shape"
        : data.ObstacleTitles.GetValueOrDefault(outcome.Obstacle) ?? $"obstacle {outcome.Obstacle}";

    public string Name(RouteStop stop) => stop.Id < 0 ? $"({Text.List(Shown(stop.Point).Select(Text.Number))})"
        : data.Names?[stop.Id] is { Length: > 0 } name ? name
        : $"row {stop.Id}";

    /// <summary>That there is no route, which can be said before the gap is known.</summary>
    public string Verdict() =>
        $"No route from {(outcome.SourceCount > 1 ? "any source" : Name(outcome.Start))} " +
        $"to {(outcome.TargetCount > 1 ? "any target" : Name(outcome.Target))}{Graph}" +
        (outcome.Reason == NoRouteReason.Limit ? $" within {Limits}." : ".");

    /// <summary>What would give a route.</summary>
    public string Advice() => outcome.Gap switch
    {
        _ when outcome is { Reason: NoRouteReason.SwitchedOff, FailedEnd: RouteStop end } =>
            $"No radius gives one: {Name(end)} is switched off.",
        _ when outcome is { Reason: NoRouteReason.InsideShape, FailedEnd: RouteStop end } =>
            (data.IsFilled ? "" : "No radius gives one: ") +
            $"{Name(end)} is in {(query.Clearance > 0 ? "or near " : "")}{ObstacleTitle}." +
            (end.Id < 0 ? $" {(query.Snap > 0 ? "A larger " : "")}--snap moves it to a point that is free." : ""),
        _ when data.IsFilled => outcome.Reason == NoRouteReason.Limit
            ? "There may be one beyond that."
            : $"No gap {(query.Clearance > 0 ? "of three times the clearance " : "")}leads between them.",
        null => "Gave up on the least radius that gives one, as that is too much work. " +
            "Add --find-radius to wait for it.",
        { Radius: double.PositiveInfinity } when query.Neighbors is long count =>
            $"No radius gives one with --neighbors {count}. Try more neighbours.",
        { Radius: double.PositiveInfinity } => "No radius gives one.",
        _ when !HasGap => $"There are routes, but none within {Limits}.",
        { MissesByRounding: true } gap =>
            $"The radius misses by rounding alone: give --radius {unit.Exact(gap.Radius)}.{Proviso}",
        var gap => $"The least that connects {Ends} is --radius {unit.Exact(gap.Radius)}, " +
            $"for the hop from {Name(gap.From)} to {Name(gap.To)}.{Proviso}",
    };

    public void Write(ResultFormat format, Terminal terminal)
    {
        switch (format)
        {
            case ResultFormat.Json:
                Json.WriteObject(terminal.Output, WriteMembers);
                break;
            case not ResultFormat.Table:
                WriteStops(format, terminal.Output);
                break;
            case ResultFormat.Table when outcome.Stops.Length > 0:
                WriteStops(format, terminal.Output);
                terminal.Print("");
                Summary().ToList().ForEach(terminal.Print);
                break;
        }

        if (!outcome.Found)
        {
            terminal.Say(Advice());
        }
    }

    private static Cell Row(RouteStop stop) => stop.Id < 0 ? default(Cell) : stop.Id;

    private static string SnakeCase(string name) => JsonNamingPolicy.SnakeCaseLower.ConvertName(name);

    // The points of a fill have all their digits, of which people need only so many.
    private double[] Shown(double[] point) => !data.IsFilled ? point
        : [.. point.Select(x => data.OnEarth ? Math.Round(x, DecimalsOfDegrees) : Unit.None.Round(x))];

    private IEnumerable<string> Summary()
    {
        if (!outcome.Found)
        {
            yield return $"partial   {unit.Show(outcome.Length)} in {Text.Counted(outcome.Hops.Length, "hop")}, " +
                $"as far as {Name(outcome.Stops[^1])}";
            yield break;
        }

        yield return $"length    {Headline}";
        if (Cost is not null)
        {
            yield return $"distance  {Cost}, costs included";
        }

        if (outcome.HopIsLink.Count(isLink => isLink) is > 0 and int links)
        {
            yield return $"links     {links:N0} of the hops; the length counts each as if it were straight";
        }

        if (query.Tolerance > 0)
        {
            yield return $"bound     the least distance is at least {_costUnit.Show(outcome.LowerBound)}";
        }

        if (outcome.StraightLine > 0)
        {
            double detour = Math.Max(0, (outcome.Length / outcome.StraightLine) - 1);
            yield return $"detour    {100 * detour:0.###}% over the " +
                $"{(data.SphereRadius > 0 ? "great circle" : "straight line")} of {unit.Show(outcome.StraightLine)}";
        }

        long scans = outcome.Statistics.PointsScanned;
        yield return $"work      {Text.Counted(scans, "scan")} among {Text.Counted(data.Count, "point")}";
    }

    private void WriteStops(ResultFormat format, Stream output)
    {
        var route = new RouteLine(
            [.. outcome.Stops.Select(stop => stop.Point)],
            $"{Name(outcome.Start)} to {Name(outcome.Target)}{(outcome.Found ? "" : " (partial)")}",
            [
                ("distance", _costUnit.FromEngine(outcome.Cost)), ("length", unit.FromEngine(outcome.Length)),
                ("unit", unit.Name),
            ],
            WriteMembers,
            new(data.Periods));
        string[] columns = ["hop_length", "length_so_far", "by_link"];
        int used = data.Map.Any(item => item.Kind == MapItemKind.Link) ? columns.Length : columns.Length - 1;
        using var listing = new PointListing(data, format, output, route, columns[..used]);
        double total = 0;
        for (int i = 0; i < outcome.Stops.Length; i++)
        {
            double hop = i == 0 ? 0 : outcome.Hops[i - 1];
            total = i == outcome.Hops.Length ? outcome.Length : total + hop;
            RouteStop stop = outcome.Stops[i];
            Cell[] cells = [unit.For(format, hop), unit.For(format, total), i > 0 && outcome.HopIsLink[i - 1] ? 1L : 0];
            double[] point = format == ResultFormat.Table ? Shown(stop.Point) : stop.Point;
            listing.WriteAt(stop.Id, point, cells.AsSpan(0, used));
        }

        listing.Finish();
    }

    private void WriteMembers(Utf8JsonWriter json)
    {
        if (outcome.Found)
        {
            WriteRoute(json);
            json.Write("lower_bound", _costUnit.FromEngine(outcome.LowerBound));
        }
        else
        {
            json.WriteNull("distance");
            json.WriteNull("length");
            json.WriteArray("route", Array.Empty<Cell>());
            json.Write("connecting_radius", unit.FromEngine(outcome.Gap?.Radius ?? double.PositiveInfinity));
            json.WriteBoolean("gave_up_on_radius", outcome.GaveUpOnGap);
            WriteReason(json);
            if (HasGap)
            {
                json.WriteArray("gap", [Row(outcome.Gap!.From), Row(outcome.Gap.To)]);
                json.WriteBoolean("misses_by_rounding", outcome.Gap.MissesByRounding);
            }

            if (outcome.Stops.Length > 0)
            {
                json.WriteStartObject("partial");
                WriteRoute(json);
                json.WriteEndObject();
            }
        }

        json.Write("straight_line", unit.FromEngine(outcome.StraightLine));
        json.Write("unit", unit.Name.Length > 0 ? unit.Name : null);
        if (query.ReportsWork)
        {
            QueryStatistics work = outcome.Statistics;
            json.WriteStartObject("statistics");
            json.Write("method", SearchOptions.Name(work.Method));
            json.WriteArray("searches", Enum.GetValues<Searches>().Where(search => (work.Searches & search) != 0)
                .Select(search => (Cell)SnakeCase($"{search}")));
            json.Write("passes", (long)work.Passes);
            json.Write("points_reported", work.PointsReported);
            json.Write("points_scanned", work.PointsScanned);
            json.Write("hops_tested", work.HopsTested);
            json.Write("seconds", outcome.Elapsed.TotalSeconds);
            json.WriteEndObject();
        }
    }

    private void WriteReason(Utf8JsonWriter json)
    {
        json.Write("reason", SnakeCase($"{outcome.Reason}"));
        json.Write("failed_end", outcome.FailedEnd is null ? default : Row(outcome.FailedEnd));
        if (outcome.Reason == NoRouteReason.InsideShape)
        {
            json.Write("obstacle", ObstacleTitle);
        }
    }

    private void WriteRoute(Utf8JsonWriter json)
    {
        json.Write("distance", _costUnit.FromEngine(outcome.Cost));
        json.Write("length", unit.FromEngine(outcome.Length));
        json.Write("hops", (long)outcome.Hops.Length);
        json.WriteArray("route", outcome.Stops.Select(Row));
        if (data.Names is not null)
        {
            json.WriteArray("names", outcome.Stops.Select(stop => (Cell)(stop.Id < 0 ? null : data.Names[stop.Id])));
        }

        if (data.IsFilled)
        {
            json.WriteStartArray("points");
            foreach (RouteStop stop in outcome.Stops)
            {
                json.WriteStartArray();
                Array.ForEach(stop.Point, json.WriteNumberValue);
                json.WriteEndArray();
            }

            json.WriteEndArray();
        }

        json.WriteArray("hop_lengths", outcome.Hops.Select(unit.FromEngine));
        json.WriteArray("links", outcome.HopIsLink.Index().Where(hop => hop.Item).Select(hop => (Cell)(long)hop.Index));
    }
}
