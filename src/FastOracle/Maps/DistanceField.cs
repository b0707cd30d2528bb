using System.Runtime.Intrinsics;
using FastOracle.Geometry;
using FastOracle.Memory;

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
    public bool IsMarked(int cell) => distances[cell] == 0;

    /// <summary>Marks a cell or not. The distances around it are wrong until <see cref="Renew"/>.</summary>
    [MethodImpl(AggressiveInlining)]
    public void Mark(int cell, bool isMarked) => distances[cell] = (byte)(isMarked ? 0 : Far * StepsInCell);

    /// <summary>A bit for each marked cell of a <see cref="Run"/>, which may go on into the next row.</summary>
    [MethodImpl(AggressiveInlining)]
    public uint MarksFrom(int cell) =>
        Vector256.Equals(Vector256.Load(distances + cell), Vector256<byte>.Zero).ExtractMostSignificantBits();

    /// <summary>Whether all those cells are <see cref="Far"/> from any that is marked.</summary>
    [MethodImpl(AggressiveInlining)]
    public bool IsFarFrom(int cell) => Vector256.Load(distances + cell) == Vector256.Create((byte)(Far * StepsInCell));

    /// <summary>Bounds on a place's distance from the marked cells, but for rounding.</summary>
    [MethodImpl(AggressiveInlining)]
    public (double Least, double Most) Around(Vector3d place)
    {
        int x = GridFrame.CellAt(place.X, Frame.Counts.X);
        int y = GridFrame.CellAt(place.Y, Frame.Counts.Y);
        int z = Frame.Axes == 3 ? GridFrame.CellAt(place.Z, Frame.Counts.Z) : 0;
        double offCentre = Math.Sqrt((place - new Vector3d(x + 0.5, y + 0.5, z + 0.5)).Squared);
        int steps = distances[Frame.IndexOf(x, y, z)];
        double distance = steps * (1.0 / StepsInCell);
        return (distance - offCentre,
            steps == Far * StepsInCell ? double.PositiveInfinity : distance + (1.0 / StepsInCell) + offCentre);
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
        CellRange tile;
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
