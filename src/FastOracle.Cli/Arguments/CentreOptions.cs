using System.CommandLine;

namespace FastOracle.Cli.Arguments;

/// <summary>The place that a look-up is about: anywhere, or one of the points.</summary>
internal sealed class CentreOptions(Command command)
{
    private readonly Option<string> _at = command.Value("--at", "X,Y,...", "The centre; latitude first on the Earth");
    private readonly Option<string> _point = command.Value("--point", "POINT", "One of the points, as the centre");

    public double[] Resolve(ParseResult line, Dataset data)
    {
        line.ExactlyOne(_at, _point);
        return line.GetValue(_at) is string text
            ? Flags.NumberList(text, data.Dimension, _at)
            : data.Point(data.Find(line.GetRequiredValue(_point), () => _point.Name));
    }
}
