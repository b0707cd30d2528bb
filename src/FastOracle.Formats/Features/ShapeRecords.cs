using System.Buffers.Binary;

namespace FastOracle.Formats.Features;

/// <summary>Checks the records of a .shp file, and puts them in the order of its index for the library.</summary>
internal static class ShapeRecords
{
    private const int HeaderBytes = 100;
    private const int LengthAt = 24;
    private const int ShortestRecord = 12;

    // An editor may append a changed shape and leave the old one in place. Only the index then says which count.
    public static (MemoryStream Shapes, int Count) InOrder(MemoryStream shapes, MemoryStream? index)
    {
        ReadOnlySpan<byte> file = shapes.GetBuffer().AsSpan(0, (int)shapes.Length);
        var ordered = new MemoryStream();
        List<long> starts = index is null ? Walk(file) : Listed(index.GetBuffer().AsSpan(0, (int)index.Length));
        ordered.Write(file.Length >= HeaderBytes ? file[..HeaderBytes] : throw CutShort());
        foreach ((int number, long start) in starts.Index())
        {
            // The library takes memory by each record's own count of its bytes, and ends quietly where a file is cut.
            long size = start >= HeaderBytes && start + ShortestRecord <= file.Length ? SizeAt(file, start) : 0;
            if (size < ShortestRecord || start + size > file.Length || ordered.Length + size > file.Length)
            {
                throw CutShort();
            }

            ordered.Write(file.Slice((int)start, (int)size));
            BinaryPrimitives.WriteInt32BigEndian(ordered.GetBuffer().AsSpan((int)(ordered.Length - size)), number + 1);
        }

        BinaryPrimitives.WriteInt32BigEndian(ordered.GetBuffer().AsSpan(LengthAt), (int)(ordered.Length / 2));
        ordered.Position = 0;
        return (ordered, starts.Count);
    }

    private static List<long> Listed(ReadOnlySpan<byte> index)
    {
        const int EntryBytes = 8;
        var starts = new List<long>();
        for (long at = HeaderBytes, end = StatedLength(index); at + EntryBytes <= end; at += EntryBytes)
        {
            starts.Add(Bytes(index[(int)at..]));
        }

        return starts;
    }

    private static List<long> Walk(ReadOnlySpan<byte> file)
    {
        var starts = new List<long>();
        (long at, long end) = (HeaderBytes, StatedLength(file));
        for (; at + ShortestRecord <= end; at += SizeAt(file, at))
        {
            starts.Add(at);
        }

        return at == end ? starts : throw CutShort();
    }

    private static long StatedLength(ReadOnlySpan<byte> file) =>
        file.Length >= HeaderBytes && Bytes(file[LengthAt..]) is long end && end <= file.Length
        && !file[(int)end..].ContainsAnyExcept((byte)0)
            ? end
            : throw CutShort();

    // A record starts with its number and its size, which leaves those eight bytes out.
    private static long SizeAt(ReadOnlySpan<byte> file, long start) => 8 + Bytes(file[((int)start + 4)..]);

    // Sizes and offsets are counted in words of two bytes.
    private static long Bytes(ReadOnlySpan<byte> words) => 2L * BinaryPrimitives.ReadUInt32BigEndian(words);

    private static PointFileException CutShort() => new(
        "The shapefile is not as long as its header or index says: it is cut short, or is the .shx and not the .shp.");
}
