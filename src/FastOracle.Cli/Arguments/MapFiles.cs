using System.CommandLine;
using FastOracle.Cli.Host;
using FastOracle.Formats;

namespace FastOracle.Cli.Arguments;

/// <summary>The options that name the files of a map. Each may be repeated.</summary>
/// <param name="command">Takes the options.</param>
/// <param name="withZones">Whether costs matter to it.</param>
internal sealed class MapFiles(Command command, bool withZones = true)
{
    private readonly Option<string[]> _obstacles =
        command.Values("--keep-out", "FILE", "GeoJSON of polygons, lines and circles that no hop may touch");

    private readonly Option<string[]> _grids =
        command.Values("--occupancy", "FILE", "The YAML of a ROS map, of which hops may touch only the free cells");

    private readonly Option<string[]>? _zones = !withZones ? null
        : command.Values("--zones", "FILE", "GeoJSON of shapes in which length is multiplied by their factor");

    private readonly Option<string[]> _links =
        command.Values("--links", "FILE", "One-way hops, as rows of from,to,cost");

    public void AddTo(Dataset data, ParseResult line, Terminal terminal)
    {
        if (new[] { _obstacles, _grids, _zones }.OfType<Option>().FirstOrDefault(line.Has) is Option shapes)
        {
            data.CheckTakesShapes(shapes.Name);
        }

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
                    add(new MapBuilder(data, terminal, path), file);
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
}
