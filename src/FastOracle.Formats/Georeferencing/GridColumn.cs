using System.Text.RegularExpressions;
using FastOracle.Formats.Input;

namespace FastOracle.Formats.Georeferencing;

/// <summary>
/// A column that says which map grid each flat point is on, such as its UTM zone. No distance can be measured from one
/// grid to another.
/// </summary>
internal sealed partial class GridColumn
{
    // The eastings of UTM start here, and those of most national grids are past it.
    private const double LeastEasting = 100_000;

    private static readonly string[] SystemWords = ["epsg", "srid", "crs", "srs", "wkid"];
    private static readonly string[] GridWords = ["utm", "utmzone", "mga", "mgrs", "square"];
    private static readonly string[] ZoneWords = ["zone", "huso", "fuso", "fuseau", "hemisphere"];

    private readonly string _name;
    private readonly bool _namesSystem;
    private readonly bool _namesGrid;
    private readonly bool _hasEastings;
    private byte[]? _first;

    private GridColumn(int field, string name, List<string> words, bool hasEastings)
    {
        (Field, _name, _hasEastings) = (field, name, hasEastings);
        _namesSystem = words.Exists(SystemWords.Contains);
        _namesGrid = _namesSystem || words.Exists(GridWords.Contains);
    }

    public int Field { get; }

    public static IEnumerable<GridColumn> Find(IReadOnlyList<string> fields, int[] coordinates)
    {
        bool hasEastings = coordinates.SelectMany(field => AxisNames.Split(fields[field]))
            .Any(word => word is "easting" or "eastings" or "utm");
        foreach (int field in Enumerable.Range(0, fields.Count).Except(coordinates))
        {
            List<string> words = AxisNames.Split(fields[field]);
            if (words is ["utm" or "utmzone" or "grid"] || (hasEastings && words is [.., "square"])
                || words.Exists(SystemWords.Concat(ZoneWords).Contains))
            {
                yield return new GridColumn(field, fields[field], words, hasEastings);
            }
        }
    }

    /// <summary>Why a point cannot go with the first, or null if it can.</summary>
    public string? Fault(ReadOnlySpan<byte> cell, double coordinate)
    {
        if (cell.IsEmpty || cell.SequenceEqual(_first))
        {
            return null;
        }

        string text = TextBytes.Decode(cell);
        if (_first is null)
        {
            _first = cell.ToArray();
            return _namesSystem && ReferenceSystem.Parse(text)?.InDegrees == true
                ? $"column {Text.Quote(_name)} names a reference system in degrees. Give --earth, or else --flat."
                : null;
        }

        // A zone may as well be a part of a warehouse, so it takes two signs of a map grid.
        string first = TextBytes.Decode(_first);
        (Match one, Match other) = (UtmZone().Match(first), UtmZone().Match(text));
        bool areUtm = one.Success && other.Success;
        bool isGrid = _namesGrid || new[] { areUtm, _hasEastings, coordinate >= LeastEasting }.Count(sign => sign) > 1;
        return !isGrid || (areUtm && AreOneGrid(one, other)) ? null
            : $"column {Text.Quote(_name)} has {Text.Quote(text)} after {Text.Quote(first)}, so the points are in " +
                "different zones or reference systems. Reproject them, or choose one with --where. If they do share " +
                "one grid, give --flat.";
    }

    // The bands from N on lie north of the equator. But N beside S more likely stands for the hemisphere.
    private static bool AreOneGrid(Match one, Match other) => one.Groups[1].Value == other.Groups[1].Value
        && (one.Groups[2].Value + other.Groups[2].Value).ToUpperInvariant() is not ("NS" or "SN") and var bands
        && (bands is not [char a, char b] || (a >= 'N') == (b >= 'N'));

    [GeneratedRegex(@"^0?([1-5]?[0-9]|60)(?:\.0+)? ?([A-Za-z]?)$")]
    private static partial Regex UtmZone();
}
