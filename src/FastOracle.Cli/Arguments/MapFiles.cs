using System.CommandLine;
using System.CommandLine.Parsing;
using System.Text;
using FastOracle.Cli.Host;
using FastOracle.Formats;
using FastOracle.Formats.Input;
using FastOracle.Formats.Maps;
using FastOracle.Formats.Plots;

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

    private readonly Option<string[]> _costGrids =
        command.Values("--cost-grid", "FILE", "Factors on length: an ESRI ASCII raster, or a ROS cost map's YAML");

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

    /// <summary>The options that bring shapes or grids.</summary>
    public Option[] Shapes => [.. new[] { _obstacles, _grids, _costGrids, _zones }.OfType<Option>()];

    public void AddTo(Dataset data, ParseResult line, Terminal terminal)
    {
        if (Shapes.FirstOrDefault(line.Has) is Option shapes)
        {
            data.CheckTakesShapes(shapes.Name);
        }

        // Each file is read just before it is added, so that one at a time is in memory.
        Add(data, line, terminal, Read(line, terminal, data.Encoding));
    }

    /// <summary>The shapes of an option's files, which are checked as the map's are, but only drawn.</summary>
    public List<Area> Backdrop(Option<string[]> option, Dataset data, ParseResult line, Terminal terminal)
    {
        if (line.Has(option) && data.Dimension < 2)
        {
            throw new UsageException($"{option.Name} needs points with two coordinates or more.");
        }

        List<Area> areas = [];
        MapSettings settings = Settings(data, line) with { ChoosesLayers = false };
        foreach (string path in Named(line, option))
        {
            About(path, () =>
            {
                using Stream stream = terminal.Open(path);
                new MapBuilder(data, terminal, path, settings)
                    .AddBackdrop(MapShapes.Read(stream, path, data.Encoding), areas);
                return areas;
            });
        }

        return areas;
    }

    /// <summary>Makes an oracle of the map alone, whose files say if it is on the Earth unless the user does.</summary>
    /// <param name="ends">Places on the map, by which shapes in another reference system are told.</param>
    /// <param name="options">The encoding, and whether the map is on the Earth.</param>
    /// <param name="line">The command line.</param>
    /// <param name="terminal">The terminal.</param>
    public Dataset Open(double[][] ends, ReadOptions options, ParseResult line, Terminal terminal)
    {
        MapFile[] files = [.. Read(line, terminal, options.Encoding)];
        ReferenceSystem? system = files.Select(file => file.System).FirstOrDefault(named => named?.InDegrees != null);
        bool mayBeDegrees = ends.All(end => end is [>= -90 and <= 90, >= -360 and <= 360])
            && files.Length > 0 && files.All(file => file.MayBeDegrees);
        bool onEarth = options.OnEarth ?? system?.InDegrees ?? (mayBeDegrees
            ? throw new UsageException("The map could be in degrees or on a plane. Give --earth or --flat.")
            : false);
        var oracle = new Oracle(
            ends.SelectMany(end => end).ToArray(),
            ends[0].Length,
            new() { SphereRadius = onEarth ? Oracle.EarthRadiusKm : 0 });
        var data = new Dataset(oracle, names: null)
        {
            Encoding = options.Encoding,
            System = onEarth == system?.InDegrees ? system : null,
            MetresPerUnit = system?.Units.Length,
            IsFilled = true,
        };
        try
        {
            Add(data, line, terminal, files);
            oracle.Remove([.. data.Ids]);
            return data;
        }
        catch
        {
            data.Dispose();
            throw;
        }
    }

    private static T About<T>(string path, Func<T> work)
    {
        try
        {
            return work();
        }
        catch (PointFileException error)
        {
            throw new UsageException($"{path}: {error.Message}");
        }
    }

    private static string[] Named(ParseResult line, Option<string[]>? option) =>
        option is null ? [] : line.GetValue(option)!;

    // An option that only some verbs have.
    private static OptionResult? Given(ParseResult line, string name) => line.CommandResult.Children
        .OfType<OptionResult>().FirstOrDefault(result => !result.Implicit && result.Option.Name == name);

    private IEnumerable<MapFile> Read(ParseResult line, Terminal terminal, Encoding? encoding)
    {
        IEnumerable<MapFile> Each(Option<string[]>? option, Func<string, Stream, MapFile> read) =>
            Named(line, option).Select(path => About(path, () =>
            {
                using Stream stream = terminal.Open(path);
                return read(path, stream);
            }));
        Func<string, Stream> Beside(string path) =>
            name => terminal.Open(Path.Combine(Path.GetDirectoryName(path) ?? "", name));
        MapFile OfShapes(string path, Stream stream, Action<MapBuilder, MapShapes> add)
        {
            var shapes = MapShapes.Read(stream, path, encoding);
            return new(path, map => add(map, shapes), shapes.System, SystemCheck.FitDegrees(shapes));
        }

        return Each(_obstacles, (path, stream) => OfShapes(path, stream, (map, shapes) => map.AddObstacles(shapes)))
            .Concat(Each(_grids, (path, stream) =>
            {
                var grid = RosMap.Read(stream, encoding, Beside(path));
                return new(path, map => map.AddGrid(grid));
            }))
            .Concat(Each(_costGrids, (path, stream) =>
            {
                var raster = CostRaster.Read(stream, path, encoding, Beside(path));
                return new(path, map => map.AddCostGrid(raster), raster.System);
            }))
            .Concat(Each(_zones, (path, stream) => OfShapes(path, stream, (map, shapes) => map.AddZones(shapes))));
    }

    private void Add(Dataset data, ParseResult line, Terminal terminal, IEnumerable<MapFile> files)
    {
        MapSettings settings = Settings(data, line);
        IEnumerable<MapFile> links = Named(line, _links).Select(path => new MapFile(path, map =>
        {
            using Stream stream = terminal.Open(path);
            map.AddLinks(stream);
        }));
        foreach (MapFile file in files.Concat(links))
        {
            About(file.Path, () =>
            {
                file.Add(new MapBuilder(data, terminal, file.Path, settings));
                return file;
            });
        }
    }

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

    /// <summary>A file of the map, how it is added, and what it says of its coordinates.</summary>
    private sealed record MapFile(
        string Path, Action<MapBuilder> Add, ReferenceSystem? System = null, bool MayBeDegrees = false);
}
