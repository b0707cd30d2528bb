using System.Globalization;
using FastOracle.Cli.Host;
using FastOracle.Formats;
using FastOracle.Formats.Input;
using FastOracle.Formats.Maps;
using FastOracle.Formats.Plots;

namespace FastOracle.Cli;

/// <summary>What the command line says of a map's files.</summary>
/// <param name="SameSystem">The user vouches that the shapes are in the points' coordinates.</param>
/// <param name="IsToldFlat">The user asks for flat points, whatever they are called.</param>
/// <param name="PointUnit">The unit of flat points, if it is given.</param>
/// <param name="LinkColumns">The columns of links, if they are given.</param>
/// <param name="ChoosesLayers">Whether any option tells layers apart.</param>
/// <param name="Power">The power of length that costs are in.</param>
internal sealed record MapSettings(
    bool SameSystem, bool IsToldFlat, LengthUnit? PointUnit, string[]? LinkColumns, bool ChoosesLayers, double Power);

/// <summary>Hands the obstacles, zones and links of one file to the oracle.</summary>
internal sealed class MapBuilder(Dataset data, Terminal terminal, string path, MapSettings settings)
{
    public const int Layers = 32;

    private bool OnSphere => data.SphereRadius > 0;

    private double? KilometresPerUnit => data.OnEarth ? 1 : settings.PointUnit?.Kilometres ?? data.MetresPerUnit / 1000;

    // ROS counts in metres, and so do points beside its maps unless they say otherwise.
    private double Metre => LengthUnit.Metre.Kilometres / KilometresPerUnit ?? 1;

    /// <summary>A layer's number, or null if the text is none.</summary>
    public static int? ParseLayer(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double layer)
        && layer is >= 0 and < Layers && double.IsInteger(layer) ? (int)layer : null;

    public void AddObstacles(MapShapes file) => AddFeatures(file, (feature, options) =>
    {
        foreach ((ShapeKind kind, double[] numbers) in ShapesOf(feature))
        {
            data.ObstacleTitles[data.Oracle.AddObstacle(kind, numbers, options)] = $"{feature.Title} of {path}";
        }
    });

    public void AddZones(MapShapes file) => AddFeatures(file, (feature, options) =>
    {
        if (feature.Parts.Any(part => part.Kind == PartKind.Line))
        {
            throw new PointFileException("A line has no area to be a zone.");
        }

        List<(ShapeKind Kind, double[] Numbers)> shapes = ShapesOf(feature);
        if (shapes.Count > 1 && (shapes[0].Kind != ShapeKind.Ball || AnyOverlap([.. shapes.Select(s => s.Numbers)])))
        {
            throw new PointFileException("Its circles may overlap its other parts, and would count twice there. " +
                "Draw them as polygons, or make each a feature of its own if they should add up.");
        }

        double factor = Measure.Number(feature["factor"], "factor");
        shapes.ForEach(shape => data.Oracle.AddZone(shape.Kind, shape.Numbers, factor, options));
    });

    /// <summary>Adds the lines and polygons of a file to a list for drawing, and nothing to the oracle.</summary>
    public void AddBackdrop(MapShapes file, List<Area> areas)
    {
        AddFeatures(file, (feature, _) => areas.AddRange(feature.Geometry(data.NorthingFirst) is [_, ..] numbers
            ? [new(Role.Backdrop, ShapeKind.Geometry, numbers)]
            : []));
        if (file.Features.Exists(feature => feature.Centres.Length > 0))
        {
            Note("A backdrop shows lines and polygons, so its points are left out.");
        }
    }

    public void AddGrid(RosMap file)
    {
        if (OnSphere)
        {
            throw new PointFileException("A ROS map is flat, but the points are on the Earth.");
        }

        var map = OccupancyMap.Of(file);
        map = map with { Low = [map.Low[0] * Metre, map.Low[1] * Metre], CellSize = map.CellSize * Metre };
        data.GridOutlines.Add(map.Outline(data.NorthingFirst));
        if (map is { Yaw: 0 } && !data.NorthingFirst)
        {
            Add(() => data.Oracle.AddOccupancyGrid(map.Low, map.CellSize, map.Counts, map.Cells));
        }
        else if (map.ToPolygon(data.NorthingFirst) is [_, ..] polygon)
        {
            Add(() => data.Oracle.AddObstacle(ShapeKind.Polygon, polygon));
        }

        void Add(Func<long> add) => At("The grid", () => data.ObstacleTitles[add()] = path);
    }

