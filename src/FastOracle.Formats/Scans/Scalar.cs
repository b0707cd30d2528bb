using System.Buffers.Binary;

namespace FastOracle.Formats.Scans;

/// <summary>The type of a binary number.</summary>
/// <param name="Kind">'i' for signed, 'u' for unsigned, 'f' for floating point.</param>
/// <param name="Size">Its bytes.</param>
/// <param name="BigEndian">Its byte order.</param>
internal readonly record struct Scalar(char Kind, int Size, bool BigEndian = false)
{
    public bool IsValid => (Kind, Size) is ('i' or 'u', 1 or 2 or 4 or 8) or ('f', 2 or 4 or 8);

    public double Read(ReadOnlySpan<byte> bytes)
    {
        ulong bits = Size switch
        {
            1 => bytes[0],
            2 => BinaryPrimitives.ReadUInt16LittleEndian(bytes),
            4 => BinaryPrimitives.ReadUInt32LittleEndian(bytes),
            _ => BinaryPrimitives.ReadUInt64LittleEndian(bytes),
        };
        int unused = 64 - (8 * Size);
        bits = BigEndian ? BinaryPrimitives.ReverseEndianness(bits) >> unused : bits;
        return (Kind, Size) switch
        {
            ('f', 8) => BitConverter.UInt64BitsToDouble(bits),
            ('f', 4) => BitConverter.UInt32BitsToSingle((uint)bits),
            ('f', _) => (double)BitConverter.UInt16BitsToHalf((ushort)bits),
            ('i', _) => (double)((long)(bits << unused) >> unused),
            _ => (double)bits,
        };
    }
}
