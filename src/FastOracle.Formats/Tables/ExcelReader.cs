using ExcelDataReader;
using FastOracle.Formats.Input;

namespace FastOracle.Formats.Tables;

/// <summary>Reads a sheet of an Excel workbook (.xlsx, .xlsm, .xlsb or .xls) as a table.</summary>
internal static class ExcelReader
{
    // A sheet of a few bytes can claim a million rows of 16,384 empty cells.
    private const int MaxCells = 200_000_000;

    /// <summary>Whether this is the older kind of workbook. The newer kind is a zip archive.</summary>
    public static bool Recognizes(ReadOnlySpan<byte> start) => start is [0xD0, 0xCF, 0x11, 0xE0, ..];

    public static void Read(Stream stream, PointBuilder builder) => Libraries.Read("workbook", () =>
    {
        Decoding.AllowCodePages();
        ByteSource.CheckHeld(stream.Length, "The workbook");
        using IExcelDataReader book = ExcelReaderFactory.CreateReader(stream, new() { LeaveOpen = true });
        MoveToSheet(book, builder);
        if ((long)book.RowCount * book.FieldCount > MaxCells)
        {
            throw new PointFileException($"The sheet is past the limit of {MaxCells:N0} cells, empty ones included.");
        }

        builder.Points.Facts["sheet"] = book.Name;
        TypedTable.Read(Rows(book, builder), "Excel", builder, builder.Options.HasHeader);
    });

    private static void MoveToSheet(IExcelDataReader book, PointBuilder builder)
    {
        var sheets = new List<(string Name, bool IsInUse, bool NamesAxes)>();
        do
        {
            bool isInUse = book.FieldCount > 0 && book.VisibleState is not ("hidden" or "veryhidden");
            sheets.Add((book.Name, isInUse, isInUse && NamesAxes(book)));
        }
        while (book.NextResult());

        string[] names = [.. sheets.Select(sheet => sheet.Name)];
        string all = Text.List(names.Select(name => Text.Quote(name)));
        int chosen = builder.Options.Sheet is not string wanted
                ? sheets.IndexOf(sheets.MaxBy(sheet => (sheet.NamesAxes, sheet.IsInUse)))
            : Array.FindIndex(names, name => name.Equals(wanted, StringComparison.OrdinalIgnoreCase)) is >= 0 and int at
                ? at
            : int.TryParse(wanted, out int number) && number >= 1 && number <= names.Length ? number - 1
            : throw new PointFileException($"There is no sheet {Text.Quote(wanted)}. The sheets are {all}.");
        if (builder.Options.Sheet is null && sheets.Count(sheet => sheet.IsInUse) > 1)
        {
            builder.Context = $"Read the sheet {Text.Quote(names[chosen])}, of {all}. --sheet chooses another.";
        }

        for (book.Reset(); chosen > 0; chosen--)
        {
            book.NextResult();
        }
    }

    private static bool NamesAxes(IExcelDataReader book) =>
        Enumerable.Range(0, TableSample.MaxRowsAboveHeader).TakeWhile(_ => book.Read()).Any(_ => AxisNames.Suggest(
            [.. Enumerable.Range(0, book.FieldCount).Select(column => book.GetValue(column) as string ?? "")],
            withSeries: false));

    private static IEnumerable<IEnumerable<object?>> Rows(IExcelDataReader book, PointBuilder builder)
    {
        bool wasEmpty = false;
        while (book.Read())
        {
            object?[] cells = [.. Enumerable.Range(0, book.FieldCount).Select(book.GetValue)];
            bool isEmpty = cells.All(cell => cell is null);
            if (wasEmpty && cells.Any(cell => cell is double))
            {
                // The library does not tell the two apart.
                builder.Note("Rows that are empty or hold only errors, such as #N/A, were left out and not numbered.");
            }

            wasEmpty = isEmpty;
            if (book.RowHeight == 0 && !isEmpty)
            {
                builder.Note("Read the rows that the sheet hides, too. --where chooses among rows.");
            }

            yield return cells;
        }
    }
}
