using FastOracle.Formats.Georeferencing;

namespace FastOracle.Formats.Input;

/// <summary>Checks the units that the headings of the coordinates state, as in "Z (ft)".</summary>
internal static class AxisUnits
{
    /// <summary>Refuses axes in different units. Returns the metres in their one unit, if it is stated.</summary>
    public static double? Check(string[] headings, bool onEarth, ReadOptions options)
    {
        if (onEarth)
        {
            return Array.Find(headings, heading => AxisNames.Split(heading).Exists(IsOtherAngle)) is string found
                ? throw new PointFileException($"Column {Text.Quote(found)} is not in degrees. Convert it to degrees.")
                : null;
        }

        double?[] units = Array.ConvertAll(headings, MetresIn);
        int first = Array.FindIndex(units, unit => unit is not null);
        int other = Array.FindIndex(units, unit => unit is double own && !SystemUnits.Agree(own, units[first]!.Value));
        if (other < 0 || options.HasWeights)
        {
            return other < 0 && first >= 0 ? units[first] : null;
        }

        throw new PointFileException(
            $"Columns {Text.Quote(headings[first])} and {Text.Quote(headings[other])} are in different units. " +
            "To measure in the unit of the first, give --weights " +
            $"{string.Join(',', units.Select(unit => $"{unit / units[first] ?? 1:G12}"))}.");
    }

    public static bool IsOtherAngle(string word) => word is "rad" or "radian" or "radians" or "gon" or "grads";

    /// <summary>The metres in a unit of length, or null if the word is none.</summary>
    public static double? MetresOf(string word) => word switch
    {
        // The units of microscopes, workshops and stars, which no map has. On an axis nm is no nautical mile.
        "nm" => 1e-9,
        "um" or "µm" or "μm" or "micron" or "microns" => 1e-6,
        "in" or "inch" or "inches" => SystemUnits.Foot / 12,
        "ly" => 9.4607304725808e15,
        "pc" => 3.0856775814914e16,
        "usft" or "ftus" => SystemUnits.SurveyFoot,
        _ => 1000 * LengthUnit.Named(word)?.Kilometres,
    };

    // A name comes before its unit, and in "height in m" the "in" is no inch.
    private static double? MetresIn(string heading) =>
        AxisNames.Split(heading) is [_, .. var words] && words.Count > 0
            ? words.Where((word, at) => word != "in" || at == words.Count - 1).Select(MetresOf)
                .LastOrDefault(unit => unit is not null)
            : null;
}
