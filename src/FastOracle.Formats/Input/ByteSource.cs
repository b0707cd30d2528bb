namespace FastOracle.Formats.Input;

/// <summary>A stream that can be looked into before it is consumed, and read line by line.</summary>
/// <param name="inner">The bytes.</param>
/// <param name="owned">What is disposed with this source, outermost first.</param>
internal sealed class ByteSource(Stream inner, params IDisposable[] owned) : ForwardStream
{
    /// <summary>The longest line, record or JSON feature.</summary>
    public const int MaxRecordBytes = 64 << 20;

    private const int MaxHeldBytes = 2_000_000_000;

    private byte[] _buffer = GC.AllocateUninitializedArray<byte>(1 << 16);
    private int _start;
    private int _end;

    /// <summary>Whether all that is left of the input is in <see cref="Buffered"/>.</summary>
    public bool Drained { get; private set; }

    /// <summary>The number, from 1, of the line that was last read.</summary>
    public long Line { get; set; }

    /// <summary>The bytes read and not yet consumed. Valid until the next call that reads.</summary>
    public Span<byte> Buffered => _buffer.AsSpan(_start, _end - _start);

    /// <summary>The bytes left, where that is known.</summary>
    public long? Remaining => Drained ? Buffered.Length
        : inner.CanSeek && inner.Length > 0 ? inner.Length - inner.Position + Buffered.Length
        : null;

    /// <summary>The next bytes; fewer only at the end. Memory grows with what arrives, not what is asked.</summary>
    public Span<byte> Peek(int count)
    {
        while (_end - _start < count && !Drained)
        {
            Fill();
        }

        return Buffered[..Math.Min(count, _end - _start)];
    }

    /// <summary>Buffers more of a record that did not end in <see cref="Buffered"/>.</summary>
    public void Extend()
    {
        if (Buffered.Length >= MaxRecordBytes)
        {
            throw new PointFileException(
                $"Line {Line + 1} starts a record that is past the limit of {MaxRecordBytes >> 20} MB.");
        }

        // Doubling keeps the rescans of a long record linear.
        Peek(Math.Min(MaxRecordBytes, (2 * Buffered.Length) + 1));
    }

    public void Consume(int count) => _start += count;

    /// <summary>Consumes exactly this many bytes of <paramref name="what"/>.</summary>
    public ReadOnlySpan<byte> Take(int count, string what)
    {
        ReadOnlySpan<byte> bytes = Expect(count, what);
        _start += count;
        return bytes;
    }

    /// <summary>As <see cref="Take"/>, but consumes nothing.</summary>
    public ReadOnlySpan<byte> Expect(int count, string what) => Peek(count) is var bytes && bytes.Length == count
        ? bytes
        : throw new PointFileException($"The file is cut short: it ends inside {what}.");

    /// <summary>The input, of which nothing is consumed yet, for a format that is not read in order.</summary>
    public Stream Seekable()
    {
        if (!inner.CanSeek || inner.Position != Buffered.Length)
        {
            return ToMemory();
        }

        inner.Position = 0;
        return inner;
    }

    /// <summary>Consumes the rest of the input.</summary>
    public MemoryStream ToMemory()
    {
        var copy = new MemoryStream();
        for (; !Peek(1).IsEmpty; _start = _end)
        {
            CheckHeld(copy.Length + Buffered.Length, "A file that is held in memory");
            copy.Write(Buffered);
        }

        copy.Position = 0;
        return copy;
    }

    /// <summary>Refuses to hold more than an array can.</summary>
    public static void CheckHeld(double bytes, string what)
    {
        if (bytes > MaxHeldBytes)
        {
            throw new PointFileException($"{what} is past the limit of {MaxHeldBytes / 1_000_000_000} GB.");
        }
    }

    public void Skip(long count, string what)
    {
        for (; count > 0; count -= 1 << 15)
        {
            Take((int)Math.Min(count, 1 << 15), what);
        }
    }

    /// <summary>Refuses a header that promises more than the file holds, or than can be read.</summary>
    public void Require(long records, long bytesEach, string what)
    {
        if (Remaining is long left && (Int128)records * bytesEach > left)
        {
            throw new PointFileException(
                $"The header promises {records:N0} {what}, but only {left:N0} bytes follow: the file is cut short.");
        }

        if (records > int.MaxValue)
        {
            throw new PointFileException(
                $"The header promises {records:N0} {what}, which is past the limit of {int.MaxValue:N0}.");
        }
    }

    /// <summary>Reads a line that ends in LF, CR LF, CR or the end of the input.</summary>
    public bool TryReadLine(out ReadOnlySpan<byte> line)
    {
        while (true)
        {
            Span<byte> bytes = Buffered;
            int end = bytes.IndexOfAny((byte)'\n', (byte)'\r');
            if (!Drained && (end < 0 || (end == bytes.Length - 1 && bytes[end] == '\r')))
            {
                Extend();
                continue;
            }

            line = end < 0 ? bytes : bytes[..end];
            _start += end < 0 ? bytes.Length : end + (bytes[end..].StartsWith("\r\n"u8) ? 2 : 1);
            Line += bytes.IsEmpty ? 0 : 1;
            return !bytes.IsEmpty;
        }
    }

    public override int Read(Span<byte> buffer)
    {
        Peek(1);
        int count = Math.Min(buffer.Length, Buffered.Length);
        Buffered[..count].CopyTo(buffer);
        _start += count;
        return count;
    }

    protected override void Dispose(bool disposing)
    {
        Array.ForEach(owned, item => item.Dispose());
        base.Dispose(disposing);
    }

    private void Fill()
    {
        if (_end == _buffer.Length)
        {
            int count = _end - _start;
            byte[] target = count > _buffer.Length / 2
                ? GC.AllocateUninitializedArray<byte>((int)Math.Min(Array.MaxLength, 2L * _buffer.Length))
                : _buffer;
            Buffered.CopyTo(target);
            (_buffer, _start, _end) = (target, 0, count);
        }

        int read = inner.Read(_buffer, _end, _buffer.Length - _end);
        _end += read;
        Drained = read == 0;
    }
}
