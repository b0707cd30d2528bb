namespace FastOracle.Formats.Input;

/// <summary>Chooses among the sheets of a workbook, or the tables of a GeoPackage.</summary>
internal static class Sheets
{
    /// <summary>The one that --sheet names, or else the only one that is likely to hold the points.</summary>
    /// <param name="noun">What one of them is called.</param>
    /// <param name="names">The names of all.</param>
    /// <param name="likely">Those that could be meant; at least one.</param>
    /// <param name="builder">Is told which was chosen.</param>
    public static int Choose(string noun, string[] names, int[] likely, PointBuilder builder)
    {
        static string Listed(IEnumerable<string> some) => Text.List(some.Select(name => Text.Quote(name)));
        string all = Listed(names);
        int chosen = builder.Options.Sheet is not string wanted
                ? likely is [int only] ? only : throw new PointFileException(
                    $"The points could be in any of the {noun}s {Listed(likely.Select(at => names[at]))}. " +
                    "Choose one with --sheet.")
            : Array.FindIndex(names, name => name.Equals(wanted, StringComparison.OrdinalIgnoreCase)) is >= 0 and int at
                ? at
            : int.TryParse(wanted, out int number) && number >= 1 && number <= names.Length ? number - 1
            : throw new PointFileException($"There is no {noun} {Text.Quote(wanted)}. The {noun}s are {all}.");
        if (builder.Options.Sheet is null && names.Length > 1)
        {
            builder.Context = $"Read the {noun} {Text.Quote(names[chosen])}, of {all}. --sheet chooses another.";
        }

        builder.Points.Facts["sheet"] = names[chosen];
        return chosen;
    }
}
