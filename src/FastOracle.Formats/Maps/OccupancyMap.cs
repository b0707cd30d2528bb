using System.Text;
using FastOracle.Formats.Input;
using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace FastOracle.Formats.Maps;

/// <summary>An occupancy grid as ROS's map server keeps one: an image, and YAML that says how to read it.</summary>
/// <param name="Low">The corner of the image's bottom left pixel.</param>
/// <param name="Yaw">How far the grid is turned about that corner, from x towards y, in radians.</param>
/// <param name="CellSize">The side of a cell.</param>
/// <param name="Counts">The image's columns and rows.</param>
/// <param name="Cells">1 for each cell that is not known to be free, row after row from the bottom.</param>
internal sealed record OccupancyMap(double[] Low, double Yaw, double CellSize, long[] Counts, byte[] Cells)
{
    private const int MaxYamlBytes = 1 << 16;

    /// <summary>The shade, of 255, that map_saver writes for an unknown cell, whatever thresholds it states.</summary>
    private const int UnknownGrey = 205;

    /// <summary>As a geometry, so many rectangles take about a gigabyte.</summary>
    private const int MostRectangles = 1 << 21;

    /// <param name="yaml">The description.</param>
    /// <param name="encoding">Its encoding, if that is given.</param>
    /// <param name="openImage">Opens the image that it names.</param>
    public static OccupancyMap Read(Stream yaml, Encoding? encoding, Func<string, Stream> openImage)
    {
        Dictionary<string, List<string>> keys = ReadKeys(yaml, encoding);
        string Word(string key, string? usual = null) => keys.GetValueOrDefault(key) switch
        {
            [string word] => word,
            null when usual is not null => usual,
            _ => throw new PointFileException($"The map's YAML has no {key}, or more than one value for it."),
        };
        static PointFileException Bad(string key, string word, string right) =>
            new($"The map's {key} has {Text.Quote(word)}, which is not {right}.");
        static double Number(string key, string word) =>
            Numbers.TryParse(TextBytes.Encode(word), out double value) && double.IsFinite(value)
                ? value
                : throw Bad(key, word, "a number");
        double Threshold(string key) =>
            Number(key, Word(key)) is >= 0 and <= 1 and double share ? share : throw Bad(key, Word(key), "from 0 to 1");

        string file = Word("image");
        double size = Number("resolution", Word("resolution")) is > 0 and double resolution
            ? resolution
            : throw Bad("resolution", Word("resolution"), "above 0");
        List<double> origin = keys.GetValueOrDefault("origin", []).ConvertAll(word => Number("origin", word));
        if (origin is not [double x, double y, >= -2 * Math.Tau and <= 2 * Math.Tau and double yaw])
        {
            throw new PointFileException("The map's origin must be [x, y, yaw], with the yaw in radians.");
        }

        bool negates = Truth.Parse(Word("negate", "0")) ?? throw Bad("negate", Word("negate"), "0, 1, true or false");
        string mode = Word("mode", "trinary").ToLowerInvariant() is var known and ("trinary" or "scale" or "raw")
            ? known
            : throw Bad("mode", Word("mode"), "trinary, scale or raw");
        if (mode == "raw" && negates)
        {
            throw new PointFileException("ROS 1 negates a raw map and ROS 2 does not. Save it with negate: 0.");
        }

        (double free, double occupied) = (Threshold("free_thresh"), Threshold("occupied_thresh"));
        using Stream stream = openImage(file);
        var image = GreyImage.Read(stream);
        bool IsFree(int value)
        {
            // A raw shade is a percentage. Otherwise dark is occupied, unless the map is negated.
            double shade = Math.Round(255.0 * value / image.White);
            double chance = mode == "raw" ? shade / 100 : (double)(negates ? value : image.White - value) / image.White;
            return chance < free && chance <= occupied && (mode, shade) is not ("trinary", UnknownGrey);
        }

        return new OccupancyMap([x, y], yaw, size, [image.Width, image.Height], CellsOf(image, IsFree));
    }

