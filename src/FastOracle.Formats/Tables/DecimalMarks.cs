using System.Text;
using FastOracle.Formats.Input;

namespace FastOracle.Formats.Tables;

/// <summary>Tells whether a table writes its numbers with a decimal point or a comma.</summary>
internal static class DecimalMarks
{
    public static char Judge(SampleRow[] rows, int[] columns, char separator)
    {
        int votesForComma = 0;
        (long Line, string Cell)? ambiguous = null;
        bool sawPoint = false;
        foreach (SampleRow row in rows)
        {
            foreach (string cell in columns.Select(row.Cell).Where(cell => cell.AsSpan().ContainsAny('.', ',')))
            {
                byte[] bytes = Encoding.UTF8.GetBytes(cell);
                bool point = Numbers.TryParseGrouped(bytes, '.', markIsCertain: true, out _);
                bool comma = Numbers.TryParseGrouped(bytes, ',', markIsCertain: true, out _);
                votesForComma += comma == point ? 0 : comma ? 1 : -1;
                sawPoint |= cell.Contains('.');
                ambiguous ??= point && comma && cell.Contains(',') ? (row.Line, cell) : null;
            }
        }

        if (votesForComma != 0 || ambiguous is not var (line, text) || sawPoint)
        {
            return votesForComma > 0 ? ',' : '.';
        }

        // Spreadsheets write semicolons just where the comma is the decimal mark.
        return separator == ';' ? ',' : throw new PointFileException(
            $"Line {line}: the comma in {Text.Quote(text)} could be a decimal mark or could group thousands. " +
            "Give --decimal comma or --decimal point.");
    }
}
