using FastOracle.Formats.Input;

namespace FastOracle.Formats.Scans;

/// <summary>A named number at a fixed place in a binary record.</summary>
internal sealed record Field(string Name, Scalar Type, int Offset);

/// <summary>The ways of laying out records that several formats share.</summary>
internal static class Records
{
    public const int MaxHeaderLines = 100_000;
    public const int MaxFields = 1 << 16;
    public const int MaxBytes = 1 << 20;

    /// <summary>Reads binary records that follow one another.</summary>
    public static void ReadBinary(ByteSource source, PointBuilder builder, List<Field> fields, int size, long count)
    {
        source.Require(count, size, "points");
        builder.PlaceWord = "Row";
        int[] used = Used(builder);
        double[] record = new double[fields.Count];
        for (long row = 0; row < count; row++)
        {
            ReadOnlySpan<byte> bytes = source.Take(size, "the points that its header promises");
            foreach (int field in used)
            {
                record[field] = fields[field].Type.Read(bytes[fields[field].Offset..]);
            }

            builder.AddNumbers(record, row);
        }
    }

    /// <summary>Reads points that are stored field by field.</summary>
    /// <param name="data">The fields' values.</param>
    /// <param name="builder">Takes the points.</param>
    /// <param name="places">For each field its type, the place of its first value, and the step to the next.</param>
    /// <param name="count">The number of points.</param>
    public static void ReadColumns(
        ReadOnlySpan<byte> data, PointBuilder builder, (Scalar Type, int First, int Step)[] places, int count)
    {
        builder.PlaceWord = "Row";
        int[] used = Used(builder);
        double[] record = new double[places.Length];
        for (int row = 0; row < count; row++)
        {
            foreach (int field in used)
            {
                (Scalar type, int first, int step) = places[field];
                record[field] = type.Read(data[(first + (row * step))..]);
            }

            builder.AddNumbers(record, row);
        }
    }

    /// <summary>Holds this many bytes, taking memory only as they arrive.</summary>
    public static NativeList<byte> Load(ByteSource source, long size)
    {
        source.Require(size, 1, "bytes of points");
        var data = new NativeList<byte>();
        try
        {
            while (data.Count < size)
            {
                int count = (int)Math.Min(size - data.Count, 1 << 15);
                source.Take(count, "the points that its header promises").CopyTo(data.Append(count));
            }

            return data;
        }
        catch
        {
            data.Dispose();
            throw;
        }
    }

    /// <summary>The next line that is not blank.</summary>
    public static ReadOnlySpan<byte> NextLine(ByteSource source, string what)
    {
        while (source.TryReadLine(out ReadOnlySpan<byte> line))
        {
            if (line.ContainsAnyExcept(" \t"u8))
            {
                return line;
            }
        }

        throw new PointFileException($"The file is cut short: it ends after line {source.Line}, inside {what}.");
    }

    /// <summary>The words of a header's next line.</summary>
    public static string[] NextHeaderLine(ByteSource source) => source.Line < MaxHeaderLines
        ? Text.Words(NextLine(source, "its header"))
        : throw new PointFileException($"The header is past the limit of {MaxHeaderLines:N0} lines.");

    /// <summary>Fills a record from the words of a line. If it cannot, the row has been reported as bad.</summary>
    public static bool TryParse(
        ref ReadOnlySpan<byte> line, long place, PointBuilder builder, scoped Span<double> record)
    {
        foreach (ref double value in record)
        {
            ReadOnlySpan<byte> word = Text.NextWord(ref line);
            if (!Numbers.TryParse(word, out value))
            {
                builder.AddBad(place, -1, word.IsEmpty ? "too few numbers." : $"{Text.Quote(word)} is not a number.");
                return false;
            }
        }

        return true;
    }

    /// <summary>Whether a line has nothing more. If it has, the row has been reported as bad.</summary>
    public static bool IsAtEnd(ReadOnlySpan<byte> rest, long place, PointBuilder builder)
    {
        if (rest.ContainsAnyExcept(" \t"u8))
        {
            builder.AddBad(place, -1, "more numbers than the header describes.");
            return false;
        }

        return true;
    }

    private static int[] Used(PointBuilder builder) =>
        builder.Id < 0 ? builder.Numeric : [.. builder.Numeric, builder.Id];
}
