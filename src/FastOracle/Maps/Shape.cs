using FastOracle.Geometry;
using FastOracle.Memory;

namespace FastOracle.Maps;

/// <summary>How a box lies to a shape.</summary>
internal enum Overlap
{
    Outside,

    /// <summary>The shape's edge may pass through the box.</summary>
    Edge,

    Inside,
}

/// <summary>
/// An obstacle, a zone or a query's own keep-out shape. It is one piece of native memory: this, then the caller's
/// numbers, then what its kind derives from them.
/// </summary>
internal unsafe struct Shape
{
    public ItemHeader Header;
    public ShapeKind Kind;

    /// <summary>A zone's factor; 1 for a cost grid.</summary>
    public double Factor;

    public Extent Bounds;

    /// <summary>The place in a <see cref="ShapeTree"/> that points to it.</summary>
    public Shape** Entry;

    public long Bytes;

    private int _count;

    public readonly ReadOnlySpan<double> Numbers => new(First, _count);

    /// <summary>The cells of a shape that is a grid.</summary>
    public readonly CellGrid* Grid => (CellGrid*)(First + _count);

    /// <summary>A grid's count of cells; otherwise 0.</summary>
    public readonly int CellCount => Kind == ShapeKind.Grid ? Grid->Field.Frame.CellCount : 0;

    /// <summary>A cost grid's factors; otherwise none.</summary>
    public readonly ReadOnlySpan<double> Factors =>
        Kind == ShapeKind.Grid && Grid->Factors != null ? new(Grid->Factors, CellCount) : default;

    /// <summary>Whether it is made of edges or cells, so that its box says little about where it is.</summary>
    public readonly bool IsIntricate => Kind is not (ShapeKind.Ball or ShapeKind.Box);

    public readonly bool IsPolygonal => Kind is ShapeKind.Polygon or ShapeKind.Geometry;

    /// <summary>A strip that holds it, which is narrow if it is one long, slanted polygon.</summary>
    public readonly Strip Strip =>
        Kind == ShapeKind.Polygon ? Polygon->Strip : Kind == ShapeKind.Geometry ? Parts->Strip : Strip.Everywhere;

    /// <summary>The corners of a shape that is a box.</summary>
    public readonly Box Box => new(new(First), new(First + (_count / 2)));

    /// <summary>The edges of a shape that is a polygon.</summary>
    public readonly Polygon* Polygon => (Polygon*)(First + _count);

    /// <summary>The polygons of a shape that is a geometry.</summary>
    public readonly MultiPolygon* Parts => (MultiPolygon*)(First + _count);

    private readonly double* First => (double*)((Shape*)Unsafe.AsPointer(in this) + 1);

    private readonly Cap* OnSphere => (Cap*)(First + _count);

    private readonly double Radius => First[_count - 1];

    /// <summary>Builds a shape. If that fails, it holds no memory.</summary>
    /// <param name="metric">The points' metric.</param>
    /// <param name="source">The shape.</param>
    /// <param name="memory">Where it goes.</param>
    /// <param name="scratch">Memory for this call.</param>
    public static Shape* Create(in Metric metric, in ShapeSource source, MemorySource memory, Arena scratch)
    {
        long bytes = sizeof(Shape) + ((long)source.Numbers.Length * sizeof(double)) + source.Kind switch
        {
            ShapeKind.Polygon => Maps.Polygon.BytesFor(source.Edges),
            ShapeKind.Geometry => MultiPolygon.BytesFor(metric, source.Numbers),
            ShapeKind.Grid => CellGrid.BytesFor(source),
            _ => metric.IsSphere ? sizeof(Cap) : 0,
        };
        var shape = (Shape*)memory.Allocate(bytes);
        try
        {
            *shape = new() { Kind = source.Kind, Bytes = bytes, _count = source.Numbers.Length };
            shape->Header = new() { Id = -1, IsOn = true };
            source.Numbers.CopyTo(new(shape->First, shape->_count));
            shape->Bounds = source.Kind switch
            {
                ShapeKind.Polygon => shape->Polygon->Build(metric, source.Numbers, source.Edges, scratch),
                ShapeKind.Geometry => shape->Parts->Build(metric, source.Numbers, scratch),
                ShapeKind.Grid => shape->Grid->Build(source, scratch),
                ShapeKind.Box => new(shape->Box.Low, shape->Box.High, metric.Dimension),
                _ => shape->BuildBall(metric),
            };
            return shape;
        }
        catch
        {
            memory.Free(shape, bytes);
            throw;
        }
    }

