using System.Globalization;
using System.Text.RegularExpressions;
using FastOracle.Formats.Input;
using static System.Buffers.Binary.BinaryPrimitives;

namespace FastOracle.Formats.Scans;

/// <summary>The reference system and the units that a LAS file states, in GeoTIFF keys or in well-known text.</summary>
internal sealed partial class LasProjection
{
    private const int GeoKeysRecord = 34735;
    private const int WellKnownTextRecord = 2112;
    private const int UserDefined = 32767;
    private const double Foot = 0.3048;
    private const double SurveyFoot = 1200.0 / 3937;

    private readonly Dictionary<GeoKey, int> _keys = [];
    private string _text = "";

    private enum GeoKey
    {
        ModelType = 1024,
        GeographicSystem = 2048,
        ProjectedSystem = 3072,
        LinearUnit = 3076,
        VerticalSystem = 4096,
        VerticalUnit = 4099,
    }

    public ReferenceSystem? System => ReferenceSystem.Parse(_text) ?? (
        Key(GeoKey.ProjectedSystem) is int projected ? ReferenceSystem.Epsg(projected, false)
        : Key(GeoKey.ModelType) == 2 ? ReferenceSystem.Epsg(Key(GeoKey.GeographicSystem) ?? 4326, true)
        : null);

    /// <summary>The metres in a unit of x and y, if that is known.</summary>
    public double? HorizontalUnit => LastUnit(VerticalPattern().Split(_text)[0]) ?? Metres(Key(GeoKey.LinearUnit))
        ?? (Key(GeoKey.ProjectedSystem) / 100 is 258 or 326 or 327 || Key(GeoKey.ProjectedSystem) is > 26900 and < 26924
            ? 1 // The zones of UTM.
            : null);

    /// <summary>The metres in a unit of z, if that is known.</summary>
    public double? VerticalUnit => (VerticalPattern().Split(_text) is [_, string vertical] ? LastUnit(vertical) : null)
        ?? Metres(Key(GeoKey.VerticalUnit))
        ?? Key(GeoKey.VerticalSystem) switch { 6360 => SurveyFoot, 8228 => Foot, _ => null }; // NAVD88, in feet.

    /// <summary>Reads the variable-length records in the next bytes, and returns how many bytes they took.</summary>
    /// <param name="source">Stands at the first record.</param>
    /// <param name="count">The number of records.</param>
    /// <param name="room">The most bytes that they can take.</param>
    /// <param name="extended">Whether they are those that follow the points, whose lengths take eight bytes.</param>
    public long ReadRecords(ByteSource source, long count, long room, bool extended)
    {
        int headerSize = extended ? 60 : 54;
        long used = 0;
        for (; count > 0 && room - used >= headerSize && source.Peek(headerSize).Length == headerSize; count--)
        {
            ReadOnlySpan<byte> header = source.Take(headerSize, "its header");
            int kind = header[2..].StartsWith("LASF_Projection"u8) ? ReadUInt16LittleEndian(header[18..]) : 0;
            long length = extended ? ReadInt64LittleEndian(header[20..]) : ReadUInt16LittleEndian(header[20..]);
            length = Math.Clamp(length, 0, room - used - headerSize);
            Take(kind, source.Peek((int)Math.Min(length, ushort.MaxValue)));
            used += headerSize;
            if (!extended || count > 1)
            {
                source.Skip(length, "its variable-length records");
                used += length;
            }
        }

        return used;
    }

    private static double? Metres(int? unit) =>
        unit switch { 9001 => 1, 9002 => Foot, 9003 => SurveyFoot, _ => null };

    private static double? LastUnit(string text) => UnitPattern().Matches(text) is [.., Match last]
        && double.TryParse(last.Groups[1].Value, CultureInfo.InvariantCulture, out double metres) && metres > 0
        ? metres
        : null;

    private int? Key(GeoKey key) => _keys.GetValueOrDefault(key) is > 0 and < UserDefined and int code ? code : null;

    private void Take(int kind, ReadOnlySpan<byte> record)
    {
        _text = kind == WellKnownTextRecord ? TextBytes.Decode(record) : _text;

        // After a header of the same size, each key is four words: its id, 0 if the value is here, 1, and the value.
        for (int at = 8; kind == GeoKeysRecord && at + 8 <= record.Length; at += 8)
        {
            if (ReadUInt16LittleEndian(record[(at + 2)..]) == 0)
            {
                _keys[(GeoKey)ReadUInt16LittleEndian(record[at..])] = ReadUInt16LittleEndian(record[(at + 6)..]);
            }
        }
    }

    [GeneratedRegex(@"VERT_?CR?S\s*\[")]
    private static partial Regex VerticalPattern();

    [GeneratedRegex("""\b(?:LENGTH)?UNIT\["(?![Dd]egree)[^"]*",\s*([0-9.]+)""")]
    private static partial Regex UnitPattern();
}
