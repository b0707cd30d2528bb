using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Unicode;

namespace FastOracle.Formats.Results;

/// <summary>What all JSON results share: one line, letters left readable, markup escaped, null for infinity.</summary>
internal static class Json
{
    public static Utf8JsonWriter On(Stream output) =>
        new(output, new JsonWriterOptions { Encoder = JavaScriptEncoder.Create(UnicodeRanges.All) });

    /// <summary>Writes one object, and ends its line.</summary>
    public static void WriteObject(Stream output, Action<Utf8JsonWriter> writeMembers)
    {
        using (Utf8JsonWriter json = On(output))
        {
            json.WriteStartObject();
            writeMembers(json);
            json.WriteEndObject();
        }

        output.Write("\n"u8);
    }

    public static void Write(this Utf8JsonWriter json, string name, Cell cell)
    {
        json.WritePropertyName(name);
        json.Write(cell);
    }

    public static void Write(this Utf8JsonWriter json, Cell cell)
    {
        if (cell.Whole is long whole)
        {
            json.WriteNumberValue(whole);
        }
        else if (cell.Real is double real && double.IsFinite(real))
        {
            json.WriteNumberValue(real);
        }
        else
        {
            json.WriteStringValue(cell.Text);
        }
    }

    /// <summary>Writes an array: as a member if it has a name.</summary>
    public static void WriteArray(this Utf8JsonWriter json, string? name, IEnumerable<Cell> cells)
    {
        if (name is not null)
        {
            json.WritePropertyName(name);
        }

        json.WriteStartArray();
        foreach (Cell cell in cells)
        {
            json.Write(cell);
        }

        json.WriteEndArray();
    }

    public static void WriteArray(this Utf8JsonWriter json, string? name, IEnumerable<double> numbers) =>
        json.WriteArray(name, numbers.Select(number => (Cell)number));
}
