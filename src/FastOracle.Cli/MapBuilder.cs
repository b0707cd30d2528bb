using System.Globalization;
using FastOracle.Cli.Host;
using FastOracle.Formats;
using FastOracle.Formats.Input;
using FastOracle.Formats.Maps;
using FastOracle.Formats.Tables;

namespace FastOracle.Cli;

/// <summary>Hands the obstacles, zones and links of one file to the oracle.</summary>
internal sealed class MapBuilder(Dataset data, Terminal terminal, string path)
{
    public const int Layers = 32;

    private bool _hasNotedLayer;

    /// <summary>A layer's number, or null if the text is none.</summary>
    public static int? ParseLayer(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double layer)
        && layer is >= 0 and < Layers && double.IsInteger(layer) ? (int)layer : null;

    public void AddObstacles(Stream file) => AddShapes(file, (feature, kind, numbers, options) =>
        data.ObstacleTitles[data.Oracle.AddObstacle(kind, numbers, options)] = $"{feature.Title} of {path}");

    public void AddZones(Stream file) => AddShapes(file, (feature, kind, numbers, options) => data.Oracle.AddZone(
        kind,
        feature.Type != "LineString" ? numbers : throw new PointFileException("A line has no area to be a zone."),
        Number(feature.Property("factor"), "factor"),
        options));

    public void AddGrid(Stream file)
    {
        Stream OpenImage(string name) => terminal.Open(Path.Combine(Path.GetDirectoryName(path) ?? "", name));
        var map = OccupancyMap.Read(file, OpenImage, Note);
        At("The grid", () =>
            data.ObstacleTitles[data.Oracle.AddOccupancyGrid(map.Low, map.CellSize, map.Counts, map.Cells)] = path);
    }

    public void AddLinks(Stream file)
    {
        bool isEmpty = true;
        foreach ((long line, string[] cells) in new ListReader(data.HasName, Note, data.Encoding).Links(file))
        {
            isEmpty = false;
            long Find(string name) => data.Find(name, () => $"{path}: Line {line}");
            At($"Line {line}", () => data.Oracle.AddLink(
                Find(cells[0]), Find(cells[1]), Number(cells[2], "cost"),
                new MapOptions
                {
                    Layer = cells[3].Length == 0 ? 0 : ParseLayer(cells[3]) ?? throw new PointFileException(
                        $"The layer {Text.Quote(cells[3])} is not a whole number from 0 to {Layers - 1}."),
                }));
        }

        if (isEmpty)
        {
            Note("The file has no links.");
        }
    }

    // A comma is a decimal mark, unless it could as well group thousands.
    private static double Number(string text, string what) =>
        Numbers.TryParseGrouped(TextBytes.Encode(text), '.', markIsCertain: false, out double value)
        || (text is not [.., ',', _, _, _] && Numbers.TryParseGrouped(TextBytes.Encode(text), ',', false, out value))
            ? value
            : throw new PointFileException(text.Length == 0
                ? $"It has no {what}."
                : $"The {what} {Text.Quote(text)} is not a plain number, such as 1234.5.");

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

    private void Note(string note) => terminal.Say($"{path}: {note}");

    private void AddShapes(Stream stream, Action<MapFeature, ShapeKind, double[], MapOptions> add)
    {
        var file = MapShapes.Read(stream, data.Encoding, Note);
        CheckSystem(file);
        if (file.Shapes.Count == 0)
        {
            Note("The file has no shapes.");
        }

        foreach (MapFeature feature in file.Shapes)
        {
            var options = new MapOptions { Layer = LayerOf(feature) };
            ShapeKind kind = feature.Type == "Point" ? ShapeKind.Ball : ShapeKind.Polygon;
            At($"In {feature.Title}", () => Array.ForEach(Parts(feature), part => add(feature, kind, part, options)));
        }
    }

    // The engine's numbers: of a ball, of a wall for each piece of a line, or of a polygon.
    private double[][] Parts(MapFeature feature)
    {
        double[] Vertex(double[] at) => data.SphereRadius > 0 ? [at[1], at[0]] : at[..2];
        double[][] first = feature.Rings[0];
        double Radius() => Number(feature.Property("radius"), "radius");
        double[] nextRing = [double.NaN, double.NaN];
        return feature.Type switch
        {
            "Point" =>
                [[.. Vertex(first[0]), .. first[0].Take(2..data.Dimension), Radius()]],
            "LineString" when first.Length == 1 => throw new PointFileException("A line needs two positions."),
            "LineString" => [.. first.Zip(first[1..], (a, b) => (double[])[.. Vertex(a), .. Vertex(b), .. Vertex(b)])],
            _ => [[.. feature.Rings.SelectMany(ring => nextRing.Concat(ring.SelectMany(Vertex))).Skip(2)]],
        };
    }

    // Other programs use a property of this name for their own layers, and such a file must still serve.
    private int LayerOf(MapFeature feature)
    {
        string text = feature.Property("layer");
        if (text.Length > 0 && ParseLayer(text) is null && !_hasNotedLayer)
        {
            Note($"Took 0 for layers such as {Text.Quote(text)}, which are not whole numbers from 0 to {Layers - 1}.");
            _hasNotedLayer = true;
        }

        return ParseLayer(text) ?? 0;
    }

    private void CheckSystem(MapShapes file)
    {
        (ReferenceSystem? ofPoints, ReferenceSystem? ofShapes) = (data.File?.ReferenceSystem, file.System);
        if (data.SphereRadius > 0 && ofShapes?.InDegrees == false)
        {
            throw new PointFileException("The shapes are flat, but the points are on the Earth.");
        }

        // GeoJSON that names no system should be in degrees, but flat maps are often written so too.
        bool looksLikeDegrees = ofShapes?.InDegrees ?? (ofShapes is null && ofPoints is not null
            && ofPoints != ReferenceSystem.Flat && file.Shapes.All(s => s.Rings[0].All(p => Math.Abs(p[0]) <= 180)));
        bool differs = data.SphereRadius > 0 ? ofShapes is { InDegrees: null }
            : looksLikeDegrees || (ofShapes is not null && ofPoints is not null && ofShapes.Name != ofPoints.Name);
        if (differs)
        {
            Note("The shapes seem to have another reference system than the points, and were not reprojected.");
        }
    }
}
