using System.CommandLine;
using FastOracle.Cli.Host;
using FastOracle.Formats.Results;

namespace FastOracle.Cli.Arguments;

/// <summary>The options that say how results are written.</summary>
internal sealed class OutputOptions(Command command, ResultFormat usual, bool withGeometry = true, bool withUnit = true)
{
    private readonly Option<string> _format = command.Value(
        "--format",
        withGeometry ? "table|csv|json|geojson|gpx|kml|ply" : "table|csv|json",
        $"How to write the result [default: {usual.ToString().ToLowerInvariant()}]");

    private readonly Option<bool> _json = command.Switch("--json", "The same as --format json");

    private readonly Option<string>? _unit = !withUnit ? null : command.Value(
        "--unit", "UNIT", "On the Earth, the results' unit: km, m, cm, mi, nmi or ft [default: the radius's]");

    public ResultFormat Format(ParseResult line, Dataset data)
    {
        line.AtMostOne(_format, _json);
        ResultFormat format = line.GetValue(_json)
            ? ResultFormat.Json
            : line.Choice(_format, Enum.GetValues<ResultFormat>()) ?? usual;
        return format switch
        {
            ResultFormat.GeoJson when data.Dimension is not (2 or 3) => throw new UsageException(
                $"GeoJSON holds 2 or 3 coordinates, and these points have {data.Dimension}."),
            ResultFormat.Ply when data.Dimension > 3 => throw new UsageException(
                $"PLY holds at most 3 coordinates, and these points have {data.Dimension}."),
            ResultFormat.Gpx or ResultFormat.Kml when data.SphereRadius == 0 => throw new UsageException(
                "GPX and KML hold latitude and longitude, and these points are flat. See --format geojson."),
            _ => format,
        };
    }

    /// <summary>The unit of the results: the one asked for, or else the radius's.</summary>
    public Unit Unit(ParseResult line, Dataset data, Unit? ofRadius = null) =>
        _unit is not null && line.GetValue(_unit) is string name
            ? Arguments.Unit.Named(name, _unit, data.OnEarth)
            : ofRadius ?? (data.OnEarth ? Arguments.Unit.Kilometre : Arguments.Unit.None);
}
