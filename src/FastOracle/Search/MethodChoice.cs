using FastOracle.Indexing;
using FastOracle.Prepared;

namespace FastOracle.Search;

/// <summary>What the density of the points around a pair says about how to search between them.</summary>
/// <param name="IsReversed">The search should run from the target.</param>
/// <param name="Corridor">How hard to try the corridor first; null for not at all.</param>
internal readonly record struct PairPlan(bool IsReversed, CorridorEffort? Corridor);

/// <summary>When the corridor gives way to the block search.</summary>
/// <param name="Neighbours">About how many points lie within a radius of one near the ends.</param>
/// <param name="MostPerRadius">The most points to take for each radius of the corridor's length.</param>
/// <param name="Insists">The caller asked for the corridor, so it goes on where it is likely to lose.</param>
internal readonly record struct CorridorEffort(double Neighbours, double MostPerRadius, bool Insists);

/// <summary>
/// Chooses among the searches. Only speed depends on it: every choice gives the same distance. The numbers were found
/// by timing the searches against one another with <c>./build.sh bench</c>. None depends on a clock, the vector width
/// or the number of threads, so routes repeat.
/// </summary>
internal static class MethodChoice
{
    /// <summary>With fewer neighbours than this, routes wander too far for a corridor.</summary>
    public const double FewestCorridorNeighbours = 16;

    /// <summary>
    /// A short search that has tested this many hops has met a detour, and starts again with landmarks.
    /// </summary>
    public const long WorkBeforeLandmarks = 6000;

    /// <summary>A wave that finds more blocks than this around its points, on average, is the slower search.</summary>
    public const int MostWavePairs = 40;

    /// <summary>
    /// The share of a rounded landmark's bound that a search in the order of its keys uses. Among dense points many
    /// keys lie within the rounding, which shuffles them, so points are scanned before their labels are the best, over
    /// and over. A little less puts those near the source first.
    /// </summary>
    public const double OrderedLandmarkShare = 0.9993;

    /// <summary>A search for more targets than this is not aimed: their box would cover most of the points.</summary>
    public const int MostTargetsAimedAt = 256;

    /// <summary>In hops along routes: sources this near one another reach the points in much the same order.</summary>
    public const double SharedSourceSpread = 8;

    /// <summary>For each point, the most hops that a matrix lists. Its result mostly takes more memory.</summary>
    public const long MatrixHops = 512;

    /// <summary>A search that checks whole routes aims at up to so many targets, each of which costs it time.</summary>
    public const int MostTargetsOfLazySearch = 32;

    /// <summary>From this many dimensions, a block's neighbours far outnumber those of its points.</summary>
    private const int ListedDimension = 5;

    /// <summary>Landmarks of a radius more than this many times a query's bound its routes too loosely.</summary>
    private const double LoosestPreparedRadius = 2;

    /// <summary>
    /// Beyond this many times a query's radius, stored neighbours are more than the tree would report.
    /// </summary>
    private const double LoosestNeighbours = 1.2;

    /// <summary>
    /// With more neighbours than this at an end, passing over the hops that cannot gain beats a wave's testing them
    /// all. It is generous, as the way between two towns is mostly sparser than they are.
    /// </summary>
    private const double MostWaveNeighbours = 400;

    /// <summary>In radii: a search between ends this close mostly ends within a few dozen scans.</summary>
    private const double ShortRoute = 12;

    /// <summary>With more points than this in a short corridor, a wave is quicker than offering to them all.</summary>
    private const double MostShortPoints = 150;

    // What the corridor's allowance of points is multiplied by.
    private const double WhenAskedFor = 16;
    private const double AgainstAHelpedSearch = 0.12;
    private const double AmongUnevenPoints = 0.6;

    /// <summary>Ends whose densities differ by under this share of the estimate's error are surely alike.</summary>
    private const double SurelyAlike = 0.6;

    /// <summary>A route's mean length over the straight line's, less 1, among even points.</summary>
    public static double Detour(double neighbours, int dimension) => dimension switch
    {
        1 => 0,
        2 => 5.6 / (neighbours * neighbours),
        3 => 1.22 / neighbours,
        _ => 1 / Math.Sqrt(neighbours), // Near enough from four dimensions up, and Math.Pow differs between machines.
    };

    /// <summary>
    /// The detour that Wang and Xue's first box allows: two or three times the mean, as a miss is dear.
    /// </summary>
    public static double FirstBoxDetour(double neighbours, int dimension) =>
        dimension == 2 ? 10 / (neighbours * neighbours) : dimension * dimension / (3 * neighbours);

    /// <summary>Whether a prepared radius should list its hops rather than measure from landmarks.</summary>
    public static bool ListsHops(int dimension) => dimension >= ListedDimension;

    /// <summary>
    /// The most hops that are listed for nearest neighbours, or in a wide space: 50 MB, and 1.5 KB for each point or
    /// half as much again as its neighbours can need. With more, as among piles of copies, searches ask the tree.
    /// </summary>
    public static long MostListedHops(int points, int neighbours) =>
        (1 << 22) + (points * Math.Max(128, 3L * neighbours));

