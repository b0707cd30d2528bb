using System.Runtime.InteropServices;
using FastOracle.Geometry;
using FastOracle.Memory;
using FastOracle.Simd;

namespace FastOracle.Maps;

/// <summary>
/// An occupancy grid or a cost grid. Its field marks the cells that a hop must look at: those that are occupied, or
/// those at whose edges the factor changes. It lives in native memory, before its factors and its field's bytes.
/// </summary>
internal unsafe struct CellGrid
{
    public DistanceField Field;

    /// <summary>Null for an occupancy grid.</summary>
    public double* Factors;

    /// <summary>No cell's factor is or was larger.</summary>
    public double FactorCeiling;

    public static long BytesFor(in ShapeSource source) => sizeof(CellGrid)
        + ((long)source.Factors.Length * sizeof(double)) + DistanceField.BytesFor(new(source.Numbers));

    /// <summary>Builds it from a checked source, and returns the box around it.</summary>
    public Extent Build(in ShapeSource source, Arena scratch)
    {
        var frame = new GridFrame(source.Numbers);
        var factors = (double*)((CellGrid*)Unsafe.AsPointer(ref this) + 1);
        byte* distances = (byte*)(factors + source.Factors.Length);
        NativeMemory.Clear(distances + frame.CellCount, DistanceField.Run);
        Field = new(frame, distances);
        Factors = source.Factors.IsEmpty ? null : factors;
        FactorCeiling = 1;
        for (int cell = 0; cell < source.Cells.Length; cell++)
        {
            Field.Mark(cell, source.Cells[cell] != 0);
        }

        for (int cell = 0; cell < source.Factors.Length; cell++)
        {
            FactorCeiling = double.MaxNative(FactorCeiling, factors[cell] = source.Factors[cell]);
        }

        Renew(frame.All, Field.RoomToRenew(frame.All, scratch));
        return frame.BoxOf(frame.All);
    }

    /// <summary>Writes 1 for each cell from one on that is occupied, and otherwise 0.</summary>
    public readonly void CopyCells(int first, Span<byte> cells)
    {
        for (int i = 0; i < cells.Length; i++)
        {
            cells[i] = (byte)(Field.IsMarked(first + i) ? 1 : 0);
        }
    }

    /// <summary>Overwrites a block with checked values. If memory runs out, nothing has changed.</summary>
    public CellChange Set<T>(in CellRange block, ReadOnlySpan<T> values, Arena scratch) where T : INumberBase<T>
    {
        ushort* room = Field.RoomToRenew(block.Grown(1, Field.Frame.All), scratch);
        var change = new CellChange { All = CellRange.None, Opened = CellRange.None };
        int next = 0;
        for (int z = block.First[2]; z <= block.Last[2]; z++)
        {
            for (int y = block.First[1]; y <= block.Last[1]; y++)
            {
                for (int x = block.First[0]; x <= block.Last[0]; x++)
                {
                    double rise = Set(Field.Frame.IndexOf(x, y, z), double.CreateTruncating(values[next++]));
                    if (rise != 0)
                    {
                        change.All.Include(x, y, z);
                        change.HasRisen |= rise > 0;
                    }

                    if (rise < 0)
                    {
                        change.Opened.Include(x, y, z);
                    }
                }
            }
        }

        if (!change.All.IsEmpty)
        {
            Renew(change.All, room);
        }

        return change;
    }

    /// <summary>Whether a hop comes within a clearance of an occupied cell.</summary>
    [MethodImpl(AggressiveInlining)]
    public readonly bool Touches(Point from, Point to, double clearance)
    {
        var field = (DistanceField*)Unsafe.AsPointer(in Field);
        return Field.Frame.Axes == 2
            ? GridSight<TwoAxes>.Touches(field, from, to, clearance)
            : GridSight<ThreeAxes>.Touches(field, from, to, clearance);
    }

    /// <summary>Those of the hops to some lanes of a block, about a radius long, that touch no occupied cell.</summary>
    [MethodImpl(AggressiveInlining)]
    public readonly uint Clear(Point from, double* ends, uint hops, double clearance, double radius)
    {
        var field = (DistanceField*)Unsafe.AsPointer(in Field);
        return Field.Frame.Axes == 2
            ? GridSight<TwoAxes>.Clear(field, from, ends, hops, clearance, radius)
            : GridSight<ThreeAxes>.Clear(field, from, ends, hops, clearance, radius);
    }

