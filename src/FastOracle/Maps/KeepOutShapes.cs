using FastOracle.Geometry;
using FastOracle.Indexing;
using FastOracle.Memory;
using FastOracle.Simd;

namespace FastOracle.Maps;

/// <summary>
/// A query's own balls and boxes. One pass deals them into parcels by where they lie, and a thread builds a parcel's
/// shapes only when its search comes near. So a shape costs a few nanoseconds where the search does not go. It lies in
/// the call's memory, and never changes.
/// </summary>
internal unsafe struct KeepOutShapes
{
    /// <summary>Smaller parcels waste less work on shapes that are not needed, but take longer to find.</summary>
    private const int ShapesInParcel = 32;

    /// <summary>The cells along each axis, at most: all of them then fit in the second-level cache.</summary>
    private const int MostCells = 64;

    private const int None = -1;

    /// <summary>The boxes around the parcels.</summary>
    public BoxTree Parcels;

    // Shapes are numbered with the balls first. Each parcel is a chain of those numbers.
    private double* _balls;
    private double* _boxes;
    private int _ballCount;
    private int* _firsts;
    private int* _nexts;

    /// <summary>Copies checked shapes, of which there is at least one.</summary>
    public static KeepOutShapes* Create(
        PointSet set, ReadOnlySpan<double> balls, ReadOnlySpan<double> boxes, Arena arena)
    {
        Metric metric = set.Metric;
        int dimension = metric.GivenDimension;
        int ballCount = balls.Length / BallSize(dimension);
        int count = ballCount + (boxes.Length / BoxSize(dimension));
        KeepOutShapes* shapes = arena.Allocate<KeepOutShapes>(1L);
        *shapes = new()
        {
            _balls = arena.Copy(balls),
            _boxes = arena.Copy(boxes),
            _ballCount = ballCount,
            _nexts = arena.Allocate<int>(count),
        };
        int side = Math.Clamp((int)Math.Sqrt(count / ShapesInParcel), 1, MostCells);
        var cells = new Span<Cell>(arena.Allocate(side * side, Cell.Empty), side * side);
        if (metric.Dimension == 2)
        {
            shapes->Deal<TwoAxes>(metric, count, set.Tree.GetExtent(), side, cells);
        }
        else
        {
            shapes->Deal<AnyAxes>(metric, count, set.Tree.GetExtent(), side, cells);
        }

        shapes->ListParcels(metric, cells, arena);
        return shapes;
    }

    /// <summary>Builds the shapes of one parcel, and a tree over them.</summary>
    public readonly ShapeTree* Unpack(in Metric metric, int parcel, Arena arena)
    {
        int dimension = metric.GivenDimension;
        var shapes = new NativeList<nint>(arena);
        for (int shape = _firsts[parcel]; shape != None; shape = _nexts[shape])
        {
            ShapeSource source = shape < _ballCount
                ? new(ShapeKind.Ball, new(BallAt(dimension, shape), BallSize(dimension)))
                : new(ShapeKind.Box, new(BoxAt(dimension, shape), BoxSize(dimension)));
            shapes.Add((nint)Shape.Create(metric, source, arena, arena));
        }

        return ShapeTree.Create(shapes.Span, arena, arena);
    }

    private static int BallSize(int dimension) => dimension + 1;

    private static int BoxSize(int dimension) => 2 * dimension;

    private readonly double* BallAt(int dimension, int shape) => _balls + (shape * BallSize(dimension));

    private readonly double* BoxAt(int dimension, int shape) => _boxes + ((shape - _ballCount) * BoxSize(dimension));

    private readonly void Deal<TDim>(in Metric metric, int count, in Extent points, int side, Span<Cell> cells)
        where TDim : struct, IDimension
    {
        var across = new Ruler(points.Low[0], points.High[0], side);
        var up = new Ruler(points.Low[1], points.High[1], side);
        double* embedded = stackalloc double[Extent.Axes];
        int dimension = TDim.Fixed == 0 ? metric.GivenDimension : TDim.Fixed;
        int axes = TDim.Fixed == 0 ? Math.Min(metric.Dimension, Extent.Axes) : TDim.Fixed;
        for (int shape = 0; shape < count; shape++)
        {
            bool isBall = shape < _ballCount;
            double* low = isBall ? BallAt(dimension, shape) : BoxAt(dimension, shape);
            double radius = isBall ? low[dimension] : 0;
            if (TDim.Fixed == 0 && metric.IsSphere)
            {
                metric.Embed(new(low, dimension), embedded);
                low = embedded;
            }

            double* high = isBall ? low : low + dimension;
            ref Cell cell = ref cells[across.CellOf(low[0]) + (axes > 1 ? side * up.CellOf(low[1]) : 0)];
            for (int axis = 0; axis < axes; axis++)
            {
                cell.Core.Low[axis] = double.MinNative(cell.Core.Low[axis], low[axis]);
                cell.Core.High[axis] = double.MaxNative(cell.Core.High[axis], high[axis]);
            }

            cell.Radius = double.MaxNative(cell.Radius, radius);
            _nexts[shape] = cell.First;
            cell.First = shape;
        }
    }

    // Each cell that was dealt a shape becomes a parcel.
    private void ListParcels(in Metric metric, Span<Cell> cells, Arena arena)
    {
        int count = 0;
        foreach (Cell cell in cells)
        {
            cells[count] = cell;
            count += cell.First == None ? 0 : 1;
        }

        _firsts = arena.Allocate<int>(count);
        Parcels = new(arena.Allocate(BoxTree.BytesFor(count)), count);
        for (int parcel = 0; parcel < count; parcel++)
        {
            Cell cell = cells[parcel];
            var core = new Extent(new((double*)&cell.Core.Low), new((double*)&cell.Core.High), metric.Dimension);
            Parcels.Set(parcel, core.Grown(cell.Radius + (Margins.WithinFrame * metric.SphereRadius)));
            _firsts[parcel] = cell.First;
        }

        Parcels.Finish();
    }

    /// <summary>A parcel in the making.</summary>
    private struct Cell
    {
        /// <summary>The box around its boxes and the centres of its balls.</summary>
        public Extent Core;

        /// <summary>The largest radius of those balls.</summary>
        public double Radius;

        public int First;

        public static Cell Empty => new() { Core = Extent.Empty, First = None };
    }

    /// <summary>Cells along one axis. The first and the last take all that lies beyond the points.</summary>
    private readonly struct Ruler(double low, double high, int cells)
    {
        private readonly double _start = high - low > Metric.Smallest ? low : 0;
        private readonly double _scale = high - low > Metric.Smallest ? Math.Max(cells - 2, 0) / (high - low) : 0;
        private readonly double _last = cells - 1;

        [MethodImpl(AggressiveInlining)]
        public int CellOf(double at) => double.ConvertToIntegerNative<int>(
            double.MinNative(double.MaxNative(((at - _start) * _scale) + 1, 0), _last));
    }
}