    /// <summary>Whether a prepared radius is near enough a query's reach to guide it.</summary>
    public static bool Guides(PreparedRadius prepared, double reach) =>
        prepared.Radius <= LoosestPreparedRadius * reach;

    /// <summary>Whether the neighbours at a prepared radius are few enough to serve a query's.</summary>
    public static bool UsesNeighboursOf(PreparedRadius prepared, double reach) =>
        prepared.Radius <= LoosestNeighbours * reach;

    /// <summary>
    /// Whether a wave should search from a point that has so many neighbours to a target. It loses among very many.
    /// And where routes tie, as on a lattice, its exact half has to try them all.
    /// </summary>
    public static bool TriesWave(SearchContext context, int id, double neighbours, int target) =>
        neighbours < MostWaveNeighbours && !context.Set.LiesOnLattice(id)
        && (target < 0 || context.Set.NeighboursInBlock(target, context.Graph.Radius) < MostWaveNeighbours);

    /// <summary>
    /// Whether a pair is so few radii apart, among points so sparse, that planning its search would cost more than it
    /// saves.
    /// </summary>
    public static bool IsShort(double neighbours, double radii) =>
        radii < ShortRoute && neighbours < 2 * FewestCorridorNeighbours;

    /// <summary>
    /// In radii, a slack that holds most routes between such a pair; or 0 if that corridor would hold too many points.
    /// </summary>
    public static double ShortSlack(double neighbours, double radii, int dimension)
    {
        // A fit that holds about nine routes in ten. One block tells the density only roughly, so the slack follows
        // that less than detours do.
        double slack = 3 * (radii + 3) / (neighbours + 10);
        double squaredWidth = slack * ((2 * radii) + slack) / 4;
        double points = neighbours * (radii + slack) / 2 * (dimension == 2 ? Math.Sqrt(squaredWidth) : squaredWidth);
        return points < MostShortPoints ? slack : 0;
    }

    /// <summary>Plans a plain search between two stored points.</summary>
    public static PairPlan ForPair(SearchContext context, int from, int to, Landmarks? landmarks)
    {
        PointSet set = context.Set;
        double densityError = Math.Max(set.DensityErrorNear(from), set.DensityErrorNear(to));
        double atSource = set.NeighboursNear(from, context.Graph.Radius);
        double atTarget = set.NeighboursNear(to, context.Graph.Radius);
        double contrast = Math.Max(atSource, atTarget) / Math.Min(atSource, atTarget);
        bool areAlike = contrast < densityError;

        // A* searches every point whose bound is too low by less than the route's detour, so a detour near the goal
        // widens the search along its whole length, and one near the start does not. Detours are long among sparse
        // points: start there. Between like ends, head for the one that has the better landmark beyond it.
        bool isReversed = atTarget < atSource;
        if (areAlike && landmarks is not null)
        {
            int source = set.Tree.SlotOf(from);
            int target = set.Tree.SlotOf(to);
            isReversed = landmarks.BoundFromBeyond(target, source) > landmarks.BoundFromBeyond(source, target);
        }

        bool insists = context.Settings.Method == Method.Corridor;
        if (!insists && !(context.Settings.Method == Method.Auto && areAlike))
        {
            return new(isReversed, null);
        }

        double workAllowance = insists ? WhenAskedFor
            : context.Settings.Tolerance > 0 || landmarks is not null ? AgainstAHelpedSearch
            : contrast < SurelyAlike * densityError ? 1
            : AmongUnevenPoints;
        double neighbours = 2 / ((1 / atSource) + (1 / atTarget));
        double most = workAllowance * BreakEvenPerRadius(neighbours, set.Metric.GivenDimension);
        return new(isReversed, new(neighbours, most, insists));
    }

    /// <summary>
    /// For distances from one source: the hops that the shells may test for each point before they give way to the
    /// block search, or 0 if the points are too sparse to try them.
    /// </summary>
    public static long ShellAllowance(double neighbours, int dimension) =>
        neighbours < (dimension == 2 ? 400 : 200) ? 0 : (200 * dimension) + (long)(neighbours / Block.Size);

    /// <summary>Whether a matrix has so many rows and columns that listing the hops pays.</summary>
    public static bool SharesRows(int sources, int targets, int points) =>
        Math.Min(sources, targets) >= Math.Max(256, points / 8);

    /// <summary>
    /// Whether a matrix of one-way hops is searched from its targets. Each such search goes on to the farthest source,
    /// which costs about what a few aimed ones do.
    /// </summary>
    public static bool SearchesFromTargets(int sources, int targets) => sources > 4 && sources >= 2 * targets;

    /// <summary>About the hops that a search from one source tests for each block: its own, and those around.</summary>
    public static double WorkForBlock(double neighbours, int points) =>
        Block.Size * Math.Min((3 * Block.Size) + (neighbours / 2), points);

    /// <summary>With more points than this in each radius of its length, the corridor is slower than A*.</summary>
    private static double BreakEvenPerRadius(double neighbours, int dimension) => dimension switch
    {
        2 => Math.Min(6 * neighbours, 200),
        3 => 800,
        _ => 200,
    } + ((dimension <= 3 ? 2 : 1) * Math.Min(neighbours, 1000));
}
