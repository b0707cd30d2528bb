namespace FastOracle.Games;

/// <summary>Called on the calling thread, every few milliseconds of a long call. Return false to cancel.</summary>
public delegate bool ProgressCallback(double fraction);

/// <summary>Return false to veto the hop. It is asked when the search is about to rely on it.</summary>
public delegate bool AllowHopCallback(long from, long to, ReadOnlySpan<double> fromPoint, ReadOnlySpan<double> toPoint);

/// <summary>Return false to veto every hop at a point. It is asked before the first hop there is relied on.</summary>
public delegate bool AllowPointCallback(long id, ReadOnlySpan<double> point);

/// <summary>How an oracle is made.</summary>
public sealed class OracleOptions
{
    /// <summary>0 is flat space. Otherwise a point is a latitude and a longitude in degrees, on this sphere.</summary>
    public double SphereRadius { get; set; }

    /// <summary>None, or for each axis the length after which it wraps round, which is 0 if it does not.</summary>
    public ReadOnlyMemory<double> Periods { get; set; }

    /// <summary>None, or for each axis what its differences are multiplied by.</summary>
    public ReadOnlyMemory<double> Weights { get; set; }

    /// <summary>Which index holds the points.</summary>
    public IndexKind Index { get; set; }

    /// <summary>If true, a row with a NaN is a free id, not an error.</summary>
    public bool AllowHoles { get; set; }

    /// <summary>The most bytes for the oracle and its searchers together; 0 is no limit.</summary>
    public long MemoryLimit { get; set; }

    internal static unsafe fo_oracle_options ToNative(OracleOptions? options)
    {
        fo_oracle_options native;
        Errors.Check(fo_oracle_options_init(&native, sizeof(fo_oracle_options)));
        if (options is not null)
        {
            native.sphere_radius = options.SphereRadius;
            native.index = options.Index;
            native.allow_holes = options.AllowHoles ? 1 : 0;
            native.memory_limit = options.MemoryLimit;
        }

        return native;
    }
}

/// <summary>How an obstacle, a zone or a link is added.</summary>
public sealed class MapOptions
{
    /// <summary>From 0 to 31. A query can ignore a layer, or weigh its zones.</summary>
    public int Layer { get; set; }

    internal static unsafe fo_map_options ToNative(MapOptions? options)
    {
        fo_map_options native;
        Errors.Check(fo_map_options_init(&native, sizeof(fo_map_options)));
        native.layer = options?.Layer ?? 0;
        return native;
    }
}

/// <summary>How a radius is prepared.</summary>
public sealed class PrepareOptions
{
    /// <summary>For the queries that have these <see cref="QueryOptions.LayerWeights"/>.</summary>
    public ReadOnlyMemory<double> LayerWeights { get; set; }

    /// <summary>Reports, and may cancel.</summary>
    public ProgressCallback? Progress { get; set; }

    /// <summary>Ends the call within a few milliseconds.</summary>
    public CancellationToken Cancellation { get; set; }

    // BEGIN GENERATED games_properties(fo_prepare_options), by native-exports/generate.py
    /// <summary>Most bytes; 0 is 512 a point, at least 256 MB; twice that with keep.</summary>
    public long MemoryBudget { get; set; }

    /// <summary>The most to use; 0 is all cores.</summary>
    public long Threads { get; set; }

    /// <summary>If true: changes of points and of the map repair it, and do not drop it.</summary>
    public bool Keep { get; set; }

    /// <summary>If true: changes do not wait for it, and may drop it; on one thread.</summary>
    public bool GiveWay { get; set; }

    /// <summary>For the queries that have these, and not with keep; default -1, for none.</summary>
    public long Neighbors { get; set; } = -1;

    /// <summary>For the queries that have this clearance.</summary>
    public double Clearance { get; set; }

    /// <summary>For the queries that have this power; default 1.</summary>
    public double Power { get; set; } = 1;

    /// <summary>For the queries that have this cost of a hop.</summary>
    public double HopCost { get; set; }

    /// <summary>For the queries that ignore these layers.</summary>
    public uint IgnoreLayers { get; set; }
    // END GENERATED

    internal void CopyNumbersTo(ref fo_prepare_options native)
    {
        // BEGIN GENERATED games_options(fo_prepare_options), by native-exports/generate.py
        native.memory_budget = MemoryBudget;
        native.threads = Threads;
        native.keep = Keep ? 1 : 0;
        native.give_way = GiveWay ? 1 : 0;
        native.neighbors = Neighbors;
        native.clearance = Clearance;
        native.power = Power;
        native.hop_cost = HopCost;
        native.ignore_layers = IgnoreLayers;
        // END GENERATED
    }
}

/// <summary>How <see cref="Oracle.Fill"/> works.</summary>
public sealed class FillOptions
{
    /// <summary>Reports, and may cancel.</summary>
    public ProgressCallback? Progress { get; set; }

    /// <summary>Ends the call within a few milliseconds.</summary>
    public CancellationToken Cancellation { get; set; }

    // BEGIN GENERATED games_properties(fo_fill_options), by native-exports/generate.py
    /// <summary>The points are for the queries that have this clearance.</summary>
    public double Clearance { get; set; }

    /// <summary>The layers whose obstacles do not count, such as doors: bit n is layer n.</summary>
    public uint IgnoreLayers { get; set; }
    // END GENERATED

