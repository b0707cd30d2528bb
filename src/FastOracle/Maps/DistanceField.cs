using System.Runtime.Intrinsics;
using FastOracle.Geometry;
using FastOracle.Indexing;
using FastOracle.Memory;
using FastOracle.Simd;

namespace FastOracle.Maps;

/// <summary>
/// Some of a grid's cells are <em>marked</em>. This holds a byte for each cell: how far its centre is from the nearest
/// point of a marked cell, in eighths of a cell and rounded down, so 0 just for a marked one. Distances stop at a few
/// dozen cells, so a change reaches no farther.
/// </summary>
internal readonly unsafe struct DistanceField(GridFrame frame, byte* distances)
{
    /// <summary>The cells of a row that are read at once. The bytes are padded for that.</summary>
    public const int Run = 32;

    private const int StepsInCell = 8;

    // The longest distances, in cells. A change costs by their square in the plane, and by their cube in space.
    private const int FarInPlane = byte.MaxValue / StepsInCell;
    private const int FarInSpace = 15;

    // Distances are found for a tile of this side at a time, whose sums then stay in the cache.
    private const int TileInPlane = 256;
    private const int TileInSpace = 64;

    public readonly GridFrame Frame = frame;

    /// <summary>The longest distance that it holds, in cells.</summary>
    public int Far { get; } = frame.Depth == 1 ? FarInPlane : FarInSpace;

    private int Tile => Frame.Depth == 1 ? TileInPlane : TileInSpace;

    public static long BytesFor(in GridFrame frame) => (long)frame.CellCount + Run;

    [MethodImpl(AggressiveInlining)]
    public bool IsMarked(nint cell) => distances[cell] == 0;

    [MethodImpl(AggressiveInlining)]
    public bool IsFar(nint cell) => distances[cell] == Far * StepsInCell;

    /// <summary>Marks a cell or not. The distances around it are wrong until <see cref="Renew"/>.</summary>
    [MethodImpl(AggressiveInlining)]
    public void Mark(int cell, bool isMarked) => distances[cell] = (byte)(isMarked ? 0 : Far * StepsInCell);

    /// <summary>A bit for each marked cell of a <see cref="Run"/>, which may go on into the next row.</summary>
    [MethodImpl(AggressiveInlining)]
    public uint MarksFrom(nint cell) =>
        Vector256.Equals(Vector256.Load(distances + cell), Vector256<byte>.Zero).ExtractMostSignificantBits();

    /// <summary>Whether all those cells are <see cref="Far"/> from any that is marked.</summary>
    [MethodImpl(AggressiveInlining)]
    public bool IsFarFrom(int cell) => Vector256.Load(distances + cell) == Vector256.Create((byte)(Far * StepsInCell));

    /// <summary>
    /// Bounds on a place's distance from the marked cells, but for rounding. Three axes serve any grid.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public (double Least, double Most) Around<TDim>(Vector3d place) where TDim : struct, IDimension
    {
        int x = GridFrame.CellAt(place.X, Frame.Counts.X);
        int y = GridFrame.CellAt(place.Y, Frame.Counts.Y);
        int z = TDim.Fixed == 3 ? GridFrame.CellAt(place.Z, Frame.Counts.Z) : 0;
        double offCentre = GridFrame.LengthOf<TDim>(place - new Vector3d(x + 0.5, y + 0.5, z + 0.5));
        int steps = distances[Frame.IndexOf(x, y, z)];
        double distance = steps * (1.0 / StepsInCell);
        double beyond = Unsafe.BitCast<bool, byte>(steps == Far * StepsInCell) * double.MaxValue;
        return (distance - offCentre, distance + (1.0 / StepsInCell) + offCentre + beyond);
    }

    /// <summary>The lanes of a block from which a hop of up to a reach may meet a marked cell.</summary>
    public uint LanesNearMarks(Block* block, double reach)
    {
        reach *= Frame.PerSize;
        reach += Frame.MarginFor(reach + Far);
        uint* cells = stackalloc uint[2 * Block.Size];
        uint* needed = cells + Block.Size;
        for (int lane = 0; lane < Block.Size; lane += Lanes256.Count)
        {
            (Lanes256 index, Lanes256 squared) = (Lanes256.Of(0), Lanes256.Of(0));
            if (Frame.Axes == 3)
            {
                AddAxis(block->Columns + lane, 2, ref index, ref squared);
            }

            AddAxis(block->Columns + lane, 1, ref index, ref squared);
            AddAxis(block->Columns + lane, 0, ref index, ref squared);
            Lanes256 steps = (Lanes256.Sqrt(squared) + Lanes256.Of(reach)) * Lanes256.Of(StepsInCell);
            Lanes256.Store(cells + lane, index);
            Lanes256.Store(needed + lane, Lanes256.Min(steps, Lanes256.Of(byte.MaxValue)));
        }

        uint clear = 0;
        for (int lane = Block.Size - 1; lane >= 0; lane--)
        {
            clear += clear + ((needed[lane] - distances[cells[lane]]) >> 31);
        }

        return (ushort)~clear;
    }

    /// <summary>Whether any cell of a range is marked.</summary>
    public bool HasMarkIn(in CellRange cells)
    {
        for (int z = cells.First[2]; z <= cells.Last[2]; z++)
        {
            for (long x = cells.First[0]; x <= cells.Last[0]; x += Run)
            {
                uint inside = (uint)((1UL << (int)Math.Min(cells.Last[0] - x + 1, Run)) - 1);
                for (long y = cells.First[1]; y <= cells.Last[1];)
                {
                    int cell = Frame.IndexOf((int)x, (int)y, z);
                    if ((MarksFrom(cell) & inside) != 0)
                    {
                        return true;
                    }

                    y += IsFarFrom(cell) ? Far : 1;
                }
            }
        }

        return false;
    }

    public bool AreAllMarked(in CellRange cells)
    {
        for (int z = cells.First[2]; z <= cells.Last[2]; z++)
        {
            for (int y = cells.First[1]; y <= cells.Last[1]; y++)
            {
                byte* row = distances + Frame.IndexOf(cells.First[0], y, z);
                if (new ReadOnlySpan<byte>(row, cells.CountAlong(0)).ContainsAnyExcept((byte)0))
                {
                    return false;
                }
            }
        }

        return true;
    }

    /// <summary>Takes the memory that renewing needs, after a change within some cells.</summary>
    public ushort* RoomToRenew(in CellRange changed, Arena scratch)
    {
        CellRange read = changed.Grown(2 * Far, Frame.All);
        int most = Tile + (2 * Far);
        long Side(int axis) => Math.Min(read.CountAlong(axis), most);
        long row = Side(0) + (2 * Far) + Vector256<ushort>.Count;
        return scratch.Allocate<ushort>(row * ((2 * Side(1) * Side(2)) + 2));
    }

    /// <summary>Works out the distances around some cells whose marks have changed.</summary>
    public void Renew(in CellRange changed, ushort* room)
    {
        CellRange due = changed.Grown(Far, Frame.All);
        Unsafe.SkipInit(out CellRange tile);
        for (long z = due.First[2]; z <= due.Last[2]; z += Tile)
        {
            for (long y = due.First[1]; y <= due.Last[1]; y += Tile)
            {
                for (long x = due.First[0]; x <= due.Last[0]; x += Tile)
                {
                    (tile.First[0], tile.First[1], tile.First[2]) = ((int)x, (int)y, (int)z);
                    for (int axis = 0; axis < Extent.Axes; axis++)
                    {
                        tile.Last[axis] = tile.First[axis] + Math.Min(Tile - 1, due.Last[axis] - tile.First[axis]);
                    }

                    RenewTile(tile, room);
                }
            }
        }
    }

    // Takes one more axis into the index of some points' nearest cells, and into the squared way from their centres.
    [MethodImpl(AggressiveInlining)]
    private void AddAxis(double* columns, int axis, ref Lanes256 index, ref Lanes256 squared)
    {
        Lanes256 one = Lanes256.Of(1);
        Lanes256 count = Lanes256.Of(Frame.Counts[axis]);
        Lanes256 place = (Lanes256.Load(columns + (axis * Block.Size)) - Lanes256.Of(Frame.EdgeOf(axis, 0)))
            * Lanes256.Of(Frame.PerSize);
        Lanes256 cell = Lanes256.Min(Lanes256.Max(Lanes256.Ceiling(place), one), count) - one;
        Lanes256 way = place - cell - Lanes256.Of(0.5);
        (index, squared) = ((index * count) + cell, squared + (way * way));
    }

    // A squared distance is a sum over the axes, so its least is found along one axis after another. Squares are of
    // half cells, which makes them whole. The marks that it reads are the same before and after any tile is written.
    private void RenewTile(in CellRange tile, ushort* room)
    {
        CellRange read = tile.Grown(Far, Frame.All);
        int width = (tile.CountAlong(0) + Vector256<ushort>.Count - 1) & -Vector256<ushort>.Count;
        (int rows, int layers) = (read.CountAlong(1), read.CountAlong(2));
        ushort* marks = room + Far;
        ushort* squares = marks + width + Far;
        ushort* alongX = squares + width;
        ushort* alongY = alongX + (width * rows * layers);
        ushort none = (ushort)(4 * Far * Far);
        new Span<ushort>(room, width + (2 * Far)).Fill(none);
        for (int z = 0; z < layers; z++)
        {
            for (int y = 0; y < rows; y++)
            {
                byte* row = distances + Frame.IndexOf(tile.First[0], read.First[1] + y, read.First[2] + z);
                for (int x = read.First[0] - tile.First[0], last = read.Last[0] - tile.First[0]; x <= last; x++)
                {
                    marks[x] = (ushort)(none & ((0 - row[x]) >> 8));
                }

                Spread(marks, 1, Far, Far, alongX + (((z * rows) + y) * width), width);
            }

            for (int y = tile.First[1] - read.First[1]; y <= tile.Last[1] - read.First[1]; y++)
            {
                int at = ((z * rows) + y) * width;
                Spread(alongX + at, width, y, rows - 1 - y, alongY + at, width);
            }
        }

        for (int z = tile.First[2] - read.First[2]; z <= tile.Last[2] - read.First[2]; z++)
        {
            for (int y = tile.First[1] - read.First[1]; y <= tile.Last[1] - read.First[1]; y++)
            {
                Spread(alongY + (((z * rows) + y) * width), width * rows, z, layers - 1 - z, squares, width);
                byte* row = distances + Frame.IndexOf(tile.First[0], read.First[1] + y, read.First[2] + z);
                for (int x = 0, count = tile.CountAlong(0); x < count; x++)
                {
                    // The root of a whole number this small is whole or far from it, so a float rounds down rightly.
                    row[x] = (byte)float.ConvertToIntegerNative<int>(MathF.Sqrt(squares[x]) * (StepsInCell / 2));
                }
            }
        }
    }

    // For a row of cells: the least of the squares up to so many strides before and after, plus that of the way there.
    private void Spread(ushort* squares, nint stride, int before, int after, ushort* least, int width)
    {
        int most = Math.Min(Far, Math.Max(before, after));
        for (int x = 0; x < width; x += Vector256<ushort>.Count)
        {
            Vector256<ushort> best = Vector256.Load(squares + x);
            for (int away = 1; away <= most; away++)
            {
                var way = Vector256.Create((ushort)(((2 * away) - 1) * ((2 * away) - 1)));
                if (Vector256.LessThanOrEqualAll(best, way))
                {
                    break;
                }

                Vector256<ushort> earlier = Vector256.Load(squares + x - (Math.Min(away, before) * stride));
                Vector256<ushort> later = Vector256.Load(squares + x + (Math.Min(away, after) * stride));
                best = Vector256.Min(best, Vector256.Min(earlier, later) + way);
            }

            best.Store(least + x);
        }
    }
}
