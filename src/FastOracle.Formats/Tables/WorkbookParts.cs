using System.IO.Compression;
using FastOracle.Formats.Features;
using FastOracle.Formats.Input;
using Marks = System.Collections.Generic.Dictionary<(int Row, int Column), string>;

namespace FastOracle.Formats.Tables;

/// <summary>
/// Walks the XML of a workbook before the library does. That has no limits of its own, and it takes both an error and
/// a formula without a result for an empty cell.
/// </summary>
internal sealed class WorkbookParts
{
    private readonly Dictionary<string, string> _sheetIds = [];
    private readonly Dictionary<string, string> _fileNames = [];
    private readonly Dictionary<string, Marks> _marks = [];

    // Programs that cannot calculate ask for this, and some of them store 0 for each result.
    private bool _asksForCalculation;

    public static WorkbookParts Scan(ZipArchiveEntry[] files)
    {
        var parts = new WorkbookParts();
        foreach (ZipArchiveEntry file in files.OrderBy(file => file.Name != "workbook.xml"))
        {
            using ByteSource content = ZipEntry.Open(file);
            if (file.Length > 0 && Path.GetExtension(file.Name).ToLowerInvariant() is ".xml" or ".rels")
            {
                using var xml = new XmlWalker(content, isUtf8: false);
                parts.Walk(xml, file.Name);
            }

            content.CopyTo(Stream.Null);
        }

        return parts;
    }

    /// <summary>What to put in the cells of a sheet that only seem empty; null if the sheet is not in XML.</summary>
    public Marks? MarksOf(string sheet) =>
        _marks.GetValueOrDefault(_fileNames.GetValueOrDefault(_sheetIds.GetValueOrDefault(sheet, ""), ""));

    // The column of a reference such as AB12, from 0.
    private static int ColumnOf(string reference) =>
        reference.TakeWhile(char.IsAsciiLetterUpper).Aggregate(0, (sum, letter) => (26 * sum) + letter - 'A' + 1) - 1;

    private void Walk(XmlWalker xml, string fileName)
    {
        while (xml.NextElement())
        {
            switch (xml.Name)
            {
                case "sheet" when fileName == "workbook.xml":
                    _sheetIds[xml.Attribute("name") ?? ""] = xml.PrefixedAttribute("id") ?? "";
                    break;
                case "calcPr":
                    _asksForCalculation = xml.Attribute("fullCalcOnLoad") is "1" or "true";
                    break;
                case "Relationship" when fileName == "workbook.xml.rels":
                    _fileNames[xml.Attribute("Id") ?? ""] = Path.GetFileName(xml.Attribute("Target") ?? "");
                    break;
                case "worksheet":
                    _marks[fileName] = MarkCells(xml);
                    break;
            }
        }
    }

    private Marks MarkCells(XmlWalker xml)
    {
        var marks = new Marks();
        (int row, int column, string? type, bool isInCell) = (-1, -1, null, false);
        while (xml.NextElement())
        {
            switch (xml.Name)
            {
                case "row":
                    (row, column) = (int.TryParse(xml.Attribute("r"), out int number) ? number - 1 : row + 1, -1);
                    break;
                case "c":
                    column = xml.Attribute("r") is string reference ? ColumnOf(reference) : column + 1;
                    (type, isInCell) = (xml.Attribute("t"), true);
                    break;
                case "f" when isInCell && type != "inlineStr":
                    marks[(row, column)] = Cells.Uncalculated;
                    break;
                case "v" when type == "e":
                    marks[(row, column)] = xml.Content();
                    break;
                case "v" when marks.ContainsKey((row, column)):
                    if (xml.Content() switch { "" => type == "str", "0" => !_asksForCalculation, _ => true })
                    {
                        marks.Remove((row, column));
                    }

                    break;
                case "extLst":
                    isInCell = false; // Extensions have formulas too.
                    break;
            }
        }

        return marks;
    }
}