    internal void CopyNumbersTo(ref fo_fill_options native)
    {
        // BEGIN GENERATED games_options(fo_fill_options), by native-exports/generate.py
        native.clearance = Clearance;
        native.ignore_layers = IgnoreLayers;
        // END GENERATED
    }
}

/// <summary>The rules of a query. Make one and keep it: a query only reads it, so threads may share it.</summary>
public sealed class QueryOptions
{
    /// <summary>Waypoints, in order.</summary>
    public ReadOnlyMemory<long> Via { get; set; }

    /// <summary>Points that are switched off: a route may leave one, and never arrives at one.</summary>
    public ReadOnlyMemory<long> Avoid { get; set; }

    /// <summary>A stop at one of these points fills the <see cref="Tank"/>, which starts full.</summary>
    public ReadOnlyMemory<long> Refill { get; set; }

    /// <summary>No hop may touch these: rows of a centre, then a radius.</summary>
    public ReadOnlyMemory<double> KeepOutSpheres { get; set; }

    /// <summary>No hop may touch these: rows of the lowest corner, then the highest.</summary>
    public ReadOnlyMemory<double> KeepOutBoxes { get; set; }

    /// <summary>For layer 0, 1 and so on: multiplies the extra cost of its zones. It is 1 beyond the list.</summary>
    public ReadOnlyMemory<double> LayerWeights { get; set; }

    /// <summary>Your own test of a hop, such as a ray cast. It runs on the calling thread.</summary>
    public AllowHopCallback? AllowHop { get; set; }

    /// <summary>Your own test of a point. It runs on the calling thread.</summary>
    public AllowPointCallback? AllowPoint { get; set; }

    /// <summary>Keeps the answers of those two, so that neither is asked again. Each thread needs its own.</summary>
    public Verdicts? Verdicts { get; set; }

    /// <summary>Reports, and may cancel.</summary>
    public ProgressCallback? Progress { get; set; }

    /// <summary>Ends the call within a few milliseconds.</summary>
    public CancellationToken Cancellation { get; set; }

    // BEGIN GENERATED games_properties(fo_query_options), by native-exports/generate.py
    /// <summary>Changes the work done, never the distance.</summary>
    public Method Method { get; set; }

    /// <summary>If true: the cheapest with the fewest hops; no limit or tolerance.</summary>
    public bool FewestHops { get; set; }

    /// <summary>Accept a route within 1 + tolerance of the best, if limit is infinite.</summary>
    public double Tolerance { get; set; }

    /// <summary>The highest acceptable cost; default +infinity, and 0 is a limit.</summary>
    public double Limit { get; set; } = double.PositiveInfinity;

    /// <summary>Added for each hop.</summary>
    public double HopCost { get; set; }

    /// <summary>Scales the radius of the first hop; default 1.</summary>
    public double FirstHopRange { get; set; } = 1;

    /// <summary>Switches off each point whose categories share a bit with these.</summary>
    public uint AvoidCategories { get; set; }

    /// <summary>If true: without a route, give the one that ends nearest the target.</summary>
    public bool Partial { get; set; }

    /// <summary>How far hops stay from obstacles and keep-out shapes.</summary>
    public double Clearance { get; set; }

    /// <summary>Pause after scanning about this many points; 0 is never.</summary>
    public long Budget { get; set; }

    /// <summary>The most to use, for many distances or hops; 0 is all cores.</summary>
    public long Threads { get; set; }

    /// <summary>The constant c' of the paper's method; 0 is the paper's own.</summary>
    public double PaperConstant { get; set; }

    /// <summary>A hop costs its length to this power, from 1 to 1000; default 1.</summary>
    public double Power { get; set; } = 1;

    /// <summary>The map's layers that do not count: bit n stands for layer n.</summary>
    public uint IgnoreLayers { get; set; }

    /// <summary>Whether the veto is asked about each hop, or the best route's alone.</summary>
    public CheckMode Check { get; set; }

    /// <summary>A hop must lead to one of so many nearest of an end; default -1, for any.</summary>
    public long Neighbors { get; set; } = -1;

    /// <summary>The cheapest route of at most so many hops; default -1, for any number.</summary>
    public long MaxHops { get; set; } = -1;

    /// <summary>If true: pull the route taut, with legs that may exceed the radius.</summary>
    public bool Smooth { get; set; }

    /// <summary>A free end with no hop becomes the nearest usable point within this.</summary>
    public double Snap { get; set; }

    /// <summary>The most that hops may cost between two refills; default +infinity.</summary>
    public double Tank { get; set; } = double.PositiveInfinity;
    // END GENERATED

    internal void CopyNumbersTo(ref fo_query_options native)
    {
        // BEGIN GENERATED games_options(fo_query_options), by native-exports/generate.py
        native.method = Method;
        native.fewest_hops = FewestHops ? 1 : 0;
        native.tolerance = Tolerance;
        native.limit = Limit;
        native.hop_cost = HopCost;
        native.first_hop_range = FirstHopRange;
        native.avoid_categories = AvoidCategories;
        native.partial = Partial ? 1 : 0;
        native.clearance = Clearance;
        native.budget = Budget;
        native.threads = Threads;
        native.paper_constant = PaperConstant;
        native.power = Power;
        native.ignore_layers = IgnoreLayers;
        native.check = Check;
        native.neighbors = Neighbors;
        native.max_hops = MaxHops;
        native.smooth = Smooth ? 1 : 0;
        native.snap = Snap;
        native.tank = Tank;
        // END GENERATED
    }
}
