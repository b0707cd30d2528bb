using FastOracle.Indexing;
using FastOracle.Memory;
using FastOracle.Preparation;

namespace FastOracle.Search;

/// <summary>What one thread's searches share: the points, the query's rules, the counters and scratch memory.</summary>
internal sealed unsafe class Workspace : IDisposable
{
    public Workspace(PointSet set, PreparedRadii prepared)
    {
        Set = set;
        Prepared = prepared;
        Session = new(set.Heap);
        Scratch = new(set.Heap);
        Meter = new(set.Heap);
        Rules = new(set, Meter);
        Trail = new(set.Metric.Dimension);
    }

    public PointSet Set { get; }

    public PreparedRadii Prepared { get; }

    /// <summary>Memory that lasts for a whole call, and through its pauses.</summary>
    public Arena Session { get; }

    /// <summary>Memory that lasts for one search.</summary>
    public Arena Scratch { get; }

    public Meter Meter { get; }

    public Rules Rules { get; }

    public Trail Trail { get; }

    /// <summary>Forgets the last call.</summary>
    public void Start(Interrupts interrupts)
    {
        Session.Reset();
        Scratch.Reset();
        Trail.Start(Session);
        Meter.Start(interrupts);
    }

    /// <summary>A stored point, valid until points change.</summary>
    public Stop StopAt(int id) => new(id, Set.PointOf(id));

    /// <summary>A block in scratch memory that holds one free end, in its first lane.</summary>
    public Block* BlockOf(Stop stop)
    {
        int dimension = Set.Metric.Dimension;
        var block = (Block*)Scratch.Allocate(Block.Bytes(dimension));
        block->Set(0, stop.Id, stop.Point, dimension);
        block->ClearFrom(1, dimension);
        return block;
    }

    public void Dispose()
    {
        Session.Dispose();
        Scratch.Dispose();
    }
}
