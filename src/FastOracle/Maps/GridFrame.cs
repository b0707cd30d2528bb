using FastOracle.Geometry;
using FastOracle.Simd;

namespace FastOracle.Maps;

/// <summary>
/// Where a grid's square or cubic cells lie. A <em>place</em> is a point measured in cells from the low corner. Places
/// are rounded, so they decide only what is clear by a margin, and the cells' edges decide the rest. A grid of two axes
/// has one layer, and every place lies in the middle of that.
/// </summary>
internal readonly unsafe struct GridFrame
{
    private readonly Vector3d _low;
    private readonly double _cellSize;

    // In cells: no corner of the grid has coordinates that add up to more.
    private readonly double _scale;

    /// <param name="numbers">The low corner, a cell's size, and the cells along each axis.</param>
    public GridFrame(ReadOnlySpan<double> numbers)
    {
        Axes = numbers.Length / 2;
        _low = new(numbers[0], numbers[1], Axes == 3 ? numbers[2] : 0);
        _cellSize = numbers[Axes];
        PerSize = 1 / _cellSize;
        Counts = new(numbers[Axes + 1], numbers[Axes + 2], Axes == 3 ? numbers[^1] : 1);
        (Width, Height, Depth) = ((int)Counts.X, (int)Counts.Y, (int)Counts.Z);
        _scale = (SizeOf(_low) * PerSize) + SizeOf(Counts);
    }

    public int Axes { get; }

    public int Width { get; }

    public int Height { get; }

    public int Depth { get; }

    /// <summary>The place of the high corner.</summary>
    public Vector3d Counts { get; }

    /// <summary>Turns a length into cells.</summary>
    public double PerSize { get; }

    public int CellCount => Width * Height * Depth;

    public CellRange All => new((0, 0, 0), (Width - 1, Height - 1, Depth - 1));

    /// <summary>The sum of a place's coordinates without their signs, which its rounding goes by.</summary>
    [MethodImpl(AggressiveInlining)]
    public static double SizeOf(Vector3d place) => Math.Abs(place.X) + Math.Abs(place.Y) + Math.Abs(place.Z);

    /// <summary>The cell along an axis that holds a coordinate of a place, or the nearest one.</summary>
    [MethodImpl(AggressiveInlining)]
    public static int CellAt(double place, double count) =>
        double.ConvertToIntegerNative<int>(double.MinNative(double.MaxNative(place, 0), count - 1));

    [MethodImpl(AggressiveInlining)]
    public static double LengthOf<TDim>(Vector3d way) where TDim : struct, IDimension =>
        Math.Sqrt(TDim.Fixed == 2 ? (way.X * way.X) + (way.Y * way.Y) : way.Squared);

    [MethodImpl(AggressiveInlining)]
    public Vector3d PlaceOf(Point point) => Axes == 2 ? PlaceOf<TwoAxes>(point) : PlaceOf<ThreeAxes>(point);

    [MethodImpl(AggressiveInlining)]
    public Vector3d PlaceOf(Vector3d point) =>
        new((point.X - _low.X) * PerSize, (point.Y - _low.Y) * PerSize, Axes == 3 ? (point.Z - _low.Z) * PerSize : 0.5);

    [MethodImpl(AggressiveInlining)]
    public Vector3d PlaceOf<TDim>(Point point) where TDim : struct, IDimension => new(
        (point[0] - _low.X) * PerSize,
        (point[1] - _low.Y) * PerSize,
        TDim.Fixed == 3 ? (point[2] - _low.Z) * PerSize : 0.5);

    public bool Holds(Vector3d place) =>
        place is { X: >= 0, Y: >= 0, Z: >= 0 } && place.X <= Counts.X && place.Y <= Counts.Y && place.Z <= Counts.Z;

    /// <summary>In cells, well over what rounding can do to a test on places and lengths of some total size.</summary>
    [MethodImpl(AggressiveInlining)]
    public double MarginFor(double size) => Margins.Frame * (_scale + size);

    /// <summary>The first axis runs fastest.</summary>
    [MethodImpl(AggressiveInlining)]
    public int IndexOf(int x, int y, int z) => (((z * Height) + y) * Width) + x;

    [MethodImpl(AggressiveInlining)]
    public int CountAlong(int axis) => axis == 0 ? Width : axis == 1 ? Height : Depth;

    /// <summary>The coordinate at which a cell starts, and the one before it ends.</summary>
    [MethodImpl(AggressiveInlining)]
    public double EdgeOf(int axis, double cell) => _low[axis] + (cell * _cellSize);

    /// <summary>The cells that hold the places between two corners, or the nearest ones.</summary>
    [MethodImpl(AggressiveInlining)]
    public CellRange CellsBetween(Vector3d low, Vector3d high) => new(
        (CellAt(low.X, Counts.X), CellAt(low.Y, Counts.Y), CellAt(low.Z, Counts.Z)),
        (CellAt(high.X, Counts.X), CellAt(high.Y, Counts.Y), CellAt(high.Z, Counts.Z)));

    public Extent BoxOf(in CellRange cells)
    {
        Unsafe.SkipInit(out Extent box);
        for (int axis = 0; axis < Extent.Axes; axis++)
        {
            box.Low[axis] = axis < Axes ? EdgeOf(axis, cells.First[axis]) : double.NegativeInfinity;
            box.High[axis] = axis < Axes ? EdgeOf(axis, cells.Last[axis] + 1) : double.PositiveInfinity;
        }

        return box;
    }
}
