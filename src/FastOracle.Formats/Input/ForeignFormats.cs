namespace FastOracle.Formats.Input;

/// <summary>Formats that are recognised but not read, each with a way to convert it.</summary>
internal static class ForeignFormats
{
    private const string ByGdal = "Convert it with: ogr2ogr -f GeoJSON -t_srs EPSG:4326 points.geojson FILE";
    private const string ByPdal = "Convert it with: pdal translate FILE points.las";
    private const string ByAssimp = "Convert it with: assimp export FILE points.ply";
    private const string BySaving = "Save the sheet as CSV.";

    public static PointFileException Laz() => Unread("LAZ (compressed LAS)", ByPdal);

    /// <summary>Throws unless the bytes could be the start of a table.</summary>
    public static void Refuse(ReadOnlySpan<byte> start, string extension)
    {
        (string Name, string Cure)? known = start switch
        {
            [0x50, 0x4B, 3, 4, ..] when extension is ".xlsx" or ".xlsm" or ".ods" => ("a spreadsheet", BySaving),
            [0x50, 0x4B, 3, 4, ..] when extension is ".npz" => ("a NumPy .npz archive", "Unzip it to get .npy files."),
            [0x50, 0x4B, 3, 4, ..] => ("a zip archive or an .xlsx workbook", "Unzip it, or save the sheet as CSV."),
            [0xD0, 0xCF, 0x11, 0xE0, ..] => ("an Excel workbook", BySaving),
            [0, 0, 0x27, 0x0A, ..] => ("a shapefile", ByGdal),
            [0x28, 0xB5, 0x2F, 0xFD, ..] => ("zstd-compressed", "Pipe it in: zstd -dc FILE | fastoracle VERB -"),
            [0xFD, 0x37, 0x7A, 0x58, ..] => ("xz-compressed", "Pipe it in: xz -dc FILE | fastoracle VERB -"),
            [0x42, 0x5A, 0x68, _, 0x31, 0x41, ..] => ("bzip2-compressed", "Pipe it in: bzcat FILE | fastoracle VERB -"),
            [0x1F, 0x8B, ..] => ("compressed twice", "Unpack it once with gunzip."),
            [0x89, 0x48, 0x44, 0x46, ..] => ("HDF5", "Save the array with numpy.save."),
            [0x50, 0x41, 0x52, 0x31, < 0x20, ..] => ("Parquet", "Convert it with pandas: read_parquet, then to_csv."),
            _ when Oracle.IsSaved(start) => ("a compressed saved oracle", "Unpack it with gunzip."),
            _ when start.StartsWith("ASTM-E57"u8) => ("E57", ByPdal),
            _ when start.StartsWith("SQLite format 3"u8) => ("a GeoPackage or SQLite database", ByGdal),
            _ when start.StartsWith("glTF"u8) => ("glTF", ByAssimp),
            _ when extension is ".stl" or ".off" or ".fbx" => ($"a {extension} mesh", ByAssimp),
            _ when start.StartsWith("# vtk DataFile"u8) => ("VTK", "Convert it with: meshio convert FILE points.ply"),
            _ when start.StartsWith("<?xml"u8) || extension is ".kml" or ".gpx" => ("XML, such as KML or GPX", ByGdal),
            _ when start.Length > 262 && start[257..].StartsWith("ustar"u8) => ("a tar archive", "Unpack it first."),
            _ => null,
        };
        if (known is var (name, cure))
        {
            throw Unread(name, cure);
        }

        if (extension is ".ply" or ".pcd" or ".las" or ".laz" or ".npy")
        {
            throw new PointFileException($"The file is named {extension}, but does not start as that format must.");
        }

        int controls = 0;
        foreach (byte value in start)
        {
            controls += value is (> 0 and < 9) or (> 13 and < 26) ? 1 : 0;
        }

        if (controls > 2 + (start.Length / 100) || start.Count((byte)0) > start.Length / 2)
        {
            throw new PointFileException(
                "The file is binary, in no known format. Tables, PLY, PCD, XYZ, OBJ, LAS, .npy, GeoJSON and TSPLIB " +
                "can be read.");
        }
    }

    private static PointFileException Unread(string name, string cure) =>
        new($"The file is {name}, which is not read directly. {cure}");
}
