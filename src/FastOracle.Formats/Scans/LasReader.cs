using FastOracle.Formats.Input;
using static System.Buffers.Binary.BinaryPrimitives;

namespace FastOracle.Formats.Scans;

/// <summary>Reads ASPRS LAS 1.0 to 1.5, with point formats 0 to 10.</summary>
internal static class LasReader
{
    private const int ShortestHeader = 227;
    private const int HeaderWithLongCount = 375;

    private static readonly string[] Names = ["x", "y", "z", "intensity", "classification"];

    private static ReadOnlySpan<byte> ShortestRecords => [20, 28, 26, 34, 57, 63, 30, 36, 38, 59, 67];

    public static bool Recognizes(ReadOnlySpan<byte> start) => start.StartsWith("LASF"u8);

    public static void Read(ByteSource source, PointBuilder builder)
    {
        byte[] header = source.Take(ShortestHeader, "its header").ToArray();
        (int major, int minor, int format) = (header[24], header[25], header[104]);
        long pointsAt = ReadUInt32LittleEndian(header.AsSpan(96));
        int size = ReadUInt16LittleEndian(header.AsSpan(105));
        long count = ReadUInt32LittleEndian(header.AsSpan(107));
        if (format >= 64)
        {
            throw ForeignFormats.Laz();
        }

        if (major != 1 || format >= ShortestRecords.Length || size < ShortestRecords[format])
        {
            throw new PointFileException(
                $"LAS {major}.{minor} with point format {format} in records of {size} bytes is not defined.");
        }

        int headerSize = minor >= 4 ? HeaderWithLongCount : ShortestHeader;
        if (pointsAt < headerSize)
        {
            throw new PointFileException("The LAS header puts the points inside itself.");
        }

        if (minor >= 4)
        {
            ReadOnlySpan<byte> rest = source.Take(headerSize - ShortestHeader, "its header");
            long longCount = long.CreateSaturating(ReadUInt64LittleEndian(rest[(247 - ShortestHeader)..]));
            count = longCount > 0 ? longCount : count;
        }

        source.Skip(pointsAt - headerSize, "its header");
        source.Require(count, size, "points");
        builder.Start($"LAS {major}.{minor}, point format {format}", Names, () => Axes.First(3), false);
        builder.PlaceWord = "Row";
        Span<double> record = stackalloc double[Names.Length];
        for (long row = 0; row < count; row++)
        {
            ReadOnlySpan<byte> bytes = source.Take(size, "the points that its header promises");
            for (int axis = 0; axis < 3; axis++)
            {
                double scale = ReadDoubleLittleEndian(header.AsSpan(131 + (8 * axis)));
                double offset = ReadDoubleLittleEndian(header.AsSpan(155 + (8 * axis)));
                record[axis] = (ReadInt32LittleEndian(bytes[(4 * axis)..]) * scale) + offset;
            }

            record[3] = ReadUInt16LittleEndian(bytes[12..]);
            record[4] = format >= 6 ? bytes[16] : bytes[15] & 31;
            builder.AddNumbers(record, row);
        }
    }
}
