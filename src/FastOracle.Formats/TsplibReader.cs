using FastOracle.Formats.Input;
using FastOracle.Formats.Scans;

namespace FastOracle.Formats;

/// <summary>Reads the nodes of a TSPLIB problem. Its rounded metrics are not used: only the coordinates are.</summary>
internal static class TsplibReader
{
    public static bool Recognizes(ReadOnlySpan<byte> start)
    {
        string[] keys = [.. TextBytes.Decode(start).Split(['\n', '\r'], StringSplitOptions.RemoveEmptyEntries)
            .Select(line => line.Split(':')[0].Trim())];
        return keys is ["NAME" or "TYPE" or "COMMENT" or "DIMENSION" or "EDGE_WEIGHT_TYPE" or "NODE_COORD_SECTION", ..]
            && keys.Any(key => key is "EDGE_WEIGHT_TYPE" or "NODE_COORD_SECTION" or "TOUR_SECTION");
    }

    public static void Read(ByteSource source, PointBuilder builder)
    {
        Dictionary<string, string> header = ReadHeader(source);
        string metric = header.GetValueOrDefault("EDGE_WEIGHT_TYPE", "EUC_2D");
        long count = Numbers.ParseCount(header.GetValueOrDefault("DIMENSION", ""), "DIMENSION");
        bool onEarth = metric is "GEO" or "GEOM";
        bool inSpace = metric.EndsWith("3D", StringComparison.Ordinal) || metric is "XRAY1" or "XRAY2"
            || header.GetValueOrDefault("NODE_COORD_TYPE") == "THREED_COORDS";
        string[] names = onEarth ? ["id", "latitude", "longitude"] : inSpace ? ["id", "x", "y", "z"] : ["id", "x", "y"];
        builder.Start(
            $"TSPLIB ({metric})", names, () => new Axes([.. Enumerable.Range(1, names.Length - 1)], onEarth), false);
        if (metric is not ("EUC_2D" or "EUC_3D" or "CEIL_2D" or "GEO" or "GEOM"))
        {
            builder.Points.Notes.Add($"Lengths are straight lines here, not the file's {Text.Quote(metric)} weights.");
        }

        source.Require(count, names.Length, "nodes");
        var records = new TextRecords(builder, names.Length);
        double[] record = records.Record;
        for (long row = 0; row < count; row++)
        {
            ReadOnlySpan<byte> line = TextRecords.NextLine(source, "the nodes that its header promises");
            if (line.TrimStart(" \t"u8).StartsWith("EOF"u8))
            {
                throw new PointFileException($"The header promises {count:N0} nodes, but the file has {row:N0}.");
            }

            if (records.TryParse(ref line, source.Line) && records.IsAtEnd(line, source.Line))
            {
                if (metric == "GEO")
                {
                    (record[1], record[2]) = (Degrees(record[1]), Degrees(record[2]));
                }

                records.Add(source.Line);
            }
        }

        if (source.Peek(256).TrimStart(" \t\r\n"u8) is [>= (byte)'0' and <= (byte)'9', ..])
        {
            throw new PointFileException($"More nodes follow line {source.Line} than DIMENSION declares.");
        }
    }

    // GEO writes 71°17′ as 71.17.
    private static double Degrees(double value) => Math.Truncate(value) + (5 * (value - Math.Truncate(value)) / 3);

    private static Dictionary<string, string> ReadHeader(ByteSource source)
    {
        var header = new Dictionary<string, string>();
        while (source.TryReadLine(out ReadOnlySpan<byte> line))
        {
            string[] parts = TextBytes.Decode(line).Split(':', 2, StringSplitOptions.TrimEntries);
            if (parts[0] is "NODE_COORD_SECTION" or "DISPLAY_DATA_SECTION")
            {
                return header;
            }

            if (parts is ["DIMENSION" or "EDGE_WEIGHT_TYPE" or "NODE_COORD_TYPE", string value])
            {
                header[parts[0]] = value;
            }
        }

        throw new PointFileException("The TSPLIB file has no coordinates: it has no NODE_COORD_SECTION.");
    }
}
