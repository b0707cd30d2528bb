using System.IO.Compression;

namespace FastOracle.Formats.Input;

/// <summary>Unpacks gzip. The runtime stops in silence at bytes that start no member; this refuses them.</summary>
internal sealed class Gzip : ForwardStream
{
    private readonly ByteSource _packed;
    private readonly Feed _feed;
    private readonly GZipStream _unpacked;

    // Without this switch, GZipStream takes a file that was cut short for a whole one.
    static Gzip() => AppContext.SetSwitch("System.IO.Compression.UseStrictValidation", true);

    private Gzip(ByteSource packed)
    {
        (_packed, _feed) = (packed, new Feed(packed));
        _unpacked = new GZipStream(_feed, CompressionMode.Decompress);
    }

    // What tapes and editors add to the end of a file.
    private static ReadOnlySpan<byte> Padding => "\0\r\n"u8;

    /// <summary>The content, or null if the source is not gzipped.</summary>
    public static ByteSource? TryOpen(ByteSource source)
    {
        if (source.Peek(2) is not [0x1F, 0x8B])
        {
            return null;
        }

        var gzip = new Gzip(source);
        return new ByteSource(gzip, gzip);
    }

    public override int Read(Span<byte> buffer)
    {
        try
        {
            int count = _unpacked.Read(buffer);
            return count > 0 || OnlyPaddingIsLeft() ? count : throw new PointFileException(
                "The gzip data is followed by something else: plain rows that were appended, or a damaged part.");
        }
        catch (InvalidDataException error)
        {
            throw new PointFileException("The gzip data is damaged or cut short.", error);
        }
    }

    protected override void Dispose(bool disposing)
    {
        _unpacked.Dispose();
        _feed.Dispose();
        base.Dispose(disposing);
    }

    private bool OnlyPaddingIsLeft()
    {
        while (!_packed.Peek(1).IsEmpty && !_packed.Buffered.ContainsAnyExcept(Padding))
        {
            _packed.Consume(_packed.Buffered.Length);
        }

        return _packed.Buffered.IsEmpty && !_feed.GaveData;
    }

    /// <summary>
    /// GZipStream asks for more only once it has used all that it was given. So what it leaves unused is in the last
    /// piece, and no piece ends in padding unless that is all it holds.
    /// </summary>
    private sealed class Feed(ByteSource source) : ForwardStream
    {
        /// <summary>Whether the last piece held more than padding.</summary>
        public bool GaveData { get; private set; }

        public override int Read(Span<byte> buffer)
        {
            int data = source.Peek(buffer.Length).LastIndexOfAnyExcept(Padding) + 1;
            GaveData = data > 0;
            return source.Read(buffer[..Math.Max(data, Math.Min(1, buffer.Length))]);
        }
    }
}
