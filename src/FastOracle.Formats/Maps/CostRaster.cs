using System.Text;
using FastOracle.Formats.Features;
using FastOracle.Formats.Input;

namespace FastOracle.Formats.Maps;

/// <summary>A grid of factors on length, from a GIS's ESRI ASCII raster or from a ROS cost map.</summary>
/// <param name="Low">The bottom left corner.</param>
/// <param name="CellSize">The side of a cell.</param>
/// <param name="Counts">The columns and the rows.</param>
/// <param name="Factors">Row after row from the bottom; NaN where no route may go.</param>
internal sealed record CostRaster(double[] Low, double CellSize, long[] Counts, double[] Factors)
{
    /// <summary>ROS's costs are percentages. From this one on, the robot would touch something.</summary>
    private const int Inscribed = 99;

    /// <summary>What a ROS cost just under that adds to the factor.</summary>
    private const double DearestExtra = 2;

    /// <summary>What stands for no data in a raster that does not say.</summary>
    private const double UsualNoData = -9999;

    /// <summary>Files print the least float, which often stands for no data, with seven digits or more.</summary>
    private const double NoDataRounding = 1e-6;

    private static readonly string[] Keys =
        ["ncols", "nrows", "xllcorner", "yllcorner", "xllcenter", "yllcenter", "cellsize", "dx", "dy", "nodata_value"];

    /// <summary>The system of the .prj file beside a raster, if there is one.</summary>
    public ReferenceSystem? System { get; private init; }

    /// <summary>It is a ROS map, and so in metres.</summary>
    public bool IsRos { get; private init; }

    /// <param name="stream">The raster, or the YAML of a ROS map.</param>
    /// <param name="path">Where it lies on the disk, if it does.</param>
    /// <param name="encoding">Its encoding, if that is given.</param>
    /// <param name="openImage">Opens the image that a ROS map names.</param>
    public static CostRaster Read(Stream stream, string path, Encoding? encoding, Func<string, Stream> openImage)
    {
        using var file = new ByteSource(stream);
        if (file.Peek(4) is [(byte)'I', (byte)'I', 42 or 43, 0] or [(byte)'M', (byte)'M', 0, 42 or 43])
        {
            throw new PointFileException("Convert a GeoTIFF first: gdal_translate -of AAIGrid FILE costs.asc");
        }

        using ByteSource text = Decoding.OpenFile(file, encoding);
        string start = TextBytes.Decode(text.Peek(64)).TrimStart();
        if (!Keys.Any(key => start.StartsWith(key, StringComparison.OrdinalIgnoreCase)))
        {
            return text.Peek(RosMap.MaxYamlBytes).IndexOf("image"u8) >= 0
                ? OfRos(RosMap.Read(text, Encoding.UTF8, openImage))
                : throw new PointFileException("The file is neither an ESRI ASCII raster nor the YAML of a ROS map.");
        }

        string system = TextBytes.Decode(ShapefileReader.Beside(path)(".prj")?.ToArray()).Trim('\uFEFF').Trim();
        return ReadAscii(text) with { System = ReferenceSystem.Parse(system) };
    }

    /// <summary>The same with its axes swapped.</summary>
    public CostRaster Transposed()
    {
        double[] factors = new double[Factors.Length];
        for (int at = 0; at < factors.Length; at++)
        {
            factors[at] = Factors[(at % Counts[1] * Counts[0]) + (at / Counts[1])];
        }

        return this with { Low = [Low[1], Low[0]], Counts = [Counts[1], Counts[0]], Factors = factors };
    }

    private static CostRaster OfRos(RosMap map)
    {
        if (map.Mode == RosMode.Trinary)
        {
            throw new PointFileException(
                "A trinary map has no costs. Give it to --occupancy, or save the cost map with mode raw or scale.");
        }

        if (map.Yaw != 0)
        {
            throw new PointFileException("A cost map cannot be turned. Save it with a yaw of 0.");
        }

        double[] factors = map.Cells(value => map.CostOf(value) switch
        {
            < Inscribed and double cost => 1 + (DearestExtra * cost / (Inscribed - 1)),
            _ => double.NaN,
        });

        // Nav2's own costs, which run to 254, would be taken for walls.
        return map.Mode == RosMode.Raw && map.Cells(value => map.CostOf(value) is > 100 and < 255).Contains(true)
            ? throw new PointFileException("A raw map's costs run from 0 to 100, with 255 for unknown, but this has " +
                "others. Save the cost map's topic with map_saver, which scales them.")
            : new(map.Low, map.CellSize, map.Counts, factors) { IsRos = true };
    }

