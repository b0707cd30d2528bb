using FastOracle.Geometry;
using FastOracle.Graphs;
using FastOracle.Indexing;
using FastOracle.Memory;
using FastOracle.Prepared;
using FastOracle.Prepared.Hierarchies;
using FastOracle.Search;
using FastOracle.Search.Corridor;

namespace FastOracle.Planning;

/// <summary>
/// The numbers that the <see cref="Planner"/> chooses by. Only speed depends on them: every choice gives the same
/// distance. They were found by timing the searches against one another with <c>./build.sh bench</c>. None depends on
/// a clock, the vector width or the number of threads, so routes repeat.
/// </summary>
internal static class MethodChoice
{
    /// <summary>A search for more targets than this is not aimed: their box would cover most of the points.</summary>
    public const int MostTargetsAimedAt = 256;

    /// <summary>A search that checks whole routes aims at up to so many targets, each of which costs it time.</summary>
    public const int MostTargetsOfLazySearch = 32;

    /// <summary>Landmarks of a radius more than this many times a query's bound its routes too loosely.</summary>
    private const double LoosestPreparedRadius = 2;

    /// <summary>
    /// With more neighbours than this at an end, passing over the hops that cannot gain beats a wave's testing them
    /// all. It is generous, as the way between two towns is mostly sparser than they are.
    /// </summary>
    private const double MostWaveNeighbours = 400;

    /// <summary>In radii: a search between ends this close mostly ends within a few dozen scans.</summary>
    private const double ShortRoute = 12;

    /// <summary>With more points than this in a short corridor, a wave is quicker than offering to them all.</summary>
    private const double MostShortPoints = 150;

    /// <summary>As hops tested: what a point takes in a sweep down a hierarchy, </summary>
    private const int WorkOfSweptPoint = 6;

    /// <summary>In radii: between nearer ends, a search mostly takes less time than loading a chunk of tiles.</summary>
    private const double ShortestTileRoute = 4;

    // What the corridor's allowance of points is multiplied by.
    private const double WhenAskedFor = 16;
    private const double AgainstAHelpedSearch = 0.12;
    private const double AmongUnevenPoints = 0.6;

    /// <summary>Ends whose densities differ by under this share of the estimate's error are surely alike.</summary>
    private const double SurelyAlike = 0.6;

    /// <summary>Whether a prepared radius is near enough a query's reach to guide it.</summary>
    public static bool Guides(PreparedRadius prepared, double reach) =>
        prepared.Radius <= LoosestPreparedRadius * reach;

    /// <summary>
    /// Whether a wave should search from a point that has so many neighbours to a target. It loses among very many.
    /// And where routes tie, as on a lattice, its exact half has to try them all.
    /// </summary>
    public static bool TriesWave(SearchContext context, int id, double neighbours, int target) =>
        neighbours < MostWaveNeighbours && !context.Set.LiesOnLattice(id)
        && (target < 0 || context.Set.NeighboursInBlock(target, context.Graph.Radius) < MostWaveNeighbours);

    /// <summary>Whether ends so many radii apart repay a second wave, which saves more in 3-D than in 2-D.</summary>
    public static bool WavesFromBothEnds(double radii, int dimension) => radii > (dimension == 2 ? 24 : 14);

    /// <summary>Whether to search on tiles. Zones stop a route's jumps, and prepared bounds then do more.</summary>
    public static bool TriesTiles(HopGraph graph, in Request request, PreparedRadius? prepared) => request.IsPair
        ? request.Straight > ShortestTileRoute * graph.Radius && (prepared is null || !graph.HasZones)
        : request.Limit > ShortestTileRoute * graph.Radius;

    /// <summary>
    /// Whether a pair is so few radii apart, among points so sparse, that planning its search would cost more than it
    /// saves.
    /// </summary>
    public static bool IsShort(double neighbours, double radii) =>
        radii < ShortRoute && neighbours < 2 * CorridorSearch.FewestNeighbours;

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

    /// <summary>
    /// For a plain search between two stored points: whether it should run from the target, and how hard to try the
    /// corridor first, if at all.
    /// </summary>
    public static (bool IsReversed, CorridorEffort? Corridor) ForPair(
        SearchContext context, int from, int to, Landmarks? landmarks)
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

        bool insists = context.Settings is { Method: Method.Corridor } or { Forced: Searches.Corridor };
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

    /// <summary>The hierarchy that has just the query's graph, if there is one and the query may use it.</summary>
    public static Hierarchy? ExactHierarchy(SearchContext context) =>
        (context.Prepared.ForThisCall ?? context.Prepared.Named()) is { Hierarchy: Hierarchy hierarchy } prepared
        && context.Settings.Method == Method.Auto && hierarchy.FitTo(context.Graph, prepared) == Fit.Exact
            ? hierarchy
            : null;

    /// <summary>
    /// Whether a matrix of one-way hops is searched from its targets. Each such search goes on to the farthest source,
    /// which costs about what a few aimed ones do.
    /// </summary>
    public static bool SearchesFromTargets(int sources, int targets) => sources > 4 && sources >= 2 * targets;

    /// <summary>
    /// Whether one search for some targets is cheaper than a search for each, which takes so much work.
    /// </summary>
    public static unsafe bool OneSearchPays(SearchContext context, int source, in Ends targets, double workForEach)
    {
        if (context.Settings is { Method: Method.Corridor or Method.WangXue or Method.Paper } or { ChecksRoutes: true })
        {
            return false;
        }

        if (ExactHierarchy(context) is Hierarchy hierarchy && double.IsPositiveInfinity(context.Settings.Limit))
        {
            return workForEach * targets.Count > (double)hierarchy.Positions.Count * WorkOfSweptPoint;
        }

        // A search tests the hops of each block's own points, and of those around.
        PointSet set = context.Set;
        double neighbours = Math.Min(
            set.NeighboursNear(source, context.Graph.Radius), context.Graph.Rules.Neighbourhoods?.Count ?? set.Count);
        double workForBlock = context.Prepared.Listed is EdgeList edges
            ? (double)edges.Heads.Count / set.Tree.Blocks.Count
            : Block.Size * Math.Min((3 * Block.Size) + (neighbours / 2), set.Count);
        double affordableBlocks = workForEach * targets.Count / workForBlock;
        if (!(affordableBlocks < set.Tree.Blocks.Count))
        {
            return true;
        }

        // One search scans about the points that are no farther than the farthest target.
        Point from = set.PointOf(source);
        double farthest = 0;
        for (int i = 0; i < targets.Count; i++)
        {
            farthest = Math.Max(farthest, set.Metric.Squared(from, set.PointOf(targets.IdAt(i))));
        }

        var list = new NativeList<ChildRef>(context.FreshScratch());
        return set.Tree.Kernels.FindNear(new(from), farthest, (int)affordableBlocks, ref list, out _);
    }

    /// <summary>With more points than this in each radius of its length, the corridor is slower than A*.</summary>
    private static double BreakEvenPerRadius(double neighbours, int dimension) => dimension switch
    {
        2 => Math.Min(3 * neighbours, 110),
        3 => 250,
        _ => 200,
    } + ((dimension <= 3 ? 2 : 1) * Math.Min(neighbours, 1000));
}