    /// <summary>Whether a hop comes within a clearance of the shape.</summary>
    public readonly bool Touches(in Metric metric, Point from, Point to, double clearance)
    {
        PutInOrder(ref from, ref to, metric.Dimension);
        return Kind switch
        {
            ShapeKind.Box => new Segment(from, to, metric.Dimension).TouchesBox(Box, clearance),
            ShapeKind.Polygon => Polygon->Touches(metric, from, to, clearance),
            ShapeKind.Geometry => Parts->Touches(metric, from, to, clearance),
            ShapeKind.Grid => Grid->Touches(from, to, clearance),
            _ when metric.IsSphere => new Arc(new(from), new(to), metric.SphereRadius).Touches(
                OnSphere->Centre, clearance == 0 ? OnSphere->SquaredChord : metric.OuterLimit(Radius + clearance)),
            _ => new Segment(from, to, metric.Dimension).TouchesBall(new(First), Radius + clearance),
        };
    }

    /// <summary>Whether every way between two places surely touches it. In doubt, it says no.</summary>
    public readonly bool Separates(in Metric metric, Point from, Point to) => Kind == ShapeKind.Polygon
        ? Polygon->Separates(metric, from, to)
        : Kind == ShapeKind.Geometry && Parts->Separates(metric, from, to);

    /// <summary>Whether it touches a hop whose ends are clear of it. A polygon also says by which edge.</summary>
    public readonly bool Hides(in Metric metric, Point eye, Point to, double gap, TouchedEdge* edge) => Kind switch
    {
        ShapeKind.Polygon => Polygon->Hides(metric, eye, to, gap, edge),
        ShapeKind.Geometry => Parts->Touches(metric, eye, to, gap, edge),
        _ => Touches(metric, eye, to, gap),
    };

    /// <summary>
    /// Whether it surely touches every hop between two boxes of flat points, in up to three dimensions. The shadow of
    /// a convex shape is convex, so that is true if it touches the hops between their corners.
    /// </summary>
    public readonly bool Screens(in Metric metric, Box box, Box other, double clearance)
    {
        int dimension = metric.Dimension;
        int corners = 1 << dimension;
        double* points = stackalloc double[2 * corners * dimension];
        double* others = points + (corners * dimension);
        for (int axis = 0; axis < dimension; axis++)
        {
            // The corners are moved out by more than rounding can move a hop or the shape.
            double size = Math.Abs(box.Low[axis]) + Math.Abs(box.High[axis]) + Math.Abs(other.Low[axis])
                + Math.Abs(other.High[axis]) + (Kind == ShapeKind.Ball ? Radius : 0);
            double margin = (Margins.Screen * size) + Metric.Smallest;
            for (int corner = 0; corner < corners; corner++)
            {
                bool isHigh = (corner & (1 << axis)) != 0;
                points[(corner * dimension) + axis] = isHigh ? box.High[axis] + margin : box.Low[axis] - margin;
                others[(corner * dimension) + axis] = isHigh ? other.High[axis] + margin : other.Low[axis] - margin;
            }
        }

        // Of a polygon, one edge is the convex part.
        Polygon* polygon = Kind == ShapeKind.Polygon ? Polygon
            : Kind == ShapeKind.Geometry ? Parts->PartCrossedBy(metric, new(points), new(others))
            : null;
        int edge = polygon == null ? -1 : polygon->EdgeCrossedBy(new(points), new(others));
        bool screens = Kind is ShapeKind.Ball or ShapeKind.Box || edge >= 0;
        for (int pair = 0; screens && pair < corners * corners; pair++)
        {
            Point from = new(points + (pair / corners * dimension));
            Point to = new(others + (pair % corners * dimension));
            screens = edge >= 0 ? polygon->Crosses(edge, from, to) : Touches(metric, from, to, clearance);
        }

        return screens;
    }

