using FastOracle.Geometry;
using FastOracle.Indexing;
using FastOracle.Memory;
using FastOracle.Simd;

namespace FastOracle.Maps;

/// <summary>
/// The few edges of a polygonal shape that are within reach of one block, in groups that one vector tests. They settle
/// each hop from that block that is clear beyond any rounding, and leave the others to the shape itself.
/// </summary>
internal unsafe struct NearEdges
{
    /// <summary>With more edges than this, the polygon's own tree is as quick.</summary>
    private const int Most = 32;

    /// <summary>Of the edges that meet the box around a block's reach, about half are within it.</summary>
    private const int MostMet = 2 * Most;

    private const int InGroup = 4;

    /// <summary>In a smaller scene, an edge too short to have a direction could be longer than the margins.</summary>
    private const double SmallestScale = 1e-100;

    /// <summary>The lanes from which a hop may come within the clearance of an edge.</summary>
    public uint Lanes;

    /// <summary>Those of them that may lie within it themselves.</summary>
    public uint Grazing;

    /// <summary>The lanes that lie inside the shape.</summary>
    public uint Enclosed;

    private Group* _groups;
    private int _count;
    private Chart _chart;
    private Doubt _doubt;

    // On the chart, a hop within the first of an edge touches it, and one beyond the second does not, but for doubt.
    private double _inner;
    private double _outer;

    /// <summary>Lists a shape's edges near an area. Null if they are too many, or of no usual size.</summary>
    public static NearEdges* Find(in Metric metric, Shape* shape, in BlockArea area, double clearance, Arena arena)
    {
        Group* groups = stackalloc Group[Most / InGroup];
        var near = new NearEdges { _groups = groups, _inner = clearance };
        Unsafe.SkipInit(out Scene scene);
        if (!scene.TrySet(metric, area, clearance, ref near._chart)
            || (shape->Kind == ShapeKind.Polygon && !near.TryAdd(shape->Polygon, area, &scene)))
        {
            return null;
        }

        foreach (int part in shape->Kind == ShapeKind.Polygon ? default : shape->Parts->Meeting(&scene.Box))
        {
            if (!near.TryAdd(shape->Parts->PartAt(part), area, &scene))
            {
                return null;
            }
        }

        near._groups = arena.Copy<Group>(new(groups, (near._count + InGroup - 1) / InGroup));
        return arena.Allocate(1, near);
    }

    /// <summary>
    /// Whether a hop from a lane, within reach, surely comes within the clearance of an edge; and whether it may.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public readonly (bool Surely, bool Perhaps) AreTouched(int lane, Point from, Point to)
    {
        ((double fromX, double fromY), (double toX, double toY)) = (_chart.Of(from), _chart.Of(to));
        (uint touched, uint missed) = (0, (1 << InGroup) - 1);
        for (int first = 0; first < _count; first += InGroup)
        {
            Group* group = _groups + (first / InGroup);
            if (_count > InGroup && (group->Lanes & (1u << lane)) == 0)
            {
                continue;
            }

            var edges = new EdgeAxes((double*)group);
            var hop = new HopByEdge(
                edges.Of(Lanes256.Of(fromX), Lanes256.Of(fromY)),
                edges.Of(Lanes256.Of(toX), Lanes256.Of(toY)),
                edges.Length);
            (uint crosses, uint misses) = hop.Crossing(_doubt);
            if (_outer > 0)
            {
                Lanes256 gap = hop.SquaredGap();
                (double inner, double outer) = (double.MaxNative(_inner - _doubt.Margin, 0), _outer + _doubt.Margin);
                crosses |= Lanes256.Below(gap, Lanes256.Of(inner * inner));
                misses &= Lanes256.Below(Lanes256.Of(outer * outer), gap);
            }

            (touched, missed) = (touched | crosses, missed & misses);
        }

        return (touched != 0, missed != (1 << InGroup) - 1);
    }

