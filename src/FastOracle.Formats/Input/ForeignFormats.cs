namespace FastOracle.Formats.Input;

/// <summary>Formats that are recognised but not read, each with a way to convert it.</summary>
internal static class ForeignFormats
{
    // A shapefile keeps the reference system, or the lack of one.
    public const string ByGdal = "Convert it with: ogr2ogr -lco ENCODING=UTF-8 points.shp FILE";

    // PDAL rounds to 0.01 unless it is told otherwise.
    private const string LazByPdal = "Convert it with: pdal translate FILE points.las --writers.las.forward=all";
    private const string ByPdal =
        "Convert it with: pdal translate FILE points.ply --writers.ply.storage_mode=\"little endian\"";

    private const string ByAssimp = "Convert it with: assimp export FILE points.ply";

    public static PointFileException Laz() => Unread("LAZ (compressed LAS)", LazByPdal);

    public static PointFileException OpenDocument() => Unread("an OpenDocument file", "Save it as .xlsx or CSV.");

    public static PointFileException OtherXml(string root) => Unread(
        $"XML that starts with {Text.Quote(root)}", root is "Workbook" or "html" ? "Save it as .xlsx or CSV." : ByGdal);

    /// <summary>Throws unless the bytes could be the start of a table.</summary>
    public static void Refuse(ReadOnlySpan<byte> start, string extension, ReadOptions options)
    {
        if (start.StartsWith("QGC WPL"u8) && options.Columns is null)
        {
            throw new PointFileException(
                "The file is a QGC mission, whose rows are commands and not all places. To read its waypoints, " +
                "without their heights, give --columns 9,10 --earth --where 4=16.");
        }

        (string Name, string Cure)? known = start switch
        {
            [0x28, 0xB5, 0x2F, 0xFD, ..] => ("zstd-compressed", "Pipe it in: zstd -dc FILE | fastoracle VERB -"),
            [0xFD, 0x37, 0x7A, 0x58, ..] => ("xz-compressed", "Pipe it in: xz -dc FILE | fastoracle VERB -"),
            [0x42, 0x5A, 0x68, _, 0x31, 0x41, ..] => ("bzip2-compressed", "Pipe it in: bzcat FILE | fastoracle VERB -"),
            [0x1F, 0x8B, ..] => ("compressed twice", "Unpack it once with gunzip."),
            [0x89, 0x48, 0x44, 0x46, ..] => ("HDF5", "Save the array with numpy.save."),
            _ when Oracle.IsSaved(start) => ("a compressed saved oracle", "Unpack it with gunzip."),
            _ when start.StartsWith("ASTM-E57"u8) => ("E57", ByPdal),
            _ when start.StartsWith("glTF"u8) => ("glTF", ByAssimp),
            _ when extension is ".stl" or ".off" or ".fbx" => ($"a {extension} mesh", ByAssimp),
            _ when start.StartsWith("# vtk DataFile"u8) => ("VTK", "Convert it with: meshio convert FILE points.ply"),
            _ when extension is ".dbf" => ("the table of a shapefile", "Name the .shp file that lies beside it."),
            _ when start.Length > 262 && start[257..].StartsWith("ustar"u8) => ("a tar archive", "Unpack it first."),
            _ => null,
        };
        if (known is var (name, cure))
        {
            throw Unread(name, cure);
        }

        if (extension is ".ply" or ".pcd" or ".las" or ".laz" or ".npy" or ".gpx" or ".kml" or ".gpkg")
        {
            throw new PointFileException($"The file is named {extension}, but does not start as that format must.");
        }

        int controls = 0;
        foreach (byte value in start)
        {
            controls += value is (> 0 and < 9) or (> 13 and < 26) ? 1 : 0;
        }

        if (controls > 2 + (start.Length / 100) || Decoding.HasZeros(start))
        {
            throw new PointFileException(
                "The file is binary, in no known format: fastoracle info --help lists those that are read. " +
                Decoding.CureOfZeros);
        }
    }

    private static PointFileException Unread(string name, string cure) =>
        new($"The file is {name}, which is not read directly. {cure}");
}
