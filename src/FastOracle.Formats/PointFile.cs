using FastOracle.Formats.Input;
using FastOracle.Formats.Scans;
using FastOracle.Formats.Tables;

namespace FastOracle.Formats;

/// <summary>The one entry to every reader.</summary>
internal static class PointFile
{
    /// <summary>Reads points from any stream. The content tells the format, or for XYZ the extension.</summary>
    /// <exception cref="PointFileException">The input is bad, ambiguous or past a limit.</exception>
    public static LoadedPoints Read(Stream stream, ReadOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(stream);
        var points = new LoadedPoints();
        try
        {
            var builder = new PointBuilder(points, options ?? new ReadOptions());
            using ByteSource source = Decoding.Open(stream, points.Facts);
            Dispatch(source, builder);
            builder.Finish();
            return points;
        }
        catch
        {
            points.Dispose();
            throw;
        }
    }

    private static void Dispatch(ByteSource source, PointBuilder builder)
    {
        ReadOnlySpan<byte> start = source.Peek(1 << 14);
        string extension = Extension(builder.Options.FileName);
        if (start.IsEmpty)
        {
            throw new PointFileException("The file is empty.");
        }

        Action<ByteSource, PointBuilder>? read =
            PlyReader.Recognizes(start) ? PlyReader.Read
            : LasReader.Recognizes(start) ? LasReader.Read
            : NpyReader.Recognizes(start) ? NpyReader.Read
            : PcdReader.Recognizes(start) ? PcdReader.Read
            : TsplibReader.Recognizes(start) ? TsplibReader.Read
            : GeoJsonReader.Recognizes(start) ? GeoJsonReader.Read
            : extension == ".obj" || (extension is not (".csv" or ".tsv") && ObjReader.Recognizes(start))
                ? ObjReader.Read
            : null;
        if (read is not null)
        {
            read(source, builder);
            return;
        }

        ForeignFormats.Refuse(start, extension);
        TableReader.Read(source, builder, isScan: extension is ".xyz" or ".xyzn" or ".xyzrgb" or ".pts");
    }

    private static string Extension(string? name)
    {
        name = name?.ToLowerInvariant() ?? "";
        return Path.GetExtension(name.EndsWith(".gz", StringComparison.Ordinal) ? name[..^3] : name);
    }
}
