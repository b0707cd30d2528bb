using FastOracle.Geometry;
using FastOracle.Graphs;
using FastOracle.Indexing;
using FastOracle.Simd;

namespace FastOracle.Search.Tiles;

/// <summary>A lower bound on the cost from a tile to the target: the way across open ground, or by the links.</summary>
internal sealed unsafe class TileBound(SearchContext context)
{
    private readonly GoalBound _withLinks = new(context);
    private TileFrame _frame;
    private (double X, double Y) _aim; // in steps
    private double _slack;
    private Block* _block; // null without links; otherwise it holds a tile while its bound is found

    public void AimAt(in TileFrame frame, Stop target)
    {
        (_frame, _aim) = (frame, frame.PlaceOf(target.Point));
        _slack = LatticeBound.For(context.Set, context.Graph.Radius).Toward(context.Set.Lattice, target.Point).Slack;
        _block = context.Graph.HasLinks ? context.BlockOf(target, context.Scratch) : null;
        if (_block != null)
        {
            _withLinks.Begin(hopWeight: 0);
            _withLinks.AimAt(target.Point, Margins.TieBreak);
        }
    }

    [MethodImpl(AggressiveInlining)]
    public double From(Tile tile) => _block != null
        ? ByLinks(tile)
        : ((_frame.Moves.Length(_aim.X - tile.X, _aim.Y - tile.Y) * _frame.Step) - _slack) * Margins.TieBreak;

    [MethodImpl(NoInlining)]
    private double ByLinks(Tile tile)
    {
        double* bounds = stackalloc double[Block.Size];
        (_block->Columns[0], _block->Columns[Block.Size], _) = _frame.PointOf(tile);
        _withLinks.Fill<Lanes256, TwoAxes>(_block, number: -1, bounds);
        return bounds[0];
    }
}