    // A lane lies on the same side as the first, unless the way between them crosses an odd number of edges.
    private bool TryAdd(Polygon* polygon, in BlockArea area, Scene* scene)
    {
        if (polygon->Strip.IsNarrow && polygon->Strip.Misses(scene->Box))
        {
            return true;
        }

        // Counted first, so that little is lost where they are too many.
        int* met = stackalloc int[MostMet];
        int count = 0;
        foreach (int index in polygon->Meeting(&scene->Box))
        {
            if (count == MostMet)
            {
                return false;
            }

            met[count++] = index;
        }

        int first = BitOperations.TrailingZeroCount(area.Lanes);
        (uint odd, uint sure) = (0, ushort.MaxValue);
        foreach (int index in new ReadOnlySpan<int>(met, count))
        {
            (Vector3d a, Vector3d b) = (polygon->StartOf(index), polygon->EndOf(index));
            var edge = new FlatEdge(_chart.Of(a), _chart.Of(b));
            double scale = scene->Size + edge.Length;
            if (_count == Most || scale is not (> SmallestScale and < Metric.Largest)
                || !_chart.Shows(a) || !_chart.Shows(b))
            {
                return false;
            }

            var axes = new EdgeAxes(edge);
            var doubt = new Doubt(scale, (Margins.WithinFrame * scale) + scene->Rounding);
            double outer = (_inner + polygon->StrayOf(index)) * scene->Stretch;
            double gap = outer + doubt.Margin;
            double reach = (area.Reach * scene->Stretch) + gap;
            (uint near, uint left, uint right) = (0, 0, 0);
            for (int lane = 0; lane < Block.Size; lane += Lanes256.Count)
            {
                PlaceByEdge end = axes.Of(Lanes256.Load(scene->X + lane), Lanes256.Load(scene->Y + lane));
                Lanes256 squared = end.SquaredGap(axes.Length);
                near |= Lanes256.AtMost(squared, Lanes256.Of(reach * reach)) << lane;
                Grazing |= Lanes256.AtMost(squared, Lanes256.Of(gap * gap)) << lane;
                left |= Lanes256.Below(Lanes256.Of(doubt.Margin), end.Aside) << lane;
                right |= Lanes256.Below(end.Aside, Lanes256.Of(-doubt.Margin)) << lane;
            }

            if (left != area.Lanes && right != area.Lanes)
            {
                (uint crossed, uint missed) = scene->Crossing(axes, first, doubt);
                (odd, sure) = (odd ^ crossed, sure & (crossed | missed));
            }

            if ((near &= area.Lanes) != 0)
            {
                Keep(edge, near);
                _doubt = new(double.MaxNative(_doubt.Scale, scale), double.MaxNative(_doubt.Margin, doubt.Margin));
                _outer = double.MaxNative(_outer, outer);
            }
        }

        uint inside = sure & (polygon->Encloses((*area.Block)[first]) ? ~odd : odd);
        for (uint lanes = area.Lanes & ~sure; lanes != 0;)
        {
            int lane = Bits.Take(ref lanes);
            inside |= polygon->Encloses((*area.Block)[lane]) ? 1u << lane : 0;
        }

        Enclosed |= polygon->IsLine ? 0 : inside & area.Lanes;
        return true;
    }

    // The first edge of a group fills it, so that a group needs no mask.
    private void Keep(in FlatEdge edge, uint lanes)
    {
        Group* group = _groups + (_count / InGroup);
        int first = _count++ % InGroup;
        group->Lanes = first == 0 ? lanes : group->Lanes | lanes;
        for (int place = first; place < (first == 0 ? InGroup : first + 1); place++)
        {
            edge.CopyTo(group->Columns + place);
        }

        Lanes |= lanes;
    }

    private struct Group
    {
        public fixed double Columns[FlatEdge.Columns * InGroup];

        /// <summary>The lanes that are within reach of any of them.</summary>
        public uint Lanes;
    }

    /// <summary>A block's area, and its points on the chart.</summary>
    private struct Scene
    {
        public fixed double X[Block.Size];
        public fixed double Y[Block.Size];

        /// <summary>It holds every hop with its clearance, and the ways from the first point to the others.</summary>
        public Extent Box;

        /// <summary>On the chart, no two places of those hops are farther apart.</summary>
        public double Size;

        public double Stretch;

        /// <summary>Well over what storing a place there can move it by.</summary>
        public double Rounding;

        /// <summary>The lanes to which the way from one surely crosses an edge, and surely does not.</summary>
        [MethodImpl(AggressiveInlining)]
        public (uint Crossed, uint Missed) Crossing(in EdgeAxes axes, int first, Doubt doubt)
        {
            var self = (Scene*)Unsafe.AsPointer(ref this);
            PlaceByEdge start = axes.Of(Lanes256.Of(X[first]), Lanes256.Of(Y[first]));
            (uint crossed, uint missed) = (0, 0);
            for (int lane = 0; lane < Block.Size; lane += Lanes256.Count)
            {
                PlaceByEdge end = axes.Of(Lanes256.Load(self->X + lane), Lanes256.Load(self->Y + lane));
                (uint crosses, uint misses) = new HopByEdge(start, end, axes.Length).Crossing(doubt);
                (crossed, missed) = (crossed | (crosses << lane), missed | (misses << lane));
            }

            return (crossed, missed);
        }

        public bool TrySet(in Metric metric, in BlockArea area, double clearance, ref Chart chart)
        {
            Point first = (*area.Block)[BitOperations.TrailingZeroCount(area.Lanes)];
            Box = clearance > 0 ? area.Box.Grown(clearance) : area.Box;
            (Size, Stretch) = (Box.High[0] - Box.Low[0] + (Box.High[1] - Box.Low[1]), 1);
            Rounding = Margins.Length * (Math.Abs(first[0]) + Math.Abs(first[1]));
            if (metric.IsSphere)
            {
                double squared = 0;
                for (uint lanes = area.Lanes; lanes != 0;)
                {
                    squared = double.MaxNative(squared, metric.Squared(first, (*area.Block)[Bits.Take(ref lanes)]));
                }

                double farthest = Math.Sqrt(squared) + area.Reach + clearance;
                if (!(farthest < Chart.Widest * metric.SphereRadius))
                {
                    return false;
                }

                chart = new(new(first), metric.SphereRadius);
                Box = Box.Grown(Arc.Bulge(squared, metric.SphereRadius));
                Stretch = Chart.StretchWithin(farthest / metric.SphereRadius);
                (Size, Rounding) = (2 * farthest * Stretch, Margins.Screen * metric.SphereRadius);
            }

            for (int lane = 0; lane < Block.Size; lane++)
            {
                (X[lane], Y[lane]) = chart.Of((*area.Block)[lane]);
            }

            return true;
        }
    }
}
