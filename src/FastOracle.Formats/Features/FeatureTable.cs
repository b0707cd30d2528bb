using FastOracle.Formats.Input;

namespace FastOracle.Formats.Features;

/// <summary>A row of a <see cref="FeatureTable"/>, valid until the next is read.</summary>
/// <param name="Cell">Gives the text of a column, found in any case; or null if there is no such column.</param>
/// <param name="Geometry">Its geometry, with x first; null if it has none.</param>
/// <param name="IsUnreadable">Whether it has one that is damaged or has curves.</param>
internal sealed record Feature(
    Func<string, byte[]?> Cell, NetTopologySuite.Geometries.Geometry? Geometry, bool IsUnreadable = false);

/// <summary>The features of a shapefile, or of a table of a GeoPackage. They can be gone through once.</summary>
internal sealed record FeatureTable(string Format, ReferenceSystem? System, string[] Columns, IEnumerable<Feature> Rows)
{
    /// <summary>Hands over the shapes of a shapefile, zipped or not, or of a GeoPackage. False for others.</summary>
    /// <param name="source">The file, of which nothing is consumed if it is neither.</param>
    /// <param name="options">Its name and encoding.</param>
    /// <param name="take">Takes the features, which last as long as this call.</param>
    public static bool TryReadShapes(ByteSource source, ReadOptions options, Action<FeatureTable> take)
    {
        ReadOnlySpan<byte> start = source.Peek(16);
        Action? read =
            GeoPackageReader.Recognizes(start) ? () => GeoPackageReader.ReadShapes(source, options.FileName, take)
            : ShapefileReader.Recognizes(start) ? () => ShapefileReader.Read(
                source.ToMemory(), ShapefileReader.Beside(options.FileName), options.Encoding, take)
            : Archive.Recognizes(start) ? () => Archive.ReadShapes(source.Seekable(), options.Encoding, take)
            : null;
        read?.Invoke();
        return read is not null;
    }

    /// <summary>Reads the features as points.</summary>
    public void AddTo(PointBuilder builder)
    {
        var features = new FeatureBuilder(builder, Format, System, onEarth: false);
        if (Format == ShapefileReader.Format && Columns is [] && builder.Textual.Length + builder.Values.Length > 0)
        {
            throw new PointFileException("A shapefile's columns are in its .dbf file, which is missing.");
        }

        foreach (Feature feature in Rows.Where(feature => features.Begin(feature.Cell, () => Columns)))
        {
            features.Add(feature.Geometry, feature.IsUnreadable);
        }

        features.Finish();
    }
}
