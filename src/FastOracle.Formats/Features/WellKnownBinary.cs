using System.Buffers.Binary;
using NetTopologySuite.IO;

namespace FastOracle.Formats.Features;

/// <summary>
/// Reads a geometry in well-known binary. It is walked before the library does, which would follow any nesting and
/// take memory by any count.
/// </summary>
internal static class WellKnownBinary
{
    private const int MaxDepth = 64;

    // PostGIS flags heights, measures and a system's code in the top bits. ISO counts the first two in thousands.
    private const uint HasHeights = 0x8000_0000, HasMeasures = 0x4000_0000, HasSystem = 0x2000_0000;

    private enum Kind
    {
        Point = 1,
        LineString,
        Polygon,
        MultiPoint,
        GeometryCollection = 7,
    }

    /// <summary>The geometry, or null if it is damaged or has curves.</summary>
    public static NetTopologySuite.Geometries.Geometry? Read(byte[] bytes)
    {
        try
        {
            long at = 0;
            return Skip(bytes, ref at, 0) ? new WKBReader { HandleSRID = true }.Read(bytes) : null;
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            return null;
        }
    }

    private static bool Skip(byte[] bytes, ref long at, int depth)
    {
        bool isBigEndian = at < bytes.Length && bytes[at] == 0;
        long Word(ref long at) => (at += 4) > bytes.Length ? 0
            : isBigEndian ? BinaryPrimitives.ReadUInt32BigEndian(bytes.AsSpan((int)at - 4))
            : BinaryPrimitives.ReadUInt32LittleEndian(bytes.AsSpan((int)at - 4));
        at++;
        long type = Word(ref at);
        at += (type & HasSystem) == 0 ? 0 : 4;
        (long extras, long code) = Math.DivRem(type & 0xFFFF, 1000);
        var kind = (Kind)code;
        long pointSize = sizeof(double) * (2 + long.PopCount(extras | (type & (HasHeights | HasMeasures))));
        if (depth > MaxDepth || kind is < Kind.Point or > Kind.GeometryCollection)
        {
            return false;
        }

        long count = kind == Kind.Point ? 1 : Word(ref at);
        for (; count > 0 && at <= bytes.Length; count--)
        {
            if (kind < Kind.MultiPoint)
            {
                long points = kind == Kind.Polygon ? Word(ref at) : 1;
                at += points * pointSize;
            }
            else if (!Skip(bytes, ref at, depth + 1))
            {
                return false;
            }
        }

        return at <= bytes.Length;
    }
}
