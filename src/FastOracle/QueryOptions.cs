using FastOracle.Graphs;
using FastOracle.Search;

namespace FastOracle;

/// <summary>
/// Called on the calling thread after every few milliseconds of work. It may not use the oracle that called it.
/// </summary>
/// <param name="fraction">How much is done, from 0 to 1; it stays 0 where that cannot be known.</param>
/// <returns>False to cancel the call.</returns>
public delegate bool ProgressCallback(double fraction);

/// <summary>
/// Decides about one hop, in one direction, when the search is about to rely on it. It is called on the calling
/// thread, once at most for each hop in a call, and may not use the oracle that called it.
/// </summary>
/// <param name="from">The id that the hop leaves; -1 for a free start.</param>
/// <param name="to">The id that it arrives at; -1 for a free end.</param>
/// <param name="fromPoint">Where it starts.</param>
/// <param name="toPoint">Where it ends.</param>
/// <returns>False to veto the hop.</returns>
public delegate bool AllowHopCallback(long from, long to, ReadOnlySpan<double> fromPoint, ReadOnlySpan<double> toPoint);

/// <summary>
/// Decides about one point, before the first hop that starts or ends there is relied on. It is called as an
/// <see cref="AllowHopCallback"/> is, and once at most for each point in a call.
/// </summary>
/// <param name="id">Its id; -1 for a free end.</param>
/// <param name="point">Where it is.</param>
/// <returns>False to veto every hop at the point. Links still serve it.</returns>
public delegate bool AllowPointCallback(long id, ReadOnlySpan<double> point);

/// <summary>Which hops a search for a route asks its veto about. The route costs the same either way.</summary>
public enum CheckMode
{
    /// <summary>Each hop that the search is about to rely on. It is the faster where the veto is cheap.</summary>
    Hop,

    /// <summary>
    /// Only the hops of the best route so far. It asks far less, and searches more. It cannot go with fewest hops, a
    /// limit on hops, a partial route or a budget.
    /// </summary>
    Route,
}

