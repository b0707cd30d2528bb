using FastOracle.Geometry;
using FastOracle.Maps;
using FastOracle.Memory;

namespace FastOracle.Filling;

/// <summary>
/// Finds narrow passages among shapes of any kind, by halving the cells that obstacles cut. The centres of the cells
/// that are left go to the roadmap as samples, and those of neighbours are joined.
/// </summary>
/// <remarks>
/// A way through gaps of three times the clearance has half a clearance to spare on each side. The finest cells are so
/// small that all of a cell which it passes is within that of the cell's centre. So the centres of those cells can hop
/// from one to the next.
/// </remarks>
internal sealed unsafe class Passages
{
    /// <summary>In spacings: a point that is farther beyond the clearance is no sample's guard.</summary>
    public const double Surroundings = OpenMargin + LargestCell + 1;

    /// <summary>In spacings, as are the next two: cells are always halved down to this radius if need be.</summary>
    private const double FineCell = 1.0 / 16;

    /// <summary>No cell is smaller, however small the clearance.</summary>
    private const double FinestCell = 1.0 / 256;

    /// <summary>Neighbours of this radius have their centres within a spacing.</summary>
    private const double LargestCell = 0.5;

    /// <summary>In spacings: a cell so far beyond the clearance is in the open, where the lattice is enough.</summary>
    private const double OpenMargin = 1 + LargestCell;

    /// <summary>Cells under <see cref="FineCell"/> are halved while that gives no more: some seconds of work.</summary>
    private const int MostFineCells = 1 << 22;

    private readonly Area _area;
    private readonly FreeSpace _space;
    private readonly Roadmap _roadmap;
    private readonly Arena _arena;
    private readonly double _halfGap; // the ways that must be found stay this far from obstacles
    private readonly double _finest;
    private readonly Cell _counts; // of the finest cells
    private NativeList<Leaf> _leaves;
    private CellTable _leafAt; // by its first finest cell: a leaf plus one

    public Passages(Area area, FreeSpace space, Roadmap roadmap, Arena arena)
    {
        (_area, _space, _roadmap, _arena) = (area, space, roadmap, arena);
        (_leaves, _leafAt) = (new(arena), new(arena, (x, y, z) => (((z * _counts.Y) + y) * _counts.X) + x, area.Axes));
        _halfGap = Math.Max(1.5 * roadmap.Clearance, space.NarrowestGap / 2);
        double spare = 0.9 * (_halfGap - roadmap.Clearance); // The rest is for the standoff.

        // On a surface, following the outlines finds the gaps that no cell is small enough for.
        _finest = spare == 0 || (area.Axes == 2 && spare < FinestCell * roadmap.Spacing)
            ? FineCell * roadmap.Spacing
            : Math.Clamp(spare, FinestCell * roadmap.Spacing, LargestCell * roadmap.Spacing);
        Vector3d counts = area.SidesOf(area.Low, area.High) * (Math.Sqrt(area.Axes) / (2 * _finest));
        _counts = new(CountOf(counts.X), CountOf(counts.Y), CountOf(counts.Z));

        static long CountOf(double cells) => Math.Max((long)Math.Ceiling(cells), 1);
    }

    /// <summary>Whether gaps may be too narrow for it, so that the outlines of obstacles should be followed.</summary>
    public bool MayMissGaps => _halfGap - _roadmap.Clearance < FineCell * _roadmap.Spacing;

    // The level of a cell that holds the whole area.
    private int Top => BitOperations.Log2((ulong)Math.Max(_counts.X, Math.Max(_counts.Y, _counts.Z))) + 1;

    public void Find(Action<double> report)
    {
        (NativeList<Cell> cells, NativeList<Cell> cut) = (new(_arena), new(_arena));
        cells.Add(default);
        bool isLast = false;
        for (int level = Top; !isLast; level--)
        {
            report(Math.ScaleB(0.5, -level));
            isLast = level == 0
                || (Math.ScaleB(_finest, level) <= FineCell * _roadmap.Spacing && cells.Count > MostFineCells / 4);
            cut.Clear();
            foreach (Cell cell in cells.Span)
            {
                if (IsCut(cell, level, isLast))
                {
                    cut.Add(cell);
                }
            }

            cells.Clear();
            foreach (Cell cell in cut.Span)
            {
                AddHalves(cell, 1L << (level - 1), ref cells);
            }
        }

        report(0.75);
        foreach (ref Leaf leaf in _leaves.Span)
        {
            JoinToNeighbours(ref leaf);
        }
    }

    private void AddHalves(Cell cell, long side, ref NativeList<Cell> cells)
    {
        for (int corner = 0; corner < 1 << _area.Axes; corner++)
        {
            var half = new Cell(
                cell.X + ((corner & 1) * side), cell.Y + ((corner >> 1 & 1) * side), cell.Z + ((corner >> 2) * side));
            if (Exists(half))
            {
                cells.Add(half);
            }
        }
    }

