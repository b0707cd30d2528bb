using System.Globalization;

namespace FastOracle.Formats.Input;

/// <summary>Runs of columns, as --columns takes them: 2-65, p0-p63, or 2- for all from the second.</summary>
internal static class ColumnRanges
{
    /// <summary>Whether this is a range by number, which needs no header.</summary>
    public static bool IsNumbered(string text) =>
        text.Split('-', StringSplitOptions.TrimEntries) is [[_, ..] first, string last]
        && (first + last).All(char.IsAsciiDigit);

    /// <summary>Whether this is the name of one of the fields, or a range of them by name.</summary>
    public static bool Names(IReadOnlyList<string> fields, string text) =>
        Axes.Matches(fields, text).Length > 0 || (!IsNumbered(text) && Ends(fields, text) is not null);

    /// <summary>The fields that these names, numbers and ranges stand for. A name is never taken for a range.</summary>
    public static int[] Expand(IReadOnlyList<string> fields, IEnumerable<string> columns) =>
    [
        .. columns.SelectMany(text =>
            Axes.Matches(fields, text).Length > 0 || Ends(fields, text) is not (int first, int last)
                ? [Axes.Find(fields, text)]
            : first <= last ? Enumerable.Range(first, last - first + 1)
            : throw new PointFileException($"The range {Text.Quote(text)} ends before it starts.")),
    ];

    /// <summary>Each run of adjacent columns, by the titles of its first and last.</summary>
    public static IEnumerable<string> InRuns(int[] columns, Func<int, string> title, string between = " to ")
    {
        var runs = new List<(int First, int Last)>();
        foreach (int column in columns)
        {
            if (runs is [.., (int first, int last)] && column == last + 1)
            {
                runs[^1] = (first, column);
            }
            else
            {
                runs.Add((column, column));
            }
        }

        return runs.Select(run => title(run.First) + (run.First == run.Last ? "" : between + title(run.Last)));
    }

    /// <summary>These columns by number, as --columns takes them.</summary>
    public static string Spell(int[] columns) => string.Join(',', InRuns(columns, column => $"{column + 1}", "-"));

    /// <summary>These columns as --columns takes them: by name where that is short and needs no quotes.</summary>
    public static string Spell(IReadOnlyList<string> names, int[] columns) => WideArrays.IsWide(columns.Length)
        ? Spell(columns)
        : string.Join(',', columns.Select(column => Axes.Matches(names, names[column]).Length == 1
            && names[column].All(c => char.IsLetterOrDigit(c) || c == '_')
                ? names[column]
                : $"{column + 1}"));

    // A name may hold a hyphen too, so just one of them must part two columns.
    private static (int First, int Last)? Ends(IReadOnlyList<string> fields, string text)
    {
        var found = new List<(int, int)>();
        for (int at = text.IndexOf('-'); at >= 0; at = text.IndexOf('-', at + 1))
        {
            if (Field(fields, text[..at]) is int first
                && (at + 1 == text.Length ? fields.Count - 1 : Field(fields, text[(at + 1)..])) is int last)
            {
                found.Add((first, last));
            }
        }

        return found is [var only] ? only : null;
    }

    private static int? Field(IReadOnlyList<string> fields, string name) =>
        Axes.Matches(fields, name) is [int only] ? only
        : int.TryParse(name, CultureInfo.InvariantCulture, out int number) && number >= 1 && number <= fields.Count
            ? number - 1
        : null;
}
