using ExcelDataReader;
using FastOracle.Formats.Input;
using Marks = System.Collections.Generic.Dictionary<(int Row, int Column), string>;

namespace FastOracle.Formats.Tables;

/// <summary>Reads a sheet of an Excel workbook (.xlsx, .xlsm, .xlsb or .xls) as a table.</summary>
internal static class ExcelReader
{
    // A sheet of a few bytes can claim a million rows of 16,384 empty cells.
    private const int MaxCells = 200_000_000;

    /// <summary>Whether this is the older kind of workbook. The newer kind is a zip archive.</summary>
    public static bool Recognizes(ReadOnlySpan<byte> start) => start is [0xD0, 0xCF, 0x11, 0xE0, ..];

    /// <param name="stream">The workbook.</param>
    /// <param name="builder">Takes the points.</param>
    /// <param name="parts">What its XML says, if it is a zip archive.</param>
    public static void Read(Stream stream, PointBuilder builder, WorkbookParts? parts) =>
        Libraries.Read("workbook", () => ReadSheet(stream, builder, parts));

    private static void ReadSheet(Stream stream, PointBuilder builder, WorkbookParts? parts)
    {
        Decoding.AllowCodePages();
        ByteSource.CheckHeld(stream.Length, "The workbook");
        using IExcelDataReader book = ExcelReaderFactory.CreateReader(stream, new() { LeaveOpen = true });
        MoveToSheet(book, builder);
        Marks? marks = parts?.MarksOf(book.Name);
        if (marks is null)
        {
            builder.WhyNoDefaults = "In this kind of workbook that cannot be told from an error such as #N/A. " +
                "Fill it in, or save the workbook as .xlsx.";
        }

        TypedTable.Read(Rows(book, marks ?? [], builder), "Excel", builder, builder.Options.HasHeader);
    }

    private static void MoveToSheet(IExcelDataReader book, PointBuilder builder)
    {
        var sheets = new List<(string Name, int Likelihood)>();
        do
        {
            bool isInUse = book.FieldCount > 0 && book.VisibleState is not ("hidden" or "veryhidden");
            sheets.Add((book.Name, !isInUse ? 0 : NamesAxes(book) ? 2 : 1));
        }
        while (book.NextResult());

        int best = sheets.Max(sheet => sheet.Likelihood);
        int[] likely = [.. Enumerable.Range(0, sheets.Count).Where(at => sheets[at].Likelihood == best)];
        int chosen = Sheets.Choose("sheet", [.. sheets.Select(sheet => sheet.Name)], likely, builder);
        builder.Context = sheets.Count(sheet => sheet.Likelihood > 0) > 1 ? builder.Context : null;
        for (book.Reset(); chosen > 0; chosen--)
        {
            book.NextResult();
        }
    }

    private static bool NamesAxes(IExcelDataReader book) =>
        Enumerable.Range(0, TableSample.MaxRowsAboveHeader).TakeWhile(_ => book.Read()).Any(_ => AxisNames.Suggest(
            [.. Enumerable.Range(0, book.FieldCount).Select(column => book.GetValue(column) as string ?? "")],
            withSeries: false));

    private static IEnumerable<IEnumerable<object?>> Rows(IExcelDataReader book, Marks marks, PointBuilder builder)
    {
        int rows = marks.Keys.Select(cell => cell.Row + 1).Append(book.RowCount).Max();
        if ((long)rows * book.FieldCount > MaxCells)
        {
            throw new PointFileException($"The sheet is past the limit of {MaxCells:N0} cells, empty ones included.");
        }

        ILookup<int, CellRange> merges = (book.MergeCells ?? []).ToLookup(range => range.FromRow);
        var merged = new (object? Value, int LastRow)[book.FieldCount];
        for (int row = 0; row < rows; row++)
        {
            bool isStored = book.Read();
            object?[] cells = [.. Enumerable.Range(0, book.FieldCount).Select(column =>
                marks.GetValueOrDefault((row, column)) ?? (isStored ? AsShown(book.GetValue(column)) : null))];
            foreach (CellRange range in merges[row].Where(range => range.FromColumn < cells.Length))
            {
                merged.AsSpan(range.FromColumn..Math.Min(range.ToColumn + 1, cells.Length))
                    .Fill((cells[range.FromColumn], range.ToRow));
            }

            // A merged cell's value holds for all that it covers. A title or a heading stays where it is.
            if (merges.Count > 0 && cells.Count(HasDigits) > (merges[row].Any() ? 1 : 0))
            {
                cells = [.. cells.Zip(merged, (own, cover) => own ?? (row <= cover.LastRow ? cover.Value : null))];
            }

            if (isStored && book.RowHeight == 0 && cells.Any(cell => cell is not null))
            {
                builder.Note("Read the rows that the sheet hides, too. --where chooses among rows.");
            }

            yield return cells;
        }
    }

    private static bool HasDigits(object? cell) => cell is double || Text.Of(cell).Any(char.IsAsciiDigit);

    // Excel takes an angle typed as 47:22:30 for a time, and a time without a date for one on its day 0.
    private static object? AsShown(object? cell) => cell switch
    {
        TimeSpan span => Sexagesimal(span),
        DateTime { Year: < 1900 } time => Sexagesimal(time.TimeOfDay),
        _ => cell,
    };

    private static string Sexagesimal(TimeSpan span)
    {
        decimal seconds = Math.Round((decimal)span.Duration().Ticks / TimeSpan.TicksPerSecond, 6);
        return $"{(span < default(TimeSpan) ? "-" : "")}{(long)seconds / 3600}:{(long)seconds / 60 % 60:00}:" +
            $"{seconds % 60:00.######}";
    }
}
