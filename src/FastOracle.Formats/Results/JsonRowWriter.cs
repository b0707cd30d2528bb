using System.Text.Json;

namespace FastOracle.Formats.Results;

/// <summary>Rows as an array of objects or, given a layer, as GeoJSON features.</summary>
internal sealed class JsonRowWriter : RowWriter
{
    private readonly Stream _output;
    private readonly Utf8JsonWriter _json;
    private readonly string[] _columns;
    private readonly Layer? _layer;

    public JsonRowWriter(Stream output, string[] columns, Layer? layer)
    {
        (_output, _json, _columns, _layer) = (output, Json.On(output), columns, layer);
        if (layer is null)
        {
            _json.WriteStartArray();
        }
        else
        {
            GeoJsonWriter.StartCollection(_json, layer);
        }
    }

    public override void Write(params ReadOnlySpan<Cell> row)
    {
        _json.WriteStartObject();
        if (_layer is not null)
        {
            Cell[] cells = row.ToArray();
            _json.WriteString("type", "Feature");
            GeoJsonWriter.WritePoint(_json, _layer.Position.Select(column => cells[column].Real ?? 0));
            _json.WriteStartObject("properties");
        }

        for (int i = 0; i < row.Length; i++)
        {
            _json.Write(_columns[i], row[i]);
        }

        _json.WriteEndObject();
        if (_layer is not null)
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
        if (_layer is null)
        {
            _json.WriteEndArray();
        }
        else
        {
            GeoJsonWriter.EndCollection(_json);
        }

        Flush();
        _output.Write("\n"u8);
    }

    public override void Dispose() => _json.Dispose();
}