    private static CostRaster ReadAscii(ByteSource text)
    {
        var header = new Dictionary<string, double>();
        ReadOnlySpan<byte> word = NextWord(text);
        for (; TextBytes.Decode(word).ToLowerInvariant() is string key && Keys.Contains(key); word = NextWord(text))
        {
            header[key] = TryParse(NextWord(text), out double value) && (double.IsFinite(value) || key == Keys[^1])
                ? value
                : throw new PointFileException($"The raster's {key} is not a number.");
        }

        double Value(string key, string? other = null) =>
            header.TryGetValue(key, out double value) || header.TryGetValue(other ?? key, out value)
                ? value
                : throw new PointFileException($"The raster's header has no {key}.");
        (double columns, double rows, double size) = (Value("ncols"), Value("nrows"), Value("cellsize", "dx"));
        if (!(columns >= 1 && rows >= 1 && double.IsInteger(columns) && double.IsInteger(rows) && size > 0))
        {
            throw new PointFileException($"The raster's header gives {columns} by {rows} cells of size {size}.");
        }

        if (size != Value("cellsize", "dy"))
        {
            throw new PointFileException("The raster's cells are not square. Resample it, as with gdalwarp -tr.");
        }

        ByteSource.CheckHeld(columns * rows * sizeof(double), "The raster");
        double Corner(string axis) =>
            Value($"{axis}llcorner", $"{axis}llcenter") - (header.ContainsKey($"{axis}llcorner") ? 0 : size / 2);
        double[] low = [Corner("x"), Corner("y")];
        double noData = header.GetValueOrDefault(Keys[^1], UsualNoData);
        return new(low, size, [(long)columns, (long)rows], ReadCells(text, word, (int)columns, (int)rows, noData));
    }

    // The list grows with the file, so a header that lies takes no memory.
    private static double[] ReadCells(ByteSource text, ReadOnlySpan<byte> word, int columns, int rows, double noData)
    {
        var cells = new List<double>();
        for (; !word.IsEmpty && cells.Count < columns * rows; word = NextWord(text))
        {
            bool isNumber = TryParse(word, out double value);
            bool isBlocked = double.IsNaN(value) || value == noData
                || (noData < float.MinValue / 2 && Math.Abs((value / noData) - 1) < NoDataRounding);
            if (!isNumber || (!isBlocked && value < 1))
            {
                (int row, int column) = Math.DivRem(cells.Count, columns);
                throw new PointFileException($"Row {row + 1}, column {column + 1} has {Text.Quote(word)}, but " +
                    (isNumber ? "a factor is at least 1. Scale the costs so that the least is 1." : "needs a number."));
            }

            cells.Add(isBlocked ? double.NaN : value);
        }

        if (!word.IsEmpty || cells.Count < columns * rows)
        {
            throw new PointFileException($"The raster's header promises {columns:N0} by {rows:N0} cells, but " +
                (word.IsEmpty ? $"only {cells.Count:N0} follow." : "more follow."));
        }

        // The file has the top row first.
        double[] factors = new double[cells.Count];
        for (int row = 0; row < rows; row++)
        {
            cells.CopyTo(row * columns, factors, (rows - 1 - row) * columns, columns);
        }

        return factors;
    }

    // ArcGIS writes decimal commas where the system does. Words are parted by spaces, so those leave no doubt.
    private static bool TryParse(ReadOnlySpan<byte> word, out double value) =>
        Numbers.TryParse(word, out value, word.Contains((byte)',') ? ',' : '.');

    // Empty at the end. It lasts until the next is read.
    private static ReadOnlySpan<byte> NextWord(ByteSource text)
    {
        const int LongestWord = 512;
        while (text.Peek(1) is [<= (byte)' '])
        {
            text.Consume(1);
        }

        ReadOnlySpan<byte> ahead = text.Peek(LongestWord);
        int length = ahead.IndexOfAnyInRange((byte)0, (byte)' ') is >= 0 and int end ? end : ahead.Length;
        text.Consume(length);
        return ahead[..length];
    }
}
