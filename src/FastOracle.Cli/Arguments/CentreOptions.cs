using System.CommandLine;

namespace FastOracle.Cli.Arguments;

/// <summary>The place that a look-up is about: anywhere, one of the points, or each of a file.</summary>
internal sealed class CentreOptions(Command command)
{
    private readonly Option<string> _at = command.Value("--at", "X,Y,...", "The centre; latitude first on the Earth");
    private readonly Option<string> _point = command.Value("--point", "POINT", "One of the points, as the centre");

    public PlaceOptions Places { get; } = new(command);

    /// <summary>The one centre; empty if there is a file of places.</summary>
    public double[] Resolve(ParseResult line, Dataset data)
    {
        line.ExactlyOne(_at, _point, Places.File);
        return line.GetValue(_at) is string text ? Flags.NumberList(text, data.Dimension, _at)
            : line.GetValue(_point) is string name ? data.Point(data.Find(name, () => _point.Name))
            : [];
    }
}
