using FastOracle.Formats;
using FastOracle.Formats.Input;
using FastOracle.Formats.Maps;

namespace FastOracle.Cli;

/// <summary>
/// Refuses shapes in another reference system than the points, which would miss them and so block nothing. Where a file
/// names no system, the sizes of the coordinates tell.
/// </summary>
internal static class SystemCheck
{
    // How far shapes may lie beside flat points. A game's map may have a shape a few hundred units from its points.
    // Degrees lie thousands from a survey's grid, and two grids or UTM zones are hundreds of kilometres apart.
    private const double FromShapesInDegrees = 1e3;
    private const double FromPointsInDegrees = 1e4;
    private const double BetweenGrids = 1e5;

    // Points this far out are on a projection of the Earth, even if they surround its origin.
    private const double Projected = 1e6;

    /// <param name="data">The points.</param>
    /// <param name="shapes">The shapes.</param>
    /// <param name="isToldFlat">Whether the user asks for flat points, which may then be degrees.</param>
    public static void Run(Dataset data, MapShapes shapes, bool isToldFlat)
    {
        if (data.Count > 0 && data.Dimension > 1 && shapes.Features.Any(feature => feature.Parts.Count > 0)
            && Difference(data, shapes, isToldFlat) is string difference)
        {
            throw new PointFileException($"The shapes are in another reference system than the points: {difference}. " +
                "Reproject them, as with ogr2ogr -t_srs, or give --same-system if their coordinates do match.");
        }
    }

    /// <summary>Whether every position could be a longitude and a latitude.</summary>
    public static bool FitDegrees(MapShapes shapes) => shapes.Features.SelectMany(feature => feature.Positions)
        .All(at => new Box(at[0], at[1], at[0], at[1]).FitsDegrees);

    private static string? Difference(Dataset data, MapShapes file, bool isToldFlat)
    {
        static ReferenceSystem? Named(ReferenceSystem? system) => system == ReferenceSystem.Flat ? null : system;
        IEnumerable<double[]> positions = file.Features.SelectMany(feature => feature.Positions);
        var shapes = new Box(
            positions.Min(at => at[0]), positions.Min(at => at[1]),
            positions.Max(at => at[0]), positions.Max(at => at[1]));
        if (data.SphereRadius > 0)
        {
            return file.System?.Fault?.TrimEnd('.')
                ?? (shapes.FitsDegrees || file.System is not null
                    ? Between(file.System ?? ReferenceSystem.Wgs84, data.System ?? ReferenceSystem.Wgs84)
                    : $"the points are on the Earth, but {shapes} is not longitude, then latitude, in degrees");
        }

        (ReferenceSystem? ofShapes, ReferenceSystem? ofPoints) = (Named(file.System), Named(data.System));
        if (ofShapes is not null && ofPoints is not null)
        {
            return Between(ofShapes, ofPoints);
        }

        (double[] min, double[] max) = data.Bounds();
        (int x, int y) = data.NorthingFirst ? (1, 0) : (0, 1);
        var points = new Box(min[x], min[y], max[x], max[y]);
        double gap = shapes.GapTo(points);

        // GeoJSON that names no system should be in degrees, but flat maps are often written so too.
        bool differs = (shapes.FitsDegrees && ofShapes?.InDegrees != false, points.FitsDegrees) switch
        {
            (true, false) => ofShapes is not null || gap > FromShapesInDegrees || points.Largest >= Projected
                || (file.System is null && ofPoints?.InDegrees == false && gap > 0),
            (true, true) => ofShapes is not null && !isToldFlat,
            (false, true) => gap > FromPointsInDegrees,
            (false, false) => gap > Math.Max(BetweenGrids, points.Size),
        };
        return !differs ? null : $"they {(ofShapes is null ? "" : $"are in {Text.Quote(ofShapes.Title)} and ")}" +
            $"lie from {shapes}, and the points from {points}";
    }

    private static string? Between(ReferenceSystem shapes, ReferenceSystem points) => shapes.IsSameAs(points) == true
        ? null
        : $"they are in {Text.Quote(shapes.Title)}, and the points in {Text.Quote(points.Title)}";

    private readonly record struct Box(double Left, double Bottom, double Right, double Top)
    {
        public double Size => Math.Max(Right - Left, Top - Bottom);

        public double Largest => Math.Max(Math.Max(-Left, Right), Math.Max(-Bottom, Top));

        // With a degree to spare: the engine decides what passes a pole by too much.
        public bool FitsDegrees => Math.Max(-Left, Right) <= 361 && Math.Max(-Bottom, Top) <= 91;

        public double GapTo(Box other) => Math.Max(
            Math.Max(Left - other.Right, other.Left - Right), Math.Max(Bottom - other.Top, other.Bottom - Top));

        public override string ToString() => $"({Left:G7}, {Bottom:G7}) to ({Right:G7}, {Top:G7})";
    }
}
