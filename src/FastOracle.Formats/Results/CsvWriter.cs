using System.Globalization;
using FastOracle.Formats.Input;

namespace FastOracle.Formats.Results;

/// <summary>CSV (RFC 4180) with numbers that round-trip.</summary>
internal sealed class CsvWriter : RowWriter
{
    private readonly TextWriter _output;

    public CsvWriter(TextWriter output, string[] columns)
    {
        _output = output;
        Write([.. columns.Select(name => (Cell)name)]);
    }

    public override void Write(params ReadOnlySpan<Cell> row)
    {
        Span<char> digits = stackalloc char[32];
        for (int i = 0; i < row.Length; i++)
        {
            int length = 0;
            if (row[i].Text is string text)
            {
                _output.Write(Escape(text));
            }
            else if (row[i].Real is double real && !double.IsFinite(real))
            {
                _output.Write(Text.Number(real));
            }
            else
            {
                row[i].Real?.TryFormat(digits, out length, provider: CultureInfo.InvariantCulture);
                row[i].Whole?.TryFormat(digits, out length, provider: CultureInfo.InvariantCulture);
            }

            digits[length] = i + 1 < row.Length ? ',' : '\n';
            _output.Write(digits[..(length + 1)]);
        }
    }

    public override void Flush() => _output.Flush();

    public override void Dispose() => _output.Dispose();

    // A spreadsheet would run a cell that starts like a formula, once it has trimmed it. An apostrophe keeps it text.
    private static string Escape(string text)
    {
        text = Text.Printable(text);
        char first = text.FirstOrDefault(
            letter => !char.IsWhiteSpace(letter) && char.GetUnicodeCategory(letter) != UnicodeCategory.Format);
        if (first is '=' or '+' or '-' or '@'
            && !(double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
                && double.IsFinite(number)))
        {
            text = "'" + text;
        }

        return text.AsSpan().ContainsAny(',', '"', ';') ? $"\"{text.Replace("\"", "\"\"")}\"" : text;
    }
}
