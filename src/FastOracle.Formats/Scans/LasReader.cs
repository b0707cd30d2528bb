using FastOracle.Formats.Georeferencing;
using FastOracle.Formats.Input;
using static System.Buffers.Binary.BinaryPrimitives;

namespace FastOracle.Formats.Scans;

/// <summary>Reads ASPRS LAS 1.x, with point formats 0 to 10.</summary>
internal static class LasReader
{
    private const int ShortestHeader = 227;
    private const int HeaderWithWaveforms = 235;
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

        int headerSize = minor >= 4 ? HeaderWithLongCount
            : minor == 3 && pointsAt >= HeaderWithWaveforms ? HeaderWithWaveforms
            : ShortestHeader;
        if (pointsAt < headerSize)
        {
            throw new PointFileException("The LAS header puts the points inside itself.");
        }

        header = [.. header, .. source.Take(headerSize - ShortestHeader, "its header")];
        count = Long(header, 247) is > 0 and long longCount ? longCount : count;
        var projection = new LasProjection();
        long recordsAt = Math.Clamp(ReadUInt16LittleEndian(header.AsSpan(94)), headerSize, pointsAt);
        source.Skip(recordsAt - headerSize, "its header");
        long room = pointsAt - recordsAt;
        room -= projection.ReadRecords(source, ReadUInt32LittleEndian(header.AsSpan(100)), room, extended: false);
        source.Skip(room, "its header");
        source.Require(count, size, "points");
        Georeference.Check(projection.System, builder.Options);
        bool inDegrees = projection.System?.InDegrees == true && FitsEarth(header);
        if (inDegrees && builder.Options is { Columns: null, OnEarth: null })
        {
            throw Georeference.HeightsInDegrees();
        }

        Axes axes = Georeference.Choose(Names, builder.Options, inDegrees, dimension: 3);
        builder.Start($"LAS {major}.{minor}, point format {format}", Names, axes, nanIsHole: false);
        builder.PlaceWord = "Row";
        if (builder.Numeric.FirstOrDefault(field => field < 3 && Scale(header, field) == 0, -1) is >= 0 and int flat)
        {
            throw new PointFileException(
                $"The LAS header's scale of {Names[flat]} is 0, so every point would have the same. " +
                "--columns leaves an axis out.");
        }

        ReadPoints(source, builder, header, count);

        // Only waveforms and extended records may follow the points, and the header says where those start.
        long end = new[] { Long(header, 227), Long(header, 235) }.Where(at => at > 0).Append(long.MaxValue).Min();
        if (end - pointsAt >= (count + 1) * size && source.Peek(size).Length == size)
        {
            throw new PointFileException(
                $"More points follow than the {count:N0} that the LAS header declares. Repair the header's count.");
        }

        long gap = Long(header, 235) - pointsAt - (count * size);
        if (minor >= 4 && gap >= 0 && !source.Peek(1).IsEmpty)
        {
            source.Skip(gap, "its waveforms");
            projection.ReadRecords(source, ReadUInt32LittleEndian(header.AsSpan(243)), long.MaxValue, extended: true);
        }

        Georeference.Apply(projection.System, builder);
    }

    private static void ReadPoints(ByteSource source, PointBuilder builder, byte[] header, long count)
    {
        (int minor, int format, int size) = (header[25], header[104], ReadUInt16LittleEndian(header.AsSpan(105)));
        int withheldFlag = format >= 6 ? 0x04 : minor > 0 ? 0x80 : 0;
        double[] record = new double[Names.Length];
        builder.Cell = field => TextBytes.Encode(Text.Number(record[field]));
        for (long row = 0; row < count; row++)
        {
            ReadOnlySpan<byte> bytes = source.Take(size, "the points that its header promises");
            for (int axis = 0; axis < 3; axis++)
            {
                double offset = ReadDoubleLittleEndian(header.AsSpan(155 + (8 * axis)));
                record[axis] = (ReadInt32LittleEndian(bytes[(4 * axis)..]) * Scale(header, axis)) + offset;
            }

            record[3] = ReadUInt16LittleEndian(bytes[12..]);
            record[4] = format >= 6 ? bytes[16] : bytes[15] & 31;
            if ((bytes[15] & withheldFlag) == 0)
            {
                builder.Add(record, row);
            }
            else
            {
                builder.Note("Left out the points that the file marks as withheld.");
                builder.AddEmpty(row);
            }
        }
    }

    // Some writers call a projected file geographic. The header has the largest and least x, and then y.
    private static bool FitsEarth(byte[] header) => Enumerable.Range(0, 4)
        .All(bound => Math.Abs(ReadDoubleLittleEndian(header.AsSpan(179 + (8 * bound)))) <= (bound < 2 ? 360 : 90));

    private static double Scale(byte[] header, int axis) => ReadDoubleLittleEndian(header.AsSpan(131 + (8 * axis)));

    // A member that later versions added, or 0.
    private static long Long(byte[] header, int at) =>
        at < header.Length ? long.CreateSaturating(ReadUInt64LittleEndian(header.AsSpan(at))) : 0;
}
