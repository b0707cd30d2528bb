using System.Text;
using FastOracle.Formats.Features;
using FastOracle.Formats.Input;
using FastOracle.Formats.Scans;
using FastOracle.Formats.Tables;

namespace FastOracle.Formats;

/// <summary>The one entry to every reader.</summary>
internal static class PointFile
{
    // Enough to see past the comments that a format may start with.
    private const int StartBytes = 1 << 14;

    /// <summary>Reads points from any stream. The content tells the format, or for XYZ the extension.</summary>
    /// <exception cref="PointFileException">The input is bad, ambiguous or past a limit.</exception>
    public static LoadedPoints Read(Stream stream, ReadOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(stream);
        var points = new LoadedPoints();
        var builder = new PointBuilder(points, options ?? new ReadOptions());
        try
        {
            ReadFile(stream as ByteSource ?? new ByteSource(stream), builder.Options.FileName, builder);
            builder.Finish();
            return builder.Options.Sheet is null || points.Facts.ContainsKey("sheet")
                ? points
                : throw new PointFileException("--sheet is for Excel workbooks and GeoPackages, and this is neither.");
        }
        catch (Exception error)
        {
            points.Dispose();
            if (error is PointFileException && builder.Context is not null)
            {
                throw new PointFileException($"{error.Message} {builder.Context}", error);
            }

            throw;
        }
    }

    private static void ReadFile(ByteSource source, string? name, PointBuilder builder)
    {
        using ByteSource? unpacked = Gzip.TryOpen(source);
        if (unpacked is not null)
        {
            builder.Points.Facts["compression"] = "gzip";
            name = name?.EndsWith(".gz", StringComparison.OrdinalIgnoreCase) == true ? name[..^3] : name;
        }

        if (!TryReadBinary(unpacked ?? source, name, builder))
        {
            ReadText(unpacked ?? source, Path.GetExtension(name ?? "").ToLowerInvariant(), builder);
        }

        // A reader may stop at its last point, but gzip's checksum comes at the very end.
        unpacked?.CopyTo(Stream.Null);
    }

    // The formats that no encoding applies to as a whole.
    private static bool TryReadBinary(ByteSource source, string? name, PointBuilder builder)
    {
        ReadOnlySpan<byte> start = source.Peek(StartBytes);
        Action? read =
            PlyReader.Recognizes(start) ? () => PlyReader.Read(source, builder)
            : LasReader.Recognizes(start) ? () => LasReader.Read(source, builder)
            : NpyReader.Recognizes(start) ? () => NpyReader.Read(source, builder)
            : PcdReader.Recognizes(start) ? () => PcdReader.Read(source, builder)
            : ExcelReader.Recognizes(start) ? () => ExcelReader.Read(source.Seekable(), builder, parts: null)
            : ParquetFile.Recognizes(start) ? () => ParquetFile.Read(source.Seekable(), builder)
            : ShapefileReader.Recognizes(start) ? () => ReadShapefile(source, name, builder)
            : GeoPackageReader.Recognizes(start) ? () => GeoPackageReader.Read(source, PathOf(name, builder), builder)
            : Archive.Recognizes(start) ? () => ReadArchive(source, builder)
            : null;
        read?.Invoke();
        return read is not null;
    }

    private static bool IsUnzipped(PointBuilder builder) => builder.Points.Facts.ContainsKey("archive");

    // Where the content lies on the disk as it is, if it does.
    private static string? PathOf(string? name, PointBuilder builder) =>
        IsUnzipped(builder) || builder.Points.Facts.ContainsKey("compression") || name == "-" ? null : name;

    private static void ReadShapefile(ByteSource source, string? name, PointBuilder builder) =>
        ShapefileReader.Read(
            source.ToMemory(), ShapefileReader.Beside(IsUnzipped(builder) ? null : name), builder.Options.Encoding,
            table => table.AddTo(builder));

    private static void ReadArchive(ByteSource source, PointBuilder builder)
    {
        if (IsUnzipped(builder))
        {
            throw new PointFileException("The archive holds another archive or a workbook. Unzip it first.");
        }

        Archive.Read(source.Seekable(), builder, (file, name) => ReadFile(file, name, builder));
    }

    private static void ReadText(ByteSource bytes, string extension, PointBuilder builder)
    {
        (ByteSource text, Encoding? encoding) = Decoding.Open(bytes, builder.Options.Encoding);
        using ByteSource source = text;
        ReadOnlySpan<byte> start = source.Peek(StartBytes);
        if (start.IsEmpty)
        {
            throw new PointFileException("The file is empty.");
        }

        if (text != bytes)
        {
            builder.Points.Facts["encoding"] = encoding!.WebName.ToUpperInvariant();
        }

        Action<ByteSource, PointBuilder>? read =
            PlyReader.Recognizes(start) ? PlyReader.Read
            : PcdReader.Recognizes(start) ? PcdReader.Read
            : TsplibReader.Recognizes(start) ? TsplibReader.Read
            : GeoJson.Recognizes(start) ? GeoJsonReader.Read
            : XmlFormats.Recognizes(start) ? (xml, taker) => XmlFormats.Read(xml, taker, isUtf8: encoding is not null)
            : extension == ".ptx" || PtxReader.Recognizes(start) ? PtxReader.Read
            : extension == ".obj" || (extension is not (".csv" or ".tsv") && ObjReader.Recognizes(start))
                ? ObjReader.Read
            : null;
        if (read is not null)
        {
            read(source, builder);
            return;
        }

        ForeignFormats.Refuse(start, extension, builder.Options);
        bool isScan = extension is ".xyz" or ".xyzn" or ".xyzrgb" or ".pts";
        TableReader.Read(source, builder, builder.Options, isScan ? TableReader.Scan : "table");
    }
}
