using System.CommandLine;
using FastOracle.Cli.Host;

namespace FastOracle.Cli.Arguments;

/// <summary>The options that say which hops there are: a radius, a number of neighbours, or both.</summary>
internal sealed class GraphOptions(Command command)
{
    private readonly Option<string> _radius = command.Value(
        "--radius", "LENGTH", "The longest hop. On the Earth it is in km, or has a unit: 500m, 300nmi");

    private readonly NeighborsOption _neighbors =
        new(command, "Hop only where one end is among the K nearest of the other; --radius may then be left out");

    public Option Radius => _radius;

    /// <summary>Refuses a line with neither, which need not wait until the points are read.</summary>
    public void Check(ParseResult line)
    {
        if (_neighbors.Resolve(line) is null && !line.Has(_radius))
        {
            throw new UsageException(
                "Give --radius, --neighbors or both. For the radii that connect the points, run: " +
                "fastoracle info POINTS --spanning");
        }
    }

    public Query Resolve(ParseResult line, Terminal terminal, Dataset data)
    {
        (double radius, Unit unit) = Unit.Parse(line.GetValue(_radius) ?? "inf", _radius, data.OnEarth);
        return new Query(terminal, radius, unit) { Neighbors = _neighbors.Resolve(line) };
    }
}
