using System.Globalization;
using System.Text.RegularExpressions;

namespace FastOracle.Formats;

/// <summary>A coordinate reference system. Points are never reprojected: it only says what they are.</summary>
/// <param name="Name">What GeoJSON's "crs" calls it: an authority's code or well-known text.</param>
/// <param name="InDegrees">Whether it is longitude and latitude; null if that is not known.</param>
internal sealed partial record ReferenceSystem(string Name, bool? InDegrees)
{
    /// <summary>What results call flat points of no named system.</summary>
    public static readonly ReferenceSystem Flat = new("LOCAL_CS[\"flat\"]", false);

    public static readonly ReferenceSystem Wgs84 = new("urn:ogc:def:crs:OGC:1.3:CRS84", true);

    /// <summary>Whether it is the one that GeoJSON, GPX and KML assume.</summary>
    public bool IsWgs84 => CodeIn(Name) is "CRS84" or "CRS84h" or "4326" or "4979"
        || Name.StartsWith("GEOGCS[\"GCS_WGS_1984\"", StringComparison.Ordinal);

    public static ReferenceSystem Epsg(int code, bool? inDegrees = null) =>
        new($"urn:ogc:def:crs:EPSG::{code}", inDegrees ?? (IsInDegrees(code) ? true : null));

    /// <summary>The system of a code, a URN or well-known text; null if the text names none.</summary>
    public static ReferenceSystem? Parse(string name)
    {
        name = name.Trim('\0', '\uFEFF', ' ', '\r', '\n');

        // A GeoPackage without a system has one that is called undefined, and GDAL passes that on.
        if (name.Length == 0 || name.Split(',')[0].Contains("Undefined", StringComparison.OrdinalIgnoreCase))
        {
            return null;
        }

        if (KindPattern().Match(name) is not { Success: true } kind)
        {
            string code = CodeIn(name);
            bool known = code is "CRS84" or "CRS84h" or "CRS83" or "CRS27"
                || (int.TryParse(code, CultureInfo.InvariantCulture, out int number) && IsInDegrees(number));
            return new ReferenceSystem(name, known ? true : null);
        }

        bool inDegrees = kind.Groups["geographic"].Success
            && name.Contains("UNIT[\"degree", StringComparison.OrdinalIgnoreCase);
        return CodePattern().Match(name) is { Success: true } id
            ? Epsg(int.Parse(id.Groups[1].Value, CultureInfo.InvariantCulture), inDegrees)
            : new ReferenceSystem(name, inDegrees);
    }

    private static string CodeIn(string name) => name[(name.LastIndexOfAny([':', '/', '#']) + 1)..];

    // Two blocks of datums, without the grids that lie among them, and the later datums that are in wide use.
    private static bool IsInDegrees(int code) => code
        is (>= 4120 and <= 4326 and not 4217) or (>= 4600 and <= 4765 and not (4647 or (>= 4652 and <= 4656)))
        or 3824 or 4463 or 4470 or 4483 or 4490 or 4937 or 4979 or 6318 or 6319 or 6365 or 6667 or 6668 or 6706
        or 7843 or 7844 or 8252 or 8255 or 9057 or 9755;

    // The first system that well-known text names is the horizontal one.
    [GeneratedRegex(@"\b(?:(?<geographic>GEOG)|PROJ|GEOC|GEOD|LOCAL_|ENG)CR?S\s*\[")]
    private static partial Regex KindPattern();

    // The code of the whole, as against that of its last part.
    [GeneratedRegex("""(?:AUTHORITY|ID)\["EPSG",\s*"?([0-9]{1,6})"?\]\s*\]$""")]
    private static partial Regex CodePattern();
}
