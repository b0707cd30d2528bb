using System.Buffers.Binary;

namespace FastOracle.Formats.Features;

/// <summary>Looks at a geometry in well-known binary before the library does, which would follow any nesting.</summary>
internal static class WellKnownBinary
{
    private const int Point = 1;
    private const int MultiPoint = 4;

    // A byte order, a type and two coordinates.
    private const int ShortestPoint = 21;

    /// <summary>Whether it is a point, or a list of no more points than it has room for.</summary>
    public static bool HoldsPoints(ReadOnlySpan<byte> geometry)
    {
        // PostGIS flags heights, measures and a system's code in the top bits, and ISO counts them in thousands.
        const uint HasSystem = 0x2000_0000;
        uint type = Word(geometry, 1);
        int countAt = (type & HasSystem) == 0 ? 5 : 9;
        return ((type & 0xFFFF) % 1000) switch
        {
            Point => geometry.Length >= ShortestPoint,
            MultiPoint => Word(geometry, countAt) <= geometry.Length / ShortestPoint,
            _ => false,
        };
    }

    private static uint Word(ReadOnlySpan<byte> geometry, int at) => at + 4 > geometry.Length ? 0
        : geometry[0] == 0 ? BinaryPrimitives.ReadUInt32BigEndian(geometry[at..])
        : BinaryPrimitives.ReadUInt32LittleEndian(geometry[at..]);
}
