using System.Text.Json;
using FastOracle.Formats.Results;

namespace FastOracle.Formats;

/// <summary>What a saved oracle's coordinates mean, which the engine does not keep. It is one JSON object.</summary>
/// <param name="System">Their reference system, if it is known.</param>
/// <param name="NorthingFirst">Whether they have y before x.</param>
/// <param name="MetresPerUnit">The size of their unit, if they are flat and it is known.</param>
internal sealed record SystemFile(ReferenceSystem? System, bool NorthingFirst, double? MetresPerUnit)
{
    /// <summary>What is assumed of an oracle that has no such file.</summary>
    public static readonly SystemFile Usual = new(null, false, null);

    /// <summary>Null if the stream holds something else.</summary>
    public static SystemFile? TryRead(Stream stream)
    {
        try
        {
            using var file = JsonDocument.Parse(stream);
            JsonElement unit = file.RootElement.GetProperty("metres_per_unit");
            return new SystemFile(
                ReferenceSystem.Parse(file.RootElement.GetProperty("system").GetString() ?? ""),
                file.RootElement.GetProperty("northing_first").GetBoolean(),
                unit.ValueKind == JsonValueKind.Null ? null : unit.GetDouble());
        }
        catch (Exception error) when (error is JsonException or KeyNotFoundException or InvalidOperationException)
        {
            return null;
        }
    }

    public void Write(Stream stream) => Json.WriteObject(stream, json =>
    {
        json.WriteString("system", System?.Name);
        json.WriteBoolean("northing_first", NorthingFirst);
        json.Write("metres_per_unit", MetresPerUnit ?? double.PositiveInfinity);
    });
}