    /// <summary>Adds a raster as a zone, and its cells without data as an obstacle.</summary>
    public void AddCostGrid(CostRaster raster)
    {
        if (OnSphere || (raster.System?.InDegrees == true && !settings.IsToldFlat))
        {
            throw new PointFileException("A cost grid must be flat, and so must the points. Project them, as with " +
                "gdalwarp -t_srs and ogr2ogr -t_srs, or give --flat to take degrees for plain numbers.");
        }

        double unit = raster.IsRos ? Metre : 1;
        raster = raster with { Low = [raster.Low[0] * unit, raster.Low[1] * unit], CellSize = raster.CellSize * unit };
        var walls = new OccupancyMap(raster.Low, 0, raster.CellSize, raster.Counts, []);
        data.GridOutlines.Add(walls.Outline(data.NorthingFirst));
        if (!raster.IsRos && !settings.SameSystem)
        {
            var extent = new MapFeature(1, [new(PartKind.Polygon, [walls.Outline(northingFirst: false)])], []);
            SystemCheck.Run(data, new([extent], raster.System ?? ReferenceSystem.Flat), settings.IsToldFlat);
        }

        raster = data.NorthingFirst ? raster.Transposed() : raster;
        (double[] low, double size, long[] counts, double[] factors) = raster;
        byte[] blocked = Array.ConvertAll(factors, factor => (byte)(double.IsNaN(factor) ? 1 : 0));
        At("The grid", () =>
        {
            data.Oracle.AddCostGrid(low, size, counts, Array.ConvertAll(factors, cell => double.MaxNumber(cell, 1)));
            if (blocked.Contains((byte)1))
            {
                long id = data.Oracle.AddOccupancyGrid(low, size, counts, blocked);
                data.ObstacleTitles[id] = $"a closed cell of {path}";
            }
        });
    }

    public void AddLinks(Stream file)
    {
        List<Link> links = LinkFile.Read(file, data.Encoding, data.HasName, settings.LinkColumns);
        foreach (Link link in links)
        {
            long Find(string name) => data.Find(name, () => $"{path}: Line {link.Line}");
            At($"Line {link.Line}", () => data.Oracle.AddLink(
                Find(link.From), Find(link.To), InPointsUnit(link.Cost, settings.Power),
                new MapOptions { Layer = LayerOf(link.Layer) }));
        }

        if (links.Count == 0)
        {
            Note("The file has no links.");
        }
    }

    // The engine says what is wrong, and this says where.
    private static void At(string place, Action add)
    {
        try
        {
            add();
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException or PointFileException)
        {
            throw new PointFileException($"{place}: {App.Sentence(error)}", error);
        }
    }

    private static int LayerOf(string text) => text.Length == 0 ? 0 : ParseLayer(text) ?? throw new PointFileException(
        $"The layer {Text.Quote(text)} is not a whole number from 0 to {Layers - 1}.");

    private void Note(string note) => terminal.Say($"{path}: {note}");

    private void AddFeatures(MapShapes file, Action<MapFeature, MapOptions> add)
    {
        if (!settings.SameSystem)
        {
            SystemCheck.Run(data, file, settings.IsToldFlat);
        }

        foreach (MapFeature feature in file.Features)
        {
            if (feature.Parts.Count == 0)
            {
                Note($"Left out {feature.Title}, which has no geometry.");
                continue;
            }

            // Other programs use a property of this name for their own layers. That matters only if layers do.
            At($"In {feature.Title}", () => add(feature, new MapOptions
            {
                Layer = settings.ChoosesLayers ? LayerOf(feature["layer"]) : ParseLayer(feature["layer"]) ?? 0,
            }));
        }

        if (file.Features.Count == 0)
        {
            Note("The file has no shapes.");
        }
    }

    // One geometry for all the lines and polygons, and then a ball for each circle.
    private List<(ShapeKind Kind, double[] Numbers)> ShapesOf(MapFeature feature)
    {
        List<(ShapeKind, double[])> shapes =
            feature.Geometry(data.NorthingFirst) is [_, ..] geometry ? [(ShapeKind.Geometry, geometry)] : [];
        double[][] centres = feature.Centres;
        double radius = centres.Length == 0 ? 0 : InPointsUnit(feature.Radius(OnSphere));
        foreach (double[] at in centres)
        {
            double[] centre = OnSphere || data.NorthingFirst ? [at[1], at[0]] : at[..2];
            shapes.Add((ShapeKind.Ball, [.. centre, .. at.Take(2..data.Dimension), radius]));
        }

        return shapes;
    }

    // The balls have one radius. On a sphere a chord stands for each distance, which errs towards an overlap.
    private bool AnyOverlap(double[][] balls)
    {
        double[] Centre(double[] ball) => OnSphere && Direction.Of(ball[0], ball[1]) * data.SphereRadius is var at
            ? [at.X, at.Y, at.Z]
            : ball[..^1];
        double apart = 2 * balls[0][^1];
        double[][] centres = [.. balls.Select(Centre).OrderBy(centre => centre[0])];
        return centres.Index().Any(one => centres.Skip(one.Index + 1)
            .TakeWhile(other => other[0] - one.Item[0] < apart)
            .Any(other => other.Zip(one.Item, (a, b) => (a - b) * (a - b)).Sum() < apart * apart));
    }

    private double InPointsUnit(Measure length, double power = 1) => length.Unit is not LengthUnit unit ? length.Value
        : KilometresPerUnit is double size ? length.Value * Math.Pow(unit.Kilometres / size, power)
        : throw new PointFileException($"It has a length in {unit.Symbol}, but nothing tells the points' unit. " +
            $"Give that, as in --point-unit {unit.Symbol}.");
}
