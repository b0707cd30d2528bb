using System.Buffers.Binary;
using FastOracle.Formats.Input;

namespace FastOracle.Formats.Scans;

/// <summary>Reads the Point Cloud Library's format: text, binary or compressed.</summary>
internal static class PcdReader
{
    public static bool Recognizes(ReadOnlySpan<byte> start)
    {
        string[] keys = [.. TextBytes.Decode(start).Split('\n', '\r').Select(line => line.Trim())
            .Where(line => line is [not '#', ..]).Take(3).Select(line => line.Split(' ', '\t')[0])];
        return keys is ["VERSION", "FIELDS" or "COLUMNS", ..] or ["FIELDS" or "COLUMNS", "SIZE" or "POINTS", ..];
    }

    public static void Read(ByteSource source, PointBuilder builder)
    {
        var header = new Dictionary<string, string[]>();
        while (!header.ContainsKey("DATA"))
        {
            string[] words = TextRecords.NextHeaderLine(source);
            header[words[0] == "COLUMNS" ? "FIELDS" : words[0]] = words[1..];
        }

        (List<Field> fields, List<(int Offset, int Size)> groups, int size) = Describe(header);
        long count = Count(header);
        string storage = string.Join(' ', header["DATA"]).ToLowerInvariant();
        string[] names = [.. fields.Select(field => field.Name)];
        builder.Start($"PCD ({storage})", names, () => AxisNames.Require(names, builder), true);
        switch (storage)
        {
            case "ascii":
                ReadText(source, builder, fields.Count, count);
                break;
            case "binary":
                BinaryRecords.ReadRows(source, builder, fields, size, count);
                break;
            case "binary_compressed" when count > 0:
                using (ReadBuffer<byte> data = Inflate(source, (Int128)count * size))
                {
                    // All of one field's values come first, then all of the next one's.
                    (Scalar, int, int)[] places = [.. fields.Zip(groups, (field, group) =>
                        (field.Type, (group.Offset * (int)count) + field.Offset - group.Offset, group.Size))];
                    BinaryRecords.ReadColumns(data, builder, places, (int)count);
                }

                break;
            case not "binary_compressed":
                throw new PointFileException($"The PCD header has the unknown DATA kind {Text.Quote(storage)}.");
        }
    }

    // A field with a COUNT above 1 becomes several, which share a group.
    private static (List<Field>, List<(int, int)>, int Size) Describe(Dictionary<string, string[]> header)
    {
        string[] names = header.GetValueOrDefault("FIELDS") ?? [];
        string[] Line(string key, string usual) =>
            !header.TryGetValue(key, out string[]? values) ? [.. names.Select(_ => usual)]
            : values.Length == names.Length ? values
            : throw new PointFileException($"The PCD header has {names.Length} FIELDS but {values.Length} in {key}.");
        (string[] sizes, string[] types, string[] counts) = (Line("SIZE", "4"), Line("TYPE", "F"), Line("COUNT", "1"));
        var fields = new List<Field>();
        var groups = new List<(int, int)>();
        int size = 0;
        for (int i = 0; i < names.Length; i++)
        {
            var type = new Scalar(char.ToLowerInvariant(types[i][0]), sizes[i] is [char digit] ? digit - '0' : 0);
            long count = Numbers.ParseCount(counts[i], "a COUNT");
            if (!type.IsNumber || count > BinaryRecords.MaxFields - fields.Count)
            {
                throw new PointFileException(
                    $"The PCD field {Text.Quote(names[i])} has an unknown TYPE or SIZE, or takes a point past the " +
                    $"limit of {BinaryRecords.MaxFields:N0} numbers.");
            }

            (int, int) group = (size, (int)count * type.Size);
            for (int part = 0; part < count; part++, size += type.Size)
            {
                fields.Add(new Field(count == 1 ? names[i] : $"{names[i]}[{part}]", type, size));
                groups.Add(group);
            }
        }

        return (fields, groups, size);
    }

    private static long Count(Dictionary<string, string[]> header)
    {
        long? Value(string key) =>
            header.TryGetValue(key, out string[]? words) ? Numbers.ParseCount(string.Join(' ', words), key) : null;
        Int128? grid = (Int128?)Value("WIDTH") * (Value("HEIGHT") ?? 1);
        Int128 count = Value("POINTS") ?? grid ?? throw new PointFileException("The PCD header has no POINTS.");
        return grid is null || grid == 0 || grid == count
            ? long.CreateSaturating(count)
            : throw new PointFileException($"The PCD header has {count} POINTS, but WIDTH times HEIGHT is {grid}.");
    }

    private static void ReadText(ByteSource source, PointBuilder builder, int fields, long count)
    {
        source.Require(count, fields, "points");
        var records = new TextRecords(builder, fields);
        for (long row = 0; row < count; row++)
        {
            ReadOnlySpan<byte> line = TextRecords.NextLine(source, "the points that its header promises");
            if (records.TryParse(ref line, source.Line) && records.IsAtEnd(line, source.Line))
            {
                records.Add(source.Line);
            }
        }

        if (source.Peek(256).ContainsAnyInRange((byte)'0', (byte)'9'))
        {
            throw new PointFileException($"More points follow line {source.Line} than the header declares.");
        }
    }

    private static ReadBuffer<byte> Inflate(ByteSource source, Int128 expected)
    {
        ReadOnlySpan<byte> sizes = source.Take(8, "its compressed points");
        uint packed = BinaryPrimitives.ReadUInt32LittleEndian(sizes);
        uint unpacked = BinaryPrimitives.ReadUInt32LittleEndian(sizes[4..]);
        if (unpacked != expected || unpacked > Math.Min(int.MaxValue, (long)packed * Lzf.MostExpansion))
        {
            throw new PointFileException(
                $"The header promises {expected:N0} bytes of points, but the compressed block holds {packed:N0} " +
                $"bytes and claims {unpacked:N0}. The limit is 2 GB.");
        }

        using ReadBuffer<byte> input = BinaryRecords.Load(source, packed);
        var output = new ReadBuffer<byte>();
        if (!Lzf.TryInflate(input.Span, output.Append((int)unpacked)))
        {
            output.Dispose();
            throw new PointFileException("The PCD file's compressed points are damaged.");
        }

        return output;
    }
}