    /// <summary>
    /// What a zone of some weight adds to the factor of a hop's length. A polygon needs some room to work in.
    /// </summary>
    public readonly double ExtraOf(in Metric metric, Point from, Point to, double weight, ref NativeList<double> room)
    {
        if (Kind == ShapeKind.Grid)
        {
            return CostWalk.MeanExtra(Grid, from, to) * weight;
        }

        PutInOrder(ref from, ref to, metric.Dimension);
        return (Factor - 1) * weight * Kind switch
        {
            ShapeKind.Box => double.MaxNative(new Segment(from, to, metric.Dimension).ShareInBox(Box), 0),
            ShapeKind.Polygon => Polygon->ShareOf(metric, from, to, ref room),
            ShapeKind.Geometry => Parts->ShareOf(metric, from, to, ref room),
            _ when metric.IsSphere =>
                new Arc(new(from), new(to), metric.SphereRadius).ShareInCap(OnSphere->Centre, OnSphere->SquaredChord),
            _ => new Segment(from, to, metric.Dimension).ShareInBall(new(First), Radius),
        };
    }

    /// <summary>The same for every hop from a point that lies deep inside.</summary>
    public readonly double ExtraAround(Point point, double weight) =>
        (Kind == ShapeKind.Grid ? CostWalk.MeanExtra(Grid, point, point) : Factor - 1) * weight;

    /// <summary>How all that is within a reach of a point lies to the shape. In doubt, an edge.</summary>
    public readonly Overlap Around(in Metric metric, Point point, double reach)
    {
        if (Kind == ShapeKind.Box)
        {
            for (int axis = 0; axis < metric.Dimension; axis++)
            {
                if (!(Math.Min(point[axis] - Box.Low[axis], Box.High[axis] - point[axis]) > reach * (1
                    + Margins.Frame)))
                {
                    return Overlap.Edge;
                }
            }

            return Overlap.Inside;
        }

        if (Kind != ShapeKind.Ball)
        {
            return Within(new Extent(point, point, metric.Dimension).Grown(reach), point);
        }

        double away = metric.Length(point, metric.IsSphere ? new((double*)OnSphere) : new(First));
        double margin = reach + (Margins.WithinFrame * (away + Radius + reach + metric.SphereRadius));
        return away > Radius + margin ? Overlap.Outside : away < Radius - margin ? Overlap.Inside : Overlap.Edge;
    }

    /// <summary>How a box around a point lies to a shape of edges or cells. In doubt, an edge.</summary>
    public readonly Overlap Within(in Extent box, Point point) => Kind switch
    {
        ShapeKind.Geometry => Parts->Within(box, point),
        ShapeKind.Grid => Grid->IsOccupiedAllOver(box) ? Overlap.Inside : Overlap.Edge,
        _ => Polygon->Within(box, point),
    };

    /// <summary>One order for both directions, so that rounding cannot make a hop one-way.</summary>
    [MethodImpl(AggressiveInlining)]
    public static void PutInOrder(ref Point from, ref Point to, int dimension)
    {
        int axis = 0;
        while (axis + 1 < dimension && from[axis] == to[axis])
        {
            axis++;
        }

        if (from[axis] > to[axis])
        {
            Point first = to;
            to = from;
            from = first;
        }
    }

    private readonly Extent BuildBall(in Metric metric)
    {
        if (!metric.IsSphere)
        {
            return new Extent(new(First), new(First), metric.Dimension).Grown(Radius);
        }

        metric.Embed(Numbers[..2], (double*)&OnSphere->Centre);
        OnSphere->SquaredChord = metric.OuterLimit(Radius);
        return new Extent(
            OnSphere->Centre, OnSphere->Centre).Grown(Radius + (Margins.WithinFrame * metric.SphereRadius));
    }

    private struct Cap
    {
        public Vector3d Centre;
        public double SquaredChord;
    }
}
