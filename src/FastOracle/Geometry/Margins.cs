namespace FastOracle.Geometry;

/// <summary>
/// The margins that keep rounding from changing an answer. One rounding of a double is at most 1.1e-16 of its value.
/// The contract lets a distance be out by 1e-12, so whatever can change a distance stays under that, and whatever
/// decides that a route may still be within a limit stays over it. Margins are relative unless they say otherwise.
/// </summary>
internal static class Margins
{
    /// <summary>The gap between 1 and the next double, which is two roundings.</summary>
    public const double Epsilon = 1.0 / (1L << 52);

    /// <summary>Covers a short formula of up to nine roundings.</summary>
    public const double Formula = 1e-15;

    /// <summary>Covers a length or a projection, which sums over up to sixteen axes.</summary>
    public const double Length = 1e-14;

    /// <summary>Covers geometry that is built on several lengths, as a corridor's frame or a chord is.</summary>
    public const double Frame = 1e-13;

    /// <summary>Covers a test inside such a frame, and the trigonometry of a frame on the sphere.</summary>
    public const double WithinFrame = 1e-12;

    /// <summary>
    /// Bounds are multiplied by this, so that among tied routes a search follows one to its end. It can lengthen a
    /// route by half of what the contract allows.
    /// </summary>
    public const double TieBreak = 1 + 5e-13;

    /// <summary>For fewest hops a label is a product and two sums, and may be too large by this factor.</summary>
    public const double FewestHopsLabel = 1 + 4e-15;

    /// <summary>
    /// A position in cells, or a count of hops, is off by less than this share of one, as there are at most 2^30.
    /// </summary>
    public const double Count = 1e-6;

    /// <summary>What a cell's edges are moved out by, in cells: well over the error of a position.</summary>
    public const double CellEdge = 10 * Count;

    /// <summary>What cells are made smaller or larger by, so that they fit the radius with their edges out.</summary>
    public const double CellSize = 1e-4;

    /// <summary>Keeps the largest key of a counting sort out of the bucket after the last.</summary>
    public const double LastBucket = 1e-9;

    /// <summary>
    /// What boxes grow by before a shape is said to hide one from the other, as a share of their coordinates.
    /// </summary>
    public const double Screen = 1e-9;

    /// <summary>Covers two roundings of a float.</summary>
    public const double Float = 1.3e-7;

    /// <summary>
    /// In a landmark's units, beyond the one that rounding down loses. It covers the sums of repairs, and distances
    /// that a saved file held as floats: two roundings of one, at 65,535 units, are under 0.01.
    /// </summary>
    public const double LandmarkUnit = 0.05;

    /// <summary>
    /// As a share of a metric's rounding scale: shorter hops are too coarse to count how many a route needs.
    /// </summary>
    public const double CountableArc = 1e-9;

    /// <summary>Likewise: shorter hops are too coarse for a corridor's frame.</summary>
    public const double FramableArc = 1e-7;

    /// <summary>As a share of its length: a corridor with less slack would be all margin.</summary>
    public const double LeastSlack = 1e-11;

    /// <summary>What a search must allow for a limit, so that no rounding hides a route that is within it.</summary>
    public static double Above(double limit, in Metric metric) =>
        (limit * (1 + 2e-12)) + (Frame * metric.RoundingScale) + Metric.Smallest;
}
