using System.CommandLine;
using System.Globalization;
using FastOracle.Cli.Host;
using FastOracle.Formats;
using FastOracle.Formats.Input;
using FastOracle.Formats.Results;

namespace FastOracle.Cli;

/// <summary>What the user calls points: by row number, or by their values in the column of --id.</summary>
internal static class PointNames
{
    private const string RowPrefix = "row:";
    private const int MostRowsListed = 10;

    /// <summary>A point's name, or else its row.</summary>
    public static Cell Label(this Dataset data, long id) => Label(data.Names, id);

    public static Cell Label(NameColumn? names, long id) =>
        id < 0 ? default : names is null ? id : names[id] is { Length: > 0 } name ? name : RowPrefix + id;

    /// <summary>Labels of which no two are the same: points that share a name get their rows, and a note.</summary>
    public static Func<long, Cell> DistinctLabels(this Dataset data, Terminal terminal)
    {
        if (data.Names is null)
        {
            return id => id;
        }

        string[] labels = [.. Enumerable.Range(0, data.Names.Count).Select(row => data.Label(row).Text!)];
        HashSet<string> shared =
            [.. data.Ids.CountBy(id => labels[id]).Where(name => name.Value > 1).Select(name => name.Key)];
        if (shared.Count > 0)
        {
            terminal.Say($"Points that share a name, such as {Text.Quote(shared.First())}, are given as {RowPrefix}N.");
        }

        return id => shared.Contains(labels[id]) ? RowPrefix + id : labels[id];
    }

    /// <summary>Whether this text is the name or the number of a row that is there.</summary>
    public static bool HasName(this Dataset data, string text) =>
        data.Names?.Find(text).Count > 0 || (ulong)data.ParseRow(text) < (ulong)data.Rows;

    /// <summary>Whether this text is meant as a point, though it may be a number that no row has.</summary>
    public static bool IsName(this Dataset data, string text) => data.HasName(text) || data.ParseRow(text) >= 0
        || (data.Names is null && double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out _));

    /// <summary>The points of a repeated option. A value that is no name may be a list with commas.</summary>
    public static long[] FindAll(this Dataset data, ParseResult line, Option<string[]> option) =>
        [.. line.GetValue(option)!.SelectMany(text => data.FindAll(text, option))];

    /// <summary>The points of one such value.</summary>
    public static long[] FindAll(this Dataset data, string text, Option option)
    {
        string[] items = text.Split(',', StringSplitOptions.TrimEntries);
        return Array.ConvertAll(
            data.IsName(text) || !items.All(data.IsName) ? [text] : items, item => data.Find(item, () => option.Name));
    }

    /// <summary>The point with this name or row number.</summary>
    /// <param name="data">The points.</param>
    /// <param name="text">The name.</param>
    /// <param name="source">Says where it was given, for a message.</param>
    public static long Find(this Dataset data, string text, Func<string> source)
    {
        NameColumn? names = data.Names;
        List<int>? rows = names?.Find(text.Trim());
        if (rows?.Count > 1 && rows.Count(each => !data.IsOff(each)) == 1)
        {
            rows.RemoveAll(data.IsOff);
        }

        long row = rows is [int only] ? only : rows?.Count > 1 ? -1 : data.ParseRow(text);
        if (row >= 0 && data.Oracle.Contains(row))
        {
            return row;
        }

        throw new UsageException($"{source()}: " + (
            data.Rows == 0 ? $"there is no point {Text.Quote(text)}: the file has none."
            : row >= data.Rows ? $"there is no row {row}: the rows are 0 to {data.Rows - 1}."
            : row >= 0 ? $"row {row} holds no point."
            : rows is null ? $"{Text.Quote(text)} is not a row number from 0. To use names, give --id COLUMN."
            : rows.Count > 1 ? $"{Text.Quote(text)} names {rows.Count:N0} rows. Give one of: {data.List(rows)}"
            : $"no point has the {names!.Title} {Text.Quote(text)}." + (names.Nearest(text, 5) is [_, ..] near
                ? $" The nearest are {Text.List(near.Select(name => Text.Quote(name)))}."
                : "")));
    }

    private static bool IsOff(this Dataset data, int row) => data.File?.SwitchedOff.BinarySearch(row) >= 0;

    private static string List(this Dataset data, List<int> rows)
    {
        Dictionary<int, string> columns = data.Describe([.. rows.Take(MostRowsListed)]);
        string Describe(int id) => RowPrefix + id +
            (data.Oracle.Contains(id) && !data.IsWide
                ? $" ({string.Join(' ', data.Point(id).Select(Text.Number))})"
                : "") +
            (columns.GetValueOrDefault(id) is [_, ..] others ? $" [{others}]" : "");
        return Text.List(rows.Select(Describe), MostRowsListed);
    }

    // Where points have names, a row number needs its prefix.
    private static long ParseRow(this Dataset data, string text)
    {
        bool prefixed = text.StartsWith(RowPrefix, StringComparison.Ordinal);
        ReadOnlySpan<char> digits = text.AsSpan(prefixed ? RowPrefix.Length : 0);
        return (prefixed || data.Names is null) && long.TryParse(digits, NumberStyles.Float, null, out long row)
            ? row
            : -1;
    }
}
