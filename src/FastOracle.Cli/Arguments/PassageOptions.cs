using System.CommandLine;

namespace FastOracle.Cli.Arguments;

/// <summary>The options that say which of a map's items count, and how far hops stay from its obstacles.</summary>
internal sealed class PassageOptions(Command command)
{
    private readonly Option<string> _clearance =
        command.Value("--clearance", "LENGTH", "How far hops stay from every obstacle");

    private readonly Option<string[]> _ignoreLayers =
        command.Values("--ignore-layers", "N,...", "Layers whose obstacles, zones and links do not count");

    public Option[] All => [_clearance, _ignoreLayers];

    public Query AddTo(Query query, ParseResult line, Dataset data) => query with
    {
        Clearance = Unit.Parse(line.GetValue(_clearance) ?? "0", _clearance, data.OnEarth).Length,
        IgnoreLayers = line.GetValue(_ignoreLayers)!.SelectMany(list => list.Split(','))
            .Aggregate(0u, (mask, layer) => mask | (1u << Flags.Layer(layer, _ignoreLayers))),
    };
}
