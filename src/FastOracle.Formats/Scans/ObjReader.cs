using FastOracle.Formats.Input;

namespace FastOracle.Formats.Scans;

/// <summary>Reads the vertices of a Wavefront OBJ file, whether or not a face uses them.</summary>
internal static class ObjReader
{
    public static bool Recognizes(ReadOnlySpan<byte> start)
    {
        string[] first = TextBytes.Decode(start).Split('\n', '\r')
            .Select(line => line.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries))
            .FirstOrDefault(
                words => words is not
                    ([] or [['#', ..] or "mtllib" or "usemtl" or "o" or "g" or "s" or "vn" or "vt" or "vp", ..]),
                []);
        return first is ["v", [not (>= 'A'), ..], _, _, ..];
    }

    public static void Read(ByteSource source, PointBuilder builder)
    {
        builder.Start("OBJ", ["x", "y", "z"], () => Axes.First(3), true);
        var records = new TextRecords(builder, 3);
        while (source.TryReadLine(out ReadOnlySpan<byte> line))
        {
            if (TextBytes.NextWord(ref line) is not [(byte)'v'])
            {
                continue;
            }

            long place = source.Line;
            line = line.EndsWith((byte)'\\') ? JoinContinued(source, line) : line;
            int comment = line.IndexOf((byte)'#');
            line = comment < 0 ? line : line[..comment];

            // A weight or a colour may follow the three coordinates.
            if (records.TryParse(ref line, place))
            {
                records.Add(place);
            }
        }

        if (builder.Points.Rows == 0)
        {
            throw new PointFileException("The OBJ file has no vertices.");
        }
    }

    private static byte[] JoinContinued(ByteSource source, ReadOnlySpan<byte> line)
    {
        List<byte> joined = [.. line];
        while (joined[^1] == '\\' && joined.Count < BinaryRecords.MaxBytes && source.TryReadLine(out line))
        {
            joined[^1] = (byte)' ';
            joined.AddRange(line);
        }

        return [.. joined];
    }
}
