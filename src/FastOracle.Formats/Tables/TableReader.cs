using System.Text;
using FastOracle.Formats.Input;

namespace FastOracle.Formats.Tables;

/// <summary>Reads a table of points in any dialect, XYZ included.</summary>
internal sealed class TableReader
{
    /// <summary>The format in which the first three numbers are the point, and NaN is a hole.</summary>
    public const string Scan = "XYZ";

    private const int SampleBytes = 1 << 18;

    private readonly PointBuilder _builder;
    private readonly RowSplitter _row;
    private readonly Func<int, ReadOnlySpan<byte>> _cell;
    private readonly PositionColumn? _positions;
    private readonly AngleColumns[] _angles;
    private readonly int[] _numeric;
    private readonly int[] _coordinateColumns;
    private readonly double[] _record;
    private readonly char _mark;
    private readonly int _fewest;
    private readonly int _most;
    private bool _fits;
    private int _summedRows;
    private double _sum;

    private TableReader(ByteSource source, PointBuilder builder, TableLayout layout)
    {
        (_builder, _positions) = (builder, layout.Positions);
        _row = new RowSplitter(source, layout.Separator);
        _cell = column => _fits ? _row[column] : [];
        _angles = _positions is not null ? []
            : new TableAxes(layout, builder.Options)
                .SpreadAngles(builder.Coordinates, builder.Points.OnEarth, builder.Points.Notes);
        _coordinateColumns = _positions is null ? builder.Coordinates : [_positions.Column];
        _numeric = [.. _coordinateColumns.Union(builder.Values)];
        _record = new double[layout.Names.Length + PositionColumn.MostNumbers];
        _mark = builder.DecimalMark = builder.Options.DecimalMark
            ?? layout.DecimalMark([.. builder.Numeric.Union(builder.Compared).Where(i => i < layout.Names.Length)]);
        _fewest = Math.Max(layout.FewestCells, _coordinateColumns.Max() + 1);
        _most = Math.Max(layout.MostFilled, _numeric.Max() + 1);
    }

    /// <summary>Reads the table, whose dialect <paramref name="options"/> may settle.</summary>
    public static void Read(ByteSource source, PointBuilder builder, ReadOptions options, string format)
    {
        (LoadedPoints points, bool isScan) = (builder.Points, format == Scan);
        TableLayout layout = Start(Sample(source), builder, options, format);
        var reader = new TableReader(source, builder, layout);
        points.Facts.TryAdd("encoding", "UTF-8");
        points.Facts["separator"] = layout.Separator switch
        {
            ',' => "comma",
            ';' => "semicolon",
            '\t' => "tab",
            ' ' => "spaces",
            char other => other.ToString(),
        };
        points.Facts["decimal"] = reader._mark == '.' ? "point" : "comma";
        points.Facts["header"] = layout.Header is null ? "none"
            : $"line {layout.Header.Line}{(layout.UnitsLine is long units ? $", with units on line {units}" : "")}";
        reader.ReadRows(source, layout);
        layout.NoteRowsAbove(builder, isScan);
        layout.Positions?.Finish(layout.Names.Length, builder);
    }

    /// <summary>Whether a row's first cell suggests that it holds totals.</summary>
    public static bool NamesTotal(ReadOnlySpan<byte> label)
    {
        if (label is not [byte first, _, _, ..] || (char)(first | 0x20) is not ('t' or 's' or 'g'))
        {
            return false;
        }

        label = label.TrimEnd(":sS"u8);
        return Ascii.EqualsIgnoreCase(label, "total"u8) || Ascii.EqualsIgnoreCase(label, "sum"u8)
            || Ascii.EqualsIgnoreCase(label, "grand total"u8);
    }

