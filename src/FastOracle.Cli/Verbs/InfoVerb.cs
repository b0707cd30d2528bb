using System.CommandLine;
using FastOracle.Cli.Arguments;
using FastOracle.Cli.Host;
using FastOracle.Formats.Input;
using FastOracle.Formats.Results;

namespace FastOracle.Cli.Verbs;

internal sealed class InfoVerb : Verb
{
    private readonly Option<bool> _json;
    private readonly MapFiles _map;
    private readonly PointOptions _points;

    public InfoVerb()
        : base("info", "Show what was understood of a file")
    {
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

        return ExitStatus.Done;
    }
}
