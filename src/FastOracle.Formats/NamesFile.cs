using System.IO.Hashing;
using System.Runtime.InteropServices;
using System.Text;
using FastOracle.Formats.Input;

namespace FastOracle.Formats;

/// <summary>
/// The names of a saved oracle's points: a signature, the column's title, a name for each row (each of these after
/// its length), and a hash of the names and their points, so that the file never labels other points than its own.
/// </summary>
internal static class NamesFile
{
    public static ReadOnlySpan<byte> Signature => "FONAMES1"u8;

    public static void Write(Stream stream, NameColumn names, Oracle oracle)
    {
        using var writer = new BinaryWriter(new BufferedStream(stream, 1 << 16), Encoding.UTF8, leaveOpen: true);
        writer.Write(Signature);
        writer.Write(names.Title);
        for (int row = 0; row < oracle.IdBound; row++)
        {
            writer.Write7BitEncodedInt(names.Bytes(row).Length);
            writer.Write(names.Bytes(row));
        }

        writer.Write(Hash(oracle, names));
    }

    /// <summary>The names, or null if they are damaged or belong to other points.</summary>
    public static NameColumn? TryRead(Stream stream, Oracle oracle)
    {
        using var reader = new BinaryReader(stream, Encoding.UTF8, leaveOpen: true);
        try
        {
            if (!Signature.SequenceEqual(reader.ReadBytes(Signature.Length)))
            {
                return null;
            }

            var names = new NameColumn(reader.ReadString());
            for (long row = 0; row < oracle.IdBound; row++)
            {
                int length = Math.Clamp(reader.Read7BitEncodedInt(), 0, ByteSource.MaxRecordBytes);
                names.AddStored(reader.ReadBytes(length));
            }

            return reader.ReadUInt64() == Hash(oracle, names) ? names : null;
        }
        catch (Exception error) when (error is IOException or FormatException)
        {
            return null;
        }
    }

    private static ulong Hash(Oracle oracle, NameColumn names)
    {
        var hash = new XxHash3();
        Span<double> point = stackalloc double[oracle.Dimension];
        for (int row = 0; row < oracle.IdBound; row++)
        {
            hash.Append(names.Bytes(row));
            if (oracle.Contains(row))
            {
                oracle.GetPoint(row, point);
                hash.Append(MemoryMarshal.AsBytes(point));
            }
        }

        return hash.GetCurrentHashAsUInt64();
    }
}
