using System.Globalization;
using System.Text;

namespace FastOracle.Formats.Input;

internal enum AxisRole
{
    None,
    Latitude,
    Longitude,
    X,
    Y,
    Z,
}

/// <summary>Tells the coordinates' columns from their names, however those are spelled.</summary>
internal static class AxisNames
{
    // Words that may stand beside an axis without changing what it is.
    private static readonly string[] Fillers =
    [
        "coordinates", "coordinate", "coords", "coord", "position", "pos", "points", "point", "location", "loc", "geo",
        "gps", "utm", "wgs", "84", "4326", "decimal", "dec", "degrees", "degree", "deg", "dd", "feet", "meters",
        "metres", "positive", "axis", "n", "e",
    ];

    private static readonly string[] GluedEndings = ["lat", "latitude", "lon", "long", "lng", "longitude"];

    /// <summary>The axis that a name suggests, and its other words: "pickup" in pickup_lat, none in "X (m)".</summary>
    public static (AxisRole Role, string Qualifier) RoleOf(string name)
    {
        List<string> words = name.Length <= 80 ? Split(name) : [];
        if (words.Exists(AxisUnits.IsOtherAngle))
        {
            return (AxisRole.None, "");
        }

        // In "East longitude" the east is no easting.
        List<AxisRole> roles = words.ConvertAll(RoleOfWord);
        int at = roles.FindIndex(role => role is AxisRole.Latitude or AxisRole.Longitude);
        if (at < 0 && (at = roles.FindIndex(role => role != AxisRole.None)) < 0)
        {
            return (AxisRole.None, "");
        }

        return (roles[at], string.Join(' ', words.Where((word, i) => roles[i] != roles[at] && !IsFiller(word))));
    }

    /// <summary>Whether the heading of a latitude says south, or that of a longitude west.</summary>
    /// <param name="name">The heading.</param>
    /// <param name="isLatitude">Which of the two it heads.</param>
    /// <param name="partner">The heading of the other. The s of lat_s and lon_s is no south.</param>
    public static bool CountsBackwards(string name, bool isLatitude, string partner)
    {
        List<string> words = Split(name);
        string[] sides = [.. words.Except(Split(partner)).Where(word => SideOf(word, isLatitude) is not null)];
        return sides is [string side] && SideOf(side, isLatitude) < 0 && !words.Contains("negative")
            && !name.Contains("(-", StringComparison.Ordinal);
    }

    /// <summary>The angle that ends a name with no break before it, as in INTPTLAT, and the rest of the name.</summary>
    public static (AxisRole Role, string Qualifier) GluedRoleOf(string name)
    {
        name = name.ToLowerInvariant();
        return Array.Find(GluedEndings, ending => name.EndsWith(ending, StringComparison.Ordinal)) is string found
            ? (RoleOfBareWord(found), name[..^found.Length])
            : (AxisRole.None, "");
    }

    /// <summary>Whether a column is named as y, a northing or a latitude.</summary>
    public static bool IsNorthward(string name) => RoleOf(name).Role is AxisRole.Y or AxisRole.Latitude
        || name is "N" or "n";

    /// <summary>Whether these names hold a set of coordinates, or several.</summary>
    public static bool Suggest(IReadOnlyList<string> names, bool withSeries = true) =>
        Candidates(names, _ => true, withSeries).Count > 0;

    /// <summary>Notes the columns that were found by name, unless they are called x and y or the like.</summary>
    public static void NoteChoice(IReadOnlyList<string> names, Axes axes, List<string> notes)
    {
        if (RoleOf(names[axes.Fields[0]]) is not (not AxisRole.None, ""))
        {
            notes.Add(Axes.Note(names, axes.Fields));
        }
        else if (axes.Fields is [_, _, _, int fourth] && names[fourth] is "w" or "W")
        {
            notes.Add("Took w for a fourth coordinate. To leave it out, give --columns x,y,z.");
        }
    }

