using System.Buffers.Binary;
using System.Text;
using FastOracle.Formats.Input;

namespace FastOracle.Formats.Scans;

/// <summary>The type of a binary value.</summary>
/// <param name="Kind">
/// As in NumPy: 'i' for signed, 'u' for unsigned, 'f' for floating point; 'S' for bytes of text, 'U' for UTF-32.
/// </param>
/// <param name="Size">Its bytes.</param>
/// <param name="BigEndian">Its byte order.</param>
internal readonly record struct Scalar(char Kind, int Size, bool BigEndian = false)
{
    public bool IsNumber => (Kind, Size) is ('i' or 'u', 1 or 2 or 4 or 8) or ('f', 2 or 4 or 8);

    public bool IsText => Kind is 'S' or 'U';

    public double Read(ReadOnlySpan<byte> bytes)
    {
        ulong bits = Bits(bytes);
        return (Kind, Size) switch
        {
            ('f', 8) => BitConverter.UInt64BitsToDouble(bits),
            ('f', 4) => BitConverter.UInt32BitsToSingle((uint)bits),
            ('f', _) => (double)BitConverter.UInt16BitsToHalf((ushort)bits),
            ('i', _) => (double)Signed(bits),
            _ => (double)bits,
        };
    }

    /// <summary>The value as a name. A whole number keeps the digits that a double would round.</summary>
    public byte[] Spell(ReadOnlySpan<byte> bytes) => Encoding.UTF8.GetBytes(Kind switch
    {
        'S' => TextBytes.Decode(bytes[..Size]).TrimEnd('\0'),
        'U' => new UTF32Encoding(BigEndian, byteOrderMark: false).GetString(bytes[..Size]).TrimEnd('\0'),
        _ when !IsNumber => "",
        'i' => $"{Signed(Bits(bytes))}",
        'u' => $"{Bits(bytes)}",
        _ => Text.Number(Read(bytes)),
    });

    private ulong Bits(ReadOnlySpan<byte> bytes)
    {
        ulong bits = Size switch
        {
            1 => bytes[0],
            2 => BinaryPrimitives.ReadUInt16LittleEndian(bytes),
            4 => BinaryPrimitives.ReadUInt32LittleEndian(bytes),
            _ => BinaryPrimitives.ReadUInt64LittleEndian(bytes),
        };
        return BigEndian ? BinaryPrimitives.ReverseEndianness(bits) >> (64 - (8 * Size)) : bits;
    }

    private long Signed(ulong bits) => (long)(bits << (64 - (8 * Size))) >> (64 - (8 * Size));
}
