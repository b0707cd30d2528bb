using System.IO.Compression;
using System.IO.Hashing;

namespace FastOracle.Formats.Input;

/// <summary>Unpacks a file of a zip archive as it is read. It checks the sum, as the runtime does not.</summary>
internal sealed class ZipEntry : ForwardStream
{
    private readonly ZipArchiveEntry _file;
    private readonly Stream _content;
    private readonly Crc32 _sum = new();

    private ZipEntry(ZipArchiveEntry file) => (_file, _content) = (file, file.Open());

    public static ByteSource Open(ZipArchiveEntry file)
    {
        var entry = new ZipEntry(file);
        return new ByteSource(entry, entry);
    }

    public override int Read(Span<byte> buffer)
    {
        int count = _content.Read(buffer);
        _sum.Append(buffer[..count]);
        return count > 0 || _sum.GetCurrentHashAsUInt32() == _file.Crc32
            ? count
            : throw new PointFileException($"{Text.Quote(_file.FullName)} in the archive is damaged or encrypted.");
    }

    protected override void Dispose(bool disposing)
    {
        _content.Dispose();
        base.Dispose(disposing);
    }
}
