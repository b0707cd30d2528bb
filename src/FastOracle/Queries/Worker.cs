using FastOracle.Geometry;
using FastOracle.Graphs;
using FastOracle.Indexing;
using FastOracle.Maps;
using FastOracle.Memory;
using FastOracle.Monitoring;
using FastOracle.Paper;
using FastOracle.Prepared;
using FastOracle.Search;
using FastOracle.Search.Blocks;
using FastOracle.Search.Connectivity;
using FastOracle.Search.Listed;
using FastOracle.Search.Waves;

namespace FastOracle.Queries;

/// <summary>One thread's searches, wired together, and the memory that they share.</summary>
internal sealed unsafe class Worker : IDisposable
{
    /// <summary>Room for a batch's work on one part. It lasts for a call.</summary>
    public NativeList<Hit> Row;

    public Worker(PointSet set, Map map, PreparedRadii prepared)
    {
        Context = new(set, map, prepared);
        Blocks = new(Context);
        Flood = new(Context);
        var paper = new PaperMethods(Context);
        Wave = WaveSearch.Create(Context);
        Pair = new(Context, Blocks, Wave, Flood, paper);
        Routes = new(Context, Pair, new(Context));
        Many = new(Context, Blocks, Routes, paper);
        Field = new(Context, Blocks);
    }

    public SearchContext Context { get; }

    public BlockSearch Blocks { get; }

    /// <summary>Null in dimensions that it does not serve.</summary>
    public WaveSearch? Wave { get; }

    public Flood Flood { get; }

    public PairSearch Pair { get; }

    public WaypointRoute Routes { get; }

    public MultiTargetQueries Many { get; }

    public PausedField Field { get; }

    public SharedSearch Shared => field ??= SharedSearch.Create(Context);

    /// <summary>Forgets the last call, and checks and takes a new one's radius and options.</summary>
    public void Start(double radius, in QueryOptions options)
    {
        QueryChecks.Radius(radius);
        QueryChecks.Options(Context.Set, options);
        Reset(new(options), new(options.Progress, options.CancelFlag, options.Cancellation));
        var rules = new HopRules(Context.Set, Context.CallMemory, radius, options);
        Context.Graph.Start(rules, Context.CallMemory, options.AllowHop, Context.Settings.CanPause);
    }

    /// <summary>Joins in another thread's call, which has no veto.</summary>
    public void Join(Worker leader)
    {
        Debug.Assert(!leader.Context.Graph.HasVeto);
        Reset(leader.Context.Settings, leader.Context.Counters.Interrupts.Silent);
        Context.Graph.Start(leader.Context.Graph.Rules, Context.CallMemory);
    }

    /// <summary>Checks an end, and copies it into the call's memory if it is free.</summary>
    public Stop Resolve(Place place, int freeId, string name)
    {
        PointSet set = Context.Set;
        if (!place.IsFree)
        {
            return Context.StopAt(set.CheckId(place.Id, name));
        }

        double* room = Context.CallMemory.Allocate<double>(Point.MaxDimension);
        var stop = new Stop(freeId, Lookups.Locate(set, place, name, room));
        Context.Graph.AddFreeEnd(stop, place.Coordinates);
        return stop;
    }

    /// <summary>
    /// Forgets the last call, and gives back all memory but a reserve. It can still be started again.
    /// </summary>
    public void Trim(long reserve)
    {
        Routes.Abandon();
        Field.Abandon();
        Pair.Forget();
        Flood.Dispose();
        Context.Dispose();
        Context.Memory.Restart(reserve);
    }

    public void Dispose() => Trim(0);

    private void Reset(in SearchSettings settings, Interrupts interrupts)
    {
        Row = new(Context.CallMemory);
        Routes.Abandon();
        Field.Abandon();
        Pair.Forget();
        Context.Start(settings, interrupts);
    }
}