    /// <summary>The cells as the numbers of a polygon, for when the engine's upright grid cannot hold them.</summary>
    /// <param name="northingFirst">Whether the points have y before x.</param>
    public double[] ToPolygon(bool northingFirst)
    {
        (double sin, double cos) = Geometry.Trigonometry.OfRadians(Yaw);
        double[] Corner(int column, int row)
        {
            double x = Low[0] + (CellSize * ((column * cos) - (row * sin)));
            double y = Low[1] + (CellSize * ((column * sin) + (row * cos)));
            return northingFirst ? [y, x] : [x, y];
        }

        return Rectangles().Skip(MostRectangles).Any()
            ? throw new PointFileException($"The map is turned, and is past the limit of {MostRectangles:N0} " +
                "rectangles of occupied cells. Save it with a yaw of 0.")
            : [.. Rectangles().SelectMany(box => (double[])
            [
                double.NaN, double.NaN, .. Corner(box.Left, box.Bottom), .. Corner(box.Right, box.Bottom),
                .. Corner(box.Right, box.Top), .. Corner(box.Left, box.Top),
            ]).Skip(2)];
    }

    private static byte[] CellsOf(GreyImage image, Func<int, bool> isFree)
    {
        byte[] ofValue = [.. Enumerable.Range(0, image.White + 1).Select(value => (byte)(isFree(value) ? 0 : 1))];
        byte[] cells = new byte[image.Values.Length];
        for (int at = 0; at < cells.Length; at++)
        {
            (int row, int column) = Math.DivRem(at, image.Width);
            int value = image.Values[((image.Height - 1 - row) * image.Width) + column];
            cells[at] = value > image.White ? (byte)1 : ofValue[value];
        }

        return cells;
    }

    // The top mapping's keys, each with all the scalars in its value.
    private static Dictionary<string, List<string>> ReadKeys(Stream yaml, Encoding? encoding)
    {
        using ByteSource source = Decoding.OpenFile(yaml, encoding);
        ReadOnlySpan<byte> text = source.Peek(MaxYamlBytes);
        if (text.Length == MaxYamlBytes || GreyImage.Recognizes(text))
        {
            throw new PointFileException($"Name the map's YAML file, of under {MaxYamlBytes >> 10} KB, not its image.");
        }

        var parser = new Parser(new StringReader(TextBytes.Decode(text)));
        var keys = new Dictionary<string, List<string>>();
        Libraries.Read("YAML", () =>
        {
            // The stream, the document and the mapping each count as a level.
            const int TopLevel = 3;
            List<string>? values = null;
            for (int depth = 0; parser.MoveNext();)
            {
                depth += parser.Current!.NestingIncrease;
                if (values is null && depth == TopLevel && parser.Current is Scalar key)
                {
                    values = keys[key.Value] = keys.GetValueOrDefault(key.Value, []);
                    continue;
                }

                values?.AddRange(parser.Current is Scalar value ? [value.Value] : []);
                values = depth > TopLevel ? values : null;
            }
        });
        return keys;
    }

    // Each run of occupied cells along a row, merged with the same run in the rows above. No two overlap.
    private IEnumerable<(int Left, int Bottom, int Right, int Top)> Rectangles()
    {
        (int width, int height) = ((int)Counts[0], (int)Counts[1]);
        bool IsSet(int column, int row) =>
            (uint)column < width && (uint)row < height && Cells[(row * width) + column] != 0;
        bool HasRun(int left, int right, int row) => IsSet(left, row) && !IsSet(left - 1, row) && !IsSet(right, row)
            && !Cells.AsSpan((row * width) + left, right - left).Contains((byte)0);
        for (int row = 0; row < height; row++)
        {
            for (int left = 0, right = 0; right <= width; right++)
            {
                if (IsSet(right, row))
                {
                    continue;
                }

                if (left < right && !HasRun(left, right, row - 1))
                {
                    int top = row + 1;
                    while (HasRun(left, right, top))
                    {
                        top++;
                    }

                    yield return (left, row, right, top);
                }

                left = right + 1;
            }
        }
    }
}
