using System.Text.RegularExpressions;
using FastOracle.Formats.Georeferencing;
using FastOracle.Formats.Input;

namespace FastOracle.Formats;

/// <summary>
/// A coordinate reference system, and the one place that decides whether coordinates are in degrees. Points are never
/// reprojected: it only says what they are.
/// </summary>
/// <param name="Name">What GeoJSON's "crs" calls it: an authority's code, or else its whole definition.</param>
/// <param name="Units">The units of its axes.</param>
internal sealed partial record ReferenceSystem(string Name, SystemUnits Units)
{
    /// <summary>What results call flat points of no named system.</summary>
    public static readonly ReferenceSystem Flat = Parse("LOCAL_CS[\"flat\"]")!;

    public static readonly ReferenceSystem Wgs84 = Parse("urn:ogc:def:crs:OGC:1.3:CRS84")!;

    /// <summary>What a message calls it.</summary>
    public string Title { get; init; } = Name;

    /// <summary>The radius of its ellipsoid in metres, if it states that.</summary>
    public double? BodyRadius { get; init; }

    /// <summary>Whether it is longitude and latitude, and not flat; null if that is not known.</summary>
    /// <remarks>Where it is, <see cref="Fault"/> says whether they can be used.</remarks>
    public bool? InDegrees => Units.Angle is not null ? true : Units.Length is not null ? false : null;

    /// <summary>Why its angles are not degrees on the Earth, as a sentence; null if they are, or it is flat.</summary>
    public string? Fault => Units.Length is not null ? null
        : Units.Angle is double angle && !SystemUnits.Agree(angle, SystemUnits.Degree)
            ? $"The reference system {Text.Quote(Title)} is not in degrees: its angular unit is " +
                $"{angle / SystemUnits.Degree:G6}°. Reproject the file, as with ogr2ogr -t_srs EPSG:4326 OUTPUT FILE."
        : IsOnAnotherBody ? $"The reference system {Text.Quote(Title)} is not on the Earth, but on another body."
        : null;

    /// <summary>Whether it is the one that GeoJSON, GPX and KML assume.</summary>
    public bool IsWgs84 => CodeIn(Name) is "CRS84" or "CRS84h" or "4326" or "4979"
        || (Fault is null && InDegrees == true && Title is "GCS_WGS_1984" or "WGS 84");

    // Every ellipsoid and sphere that stands for the Earth is within 0.4% of its mean radius. Venus is 5% smaller.
    private bool IsOnAnotherBody => BodyRadius is double radius
        ? Math.Abs((radius / (1000 * Oracle.EarthRadiusKm)) - 1) > 0.01
        : Name.Contains("IAU", StringComparison.Ordinal);

    // The same for two spellings of one system; null if it has no code, and its title does not give one.
    private string? Key => IsWgs84 || (InDegrees == true && NearWgs84().IsMatch($"{Code ?? Title}")) ? "4326"
        : Code is not null ? Code
        : Units.Length != 1 ? null
        : Title.Contains("Web_Mercator", StringComparison.OrdinalIgnoreCase) ? "3857"
        : UtmTitle().Match(Title) is { Success: true } utm ? UtmCode(utm)
        : null;

    private string? Code => Name.AsSpan().ContainsAny("[({+") ? null : CodeIn(Name);

    public static ReferenceSystem OfEpsg(int code) => Parse(NameOfCode("EPSG", $"{code}"))!;

    public static string NameOfCode(string authority, string code) => $"urn:ogc:def:crs:{authority}::{code}";

    /// <summary>The system of a code, a URN, well-known text or PROJJSON; null if the text names none.</summary>
    public static ReferenceSystem? Parse(string text)
    {
        text = text.Trim('\0', '\uFEFF', ' ', '\r', '\n');

        // A GeoPackage without a system has one that is called undefined, and GDAL passes that on.
        return text.StartsWith('{') ? ProjJson.Parse(text)
            : text.Length == 0 || text.Split(',')[0].Contains("Undefined", StringComparison.OrdinalIgnoreCase) ? null
            : WellKnownText.Parse(text) ?? new ReferenceSystem(text, UnitsOfCode(text));
    }

    /// <summary>The units of a system that is given by a code or a URN.</summary>
    public static SystemUnits UnitsOfCode(string name) =>
        CodeIn(name) is "CRS84" or "CRS84h" or "CRS83" or "CRS27" ? new SystemUnits(SystemUnits.Degree, null, null)
        : EpsgCodes().Match(name) is not { Success: true } codes ? default
        : codes.Groups["code"].Captures.Select(code => Epsg.UnitsOf(int.Parse(code.ValueSpan, provider: null)))
            .Aggregate((horizontal, vertical) => horizontal with { Height = vertical.Height });

    /// <summary>Whether coordinates mean the same places in both systems; null if that cannot be told.</summary>
    /// <remarks>Degrees on a datum within a few metres of WGS 84, such as NAD83 or ETRS89, count as WGS 84.</remarks>
    public bool? IsSameAs(ReferenceSystem other) => Name == other.Name ? true
        : InDegrees is bool own && other.InDegrees == !own ? false
        : Key is not null && other.Key is not null ? Key == other.Key
        : Key == "4326" || other.Key == "4326" ? false
        : Simplified(Title) == Simplified(other.Title) ? true
        : null;

    private static string CodeIn(string name) => name[(name.LastIndexOfAny([':', '/', '#']) + 1)..];

    private static string Simplified(string title) =>
        string.Concat(title.Where(char.IsLetterOrDigit)).ToUpperInvariant();

    // EPSG numbers the zones of UTM in a block for each datum and hemisphere.
    private static string UtmCode(Match title) => (title.Groups["datum"].Value, title.Groups["side"].Value) switch
    {
        ("WGS", "N") => "326",
        ("WGS", _) => "327",
        ("ETRS", _) => "258",
        _ => "269",
    } + title.Groups["zone"].Value.PadLeft(2, '0');

    // A second code is that of the heights.
    [GeneratedRegex(
        @"(?:^|\bSRID\W|\bEPSG\b[^,]*?[:/#])(?<code>[0-9]{1,6})(?:(?:\+|,crs:EPSG::)(?<code>[0-9]{1,6}))?$",
        RegexOptions.IgnoreCase)]
    private static partial Regex EpsgCodes();

    [GeneratedRegex(
        "^(?:(?<datum>WGS).(?:19)?84|(?<datum>ETRS).?(?:19)?89|(?<datum>NAD).?(?:19)?83)[ _/]+" +
        "UTM.[Zz]one.(?<zone>[0-9]{1,2})(?<side>[NS])$")]
    private static partial Regex UtmTitle();

    // NAD83, ETRS89, GDA, NZGD2000, SIRGAS 2000, JGD and CGCS2000: by their codes, and by Esri's titles.
    [GeneratedRegex(
        "^(?:CRS83|4269|6318|4617|4258|4283|7844|4167|4674|4612|6668|4490|" +
        "GCS_(?:North_American_1983|NAD_1983|ETRS_1989|GDA|NZGD_2000|SIRGAS_2000|JGD|China_Geodetic).*)$")]
    private static partial Regex NearWgs84();
}