    /// <summary>The one set of coordinates that the names make plain.</summary>
    /// <param name="names">The columns' names.</param>
    /// <param name="usable">Whether a column could be a coordinate, to judge by what it holds.</param>
    /// <param name="onEarth">The kind of coordinates wanted, if that is known.</param>
    public static Axes? Find(IReadOnlyList<string> names, Func<int, bool> usable, bool? onEarth)
    {
        List<Axes> sets = Candidates(names, usable, withSeries: true);
        if (sets.Exists(set => set.OnEarth == onEarth))
        {
            sets.RemoveAll(set => set.OnEarth != onEarth);
        }

        if (sets.Count <= 1)
        {
            return sets.FirstOrDefault();
        }

        int[] all = [.. sets.SelectMany(set => set.Fields).Distinct().Order()];
        throw new PointFileException(
            "More than one set of columns could be the coordinates. Choose with " + string.Join(" or ", sets.Take(4)
                .Select(set => "--columns " + ColumnRanges.Spell(names, set.Fields))) + "." +
            (WideArrays.IsWide(all.Length) ? $" To take them all, give --columns {ColumnRanges.Spell(all)}." : ""));
    }

    /// <summary>The axes of typed fields, which must be plain from their names. In a scan, w is a weight.</summary>
    public static Axes Require(IReadOnlyList<string> names, PointBuilder builder, bool isScan = true)
    {
        string[] unweighted = [.. names.Select(name => isScan && name is "w" or "W" ? "" : name)];
        bool? onEarth = builder.Options.OnEarth ?? (isScan ? false : null);
        Axes axes = Find(unweighted, _ => true, onEarth) ?? throw new PointFileException(
            $"No columns are named as coordinates. {Axes.Describe(names)} Choose among them with --columns.");
        NoteChoice(names, axes, builder.Points.Notes);
        LeftOutColumns.Check(unweighted, axes, Axes.Claimed(names, builder.Options), builder.Options);
        return axes;
    }

    /// <summary>Splits at punctuation, at a capital after a small letter, and between letters and digits.</summary>
    public static List<string> Split(string name)
    {
        var spaced = new StringBuilder();
        char last = ' ';
        foreach (char next in Accents.Compose(name))
        {
            if ((char.IsUpper(next) && char.IsLower(last)) || char.IsDigit(next) != char.IsDigit(last))
            {
                spaced.Append(' ');
            }

            spaced.Append(char.IsLetterOrDigit(next) ? char.ToLowerInvariant(next) : ' ');
            last = next;
        }

        return [.. spaced.ToString().Split(' ', StringSplitOptions.RemoveEmptyEntries)];
    }

    private static List<Axes> Candidates(IReadOnlyList<string> names, Func<int, bool> usable, bool withSeries) =>
        Sets(names, [.. names.Select(RoleOf)], usable) is [_, ..] named ? named
        : Sets(names, [.. names.Select(UnsidedRoleOf)], usable) is [_, ..] sided ? sided
        : Sets(names, [.. names.Select(GluedRoleOf)], usable) is [_, ..] glued ? glued
        : withSeries ? Series(names, usable)
        : [];

    private static bool IsFiller(string word) => Fillers.Contains(word) || AxisUnits.MetresOf(word) is not null;

    private static int? SideOf(string word, bool isLatitude) => (word, isLatitude) switch
    {
        ("n" or "north", true) or ("e" or "east", false) => 1,
        ("s" or "south", true) or ("w" or "west", false) => -1,
        _ => null,
    };

    // Makes a pair of "lat (°N)" and "lon (°W)".
    private static (AxisRole Role, string Qualifier) UnsidedRoleOf(string name) =>
        RoleOf(name) is ((AxisRole.Latitude or AxisRole.Longitude) and var role, string words)
            ? (role, string.Join(' ', words.Split(' ').Where(word => SideOf(word, role == AxisRole.Latitude) is null)))
            : (AxisRole.None, "");

