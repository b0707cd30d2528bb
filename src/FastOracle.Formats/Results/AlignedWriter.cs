using System.Text;
using FastOracle.Formats.Input;
using Wcwidth;

namespace FastOracle.Formats.Results;

/// <summary>Aligned columns for people. The first rows fix the widths, and the rest stream.</summary>
internal sealed class AlignedWriter(TextWriter output, string[] columns) : RowWriter
{
    private const int RowsToMeasure = 2000;

    private readonly List<string[]> _held = [[.. columns.Select(Text.Printable)]];
    private readonly bool[] _isText = new bool[columns.Length];
    private int[]? _widths;

    public override void Write(params ReadOnlySpan<Cell> row)
    {
        string[] texts = new string[row.Length];
        for (int i = 0; i < row.Length; i++)
        {
            _isText[i] |= row[i].Text is not null;
            texts[i] = row[i].ToString();
        }

        _held.Add(texts);
        if (_held.Count >= RowsToMeasure)
        {
            Flush();
        }
    }

    public override void Flush()
    {
        _widths ??= [.. Enumerable.Range(0, columns.Length).Select(i => _held.Max(row => Width(row[i])))];
        foreach (string[] row in _held)
        {
            output.WriteLine(string.Join("  ", row.Select((text, i) =>
            {
                string padding = new(' ', Math.Max(0, _widths[i] - Width(text)));
                return _isText[i] ? text + padding : padding + text;
            })).TrimEnd());
        }

        _held.Clear();
        output.Flush();
    }

    public override void Dispose() => output.Dispose();

    // Terminal columns: accents take none, and East Asian scripts and emoji take two.
    private static int Width(string text) =>
        Ascii.IsValid(text) ? text.Length : Math.Max(0, UnicodeCalculator.GetWidth(text));
}
