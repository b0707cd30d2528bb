using System.CommandLine;
using System.CommandLine.Parsing;
using FastOracle.Cli.Host;
using FastOracle.Formats;
using FastOracle.Formats.Input;
using FastOracle.Formats.Maps;

namespace FastOracle.Cli.Arguments;

/// <summary>The options that name the files of a map. Each may be repeated.</summary>
/// <param name="command">Takes the options.</param>
/// <param name="withZones">Whether costs matter to it.</param>
internal sealed class MapFiles(Command command, bool withZones = true)
{
    private readonly Option<string[]> _obstacles =
        command.Values("--keep-out", "FILE", "Shapes that no hop may touch: GeoJSON, shapefile or GeoPackage");

    private readonly Option<string[]> _grids =
        command.Values("--occupancy", "FILE", "The YAML of a ROS map, of which hops may touch only the free cells");

    private readonly Option<string[]>? _zones = !withZones ? null
        : command.Values("--zones", "FILE", "Shapes in which length is multiplied by their factor");

    private readonly Option<string[]> _links =
        command.Values("--links", "FILE", "One-way hops, as rows of from,to,cost");

    private readonly Option<string> _linkColumns = command.Value(
        "--link-columns", "FROM,TO,COST", "The columns of --links; a fourth is the cost of the way back");

    private readonly Option<string> _pointUnit =
        command.Value("--point-unit", "UNIT", "The unit of flat points, for a map's lengths that state their own");

    private readonly Option<bool> _sameSystem =
        command.Switch("--same-system", "The shapes are in the points' coordinates, whatever the files suggest");

    public void AddTo(Dataset data, ParseResult line, Terminal terminal)
    {
        if (new[] { _obstacles, _grids, _zones }.OfType<Option>().FirstOrDefault(line.Has) is Option shapes)
        {
            data.CheckTakesShapes(shapes.Name);
        }

        MapSettings settings = Settings(data, line);
        Add(_obstacles, (map, file) => map.AddObstacles(file));
        Add(_grids, (map, file) => map.AddGrid(file));
        Add(_zones, (map, file) => map.AddZones(file));
        Add(_links, (map, file) => map.AddLinks(file));

        void Add(Option<string[]>? option, Action<MapBuilder, Stream> add)
        {
            foreach (string path in Named(line, option))
            {
                try
                {
                    using Stream file = terminal.Open(path);
                    add(new MapBuilder(data, terminal, path, settings), file);
                }
                catch (PointFileException error)
                {
                    throw new UsageException($"{path}: {error.Message}");
                }
            }
        }
    }

    private static string[] Named(ParseResult line, Option<string[]>? option) =>
        option is null ? [] : line.GetValue(option)!;

    // An option that only some verbs have.
    private static OptionResult? Given(ParseResult line, string name) => line.CommandResult.Children
        .OfType<OptionResult>().FirstOrDefault(result => !result.Implicit && result.Option.Name == name);

    private MapSettings Settings(Dataset data, ParseResult line) => new(
        line.GetValue(_sameSystem),
        Given(line, "--flat") is not null,
        line.GetValue(_pointUnit) is not string unit ? null
            : data.OnEarth ? throw new UsageException($"{_pointUnit.Name} is for flat points, not those on the Earth.")
            : LengthUnit.Stated(unit),
        line.GetValue(_linkColumns)?.Split(',', StringSplitOptions.TrimEntries) switch
        {
            null => null,
            { Length: 3 or 4 } columns => columns,
            _ => throw new UsageException($"{_linkColumns.Name} is FROM,TO,COST or FROM,TO,COST,REVERSE_COST."),
        },
        (Given(line, "--ignore-layers") ?? Given(line, "--layer-weight")) is not null,
        Given(line, "--power") is { Option: Option<string> power } ? line.NotNegative(power) ?? 1 : 1);
}
