using FastOracle.Graphs;
using FastOracle.Monitoring;

namespace FastOracle.Prepared;

/// <summary>What a prepared part can say about a query's graph.</summary>
internal enum Fit
{
    None,

    /// <summary>The query may lack some of its hops or pay more for them, so its routes must be checked.</summary>
    Bounds,

    /// <summary>It has just the query's hops, at the query's costs.</summary>
    Exact,
}

/// <summary>Something that a prepared radius holds.</summary>
internal interface IPreparedPart : IDisposable
{
    long Bytes { get; }

    Fit FitTo(HopGraph graph, PreparedRadius prepared) => prepared.Covers(graph) ? Fit.Bounds : Fit.None;

    /// <summary>
    /// Works in what the change log holds, before a search reads the part. Several threads may call it at once. It
    /// returns false if the counters reach their mark first.
    /// </summary>
    bool CatchUp(WorkCounters counters, long untilScanned) => true;
}
