using FastOracle.Formats.Input;

namespace FastOracle.Formats.Scans;

/// <summary>Reads Leica's PTX: one or more scans, each a grid of points under a matrix that places them.</summary>
internal static class PtxReader
{
    private const string Header = "the header of a PTX scan";

    // The numbers on each line of a header: the grid's size, the scanner's place and axes, and the matrix.
    private static readonly int[] HeaderWidths = [1, 1, 3, 3, 3, 3, 4, 4, 4, 4];

    public static bool Recognizes(ReadOnlySpan<byte> start) => start is [>= (byte)'0' and <= (byte)'9', ..]
        && TextBytes.Decode(start).Split(['\r', '\n'], HeaderWidths.Length + 1, StringSplitOptions.RemoveEmptyEntries)
            .Take(HeaderWidths.Length).Select(line => TextBytes.Words(TextBytes.Encode(line)).Length)
            .SequenceEqual(HeaderWidths);

    public static void Read(ByteSource source, PointBuilder builder)
    {
        builder.Start("PTX", ["x", "y", "z", "intensity"], () => Axes.First(3), true);
        var records = new TextRecords(builder, 4);
        Func<int, ReadOnlySpan<byte>> asWritten = builder.Cell;
        builder.Cell = field => field < 3 ? TextBytes.Encode(Text.Number(records.Record[field])) : asWritten(field);
        do
        {
            double[][] header = [.. HeaderWidths.Select(width => ReadHeaderLine(source, width))];
            long count = long.CreateSaturating(header[0][0] * header[1][0]);
            source.Require(count, records.Record.Length, "points");
            for (long row = 0; row < count; row++)
            {
                ReadOnlySpan<byte> line = TextRecords.NextLine(source, "the points that its PTX header promises");
                ReadPoint(line, source.Line, header.AsSpan(^4), records, builder);
            }
        }
        while (source.Peek(256).ContainsAnyInRange((byte)'0', (byte)'9'));
    }

    private static double[] ReadHeaderLine(ByteSource source, int width)
    {
        double[] numbers = [.. TextBytes.Words(TextRecords.NextLine(source, Header))
            .Select(word => Numbers.TryParse(TextBytes.Encode(word), out double value) ? value : double.NaN)];
        return numbers.Length == width && numbers.All(double.IsFinite)
            ? numbers
            : throw new PointFileException($"Line {source.Line} does not belong in {Header}.");
    }

    private static void ReadPoint(
        ReadOnlySpan<byte> line, long place, ReadOnlySpan<double[]> matrix, TextRecords records, PointBuilder builder)
    {
        // All three coordinates are needed to place a point, whichever of them are used.
        ReadOnlySpan<byte> rest = line;
        Span<double> local = stackalloc double[3];
        for (int axis = 0; axis < 3; axis++)
        {
            local[axis] = Numbers.TryParse(TextBytes.NextWord(ref rest), out double value) ? value : double.NaN;
        }

        if (!records.TryParse(ref line, place))
        {
            return;
        }

        if (local is [0, 0, 0])
        {
            builder.AddEmpty(place); // The beam did not return.
            return;
        }

        for (int axis = 0; axis < 3; axis++)
        {
            records.Record[axis] = (local[0] * matrix[0][axis]) + (local[1] * matrix[1][axis])
                + (local[2] * matrix[2][axis]) + matrix[3][axis];
        }

        records.Add(place);
    }
}
