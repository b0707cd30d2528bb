using System.Text.Json;

namespace FastOracle.Formats.Results;

/// <summary>Rows as an array of objects or, given the columns of a position, as GeoJSON features.</summary>
internal sealed class JsonRowWriter : RowWriter
{
    private readonly Stream _output;
    private readonly Utf8JsonWriter _json;
    private readonly string[] _columns;
    private readonly int[]? _position;

    public JsonRowWriter(Stream output, string[] columns, int[]? position, bool isFlat)
    {
        (_output, _json, _columns, _position) = (output, Json.On(output), columns, position);
        if (position is not null)
        {
            _json.WriteStartObject();
            _json.WriteString("type", "FeatureCollection");
            if (isFlat)
            {
                GeoJsonWriter.MarkAsFlat(_json);
            }

            _json.WritePropertyName("features");
        }

        _json.WriteStartArray();
    }

    public override void Write(params ReadOnlySpan<Cell> row)
    {
        _json.WriteStartObject();
        if (_position is not null)
        {
            Cell[] cells = row.ToArray();
            _json.WriteString("type", "Feature");
            GeoJsonWriter.WritePoint(_json, _position.Select(column => cells[column].Real ?? 0));
            _json.WriteStartObject("properties");
        }

        for (int i = 0; i < row.Length; i++)
        {
            _json.Write(_columns[i], row[i]);
        }

        _json.WriteEndObject();
        if (_position is not null)
        {
            _json.WriteEndObject();
        }

        if (_json.BytesPending > 1 << 16)
        {
            Flush();
        }
    }

    public override void Flush() => _json.Flush();

    public override void Finish()
    {
        _json.WriteEndArray();
        if (_position is not null)
        {
            _json.WriteEndObject();
        }

        Flush();
        _output.Write("\n"u8);
    }

    public override void Dispose() => _json.Dispose();
}
