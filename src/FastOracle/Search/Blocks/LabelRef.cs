using FastOracle.Graphs;
using FastOracle.Indexing;

namespace FastOracle.Search.Blocks;

/// <summary>Names a label of a search: its block's index in the <see cref="LabelStore"/>, and its lane.</summary>
/// <param name="Packed">Sixteen times the index, plus the lane. Vector code writes these.</param>
internal readonly record struct LabelRef(int Packed)
{
    public static LabelRef None => new(-1);

    public bool IsNone => Packed < 0;

    public int Index => Block.NumberOf(Packed);

    public int Lane => Block.LaneOf(Packed);
}

/// <summary>What a search knows about one point. It is a view, valid until the next search begins.</summary>
internal readonly unsafe struct Label(BlockLabels* block, int lane)
{
    public BlockLabels* Block => block;

    public int Lane => lane;

    public LabelRef Ref => block->RefOf(lane);

    public Stop Stop => block->StopAt(lane);

    /// <summary>The cost of the best route found to the point; infinity if there is none.</summary>
    public double Cost => block->CostAt(lane);

    /// <summary>The stop before it on that route; none at a source.</summary>
    public LabelRef Parent => block->ParentOf(lane);

    public bool IsScanned => (block->Scanned & (1 << lane)) != 0;

    /// <summary>Whether the route to this point is better than that to another.</summary>
    public bool Beats(Label other) =>
        other.Block->IsBeatenAt(other.Lane, block->HopsAt(lane), Cost, block->Labels[lane]);
}
