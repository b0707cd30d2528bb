using System.Globalization;
using FastOracle.Formats.Input;

namespace FastOracle.Formats.Tables;

/// <summary>Judges by a table's first rows whether columns without telling names may not be coordinates.</summary>
internal sealed class UnnamedColumns(SampleRow[] rows)
{
    // Fewer whole numbers than this may well rise by chance.
    private const int LeastRowsToCount = 3;
    private const int LeastRowsToRise = 4;

    /// <summary>Why these may not all be coordinates, as the end of a sentence; null if nothing suggests it.</summary>
    public string? Doubt(int[] columns)
    {
        if (columns.Length < 3)
        {
            return null;
        }

        if (NumbersRows(columns))
        {
            return $"column {columns[0] + 1} may only number the rows";
        }

        // Among many coordinates, such as counts or pixels, only a column at either end is likely to be a label.
        int[] suspects = WideArrays.IsWide(columns.Length)
            ? [.. new[] { (columns[0], columns[1]), (columns[^1], columns[^2]) }
                .Where(end => HasFractions(end.Item2)).Select(end => end.Item1)]
            : columns.Count(HasFractions) >= 2 ? columns : [];
        return suspects.Where(column => IsWhole(column) && (Varies(column) || WideArrays.IsWide(columns.Length)))
            .Cast<int?>().FirstOrDefault() is int label
                ? $"column {label + 1} may hold labels or point numbers"
                : null;
    }

    /// <summary>Whether the first of these columns may hold point numbers.</summary>
    public bool NumbersRows(int[] columns)
    {
        int first = columns[0];
        if (rows.Length < 2 || !IsWhole(first) || rows.DistinctBy(row => row.Cell(first)).Count() < rows.Length)
        {
            return false;
        }

        double[] steps = Steps(first);
        bool counts = rows.Length >= LeastRowsToCount && 2 * steps.Count(step => step == 1) > steps.Length;
        bool risesAlone = rows.Length >= LeastRowsToRise && rows[0].Cell(first) != "0" && steps.All(step => step > 0)
            && !columns.All(column => Steps(column).All(step => step > 0));
        return counts || risesAlone || (HasFractions(columns[1]) && HasFractions(columns[2]));
    }

    private bool IsWhole(int column) =>
        rows.Length > 0 && rows.All(row => row.Cell(column).All(char.IsAsciiDigit) || !row.HasNumber(column));

    private bool Varies(int column) => rows.Any(row => row.Cell(column) != rows[0].Cell(column));

    private bool HasFractions(int column) => rows.Any(row => row.Cell(column).AsSpan().ContainsAny('.', ','));

    private double[] Steps(int column)
    {
        double[] values = Array.ConvertAll(rows, row =>
            double.TryParse(row.Cell(column), CultureInfo.InvariantCulture, out double value) ? value : double.NaN);
        return [.. values.Zip(values.Skip(1), (before, after) => after - before)];
    }
}
