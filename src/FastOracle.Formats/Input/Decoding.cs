using System.Text;

namespace FastOracle.Formats.Input;

/// <summary>Turns a text file into UTF-8, which is what the readers parse.</summary>
internal static class Decoding
{
    public const string Windows1252Note =
        "Took text that is not UTF-8 for Windows-1252. If its letters come out wrong, give --encoding.";

    /// <summary>The encoding with this name or code page, or null. It refuses bytes that it does not define.</summary>
    public static Encoding? Named(string name)
    {
        AllowCodePages();
        try
        {
            (EncoderFallback writing, DecoderFallback reading) =
                (EncoderFallback.ReplacementFallback, DecoderFallback.ExceptionFallback);
            return int.TryParse(name.StartsWith("cp", StringComparison.OrdinalIgnoreCase) ? name[2..] : name, out int n)
                ? Encoding.GetEncoding(n, writing, reading)
                : Encoding.GetEncoding(name is "utf8" or "UTF8" ? "utf-8" : name, writing, reading);
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException)
        {
            return null;
        }
    }

    /// <summary>Lets the libraries find the encodings that files name.</summary>
    public static void AllowCodePages() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    /// <summary>The text of a file that may be gzipped. The stream is left open.</summary>
    public static ByteSource OpenFile(Stream stream, Encoding? given, Action<string> note)
    {
        var file = new ByteSource(stream);
        ByteSource? unpacked = Gzip.TryOpen(file);
        ByteSource text = Open(unpacked ?? file, given, note).Text;
        return new ByteSource(text, text, unpacked ?? file);
    }

    /// <summary>The text without its byte-order mark, and its encoding if anything told it.</summary>
    public static (ByteSource Text, Encoding? Encoding) Open(ByteSource source, Encoding? given, Action<string> note)
    {
        byte[] start = source.Peek(4).ToArray();
        using var reader = new StreamReader(new MemoryStream(start), Encoding.Latin1);
        reader.Peek();
        source.Consume(reader.CurrentEncoding.Preamble.Length);
        Encoding? encoding = reader.CurrentEncoding.Preamble.IsEmpty ? given : reader.CurrentEncoding;
        if (encoding is null && start is [> 8 and < 127, 0, > 8 and < 127, 0] or [0, > 8 and < 127, 0, > 8 and < 127])
        {
            encoding = start[0] == 0 ? Encoding.BigEndianUnicode : Encoding.Unicode;
            note("Took the text for UTF-16, though it has no byte-order mark. --encoding says what it is.");
        }

        if (encoding is null || (given is null && encoding is UTF8Encoding))
        {
            return (source, encoding);
        }

        Stream transcoded = Encoding.CreateTranscodingStream(source, encoding, Encoding.UTF8, leaveOpen: true);
        return (new ByteSource(transcoded, transcoded), encoding);
    }
}
