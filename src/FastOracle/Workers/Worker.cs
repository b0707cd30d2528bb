using FastOracle.Geometry;
using FastOracle.Graphs;
using FastOracle.Indexing;
using FastOracle.Maps;
using FastOracle.Memory;
using FastOracle.Monitoring;
using FastOracle.Prepared;
using FastOracle.Search;
using FastOracle.Search.Blocks;
using FastOracle.Search.Connectivity;
using FastOracle.Search.Listed;
using FastOracle.Search.Pointwise;
using FastOracle.Search.Tiles;
using FastOracle.Search.Waves;

namespace FastOracle.Workers;

/// <summary>What drives a worker's searches. It lies in a later layer, but lives as long as the worker does.</summary>
internal interface IDriver : IDisposable
{
    /// <summary>Forgets the last call, whose memory has been taken back.</summary>
    void Forget();
}

/// <summary>One thread's searches, and the memory that they share. </summary>
internal sealed unsafe class Worker : IDisposable
{
    /// <summary>Room for a batch's work on one part. It lasts for a call.</summary>
    public NativeList<Hit> Row;

    private Block* _places;
    private WorkerPool? _pool;

    public Worker(PointSet set, Map map, PreparedRadii prepared)
    {
        Context = new(set, map, prepared);
        Blocks = new(Context);
        Flood = new(Context);
        Wave = WaveSearch.Create(Context);
        Tiles = new(Context);
        ListedField = new(Context);
    }

    public SearchContext Context { get; }

    /// <summary>How often it has forgotten its last call.</summary>
    public long Starts { get; private set; }

    public IDriver? Driver { get; set; }

    /// <summary>The threads that help this one.</summary>
    public WorkerPool Pool => _pool ??= new(this);

    public bool WasRefusedMemory => Context.Memory.WasRefused || _pool is { WasRefusedMemory: true };

    public BlockSearch Blocks { get; }

    /// <summary>Null in dimensions that it does not serve.</summary>
    public WaveSearch? Wave { get; }

    public TileSearch Tiles { get; }

    public Flood Flood { get; }

    public ListedField ListedField { get; }

    public BlockHops BlockHops => field ??= BlockHops.Create(Context);

    public HopFinder HopFinder => field ??= new(Context);

    /// <summary>Room for a block of places that are not stored. It lasts for a call.</summary>
    public Block* Places => _places != null
        ? _places
        : _places = (Block*)Context.CallMemory.Allocate(Block.Bytes(Context.Set.Metric.Dimension));

    public SharedSearch Shared => field ??= SharedSearch.Create(Context);

    /// <summary>Forgets the last call, and checks and takes a new one's radius and options.</summary>
    public void Start(double radius, in QueryOptions options)
    {
        QueryChecks.Radius(radius);
        QueryChecks.Options(Context.Set, options);
        Reset(new(options), new(options.Progress, options.CancelFlag, options.Cancellation));
        var rules = new HopRules(Context.Set, Context.CallMemory, radius, options);
        var veto = new VetoTests(options.AllowHop, options.AllowPoint, options.Verdicts?.Store);
        Context.Graph.Start(rules, Context.CallMemory, veto, Context.Settings.CanPause);
    }

    /// <summary>Joins in another thread's call, but for its veto.</summary>
    public void Join(Worker leader)
    {
        Reset(leader.Context.Settings, leader.Context.Counters.Interrupts.Silent);
        Context.Graph.Start(leader.Context.Graph.Rules, Context.CallMemory);
        Context.Prepared.Start(leader.Context.Prepared);
    }

    /// <summary>Checks an end, and copies it into the call's memory if it is free.</summary>
    public Stop Resolve(Place place, int freeId, string name)
    {
        PointSet set = Context.Set;
        if (!place.IsFree)
        {
            return Context.StopAt(set.CheckId(place.Id, name));
        }

        double* room = Context.CallMemory.Allocate<double>(set.Metric.Dimension);
        var stop = new Stop(freeId, Lookups.Locate(set, place, name, room));
        Context.Graph.AddFreeEnd(stop, place.Coordinates, Lookups.NeighbourRadius(Context, stop.Point));
        return stop;
    }

    /// <summary>
    /// Forgets the last call, and gives back all memory but a reserve. It can still be started again.
    /// </summary>
    public void Trim(long reserve)
    {
        Starts++;
        _pool?.Dispose();
        Driver?.Forget();
        Driver?.Dispose();
        Flood.Dispose();
        Tiles.Dispose();
        Context.Dispose();
        Context.Memory.Restart(reserve);
    }

    public void Dispose() => Trim(0);

    private void Reset(in SearchSettings settings, Interrupts interrupts)
    {
        Starts++;
        Row = new(Context.CallMemory);
        _places = null;
        ListedField.Forget();
        Driver?.Forget();
        Context.Start(settings, interrupts);
    }
}
