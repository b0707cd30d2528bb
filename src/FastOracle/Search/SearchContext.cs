using FastOracle.Graphs;
using FastOracle.Indexing;
using FastOracle.Maps;
using FastOracle.Memory;
using FastOracle.Monitoring;
using FastOracle.Prepared;

namespace FastOracle.Search;

/// <summary>What one thread's searches share: the points, the query's graph, the counters and scratch memory.</summary>
internal sealed unsafe class SearchContext : IDisposable
{
    private SearchSettings _settings;

    public SearchContext(PointSet set, Map map, PreparedRadii prepared)
    {
        Set = set;
        Map = map;
        Memory = new(set.Heap);
        CallMemory = new(Memory);
        Scratch = new(Memory);
        Surveys = new(Memory);
        Cache = new(set, Memory);
        Counters = new(set.Heap);
        Graph = new(set, map, Counters);
        Prepared = new(set, prepared, Graph);
    }

    public PointSet Set { get; }

    public Map Map { get; }

    public PreparedView Prepared { get; }

    /// <summary>Where all of this thread's memory comes from.</summary>
    public SearcherMemory Memory { get; }

    /// <summary>Memory that lasts for a whole call, and through its pauses.</summary>
    public Arena CallMemory { get; }

    /// <summary>Memory that lasts until the next <see cref="FreshScratch"/>, and so for one search.</summary>
    public Arena Scratch { get; }

    /// <summary>Memory for the shapes near a block search's blocks. It lasts until the map changes.</summary>
    public Arena Surveys { get; }

    public BlockCache Cache { get; }

    public WorkCounters Counters { get; }

    public HopGraph Graph { get; }

    public ref readonly SearchSettings Settings => ref _settings;

    /// <summary>Forgets the last call. The caller starts the graph next.</summary>
    public void Start(in SearchSettings settings, Interrupts interrupts)
    {
        _settings = settings;
        Prepared.Start();
        CallMemory.Reset();
        Scratch.Reset();
        Counters.Start(interrupts);
    }

    /// <summary>Takes back the scratch memory, and with it the labels of the last search.</summary>
    public Arena FreshScratch()
    {
        Scratch.Reset();
        return Scratch;
    }

    /// <summary>Counts one more search, and gives it the scratch memory.</summary>
    public Arena BeginPass()
    {
        Counters.Passes++;
        return FreshScratch();
    }

    /// <summary>A stored point, valid until points change.</summary>
    [MethodImpl(AggressiveInlining)]
    public Stop StopAt(int id) => new(id, Set.PointOf(id));

    /// <summary>A block that holds one free end, in its first lane.</summary>
    public Block* BlockOf(Stop stop, Arena arena)
    {
        int dimension = Set.Metric.Dimension;
        var block = (Block*)arena.Allocate(Block.Bytes(dimension));
        block->Set(0, stop.Id, stop.Point, dimension);
        block->ClearFrom(1, dimension);
        return block;
    }

    /// <summary>Gives back its memory. It can still be started again.</summary>
    public void Dispose()
    {
        CallMemory.Dispose();
        Scratch.Dispose();
        Surveys.Dispose();
        Cache.Dispose();
    }
}