    // Says whether a cell must be halved. Otherwise it becomes a leaf, unless it is in the open or is blocked.
    private bool IsCut(Cell cell, int level, bool isLast)
    {
        (Vector3d low, Vector3d high) = CornersOf(cell, level);
        Site centre = _area.SiteAt((low + high) / 2);
        double radius = _area.HalfDiagonal(low, high);
        bool isSmall = isLast || radius <= LargestCell * _roadmap.Spacing;
        Shape* blocker = _space.FindBlocker(centre.Stored, Math.Max(_halfGap - radius, 0));
        if (blocker != null)
        {
            return !isLast && radius > _halfGap && !_space.HoldsAllAround(blocker, centre.Stored, radius);
        }

        // The halves of a small cell that is not in the open are near enough to obstacles too.
        if ((level == Top || Math.ScaleB(_finest, level + 1) > LargestCell * _roadmap.Spacing)
            && _space.IsClear(centre.Stored, _roadmap.Clearance + radius + (OpenMargin * _roadmap.Spacing)))
        {
            return false;
        }

        bool isLeaf = isSmall && (isLast ? _roadmap.IsFree(centre) : _space.IsClear(centre.Stored, _halfGap + radius));
        if (isLeaf)
        {
            _leaves.Add(new(cell, level, _roadmap.Visit(centre).Guard));
            _leafAt.At(cell.X, cell.Y, cell.Z) = _leaves.Count;
        }

        return !isLeaf && !isLast;
    }

    // A smaller neighbour sees to the joining itself, and so does an earlier one of the same size.
    private void JoinToNeighbours(ref Leaf leaf)
    {
        for (int face = 0; face < 2 * _area.Axes; face++)
        {
            long step = face % 2 == 0 ? -1 : 1L << leaf.Level;
            (long x, long y, long z) = leaf.Cell;
            Cell next = face < 2 ? new(x + step, y, z) : face < 4 ? new(x, y + step, z) : new(x, y, z + step);
            if (_area.Wraps)
            {
                next = next with { Y = next.Y < 0 ? _counts.Y - 1 : next.Y < _counts.Y ? next.Y : 0 };
            }

            for (int level = leaf.Level; level <= _leaves[0].Level && Exists(next); level++)
            {
                long mask = -1L << level;
                int found = _leafAt[next.X & mask, next.Y & mask, next.Z & mask] - 1;
                if (found >= 0 && _leaves[found].Level >= level)
                {
                    ref Leaf other = ref _leaves[found];
                    if ((face % 2 == 1 || other.Level > leaf.Level) && !_roadmap.AreJoined(leaf.Guard, other.Guard))
                    {
                        (Sample a, Sample b) = (SampleOf(leaf), SampleOf(other));
                        _roadmap.Join(ref a, ref b);
                        (leaf.Guard, other.Guard) = (a.Guard, b.Guard);
                    }

                    break;
                }
            }
        }
    }

    private Sample SampleOf(in Leaf leaf)
    {
        (Vector3d low, Vector3d high) = CornersOf(leaf.Cell, leaf.Level);
        return new(_area.SiteAt((low + high) / 2), leaf.Guard);
    }

    [MethodImpl(AggressiveInlining)]
    private (Vector3d Low, Vector3d High) CornersOf(Cell cell, int level) =>
        (CornerOf(cell), CornerOf(new(cell.X + (1L << level), cell.Y + (1L << level), cell.Z + (1L << level))));

    private bool Exists(Cell cell) =>
        (cell.X | cell.Y | cell.Z) >= 0 && cell.X < _counts.X && cell.Y < _counts.Y && cell.Z < _counts.Z;

    [MethodImpl(AggressiveInlining)]
    private Vector3d CornerOf(Cell cell)
    {
        [MethodImpl(AggressiveInlining)]
        static double Along(double low, double high, long index, long count) =>
            index >= count ? high : low + ((high - low) * index / count);

        (Vector3d low, Vector3d high) = (_area.Low, _area.High);
        return new(
            Along(low.X, high.X, cell.X, _counts.X),
            Along(low.Y, high.Y, cell.Y, _counts.Y),
            Along(low.Z, high.Z, cell.Z, _counts.Z));
    }

    /// <summary>A cell's low corner, counted in the finest cells. One of level n is 2^n of those wide.</summary>
    private readonly record struct Cell(long X, long Y, long Z);

    private struct Leaf(Cell cell, int level, int guard)
    {
        public readonly Cell Cell = cell;
        public readonly int Level = level;
        public int Guard = guard;
    }
}