    // Settles the layout and the columns.
    private static TableLayout Start(byte[] text, PointBuilder builder, ReadOptions options, string format)
    {
        try
        {
            var layout = new TableLayout(TableSample.Best(text, options), options);
            (LoadedPoints points, bool isScan) = (builder.Points, format == Scan);
            var columns = new TableAxes(layout, options);
            if (layout.Positions is PositionColumn positions)
            {
                // The numbers of a position are further fields, after the table's own.
                Axes axes = positions.Choose(layout.Names.Length, options, points.Notes);
                columns.CheckBesidePositions(axes);
                builder.Start(format, [.. layout.Names, .. positions.Fields()], axes, nanIsHole: true);
                return layout;
            }

            builder.Start(format, layout.Names, () => columns.Usual(isScan, points.Notes), isScan);
            layout.CheckHeader(builder.Coordinates);
            string[] headings = [.. builder.Coordinates.Select(axis => layout.Headings[axis])];
            points.MetresPerUnit = AxisUnits.Check(headings, points.OnEarth, options);
            return layout;
        }
        catch (PointFileException error) when (!Decoding.IsText(text))
        {
            throw new PointFileException($"{error.Message} Some of its bytes do not decode. {Decoding.Cure}", error);
        }
    }

    // Whole lines from the start of the text.
    private static byte[] Sample(ByteSource source)
    {
        for (int size = SampleBytes; ; size *= 4)
        {
            Span<byte> text = source.Peek(size);
            int lines = Math.Max(text.Count((byte)'\n'), text.Count((byte)'\r'));
            if (text.Length < size || lines >= 8 || size >= ByteSource.MaxRecordBytes)
            {
                return text.Length < size || lines == 0
                    ? text.ToArray()
                    : text[..text.LastIndexOfAny((byte)'\n', (byte)'\r')].ToArray();
            }
        }
    }

    private void ReadRows(ByteSource source, TableLayout layout)
    {
        PlainRows? plainRows =
            _positions is null && _angles is [] ? new PlainRows(_builder, _most, layout.Separator, _mark) : null;
        Func<string[], bool> isRow = IsRow;
        long firstCommentedPoint = 0;
        while (_row.Read())
        {
            if (_row.Line <= layout.LastLineAbove)
            {
                continue;
            }

            _fits = _row.Count >= _fewest && (_row.Count <= _most || _row.Filled <= _most);
            int bad = _fits ? Parse() : -1;
            if (_row.IsMarked)
            {
                bool isPoint = _fits && _coordinateColumns.Any(TryParse);
                if (!isPoint || IsComment(layout))
                {
                    firstCommentedPoint = firstCommentedPoint == 0 && isPoint ? _row.Line : firstCommentedPoint;
                    continue;
                }
            }

            _builder.Cell = _cell;
            if (_row.SwallowsRows(isRow))
            {
                // Skipping it would renumber the rows after it.
                throw new PointFileException(
                    $"Line {_row.Line} opens a quote that takes in the rows after it, up to line {source.Line}. " +
                    "Remove the quote, or double it and put its cell in quotes.");
            }

            Add(bad);
            _row.Release();
            plainRows?.Read(source);
        }

        if (firstCommentedPoint > 0)
        {
            _builder.Points.Notes.Add($"Line {firstCommentedPoint} holds a point, but was left out as a comment.");
        }
    }

    // A line that holds a point after the mark of a comment may be a row that was taken out, or a name such as #7.
    private bool IsComment(TableLayout layout)
    {
        bool? isComment = _numeric.Contains(0) ? true
            : _builder.Options.HasComments ?? (_row.MarkStandsApart ? true : layout.Data is [_, ..] ? null : false);
        return isComment ?? throw new PointFileException(
            $"Line {_row.Line} starts like a comment but holds a point. " +
            "Give --comments yes to leave such lines out, or --comments no to read them.");
    }

    private bool IsRow(string[] cells) => cells.Length >= _fewest && !cells.Skip(_most).Any(cell => cell.Length > 0)
        && _coordinateColumns.All(column => _positions is not null
            ? Position.Parse(cells[column]) is not null
            : Numbers.TryParse(TextBytes.Encode(cells[column]), out _, _mark)
                || Angles.TryParse(cells[column], column == _coordinateColumns[0], out _));