    /// <summary>
    /// Whether a hop of some middle and squared length comes within a clearance of an occupied cell; null unless the
    /// distance at that middle settles it.
    /// </summary>
    [MethodImpl(NoInlining)]
    public readonly bool? IsNear(Vector3d middle, double squared, double clearance)
    {
        ref readonly GridFrame frame = ref Field.Frame;
        Vector3d place = frame.PlaceOf(middle);
        (double least, double most) =
            frame.Axes == 2 ? Field.Around<TwoAxes>(place) : Field.Around<ThreeAxes>(place);
        double inner = clearance * frame.PerSize;
        double outer = inner + (0.5 * Math.Sqrt(squared) * frame.PerSize);
        double margin = frame.MarginFor(GridFrame.SizeOf(place) + outer);
        return least > outer + margin ? false : most < inner - margin ? true : null;
    }

    /// <summary>Whether a marked cell may meet a box.</summary>
    public readonly bool HasMarkIn(in Extent box) =>
        !TryPlace(box, out Vector3d low, out Vector3d high) || Field.HasMarkIn(Field.Frame.CellsBetween(low, high));

    /// <summary>Whether occupied cells surely cover a box.</summary>
    public readonly bool IsOccupiedAllOver(in Extent box) =>
        Factors == null && TryPlace(box, out Vector3d low, out Vector3d high)
        && Field.Frame.Holds(low) && Field.Frame.Holds(high) && Field.AreAllMarked(Field.Frame.CellsBetween(low, high));

    // A box's corners in cells, moved out by more than their rounding. It fails if they overflow.
    private readonly bool TryPlace(Extent box, out Vector3d low, out Vector3d high)
    {
        ref readonly GridFrame frame = ref Field.Frame;
        (low, high) = (frame.PlaceOf(new Point((double*)&box.Low)), frame.PlaceOf(new Point((double*)&box.High)));
        double margin = frame.MarginFor(GridFrame.SizeOf(low) + GridFrame.SizeOf(high));
        var margins = new Vector3d(margin, margin, margin);
        (low, high) = (low - margins, high + margins);
        return double.IsFinite(margin);
    }

    // Returns how much harder the cell has become to pass.
    private double Set(int cell, double value)
    {
        if (Factors != null)
        {
            (double old, Factors[cell]) = (Factors[cell], value);
            FactorCeiling = double.MaxNative(FactorCeiling, value);
            return value - old;
        }

        if (Field.IsMarked(cell) == (value != 0))
        {
            return 0;
        }

        Field.Mark(cell, value != 0);
        return value != 0 ? 1 : -1;
    }

    private readonly void Renew(CellRange changed, ushort* room)
    {
        if (Factors != null)
        {
            changed = changed.Grown(1, Field.Frame.All);
            MarkEdges(changed);
        }

        Field.Renew(changed, room);
    }

    // Of two neighbours with different factors, it marks the first. Outside the grid the factor is 1.
    private readonly void MarkEdges(in CellRange cells)
    {
        ref readonly GridFrame frame = ref Field.Frame;
        int layer = frame.Depth > 1 ? frame.Width * frame.Height : 0;
        for (int z = cells.First[2]; z <= cells.Last[2]; z++)
        {
            for (int y = cells.First[1]; y <= cells.Last[1]; y++)
            {
                bool isRim = y == 0 || y == frame.Height - 1 || (frame.Axes == 3 && (z == 0 || z == frame.Depth - 1));
                int nextRow = y < frame.Height - 1 ? frame.Width : 0;
                int nextLayer = z < frame.Depth - 1 ? layer : 0;
                for (int x = cells.First[0], cell = frame.IndexOf(x, y, z); x <= cells.Last[0]; x++, cell++)
                {
                    double* factor = Factors + cell;
                    bool isLast = x == frame.Width - 1;
                    bool differs = (*factor != factor[isLast ? 0 : 1]) | (*factor != factor[nextRow])
                        | (*factor != factor[nextLayer]);
                    Field.Mark(cell, differs | ((isRim | isLast | (x == 0)) & (*factor != 1)));
                }
            }
        }
    }
}

/// <summary>What overwriting some cells has changed.</summary>
internal struct CellChange
{
    /// <summary>The range around the cells that differ.</summary>
    public CellRange All;

    /// <summary>The range around those that have become free or cheaper.</summary>
    public CellRange Opened;

    /// <summary>Some cell has become occupied or dearer.</summary>
    public bool HasRisen;
}
