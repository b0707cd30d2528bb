using System.Globalization;
using System.Text;
using FastOracle.Formats.Input;

namespace FastOracle.Formats.Scans;

/// <summary>Reads records that are lines of words.</summary>
internal sealed class TextRecords
{
    private const int MaxHeaderLines = 100_000;
    private const string TooFew = "too few numbers.";

    private readonly PointBuilder _builder;
    private readonly bool[] _isNumeric;
    private readonly bool[] _isTextual;
    private readonly byte[]?[] _texts;

    /// <param name="builder">Takes the points. It has been started.</param>
    /// <param name="fields">The number of fields in a record.</param>
    public TextRecords(PointBuilder builder, int fields)
    {
        (_builder, Record, _texts) = (builder, new double[fields], new byte[fields][]);
        _isNumeric = [.. Enumerable.Range(0, fields).Select(builder.Numeric.Contains)];
        _isTextual = [.. Enumerable.Range(0, fields).Select(builder.Textual.Contains)];
        builder.Cell = field => _texts[field];
    }

    /// <summary>The numbers of the last line, in the fields that are used.</summary>
    public double[] Record { get; }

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

    /// <summary>Takes a word for each field off a line. If it cannot, the row has been reported as bad.</summary>
    public bool TryParse(ref ReadOnlySpan<byte> line, long place)
    {
        for (int field = 0; field < Record.Length; field++)
        {
            if (!TryParse(ref line, place, field))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Takes one field's word. It must be a number only if the field is used, or is a list's length.</summary>
    public bool TryParse(ref ReadOnlySpan<byte> line, long place, int field, bool isList = false)
    {
        ReadOnlySpan<byte> word = TextBytes.NextWord(ref line);
        if (word.IsEmpty || ((isList || _isNumeric[field]) && !Numbers.TryParse(word, out Record[field])))
        {
            return Refuse(place, word.IsEmpty ? TooFew : $"{Text.Quote(word)} is not a number.");
        }

        if (_isTextual[field])
        {
            _texts[field] = Name(word);
        }

        for (double items = isList ? Record[field] : 0; items > 0; items--)
        {
            if (TextBytes.NextWord(ref line).IsEmpty)
            {
                return Refuse(place, TooFew);
            }
        }

        return true;
    }

    /// <summary>Whether a line has nothing more. If it has, the row has been reported as bad.</summary>
    public bool IsAtEnd(ReadOnlySpan<byte> rest, long place) =>
        !rest.ContainsAnyExcept(" \t"u8) || Refuse(place, "more numbers than the header describes.");

    public void Add(long place) => _builder.Add(Record, place);

    // A number is spelled as the binary form of the same file would give it, and a whole one keeps every digit.
    private static byte[] Name(ReadOnlySpan<byte> word) =>
        Int128.TryParse(word, CultureInfo.InvariantCulture, out Int128 whole) ? Encoding.UTF8.GetBytes($"{whole}")
        : Numbers.TryParse(word, out double real) ? Encoding.UTF8.GetBytes(Text.Number(real))
        : word.ToArray();

    private bool Refuse(long place, string problem)
    {
        Array.Clear(_texts);
        _builder.AddBad(place, -1, problem);
        return false;
    }
}
