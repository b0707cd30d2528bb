using System.Globalization;

namespace FastOracle.Formats;

/// <summary>The reference systems that GeoJSON could name before RFC 7946, as GDAL still does.</summary>
internal static class ReferenceSystems
{
    /// <summary>The name that results give to flat points: a local system, in well-known text.</summary>
    public const string Flat = "LOCAL_CS[\"flat\"]";

    /// <summary>Whether a system is known to be longitude and latitude, by EPSG's code or OGC's name.</summary>
    public static bool IsInDegrees(string name)
    {
        string code = name[(name.LastIndexOfAny([':', '/', '#']) + 1)..];
        return code is "CRS84" or "CRS84h" or "CRS83" or "CRS27"
            || (int.TryParse(code, CultureInfo.InvariantCulture, out int number) && IsInDegrees(number));
    }

    // Two blocks of datums, without the grids that lie among them, and the later datums that are in wide use.
    private static bool IsInDegrees(int code) => code
        is (>= 4120 and <= 4326 and not 4217) or (>= 4600 and <= 4765 and not (4647 or (>= 4652 and <= 4656)))
        or 3824 or 4463 or 4470 or 4483 or 4490 or 4937 or 4979 or 6318 or 6319 or 6365 or 6667 or 6668 or 6706
        or 7843 or 7844 or 8252 or 8255 or 9057 or 9755;
}
