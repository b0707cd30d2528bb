using FastOracle.Graphs;
using FastOracle.Search.Shells;

namespace FastOracle.Paper;

/// <summary>A search from one source over a <see cref="Subgraph"/> that is sorted into <see cref="Cells"/>.</summary>
internal interface ICellSearch
{
    /// <summary>As a target: every point.</summary>
    const int Everywhere = -1;

    /// <summary>The radius over the side that its cells must have.</summary>
    double CellsPerRadius { get; }

    /// <summary>Labels points until the target's label is final.</summary>
    void Run(Stop from, int targetId, int targetCell);
}
