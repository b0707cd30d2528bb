using FastOracle.Formats.Input;
using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace FastOracle.Formats.Maps;

/// <summary>An occupancy grid as ROS's map server keeps one: an image, and YAML that says how to read it.</summary>
/// <param name="Low">The low corner.</param>
/// <param name="CellSize">The side of a cell.</param>
/// <param name="Counts">The cells along x and y.</param>
/// <param name="Cells">1 for each cell that is not known to be free, row after row from the bottom.</param>
internal sealed record OccupancyMap(double[] Low, double CellSize, long[] Counts, byte[] Cells)
{
    private const int MaxYamlBytes = 1 << 16;

    /// <param name="yaml">The description.</param>
    /// <param name="openImage">Opens the image that it names.</param>
    /// <param name="note">Is told what was assumed.</param>
    public static OccupancyMap Read(Stream yaml, Func<string, Stream> openImage, Action<string> note)
    {
        Dictionary<string, List<string>> keys = ReadKeys(yaml);
        string Word(string key, string? usual = null) => keys.GetValueOrDefault(key) is [string word] ? word
            : usual ?? throw new PointFileException($"The map's YAML has no {key}.");
        static double Number(string key, string word) =>
            Numbers.TryParse(TextBytes.Encode(word), out double value) && double.IsFinite(value)
                ? value
                : throw new PointFileException($"The map's {key} has {Text.Quote(word)}, which is not a number.");
        double Value(string key) => Number(key, Word(key));

        string image = Word("image");
        if (keys.GetValueOrDefault("origin", []).ConvertAll(word => Number("origin", word)) is not [var x, var y, 0])
        {
            throw new PointFileException("The map's origin must be [x, y, 0]: a grid cannot be turned.");
        }

        bool negates = Word("negate", "0") is "1" or "true" or "True";
        bool isRaw = Word("mode", "trinary") == "raw";
        (double free, double occupied) = (Value("free_thresh"), Value("occupied_thresh"));
        using Stream stream = openImage(image);
        var pgm = Pgm.Read(stream);
        byte[] cells = new byte[pgm.Values.Length];
        long unknown = 0;
        for (int at = 0; at < cells.Length; at++)
        {
            // A raw value is a percentage. Otherwise dark is occupied, unless the map is negated.
            (int row, int column) = Math.DivRem(at, pgm.Width);
            int value = pgm.Values[((pgm.Height - 1 - row) * pgm.Width) + column];
            double chance = isRaw ? value / 100.0 : (double)(negates ? value : pgm.White - value) / pgm.White;
            cells[at] = chance < free ? (byte)0 : (byte)1;
            unknown += chance >= free && (chance <= occupied || chance > 1) ? 1 : 0;
        }

        if (unknown > 0)
        {
            note($"Took {Text.Counted(unknown, "unknown cell")} for occupied. A higher free_thresh would free them.");
        }

        return new OccupancyMap([x, y], Value("resolution"), [pgm.Width, pgm.Height], cells);
    }

    // The top mapping's keys, each with all the scalars in its value.
    private static Dictionary<string, List<string>> ReadKeys(Stream yaml)
    {
        using ByteSource source = Decoding.OpenFile(yaml, null);
        ReadOnlySpan<byte> text = source.Peek(MaxYamlBytes);
        if (text.Length == MaxYamlBytes || text is [(byte)'P', (byte)'2' or (byte)'5', ..])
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
                    keys[key.Value] = values = [];
                    continue;
                }

                values?.AddRange(parser.Current is Scalar value ? [value.Value] : []);
                values = depth > TopLevel ? values : null;
            }
        });
        return keys;
    }
}
