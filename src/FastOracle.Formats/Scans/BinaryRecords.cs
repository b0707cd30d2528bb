using FastOracle.Formats.Input;

namespace FastOracle.Formats.Scans;

/// <summary>A named number at a fixed place in a binary record.</summary>
internal sealed record Field(string Name, Scalar Type, int Offset);

/// <summary>The ways of laying out binary records that several formats share.</summary>
internal static class BinaryRecords
{
    public const int MaxFields = 1 << 16;
    public const int MaxBytes = 1 << 20;

    /// <summary>Reads binary records that follow one another.</summary>
    public static void ReadRows(ByteSource source, PointBuilder builder, List<Field> fields, int size, long count)
    {
        source.Require(count, size, "points");
        builder.PlaceWord = "Row";
        int[] used = builder.Numeric;
        double[] record = new double[fields.Count];
        builder.Cell = field => fields[field].Type.Spell(source.Buffered[fields[field].Offset..]);
        for (long row = 0; row < count; row++)
        {
            ReadOnlySpan<byte> bytes = source.Expect(size, "the points that its header promises");
            foreach (int field in used)
            {
                record[field] = fields[field].Type.Read(bytes[fields[field].Offset..]);
            }

            builder.Add(record, row);
            source.Consume(size);
        }
    }

    /// <summary>Reads points that are stored field by field.</summary>
    /// <param name="data">The fields' values.</param>
    /// <param name="builder">Takes the points.</param>
    /// <param name="places">For each field its type, the place of its first value, and the step to the next.</param>
    /// <param name="count">The number of points.</param>
    public static void ReadColumns(
        ReadBuffer<byte> data, PointBuilder builder, (Scalar Type, int First, int Step)[] places, int count)
    {
        builder.PlaceWord = "Row";
        int[] used = builder.Numeric;
        double[] record = new double[places.Length];
        int row = 0;
        ReadOnlySpan<byte> Bytes(int field) => data.Span[(places[field].First + (row * places[field].Step))..];
        builder.Cell = field => places[field].Type.Spell(Bytes(field));
        for (; row < count; row++)
        {
            foreach (int field in used)
            {
                record[field] = places[field].Type.Read(Bytes(field));
            }

            builder.Add(record, row);
        }
    }

    /// <summary>Holds this many bytes, taking memory only as they arrive.</summary>
    public static ReadBuffer<byte> Load(ByteSource source, long size)
    {
        source.Require(size, 1, "bytes of points");
        var data = new ReadBuffer<byte>();
        try
        {
            while (data.Count < size)
            {
                int count = (int)Math.Min(size - data.Count, 1 << 15);
                source.Take(count, "the points that its header promises").CopyTo(data.Append(count));
            }

            return data;
        }
        catch
        {
            data.Dispose();
            throw;
        }
    }
}