    private static List<Axes> Sets(
        IReadOnlyList<string> names, (AxisRole Role, string Qualifier)[] roles, Func<int, bool> usable)
    {
        var plain = new List<Axes>();
        var qualified = new List<Axes>();
        foreach (int first in Enumerable.Range(0, names.Count)
            .Where(i => roles[i].Role is AxisRole.Latitude or AxisRole.X).Take(8))
        {
            (AxisRole role, string qualifier) = roles[first];
            int[] With(AxisRole wanted) =>
                [.. Enumerable.Range(0, names.Count).Where(i => roles[i] == (wanted, qualifier)).Take(8)];
            bool onEarth = role == AxisRole.Latitude;
            foreach (int second in With(onEarth ? AxisRole.Longitude : AxisRole.Y))
            {
                int[] heights = onEarth ? [] : With(AxisRole.Z);
                List<Axes> sets = qualifier.Length == 0 ? plain : qualified;
                if (qualifier.Length == 0 || (usable(first) && usable(second)))
                {
                    sets.AddRange(heights.Length == 0
                        ? [new Axes([first, second], onEarth)]
                        : heights.Select(z => new Axes([first, second, z, .. Fourth(names, z)], false)));
                }
            }
        }

        return plain.Count > 0 ? plain : qualified;
    }

    private static int[] Fourth(IReadOnlyList<string> names, int z) =>
        z + 1 < names.Count && names[z + 1] is "w" or "W" ? [z + 1] : [];

    // Columns numbered from 0 or 1 under one name: x1, x2, x3, or dim_0, dim_1.
    private static List<Axes> Series(IReadOnlyList<string> names, Func<int, bool> usable)
    {
        var series = new Dictionary<string, List<(int Number, int Field)>>();
        for (int field = 0; field < names.Count; field++)
        {
            string stem = names[field].TrimEnd("0123456789".ToCharArray());
            if (stem.Length > 0 && char.IsLetter(stem[0]) && usable(field)
                && int.TryParse(names[field].AsSpan(stem.Length), CultureInfo.InvariantCulture, out int number))
            {
                series.TryAdd(stem = stem.ToLowerInvariant(), []);
                series[stem].Add((number, field));
            }
        }

        var sets = new List<Axes>();
        foreach (List<(int Number, int Field)> members in series.Values)
        {
            members.Sort();
            if (members is [(0 or 1, _), _, ..] && members[^1].Number - members[0].Number == members.Count - 1)
            {
                sets.Add(new Axes([.. members.Select(member => member.Field)], false));
            }
        }

        return sets;
    }

    private static AxisRole RoleOfWord(string word)
    {
        AxisRole role = RoleOfBareWord(word);
        foreach (string filler in Fillers.Where(filler => filler.Length >= 3 && role == AxisRole.None))
        {
            role = word.StartsWith(filler, StringComparison.Ordinal) ? RoleOfBareWord(word[filler.Length..])
                : word.EndsWith(filler, StringComparison.Ordinal) ? RoleOfBareWord(word[..^filler.Length])
                : AxisRole.None;
        }

        return role;
    }

    private static AxisRole RoleOfBareWord(string word) => word switch
    {
        "lat" or "lats" or "latitude" or "lattitude" or "latitud" or "latitudine" or "breitengrad" or "breedtegraad"
            or "широта" or "纬度" or "緯度" => AxisRole.Latitude,
        "lon" or "lons" or "lng" or "long" or "longitude" or "longtitude" or "longitud" or "longitudine"
            or "längengrad" or "laengengrad" or "lengtegraad" or "долгота" or "经度" or "経度" => AxisRole.Longitude,
        "x" or "easting" or "eastings" or "east" => AxisRole.X,
        "y" or "northing" or "northings" or "north" => AxisRole.Y,
        "z" => AxisRole.Z,
        _ => AxisRole.None,
    };
}