/// <summary>
/// What a query asks besides its ends and its radius. The default is a plain, exact query. Costs, ranges and
/// categories stored with the points, and the map, apply to every query.
/// </summary>
public readonly ref struct QueryOptions
{
    private readonly double? _limit;
    private readonly double? _firstHopRange;
    private readonly double? _power;
    private readonly double? _tank;

    // Each is one more than its property, so that the default is -1.
    private readonly long _neighbors;
    private readonly long _maxHops;

    /// <summary>How to search.</summary>
    public Method Method { get; init; }

    /// <summary>
    /// A route may cost up to <c>1 + Tolerance</c> times the best, and is often found far sooner. A query with a
    /// <see cref="Limit"/> or a <see cref="Tank"/> stays exact, and so do alternatives and disjoint routes.
    /// </summary>
    public double Tolerance { get; init; }

    /// <summary>
    /// The highest acceptable cost, which without costs is the longest acceptable length. Whatever lies beyond it
    /// counts as unreachable. The default is infinity, and 0 is a limit.
    /// </summary>
    public double Limit { get => _limit ?? double.PositiveInfinity; init => _limit = value; }

    /// <summary>Asks for the cheapest of the routes with the fewest hops.</summary>
    public bool FewestHops { get; init; }

    /// <summary>What every hop costs besides its length.</summary>
    public double HopCost { get; init; }

    /// <summary>
    /// A hop costs its length to this power, from 1 to 1000, as a radio's energy does. The default is 1. The radius
    /// still bounds the length.
    /// </summary>
    public double Power { get => _power ?? 1; init => _power = value; }

    /// <summary>
    /// A hop must also lead to one of so many nearest points of one of its ends, or to one as near. The default is -1,
    /// for no such rule. The radius may be infinity. It cannot go with a budget.
    /// </summary>
    public long Neighbors { get => _neighbors - 1; init => _neighbors = value + 1; }

    /// <summary>
    /// Asks for the cheapest route of at most so many hops. The default is -1, for any number. It cannot go with
    /// waypoints, a partial route or a budget.
    /// </summary>
    public long MaxHops { get => _maxHops - 1; init => _maxHops = value + 1; }

    /// <summary>What the first hop's reach is multiplied by. The default is 1.</summary>
    public double FirstHopRange { get => _firstHopRange ?? 1; init => _firstHopRange = value; }

    /// <summary>
    /// Asks for the cheapest route that never runs dry, which may pass a point twice. It starts with so much fuel, and
    /// each hop burns its cost. The costs of stops burn nothing. The default is infinity. It serves routes, distances
    /// and batches of pairs, and cannot go with fewest hops, a limit on hops, smoothing, a partial route or a budget.
    /// </summary>
    public double Tank { get => _tank ?? double.PositiveInfinity; init => _tank = value; }

    /// <summary>Ids at which a stop fills the tank again.</summary>
    public ReadOnlySpan<long> Refill { get; init; }

    /// <summary>Ids that the route must visit, in order.</summary>
    public ReadOnlySpan<long> Via { get; init; }

    /// <summary>Ids that are switched off: a route may leave such a start, but cannot arrive at one.</summary>
    public ReadOnlySpan<long> Avoid { get; init; }

    /// <summary>Switches off the points whose categories share a bit with this.</summary>
    public uint AvoidCategories { get; init; }

    /// <summary>Balls that no hop may touch: for each, its centre and then its radius.</summary>
    public ReadOnlySpan<double> KeepOutSpheres { get; init; }

    /// <summary>Boxes that no hop may touch: each one's low corner, then its high one. Flat points only.</summary>
    public ReadOnlySpan<double> KeepOutBoxes { get; init; }

    /// <summary>Hops must stay more than this far from those shapes, and from the oracle's obstacles.</summary>
    public double Clearance { get; init; }

    /// <summary>The layers whose obstacles, zones and links do not count: bit n stands for layer n.</summary>
    public uint IgnoreLayers { get; init; }

    /// <summary>
    /// For layer 0, 1 and so on: what the extra cost of its zones is multiplied by, from 0 to 1e15. Layers beyond the
    /// list have the weight 1.
    /// </summary>
    public ReadOnlySpan<double> LayerWeights { get; init; }

    /// <summary>The caller's veto on hops. A batch with one runs on a single thread.</summary>
    public AllowHopCallback? AllowHop { get; init; }

    /// <summary>The caller's veto on points. All that is said of the veto on hops holds for it too.</summary>
    public AllowPointCallback? AllowPoint { get; init; }

    /// <summary>Which hops the veto is asked about.</summary>
    public CheckMode Check { get; init; }

    /// <summary>
    /// Keeps the veto's answers from call to call, so that it is never asked the same again. It cannot go with a
    /// budget.
    /// </summary>
    public Verdicts? Verdicts { get; init; }

    /// <summary>
    /// Without a route, asks for the one to the reachable point nearest the target: on a tie the cheaper route, then
    /// the lower id.
    /// </summary>
    public bool Partial { get; init; }

    /// <summary>
    /// Pulls the best route taut: it keeps its waypoints, its links and some of its stops, joined by hops that may be
    /// longer than the radius but keep every other rule. It never costs more. Limits apply to the route before that,
    /// and the route so far of a paused search is not smoothed.
    /// </summary>
    public bool Smooth { get; init; }

    /// <summary>
    /// A free end that has no hop is replaced by the nearest point within this distance that is switched on, clear of
    /// obstacles and keep-out shapes, and not vetoed. The route then starts or ends with that id. The default is 0.
    /// </summary>
    public double Snap { get; init; }

    /// <summary>
    /// If not 0, a route's search pauses once it has scanned this many points, give or take a block of 16, and
    /// <see cref="Searcher.Resume"/> goes on with it.
    /// </summary>
    public long Budget { get; init; }

    /// <summary>The most threads that a batch may use; 0 for one on each core. Results do not depend on it.</summary>
    public int Threads { get; init; }

    /// <summary>The constant c' of <see cref="Method.Paper"/>; 0 for the paper's own.</summary>
    public double PaperConstant { get; init; }

    /// <summary>Hears how far a long call has come, and can cancel it.</summary>
    public ProgressCallback? Progress { get; init; }

    /// <summary>Cancels the call from another thread.</summary>
    public CancellationToken Cancellation { get; init; }

    internal bool HasTank => _tank < double.PositiveInfinity;

    internal unsafe int* CancelFlag { get; init; }

    /// <summary>
    /// Guarantees that the searches must do without. Tests withdraw each, and no distance may change.
    /// </summary>
    internal Guarantees Withdrawn { get; init; }

    /// <summary>Searches to do without, so that a benchmark can tell what each gains.</summary>
    internal Searches Withheld { get; init; }

    /// <summary>A search to use wherever it can serve, however slow it is there. Tests force each.</summary>
    internal Searches Forced { get; init; }
}
