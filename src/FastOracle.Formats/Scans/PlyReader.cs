using FastOracle.Formats.Input;

namespace FastOracle.Formats.Scans;

/// <summary>Reads the vertices of a PLY file, in text or in either byte order.</summary>
internal static class PlyReader
{
    private const string Promised = "the elements that its header promises";

    public static bool Recognizes(ReadOnlySpan<byte> start) =>
        start.StartsWith("ply"u8) && start[3..].TrimStart(" \t"u8) is [10 or 13, ..];

    public static void Read(ByteSource source, PointBuilder builder)
    {
        (string format, List<Element> elements) = ReadHeader(source);
        Element vertices = elements.Find(element => element.Name is "vertex" or "vertices")
            ?? throw new PointFileException("The PLY file has no vertex element.");
        string[] names = [.. vertices.Properties.Select(property => property.Name)];
        builder.Start($"PLY ({format})", names, () => AxisNames.Require(names, builder), true);
        foreach (Element element in elements.TakeWhile(element => element != vertices).Append(vertices))
        {
            PointBuilder? taker = element == vertices ? builder : null;
            if (element.Properties.Count == 0)
            {
                continue;
            }

            if (format == "ascii")
            {
                ReadText(source, element, taker);
            }
            else
            {
                ReadBinary(source, element, taker);
            }
        }

        if (format == "ascii" && vertices == elements[^1] && source.Peek(256).ContainsAnyInRange("0"u8[0], "9"u8[0]))
        {
            throw new PointFileException($"More vertices follow line {source.Line} than the header declares.");
        }
    }

    private static (string Format, List<Element> Elements) ReadHeader(ByteSource source)
    {
        // A binary body may start with a line feed, which must not be taken for the end of a CR LF.
        bool endsInCarriageReturns = source.Peek(5) is [_, _, _, 13, not 10];
        string? format = null;
        var elements = new List<Element>();
        source.TryReadLine(out _);
        while (true)
        {
            if (endsInCarriageReturns && source.Peek(11).SequenceEqual("end_header\r"u8))
            {
                source.Consume(11);
                source.Line++;
                break;
            }

            string[] words = TextRecords.NextHeaderLine(source);
            if (words is ["end_header"])
            {
                break;
            }

            bool big = format == "binary_big_endian";
            switch (words)
            {
                case ["format", "ascii" or "binary_little_endian" or "binary_big_endian", _] when elements.Count == 0:
                    format = words[1];
                    break;
                case ["element", string name, string count]:
                    elements.Add(new Element(name, Numbers.ParseCount(count, $"the size of {Text.Quote(name)}")));
                    break;
                case ["property", "list", string length, string type, string name] when elements.Count > 0:
                    elements[^1].Properties.Add(new Property(name, Type(type, big), Type(length, big)));
                    break;
                case ["property", string type, string name] when elements.Count > 0:
                    elements[^1].Properties.Add(new Property(name, Type(type, big), null));
                    break;
                case ["format" or "element" or "property", ..] or [[(>= '0' and <= '9') or '-', ..], ..]:
                    throw new PointFileException(
                        $"Line {source.Line} does not belong in a PLY header: {Text.Quote(string.Join(' ', words))}.");
            }
        }

        return (format ?? throw new PointFileException("The PLY header has no format line."), elements);
    }

    private static Scalar Type(string name, bool bigEndian) => name switch
    {
        "char" or "int8" => new('i', 1),
        "uchar" or "uint8" => new('u', 1),
        "short" or "int16" => new('i', 2, bigEndian),
        "ushort" or "uint16" => new('u', 2, bigEndian),
        "int" or "int32" => new('i', 4, bigEndian),
        "uint" or "uint32" => new('u', 4, bigEndian),
        "int64" => new('i', 8, bigEndian),
        "uint64" => new('u', 8, bigEndian),
        "float" or "float32" => new('f', 4, bigEndian),
        "double" or "float64" => new('f', 8, bigEndian),
        _ => throw new PointFileException($"The PLY header has the unknown type {Text.Quote(name)}."),
    };

    private static void ReadText(ByteSource source, Element element, PointBuilder? builder)
    {
        source.Require(element.Count, element.Properties.Count, $"{Text.Quote(element.Name)} elements");
        TextRecords? records = builder is null ? null : new(builder, element.Properties.Count);
        for (long row = 0; row < element.Count; row++)
        {
            ReadOnlySpan<byte> line = TextRecords.NextLine(source, Promised);
            bool good = records is not null;
            for (int i = 0; i < element.Properties.Count && good; i++)
            {
                good = records!.TryParse(ref line, source.Line, i, isList: element.Properties[i].Length is not null);
            }

            if (good && records!.IsAtEnd(line, source.Line))
            {
                records.Add(source.Line);
            }
        }
    }

    private static void ReadBinary(ByteSource source, Element element, PointBuilder? builder)
    {
        var fields = new List<Field>();
        int size = 0;
        foreach (Property property in element.Properties)
        {
            fields.Add(new Field(property.Name, property.Length ?? property.Type, size));
            size += fields[^1].Type.Size;
        }

        source.Require(element.Count, size, $"{Text.Quote(element.Name)} elements");
        if (builder is not null && element.Properties.TrueForAll(property => property.Length is null))
        {
            BinaryRecords.ReadRows(source, builder, fields, size, element.Count);
            return;
        }

        builder?.PlaceWord = "Row";
        double[] record = new double[fields.Count];
        byte[][] texts = new byte[fields.Count][];
        builder?.Cell = field => texts[field];
        for (long row = 0; row < element.Count; row++)
        {
            for (int i = 0; i < record.Length; i++)
            {
                ReadOnlySpan<byte> bytes = source.Take(fields[i].Type.Size, Promised);
                record[i] = fields[i].Type.Read(bytes);
                texts[i] = builder?.Textual.Contains(i) == true ? fields[i].Type.Spell(bytes) : [];
                if (element.Properties[i].Length is not null)
                {
                    long items = record[i] is >= 0 and <= int.MaxValue
                        ? (long)record[i]
                        : throw new PointFileException($"A list in the PLY file has the length {record[i]}.");
                    source.Skip(items * element.Properties[i].Type.Size, Promised);
                }
            }

            builder?.Add(record, row);
        }
    }

    /// <summary>A number, or a list of them if it has a type for its length.</summary>
    private sealed record Property(string Name, Scalar Type, Scalar? Length);

    private sealed record Element(string Name, long Count)
    {
        public List<Property> Properties { get; } = [];
    }
}
