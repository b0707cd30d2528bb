using System.Text;

namespace FastOracle.Formats.Input;

/// <summary>What a cell may hold in place of a value.</summary>
internal static class Cells
{
    /// <summary>What stands for a formula whose result a workbook does not hold.</summary>
    public const string Uncalculated = "#UNCALCULATED!";

    private static readonly string[] Missing = ["", "-", "--", "?", "NA", "N/A", "#N/A", "NaN", "null", "none", "\\N"];

    /// <summary>Whether it is empty, or one of the usual ways to say that a value is not known.</summary>
    public static bool IsMissing(string cell) => Missing.Contains(cell, StringComparer.OrdinalIgnoreCase);

    /// <summary>Refuses a cell that is used but whose content is lost. Skipping its row would hide that.</summary>
    public static void Check(ReadOnlySpan<byte> cell, long place, string placeWord)
    {
        Decoding.Check(cell, place, placeWord);
        if (Ascii.Equals(cell, Uncalculated))
        {
            throw new PointFileException($"{placeWord} {place} has a formula that was never calculated. " +
                "Open the workbook in a spreadsheet program, recalculate it and save it.");
        }
    }
}
