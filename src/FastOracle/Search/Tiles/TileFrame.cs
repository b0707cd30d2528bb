using FastOracle.Geometry;
using FastOracle.Graphs;
using FastOracle.Indexing;
using FastOracle.Maps;

namespace FastOracle.Search.Tiles;

/// <summary>
/// Where the tiles lie, and their moves. A tile's coordinates are exact, and so are those of its points.
/// </summary>
internal readonly unsafe record struct TileFrame(double X, double Y, double Step, int Width, int Height, MoveSet Moves)
{
    /// <summary>With more tiles than this for each point, the chunks would outweigh the points.</summary>
    private const int MostTilesForPoint = 32;

    public int Columns => (Width + Chunk.Side - 1) >> Chunk.Shift;

    public int ChunkCount => Columns * ((Height + Chunk.Side - 1) >> Chunk.Shift);

    /// <summary>Null unless the points lie on tiles, and a hop reaches just the tiles that touch.</summary>
    public static TileFrame? Of(PointSet set, HopGraph graph)
    {
        Lattice lattice = set.Lattice;
        if (set.Metric.Dimension != 2 || !lattice.Holds() || lattice.Error > 0
            || graph.Radius < lattice.Step || graph.Radius >= 2 * lattice.Step)
        {
            return null;
        }

        (Vector3d low, Vector3d counts, double step) = (lattice.Origin, lattice.Counts, lattice.Step);
        var moves = new MoveSet(HasDiagonals: Math.Sqrt((step * step) + (step * step)) <= graph.Radius);
        return Math.Max(counts.X, counts.Y) <= Tile.Farthest
            && (counts.X + Chunk.Side) * (counts.Y + Chunk.Side) <= MostTilesForPoint * (double)set.Count
            ? new(low.X, low.Y, step, (int)counts.X, (int)counts.Y, moves)
            : null;
    }

    [MethodImpl(AggressiveInlining)]
    public double LengthOf(int direction) => Step * (1 + ((direction & 1) * (Math.Sqrt(2) - 1)));

    /// <summary>A tile's coordinates in the first two places.</summary>
    [MethodImpl(AggressiveInlining)]
    public Vector3d PointOf(Tile tile) => new(X + (tile.X * Step), Y + (tile.Y * Step), 0);

    /// <summary>A point in steps from the first tile.</summary>
    [MethodImpl(AggressiveInlining)]
    public (double X, double Y) PlaceOf(Point point) => ((point[0] - X) / Step, (point[1] - Y) / Step);

    /// <summary>The tile of a stored point.</summary>
    [MethodImpl(AggressiveInlining)]
    public Tile TileOf(Point point) => new(
        double.ConvertToIntegerNative<int>(PlaceOf(point).X), double.ConvertToIntegerNative<int>(PlaceOf(point).Y));

    /// <summary>
    /// Whether there is a grid, with a cell centred on each tile. If so it gives the first tile's cell.
    /// </summary>
    public bool IsCentredIn(Shape* grid, out int firstCell)
    {
        firstCell = 0;
        if (grid == null || grid->Numbers is not [double left, double bottom, double size, double width, double height])
        {
            return false;
        }

        // The tiles' coordinates are exact, so the corner is just where this puts it, or the cells are not centred.
        (double x, double y) = (Math.Floor((X - left) / size), Math.Floor((Y - bottom) / size));
        firstCell = (int)((y * width) + x);
        return size == Step && x >= 0 && y >= 0 && x + Width <= width && y + Height <= height
            && left == X - ((x + 0.5) * size) && bottom == Y - ((y + 0.5) * size);
    }

    /// <summary>The tiles that lie in a box, or so nearly that rounding could decide.</summary>
    public TileRange TilesIn(Extent box)
    {
        (double X, double Y) low = PlaceOf(new((double*)&box.Low));
        (double X, double Y) high = PlaceOf(new((double*)&box.High));
        static int First(double place, int count) => (int)Math.Clamp(Math.Ceiling(place - Margins.CellEdge), 0, count);
        static int Last(double place, int count) =>
            (int)Math.Clamp(Math.Floor(place + Margins.CellEdge), -1, count - 1);
        return new(new(First(low.X, Width), First(low.Y, Height)), new(Last(high.X, Width), Last(high.Y, Height)));
    }
}
