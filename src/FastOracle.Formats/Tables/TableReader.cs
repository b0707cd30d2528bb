using System.Text;
using System.Text.Unicode;
using FastOracle.Formats.Input;

namespace FastOracle.Formats.Tables;

/// <summary>Reads a table of points in any dialect, XYZ included.</summary>
internal sealed class TableReader
{
    private const int SampleBytes = 1 << 18;

    private readonly PointBuilder _builder;
    private readonly RowSplitter _row;
    private readonly int[] _numeric;
    private readonly double[] _record;
    private readonly char _mark;
    private readonly int _fewest;
    private readonly int _most;
    private int _summedRows;
    private double _sum;

    private TableReader(ByteSource source, PointBuilder builder, TableLayout layout)
    {
        _builder = builder;
        _row = new RowSplitter(source, layout.Separator);
        _numeric = builder.Numeric;
        _record = new double[layout.Names.Length];
        _mark = builder.Options.DecimalMark ?? layout.DecimalMark(_numeric);
        _fewest = Math.Max(layout.FewestCells, builder.Coordinates.Max() + 1);
        _most = Math.Max(layout.MostFilled, _numeric.Max() + 1);
    }

    /// <summary>Reads the table. In a scan the first three numbers are the point, and NaN is a hole.</summary>
    public static void Read(ByteSource source, PointBuilder builder, bool isScan)
    {
        byte[] text = Sample(source);
        var layout = new TableLayout(TableSample.Best(text, builder.Options), builder.Options);
        LoadedPoints points = builder.Points;
        builder.Start(isScan ? "XYZ" : "table", layout.Names, () => layout.UsualAxes(isScan, points.Notes), isScan);
        var reader = new TableReader(source, builder, layout);
        points.Facts.TryAdd("encoding", Utf8.IsValid(text) ? "UTF-8" : "Windows-1252");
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
        layout.NoteRowsAbove(points, isScan);
    }

    /// <summary>Whether a row's first cell suggests that it holds totals.</summary>
    public static bool NamesTotal(ReadOnlySpan<byte> label)
    {
        if (label is not [>= (byte)'G', _, _, ..])
        {
            return false;
        }

        label = label.TrimEnd(":sS"u8);
        return Ascii.EqualsIgnoreCase(label, "total"u8) || Ascii.EqualsIgnoreCase(label, "sum"u8)
            || Ascii.EqualsIgnoreCase(label, "grand total"u8);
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
        var plainRows = new PlainRows(_builder, _most, layout.Separator, _mark);
        long firstMarkedPoint = 0;
        long firstCommentedPoint = 0;
        while (_row.Read())
        {
            if (_row.Line <= layout.LastLineAbove)
            {
                continue;
            }

            bool fits = _row.Count >= _fewest && (_row.Count <= _most || _row.Filled <= _most);
            int bad = fits ? Parse() : -1;
            if (_row.IsMarked)
            {
                // A name may start with '#' too, so a row that holds coordinates is never dropped unannounced.
                bool isPoint = fits && _builder.Coordinates.Any(TryParse);
                bool isComment = !isPoint || _row.MarkStandsApart || _numeric.Contains(0);
                ref long first = ref isComment ? ref firstCommentedPoint : ref firstMarkedPoint;
                first = first == 0 && isPoint ? _row.Line : first;
                if (isComment)
                {
                    continue;
                }
            }

            Add(fits, bad);
            _row.Release();
            plainRows.Read(source);
        }

        if (firstMarkedPoint > 0)
        {
            _builder.Points.Notes.Add(
                $"Line {firstMarkedPoint} starts like a comment but holds a point, so such lines were read. " +
                "A space after the mark makes one a comment.");
        }

        if (firstCommentedPoint > 0)
        {
            _builder.Points.Notes.Add($"Line {firstCommentedPoint} holds a point, but was left out as a comment.");
        }
    }

    private void Add(bool fits, int bad)
    {
        ReadOnlySpan<byte> name = _builder.Id < 0 ? [] : _row[_builder.Id];
        if (!fits)
        {
            _builder.AddBad(_row.Line, -1, _row.Count < _fewest
                ? $"the row has {Text.Counted(_row.Count, "cell")}, where {_fewest} are needed."
                : $"the row has {_row.Filled} cells, but the table has {Text.Counted(_most, "column")}. " +
                    "A cell that holds the separator needs quotes.");
        }
        else if (bad >= 0)
        {
            _builder.AddBad(_row.Line, bad, WhyNotANumber(_row[bad]), name);
        }
        else if (NamesTotal(_row[0]) && HoldsTotal())
        {
            _builder.AddBad(_row.Line, -1, "the row holds the totals of those above it, not a point.");
        }
        else
        {
            _builder.Add(_record, name, _row.Line);
        }
    }

    // Fills the record, and returns the first column that holds no number, or -1.
    private int Parse()
    {
        foreach (int column in _numeric)
        {
            if (!TryParse(column))
            {
                if (!_row[column].IsEmpty || _builder.Coordinates.Contains(column))
                {
                    return column;
                }

                _record[column] = _builder.DefaultOf(column);
            }
        }

        return -1;
    }

    private bool TryParse(int column) =>
        Numbers.TryParseGrouped(_row[column], _mark, _builder.Options.DecimalMark is not null, out _record[column])
        || TryParseAngle(column);

    private bool TryParseAngle(int column) => _builder.Points.OnEarth && _builder.Coordinates.Contains(column)
        && Angles.TryParse(_row[column], isLatitude: column == _builder.Coordinates[0], out _record[column]);

    private string WhyNotANumber(ReadOnlySpan<byte> cell) => cell.IsEmpty ? "the cell is empty."
        : Numbers.TryParseGrouped(cell, _mark == '.' ? ',' : '.', markIsCertain: true, out _)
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
