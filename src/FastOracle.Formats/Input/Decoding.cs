using System.IO.Compression;
using System.Text;

namespace FastOracle.Formats.Input;

/// <summary>Takes off what wraps a file's content: gzip, a byte-order mark, UTF-16 and UTF-32.</summary>
internal static class Decoding
{
    // Without this switch, GZipStream takes a file that was cut short for a whole one.
    static Decoding() => AppContext.SetSwitch("System.IO.Compression.UseStrictValidation", true);

    /// <summary>The content of <paramref name="stream"/>, which is left open.</summary>
    public static ByteSource Open(Stream stream, IDictionary<string, string> facts)
    {
        var source = new ByteSource(stream);
        if (source.Peek(2) is [0x1F, 0x8B])
        {
            facts["compression"] = "gzip";
            var inflated = new GZipStream(source, CompressionMode.Decompress);
            source = new ByteSource(inflated, inflated);
        }

        (Encoding? encoding, int markLength) = source.Peek(4) switch
        {
            [0xEF, 0xBB, 0xBF, ..] => (null, 3),
            [0xFF, 0xFE, 0, 0] => (Encoding.UTF32, 4),
            [0, 0, 0xFE, 0xFF] => (new UTF32Encoding(bigEndian: true, byteOrderMark: false), 4),
            [0xFF, 0xFE, ..] => (Encoding.Unicode, 2),
            [0xFE, 0xFF, ..] => (Encoding.BigEndianUnicode, 2),
            [> 8 and < 127, 0, > 8 and < 127, 0] => (Encoding.Unicode, 0),
            [0, > 8 and < 127, 0, > 8 and < 127] => (Encoding.BigEndianUnicode, 0),
            _ => ((Encoding?)null, 0),
        };
        source.Consume(markLength);
        if (encoding is null)
        {
            return source;
        }

        facts["encoding"] = encoding.WebName.ToUpperInvariant();
        Stream transcoded = Encoding.CreateTranscodingStream(source, encoding, Encoding.UTF8);
        return new ByteSource(transcoded, transcoded);
    }
}
