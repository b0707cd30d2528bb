using System.CommandLine;
using FastOracle.Cli.Host;

namespace FastOracle.Cli.Arguments;

/// <summary>The options that say what a hop costs.</summary>
internal sealed class CostOptions(Command command)
{
    private readonly Option<string> _hopCost = command.Value("--hop-cost", "LENGTH", "A fixed cost for each hop");

    private readonly Option<string> _power =
        command.Value("--power", "P", "A hop costs its length to this power, of 1 or more [default: 1]");

    private readonly Option<string[]> _layerWeights =
        command.Values("--layer-weight", "N=WEIGHT", "A factor on the extra cost of a layer's zones; may be repeated");

    public Option[] All => [_hopCost, _power, _layerWeights];

    public Query AddTo(Query query, ParseResult line, Dataset data)
    {
        double power = line.NotNegative(_power) ?? 1;
        return query with
        {
            HopCost = Unit.Parse(line.GetValue(_hopCost) ?? "0", _hopCost, data.OnEarth, power).Length,
            Power = power,
            LayerWeights = LayerWeights(line),
        };
    }

    private double[] LayerWeights(ParseResult line)
    {
        double[] weights = [.. Enumerable.Repeat(1.0, line.Has(_layerWeights) ? MapBuilder.Layers : 0)];
        foreach (string text in line.GetValue(_layerWeights)!)
        {
            string[] parts = text.Split('=', StringSplitOptions.TrimEntries) is [_, _] pair
                ? pair
                : throw new UsageException($"{_layerWeights.Name} is a layer and its weight, as in 2=0.5.");
            weights[Flags.Layer(parts[0], _layerWeights)] = Flags.NotNegative(parts[1], _layerWeights);
        }

        return weights;
    }
}
