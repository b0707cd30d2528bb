using System.Text;
using System.Text.RegularExpressions;
using System.Text.Unicode;

namespace FastOracle.Formats.Input;

/// <summary>
/// Turns a text file into UTF-8, which is what the readers parse. Bytes that do not decode are an error only in a cell
/// that is used, so a reader calls <see cref="Check"/> on those.
/// </summary>
internal static partial class Decoding
{
    /// <summary>What stands for bytes that do not decode. Unicode keeps it out of real text, unlike U+FFFD.</summary>
    public const char Undecoded = '\uFFFF';

    public const string Cure =
        "Name the file's encoding, such as --encoding windows-1252 for Excel in western Europe.";

    public const string CureOfZeros =
        "If it is UTF-16 text without a byte-order mark, give --encoding utf-16le or --encoding utf-16be.";

    private static readonly DecoderFallback Marking = new DecoderReplacementFallback($"{Undecoded}");

    public static readonly Encoding Default =
        Encoding.GetEncoding("utf-8", EncoderFallback.ReplacementFallback, Marking);

    /// <summary>The encoding with this name or code page, in any of its usual spellings; or null.</summary>
    public static Encoding? Named(string name)
    {
        AllowCodePages();
        Match spelling = Spellings().Match(name);
        name = spelling.Groups["part"].Success ? $"iso-8859-{spelling.Groups["part"]}"
            : spelling.Groups["bits"].Success ? $"utf-{spelling.Groups["bits"]}"
            : name;
        try
        {
            return int.TryParse(spelling.Groups["page"].Value, out int page)
                ? Encoding.GetEncoding(page, EncoderFallback.ReplacementFallback, Marking)
                : Encoding.GetEncoding(name, EncoderFallback.ReplacementFallback, Marking);
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException)
        {
            return null;
        }
    }

    /// <summary>Lets the libraries find the encodings that files name.</summary>
    public static void AllowCodePages() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    /// <summary>The text of a file that may be gzipped. The stream is left open.</summary>
    public static ByteSource OpenFile(Stream stream, Encoding? given)
    {
        var file = new ByteSource(stream);
        ByteSource? unpacked = Gzip.TryOpen(file);
        ByteSource text = Open(unpacked ?? file, given).Text;
        return new ByteSource(text, text, unpacked ?? file);
    }

    /// <summary>The text without its byte-order mark, and its encoding if the mark or the user told it.</summary>
    public static (ByteSource Text, Encoding? Encoding) Open(ByteSource source, Encoding? given)
    {
        using var reader = new StreamReader(new MemoryStream(source.Peek(4).ToArray()), Encoding.Latin1);
        reader.Peek();
        source.Consume(reader.CurrentEncoding.Preamble.Length);
        Encoding? encoding = reader.CurrentEncoding.Preamble.IsEmpty ? given : Named(reader.CurrentEncoding.WebName);
        if (encoding is null or UTF8Encoding)
        {
            return (source, encoding);
        }

        Stream transcoded = Encoding.CreateTranscodingStream(source, encoding, Encoding.UTF8, leaveOpen: true);
        return (new ByteSource(transcoded, transcoded), encoding);
    }

    /// <summary>Whether all of it was decoded.</summary>
    public static bool IsText(ReadOnlySpan<byte> text) =>
        Ascii.IsValid(text) || (Utf8.IsValid(text) && text.IndexOf("\uFFFF"u8) < 0);

    /// <summary>Whether a file's start has the zero bytes of UTF-16, or of something that is no text at all.</summary>
    public static bool HasZeros(ReadOnlySpan<byte> start) =>
        start.TrimEnd((byte)0) is var unpadded && 4 * unpadded.Count((byte)0) >= unpadded.Length && !start.IsEmpty;

    /// <summary>Refuses a cell that was not decoded.</summary>
    /// <param name="cell">The cell.</param>
    /// <param name="place">The number of its line.</param>
    /// <param name="placeWord">What that number counts, if not lines.</param>
    public static void Check(ReadOnlySpan<byte> cell, long place, string placeWord = "Line")
    {
        if (!IsText(cell))
        {
            throw new PointFileException(
                $"{placeWord} {place}: {Text.Quote(cell)} has bytes that do not decode. {Cure}");
        }
    }

    [GeneratedRegex(
        @"^(?:(?:iso)?[-_ ]?8859[-_ ]?(?<part>[0-9]+)|utf[-_ ]?(?<bits>8|16|32)(?:-sig)?" +
        @"|(?:cp|ansi|oem|ibm|ms|win|windows)?[-_ ]?(?<page>[1-9][0-9]*))$",
        RegexOptions.IgnoreCase)]
    private static partial Regex Spellings();
}
