using System.CommandLine;
using FastOracle.Cli.Host;
using FastOracle.Formats.Input;
using FastOracle.Geometry;

namespace FastOracle.Cli.Arguments;

/// <summary>The options that make axes wrap round, or count for more or less.</summary>
internal sealed class SpaceOptions(Command command)
{
    private readonly Option<string> _periods =
        command.Value("--periods", "P,P,...", "For each axis, the length after which it wraps round; 0 if it does not");

    private readonly Option<string> _weights =
        command.Value("--weights", "W,W,...", "For each axis, a factor on differences along it");

    public bool HasWeights(ParseResult line) => line.Has(_weights);

    /// <summary>The periods and weights that are asked for, checked against the points.</summary>
    public OracleOptions Resolve(ParseResult line, int dimension, bool isSphere)
    {
        double[]? List(Option<string> option) => line.GetValue(option) is not string text ? null
            : isSphere ? throw new UsageException(
                $"{option.Name} cannot go with points on the Earth, whose hops are great circles. " +
                "--flat reads latitude and longitude as plain numbers.")
            : [.. Flags.Split(text, dimension, option).Select(item => Flags.NotNegative(item, option))];
        (double[]? periods, double[]? weights) = (List(_periods), List(_weights));
        if (weights?.Contains(0) == true)
        {
            throw new UsageException($"{_weights.Name} must be above 0. To leave an axis out, give --columns.");
        }

        return Space.Fault(dimension, periods ?? [], weights ?? []) is string fault
            ? throw new UsageException(fault)
            : new OracleOptions { Periods = periods, Weights = weights };
    }

    /// <summary>Refuses other periods or weights than those that an oracle was saved with.</summary>
    public void CheckSaved(ParseResult line, Oracle saved)
    {
        OracleOptions asked = Resolve(line, saved.Dimension, saved.SphereRadius > 0);
        CheckSame(_periods, asked.Periods, saved.Periods);
        CheckSame(_weights, asked.Weights, saved.Weights);
    }

    private static void CheckSame(Option option, IReadOnlyList<double>? asked, IReadOnlyList<double> saved)
    {
        if (asked?.SequenceEqual(saved) == false)
        {
            throw new UsageException(
                $"This oracle was saved with the {option.Name[2..]} {Text.List(saved.Select(Text.Number))}. " +
                $"To change them, run index on the points with {option.Name}.");
        }
    }
}
