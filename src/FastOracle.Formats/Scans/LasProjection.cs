using FastOracle.Formats.Georeferencing;
using FastOracle.Formats.Input;
using static System.Buffers.Binary.BinaryPrimitives;

namespace FastOracle.Formats.Scans;

/// <summary>The reference system and the units that a LAS file states, in GeoTIFF keys or in well-known text.</summary>
internal sealed class LasProjection
{
    private const int GeoKeysRecord = 34735;
    private const int WellKnownTextRecord = 2112;
    private const int UserDefined = 32767;
    private const int GeographicModel = 2;
    private const int Wgs84 = 4326;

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

    /// <summary>The system, if the file states one, with every unit that the file states.</summary>
    public ReferenceSystem? System
    {
        get
        {
            int? code = Key(GeoKey.ProjectedSystem)
                ?? (Key(GeoKey.ModelType) == GeographicModel ? Key(GeoKey.GeographicSystem) ?? Wgs84 : null);
            ReferenceSystem? written = ReferenceSystem.Parse(_text);
            ReferenceSystem? system = written ?? (code is null ? null : ReferenceSystem.OfEpsg(code.Value));
            SystemUnits units = system?.Units ?? default;

            // The keys of units overrule the codes, since a grid in metres may be stored in feet.
            units = units with
            {
                Length = units.Angle is not null ? null
                    : written?.Units.Length ?? Metres(Key(GeoKey.LinearUnit)) ?? units.Length,
                Height = written?.Units.Height ?? Metres(Key(GeoKey.VerticalUnit))
                    ?? (Key(GeoKey.VerticalSystem) is int vertical ? Epsg.UnitsOf(vertical).Height : units.Height),
            };
            return system is null && units == default ? null : (system ?? ReferenceSystem.Flat) with { Units = units };
        }
    }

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
        unit switch { 9001 => 1, 9002 => SystemUnits.Foot, 9003 => SystemUnits.SurveyFoot, _ => null };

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
}