    private void Add(int bad)
    {
        if (!_fits)
        {
            _builder.AddBad(_row.Line, -1, _row.Count < _fewest
                ? $"the row has {Text.Counted(_row.Count, "cell")}, where {_fewest} are needed."
                : $"the row has {_row.Filled} cells, but the table has {Text.Counted(_most, "column")}. " +
                    "A cell that holds the separator needs quotes.");
        }
        else if (bad >= 0)
        {
            Array.ForEach(AngleAt(bad)?.All ?? [bad], part => Cells.Check(_row[part], _row.Line, _builder.PlaceWord));
            _builder.AddBad(_row.Line, bad, WhyNotRead(bad));
        }
        else if (NamesTotal(_row[0]) && HoldsTotal())
        {
            _builder.AddBad(_row.Line, -1, "the row holds the totals of those above it, not a point.");
        }
        else
        {
            _builder.Add(_record, _row.Line);
        }
    }

    // Fills the record, and returns the first column that holds no number, or -1.
    private int Parse()
    {
        foreach (int column in _numeric)
        {
            if (!TryParse(column))
            {
                if (!_row[column].IsEmpty || _coordinateColumns.Contains(column))
                {
                    return column;
                }

                _record[column] = _builder.DefaultOf(column);
            }
        }

        return -1;
    }

    private bool TryParse(int column)
    {
        if (column == _positions?.Column)
        {
            return _positions.TryParse(_row[column], _record.AsSpan(^PositionColumn.MostNumbers));
        }

        ref double value = ref _record[column];
        bool isNumber =
            Numbers.TryParseGrouped(_row[column], _mark, _builder.Options.DecimalMark is not null, out value);
        return AngleAt(column) is AngleColumns angle
            ? angle.TryParse(_row, isNumber ? value : null, out value)
            : isNumber || (_builder.Points.OnEarth && _builder.Coordinates.Contains(column)
                && Angles.TryParse(TextBytes.Decode(_row[column]), column == _builder.Coordinates[0], out value));
    }

    private AngleColumns? AngleAt(int column)
    {
        foreach (AngleColumns angle in _angles)
        {
            if (angle.Parts[0] == column)
            {
                return angle;
            }
        }

        return null;
    }

    private string WhyNotRead(int column) => _row[column].IsEmpty ? "the cell is empty."
        : column == _positions?.Column ? $"{Text.Quote(_row[column])} is not a point, written as the first one is."
        : AngleAt(column) is AngleColumns angle
            ? $"{Text.Quote(string.Join(' ', angle.All.Select(part => TextBytes.Decode(_row[part]))))} is not a " +
                $"{(angle.IsLatitude ? "latitude" : "longitude")}" + (angle.HeadedSign is null ? "."
                    : ". Under a heading that says south or west, all numbers must have the same sign.")
        : WhyNotANumber(_row[column]);

    private string WhyNotANumber(ReadOnlySpan<byte> cell) =>
        Numbers.TryParseGrouped(cell, _mark == '.' ? ',' : '.', markIsCertain: true, out _)
            ? $"{Text.Quote(cell)} does not fit the decimal {(_mark == '.' ? "point" : "comma")} of the other rows. " +
                "--decimal point or --decimal comma settles the mark, and lets the other group thousands."
            : $"{Text.Quote(cell)} is not a number.";

    // A place may be called Total, so the number must agree too.
    private bool HoldsTotal()
    {
        LoadedPoints points = _builder.Points;
        for (; _summedRows < points.Rows; _summedRows++)
        {
            double value = points.Coordinates[_summedRows * points.Dimension];
            _sum += double.IsNaN(value) ? 0 : value;
        }

        return points.Rows >= 2 && Math.Abs(_sum - _record[_builder.Coordinates[0]]) <= 1e-3 * Math.Abs(_sum);
    }
}
