using System.Text;
using FastOracle.Formats.Input;
using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace FastOracle.Formats.Maps;

internal enum RosMode
{
    Trinary,
    Scale,
    Raw,
}

/// <summary>A map as ROS's map server keeps one: an image, and YAML that says how to read it.</summary>
/// <param name="Low">The corner of the image's bottom left pixel.</param>
/// <param name="Yaw">How far the grid is turned about that corner, from x towards y, in radians.</param>
/// <param name="CellSize">The side of a cell.</param>
/// <param name="Image">The image.</param>
/// <param name="Mode">What its shades mean.</param>
/// <param name="Negates">Light is occupied.</param>
/// <param name="Free">A cell whose chance of being occupied is under this is free.</param>
/// <param name="Occupied">One whose chance is over this is occupied.</param>
internal sealed record RosMap(
    double[] Low, double Yaw, double CellSize, GreyImage Image, RosMode Mode, bool Negates,
    double Free, double Occupied)
{
    public const int MaxYamlBytes = 1 << 16;

    /// <summary>The shade, of 255, that map_saver writes for an unknown cell, whatever thresholds it states.</summary>
    private const int UnknownGrey = 205;

    public long[] Counts => [Image.Width, Image.Height];

    /// <param name="yaml">The description.</param>
    /// <param name="encoding">Its encoding, if that is given.</param>
    /// <param name="openImage">Opens the image that it names.</param>
    public static RosMap Read(Stream yaml, Encoding? encoding, Func<string, Stream> openImage)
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
        RosMode mode = Word("mode", "trinary").ToLowerInvariant() switch
        {
            "trinary" => RosMode.Trinary,
            "scale" => RosMode.Scale,
            "raw" => RosMode.Raw,
            _ => throw Bad("mode", Word("mode"), "trinary, scale or raw"),
        };
        if (mode == RosMode.Raw && negates)
        {
            throw new PointFileException("ROS 1 negates a raw map and ROS 2 does not. Save it with negate: 0.");
        }

        (double free, double occupied) = (Threshold("free_thresh"), Threshold("occupied_thresh"));
        using Stream stream = openImage(file);
        return new([x, y], yaw, size, GreyImage.Read(stream), mode, negates, free, occupied);
    }

    /// <summary>What each pixel's value stands for, row after row from the bottom.</summary>
    public T[] Cells<T>(Func<int, T> meaningOf)
    {
        T[] meanings = [.. Enumerable.Range(0, Image.White + 2).Select(meaningOf)];
        var cells = new T[Image.Values.Length];
        for (int at = 0; at < cells.Length; at++)
        {
            (int row, int column) = Math.DivRem(at, Image.Width);
            int value = Image.Values[((Image.Height - 1 - row) * Image.Width) + column];
            cells[at] = meanings[Math.Min(value, Image.White + 1)];
        }

        return cells;
    }

    public bool IsFree(int value) => ChanceOf(value) < Free && ChanceOf(value) <= Occupied
        && (Mode, ShadeOf(value)) is not (RosMode.Trinary, UnknownGrey);

    /// <summary>What a pixel of a raw or a scaled map costs, from 0 to 100. It is more, or NaN, if unknown.</summary>
    public double CostOf(int value) => Mode == RosMode.Raw ? ShadeOf(value)
        : ChanceOf(value) > Occupied ? 100
        : ChanceOf(value) < Free ? 0
        : Math.Round(100 * (ChanceOf(value) - Free) / (Occupied - Free));

    private double ShadeOf(int value) => value > Image.White ? double.NaN : Math.Round(255.0 * value / Image.White);

    // A raw shade is a percentage. Otherwise dark is occupied, unless the map is negated.
    private double ChanceOf(int value) => Mode == RosMode.Raw || value > Image.White
        ? ShadeOf(value) / 100
        : (double)(Negates ? value : Image.White - value) / Image.White;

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
}
