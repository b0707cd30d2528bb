using System.CommandLine;
using System.Text.Json;
using FastOracle.Cli.Arguments;
using FastOracle.Cli.Host;
using FastOracle.Formats.Input;
using FastOracle.Formats.Results;

namespace FastOracle.Cli.Verbs;

internal sealed class InfoVerb : Verb
{
    private static readonly double[] Shares = [0.5, 0.95, 1];

    private readonly Option<bool> _spanning;
    private readonly Option<bool> _json;
    private readonly MapFiles _map;
    private readonly PointOptions _points;

    public InfoVerb()
        : base("info", "Show what was understood of a file")
    {
        _spanning = this.Switch("--spanning", "Find the least radii that connect 50, 95 and 100% of the points");
        _json = this.Switch("--json", "Write one JSON object");
        _map = new MapFiles(this);
        _points = new PointOptions(this, values: []);
    }

    public override int Run(ParseResult line, Terminal terminal)
    {
        using Dataset data = _points.Open(line, terminal);
        _map.AddTo(data, line, terminal);
        (double[] min, double[] max) = data.Bounds();
        OrderedDictionary<string, string> facts = data.File?.Facts ?? new()
        {
            ["format"] = "saved oracle",
            ["index"] = $"{data.Oracle.Index}".ToLowerInvariant(),
        };
        if (data.Names is not null)
        {
            facts["id"] = data.Names.Title;
        }

        long skipped = data.File?.SkippedRows ?? 0;
        long holes = data.Rows - data.Count - skipped;
        Dictionary<MapItemKind, int> map = data.Map.CountBy(item => item.Kind).ToDictionary();
        (string Name, long Count)[] items = [.. Enum.GetValues<MapItemKind>()
            .Select(kind => ($"{kind}s".ToLowerInvariant(), (long)map.GetValueOrDefault(kind)))];
        Spanning[] radii = line.GetValue(_spanning) ? FindSpanning(data, terminal) : [];
        if (line.GetValue(_json))
        {
            Json.WriteObject(terminal.Output, json =>
            {
                json.Write("count", data.Count);
                json.Write("dimension", (long)data.Dimension);
                json.WriteArray("min", min);
                json.WriteArray("max", max);
                json.WriteBoolean("earth", data.OnEarth);
                json.WriteArray("periods", data.Periods);
                json.WriteArray("weights", data.Weights);
                json.Write("rows", data.Rows);
                json.Write("holes", holes);
                json.Write("skipped", skipped);
                json.Write("switched_off", (long)data.SwitchedOff.Count);
                Array.ForEach(items, item => json.Write(item.Name, item.Count));
                facts.ToList().ForEach(fact => json.Write(fact.Key, fact.Value));
                WriteSpanning(json, radii);
            });
            return ExitStatus.Done;
        }

        void Print(string name, string value) => terminal.Print($"{name,-12} {value}");
        facts.ToList().ForEach(fact => Print(fact.Key, fact.Value));
        Print("points", $"{data.Count:N0}" + (data.Rows == data.Count ? ""
            : $" of {Text.Counted(data.Rows, "row")} ({Text.Counted(holes, "hole")}, {skipped:N0} skipped)"));
        foreach ((string name, long count) in items.Prepend(("switched off", data.SwitchedOff.Count)))
        {
            if (count > 0)
            {
                Print(name, $"{count:N0}");
            }
        }

        Print("dimension", $"{data.Dimension}, " + (data.OnEarth ? "on the Earth"
            : data.SphereRadius > 0 ? $"on a sphere of radius {Text.Number(data.SphereRadius)}"
            : "flat"));
        foreach ((int axis, string name) in data.AxisNames.Take(min.Length).Index())
        {
            Print(name, $"{Text.Number(min[axis])} to {Text.Number(max[axis])}" +
                (data.Periods[axis] == 0 ? "" : $", period {Text.Number(data.Periods[axis])}") +
                (data.Weights[axis] == 1 ? "" : $", weight {Text.Number(data.Weights[axis])}"));
        }

        Unit unit = data.OnEarth ? Unit.Kilometre : Unit.None;
        foreach ((double share, double radius, double neighbours) in radii)
        {
            Print($"spans {100 * share}%", double.IsFinite(radius)
                ? $"--radius {unit.Exact(radius)}, with {neighbours:#,0.#} neighbours on average"
                : "at no radius");
        }

        return ExitStatus.Done;
    }

    private static Spanning[] FindSpanning(Dataset data, Terminal terminal)
    {
        data.RemoveSwitchedOff();
        using Searcher searcher = data.Oracle.CreateSearcher();
        var query = new Query(terminal, 0, Unit.None);
        double[] radii = new double[Shares.Length];
        searcher.SpanningRadii(Shares, radii, query.Options("finding the radii"));
        Spanning[] found = [.. Shares.Zip(radii, (share, radius) =>
            new Spanning(share, radius, searcher.MeanNeighbors(radius, query.Options("counting neighbours"))))];
        terminal.HideProgress();
        return found;
    }

    private static void WriteSpanning(Utf8JsonWriter json, Spanning[] radii)
    {
        if (radii.Length == 0)
        {
            return;
        }

        json.WriteStartArray("spanning");
        foreach ((double share, double radius, double neighbours) in radii)
        {
            json.WriteStartObject();
            json.Write("share", share);
            json.Write("radius", radius);
            json.Write("mean_neighbors", double.IsFinite(radius) ? neighbours : radius);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    private sealed record Spanning(double Share, double Radius, double Neighbours);
}
