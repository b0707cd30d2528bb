using FastOracle.Formats.Input;

namespace FastOracle.Formats.Scans;

/// <summary>Reads records that are lines of words.</summary>
internal static class TextRecords
{
    private const int MaxHeaderLines = 100_000;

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
        ? TextBytes.Words(NextLine(source, "its header"))
        : throw new PointFileException($"The header is past the limit of {MaxHeaderLines:N0} lines.");

    /// <summary>Fills a record from the words of a line. If it cannot, the row has been reported as bad.</summary>
    public static bool TryParse(
        ref ReadOnlySpan<byte> line, long place, PointBuilder builder, scoped Span<double> record)
    {
        foreach (ref double value in record)
        {
            ReadOnlySpan<byte> word = TextBytes.NextWord(ref line);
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
}
