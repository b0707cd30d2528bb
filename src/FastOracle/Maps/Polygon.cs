using System.Diagnostics.CodeAnalysis;
using FastOracle.Geometry;
using FastOracle.Indexing;
using FastOracle.Memory;
using FastOracle.Simd;

namespace FastOracle.Maps;

/// <summary>
/// Rings of edges in the plane or on a sphere, under a tree of boxes, so that a hop costs by the edges near it. The
/// edges keep their order round each ring. It lives in native memory, before its edges and its tree.
/// </summary>
internal unsafe struct Polygon
{
    private Edge* _edges;
    private BoxTree _tree;
    private double _sphereRadius;

    // On a sphere, two places whose side is known. Every point has one that is neither near it nor opposite.
    private Anchor _first;
    private Anchor _second;

    /// <summary>It is one chain of edges that does not close, and has no inside.</summary>
    public bool IsLine { readonly get; private set; }

    public Strip Strip { readonly get; private set; }

    /// <summary>The boxes around its runs of edges, whose lengths are eight to the power of their level.</summary>
    [UnscopedRef]
    public readonly ref readonly BoxTree Runs => ref _tree;

    private readonly bool IsOnSphere => _sphereRadius > 0;

    public static long BytesFor(int edges) => sizeof(Polygon) + ((long)edges * sizeof(Edge)) + BoxTree.BytesFor(edges);

    /// <summary>Rows tagged with the indexes of some vertices, in an order that keeps neighbours together.</summary>
    public static Rows OrderByVertex(ReadOnlySpan<double> numbers, ReadOnlySpan<int> indexes, Arena scratch)
    {
        var rows = new Rows(scratch.Allocate<byte>((long)indexes.Length * Rows.RowBytes(2)), new(2));
        for (int i = 0; i < indexes.Length; i++)
        {
            numbers.Slice(indexes[i], 2).CopyTo(new(rows.Coordinates(i), 2));
            rows.Tag(i) = indexes[i];
        }

        BoxTree.Order(rows, indexes.Length);
        return rows;
    }

    /// <summary>Builds it from checked rings, and returns the box around it and its inside.</summary>
    /// <param name="metric">The points' metric.</param>
    /// <param name="numbers">The caller's vertices.</param>
    /// <param name="edges">How many edges they make.</param>
    /// <param name="scratch">Memory for this call.</param>
    /// <param name="drawn">The same vertices, if they are on a sphere and mean what a GIS draws.</param>
    /// <param name="isLine">Its one ring goes there and back, and only the edges of the way there are counted.</param>
    public Extent Build(
        in Metric metric,
        ReadOnlySpan<double> numbers,
        int edges,
        Arena scratch,
        LonLatPolygon drawn = default,
        bool isLine = false)
    {
        IsLine = isLine;
        _sphereRadius = metric.SphereRadius;
        _edges = (Edge*)((Polygon*)Unsafe.AsPointer(ref this) + 1);
        _tree = new(_edges + edges, edges);
        Rows rings = ListRings(numbers, scratch, out int ringCount);
        for (int ring = 0, count = 0; ring < ringCount; ring++)
        {
            int first = count;
            int at = rings.Tag(ring);
            for (; count < edges && at < numbers.Length && !double.IsNaN(numbers[at]); at += 2)
            {
                if (drawn.IsEmpty)
                {
                    _edges[count++] = new() { A = Embed(metric, numbers.Slice(at, 2)), Ring = first };
                    continue;
                }

                LonLatEdge edge = drawn.EdgeFrom(at);
                for (int arc = 0; arc < edge.Arcs; arc++)
                {
                    Vector3d start = edge.StartOf(arc);
                    _edges[count++] =
                        new() { A = Embed(metric, [start.Y, start.X]), Ring = first, Stray = (float)edge.Stray };
                }
            }

            _edges[first].Ring = count - 1;
            Vector3d last = !isLine ? _edges[first].A
                : drawn.IsEmpty ? Embed(metric, numbers.Slice(at, 2))
                : Embed(metric, [drawn.VertexAt(at).Y, drawn.VertexAt(at).X]);
            for (int i = first; i < count; i++)
            {
                _edges[i].B = i + 1 < count ? _edges[i + 1].A : last;
                Extent box = BoxOf(_edges[i].A, _edges[i].B);
                _tree.Set(i, _edges[i].Stray > 0 ? box.Grown(_edges[i].Stray * _sphereRadius) : box);
            }
        }

        Extent bounds = _tree.Finish();
        Strip = IsOnSphere ? Strip.Everywhere : Strip.Around(numbers, _edges[0].A, bounds);
        if (IsOnSphere)
        {
            FindSides(drawn, ref bounds);
        }

        return bounds;
    }

    /// <summary>Whether a hop comes within a clearance of the polygon or its inside.</summary>
    public bool Touches(in Metric metric, Point from, Point to, double clearance) =>
        !Strip.Misses(from, to, clearance)
        && (EdgeTouchedBy(metric, Read(from), Read(to), clearance) >= 0 || Contains(Read(from)));

    /// <summary>The same for a hop whose ends are known to be outside. It also finds an edge near the start.</summary>
    public bool Hides(in Metric metric, Point eye, Point to, double clearance, TouchedEdge* edge)
    {
        (Point first, Point second) = (eye, to);
        Shape.PutInOrder(ref first, ref second, metric.Dimension);
        var hop = new SightLine(Read(first), Read(second), Read(eye), BoxOf(Read(first), Read(second)), clearance);
        var swath = new Swath(hop.Box.Grown(clearance), hop.A, hop.B, clearance, _sphereRadius);
        int index = FirstTouched(metric, hop, &swath, _tree.Top, 0);
        *edge = index < 0 ? default : new((Polygon*)Unsafe.AsPointer(ref this), index);
        return index >= 0;
    }

    /// <summary>Whether one of its rings surely runs between two places, so that no way leads round.</summary>
    public bool Separates(in Metric metric, Point from, Point to)
    {
        (Vector3d a, Vector3d b) = (Read(from), Read(to));
        double margin = Margins.FramableArc * (Math.Sqrt(a.Squared) + Math.Sqrt(b.Squared));
        if (IsLine || (IsOnSphere && (a + b).Squared < margin * margin) || (b - a).Squared < Metric.Smallest
            || EdgeTouchedBy(metric, a, a, margin) >= 0 || EdgeTouchedBy(metric, b, b, margin) >= 0)
        {
            return false;
        }

        Unsafe.SkipInit(out Swath swath);
        swath.Box = BoxOf(a, b).Grown(margin);
        var ray = new CurvedRay(IsOnSphere ? new(a, b, _sphereRadius) : default);
        int ring = -1;
        bool isOdd = false;
        foreach (int index in EdgesNear(&swath, a, b, margin))
        {
            if (isOdd && FirstOfRing(index) != ring)
            {
                break;
            }

            ring = FirstOfRing(index);
            isOdd ^= IsOnSphere ? ray.Crosses(_edges[index].A, _edges[index].B) : PassesBetween(a, b, _edges[index]);
        }

        return isOdd;
    }

    /// <summary>The edges whose boxes meet another.</summary>
    public BoxTree.Walk Meeting(Extent* box) => _tree.Meeting(box);

    /// <summary>Whether a point lies inside. For one on an edge, rounding decides.</summary>
    public readonly bool Encloses(Point point) => Contains(Read(point));

    public readonly Vector3d StartOf(int edge) => _edges[edge].A;

    public readonly Vector3d EndOf(int edge) => _edges[edge].B;

    /// <summary>How much more than the clearance an edge keeps hops away, as it stands for a curve.</summary>
    public readonly double StrayOf(int edge) => _edges[edge].Stray * _sphereRadius;

    /// <summary>The first and the last edge of an edge's ring.</summary>
    public readonly (int First, int Last) RingOf(int edge) => (FirstOfRing(edge), _edges[FirstOfRing(edge)].Ring);

    /// <summary>In the plane, an edge that a hop crosses; or -1.</summary>
    public int EdgeCrossedBy(Point from, Point to) => EdgeTouchedBy(default, Read(from), Read(to), clearance: 0);

    /// <summary>In the plane, whether a hop touches one edge.</summary>
    public readonly bool Crosses(int edge, Point from, Point to) =>
        LinesTouch(Read(from), Read(to), edge, BoxOf(Read(from), Read(to)), clearance: 0);

    /// <summary>How a box around a point lies to it.</summary>
    public Overlap Within(Extent box, Point point)
    {
        if (Strip.Misses(box))
        {
            return Overlap.Outside;
        }

        foreach (int index in _tree.Meeting(&box))
        {
            ref Edge edge = ref _edges[index];
            if (new Swath(box, edge.A, edge.B, edge.Stray * _sphereRadius, _sphereRadius).Meets(box))
            {
                return Overlap.Edge;
            }
        }

        return Contains(Read(point)) ? Overlap.Inside : Overlap.Outside;
    }

    /// <summary>The share of a hop that lies in the polygon.</summary>
    /// <param name="metric">The points' metric.</param>
    /// <param name="from">The hop's start.</param>
    /// <param name="to">Its end.</param>
    /// <param name="cuts">Room for the shares of the way at which it meets an edge.</param>
    public double ShareOf(in Metric metric, Point from, Point to, ref NativeList<double> cuts)
    {
        if (Strip.Misses(from, to, 0))
        {
            return 0;
        }

        if (HasNoDirection(from, to))
        {
            return Touches(metric, from, from, 0) ? 1 : 0;
        }

        cuts.Clear();
        cuts.Add(1);
        bool followsEdge = AddCuts(from, to, ref cuts);

        // Between two cuts the hop is inside, outside or on an edge all the way, so its middle tells.
        cuts.Span.SortAscending();
        double share = 0;
        double start = 0;
        foreach (double end in cuts.Span)
        {
            (Vector3d middle, double rounding) = Along(from, to, 0.5 * (start + end));
            share += Holds(metric, middle, rounding, followsEdge) ? end - start : 0;
            start = end;
        }

        return share;
    }

    /// <summary>Whether a hop's ends are one place, or antipodes.</summary>
    public readonly bool HasNoDirection(Point from, Point to) =>
        IsOnSphere ? !new Arc(Read(from), Read(to), _sphereRadius).HasPlane : Read(from) == Read(to);

    /// <summary>Adds the shares of the way at which a hop meets an edge, and says whether it runs along one.</summary>
    public bool AddCuts(Point from, Point to, ref NativeList<double> cuts)
    {
        (Vector3d a, Vector3d b) = (Read(from), Read(to));
        Arc arc = IsOnSphere ? new(a, b, _sphereRadius) : default;
        bool followsEdge = false;
        Unsafe.SkipInit(out Swath swath);
        swath.Box = BoxOf(a, b);
        foreach (int index in EdgesNear(&swath, a, b, clearance: 0))
        {
            followsEdge |= IsOnSphere ? Cut(arc, _edges[index], ref cuts) : Cut(a, b, _edges[index], ref cuts);
        }

        return followsEdge;
    }

    /// <summary>The place at a share of a hop's way, and how far rounding may have moved it off a flat hop.</summary>
    public readonly (Vector3d Place, double Rounding) Along(Point from, Point to, double moment)
    {
        (Vector3d a, Vector3d b) = (Read(from), Read(to));
        Arc arc = IsOnSphere ? new(a, b, _sphereRadius) : default;
        return IsOnSphere
            ? (arc.At(moment * arc.Angle), 0)
            : (a + ((b - a) * moment), Margins.Formula * Math.Sqrt(a.Squared + b.Squared));
    }

    /// <summary>Whether a place on a hop is inside, or on an edge that the hop follows.</summary>
    public bool Holds(in Metric metric, Vector3d place, double rounding, bool followsEdge) =>
        Contains(place) || (followsEdge && EdgeTouchedBy(metric, place, place, rounding) >= 0);

    private static Vector3d Embed(in Metric metric, ReadOnlySpan<double> vertex)
    {
        var stored = new Vector3d(vertex[0], vertex[1], 0);
        if (metric.IsSphere)
        {
            metric.Embed(vertex, (double*)&stored);
        }

        return stored;
    }

    // Each ring's first vertex, tagged with where it starts, in an order that keeps neighbouring rings together.
    private static Rows ListRings(ReadOnlySpan<double> numbers, Arena scratch, out int count)
    {
        int* starts = scratch.Allocate<int>(numbers.Length / 2);
        count = 0;
        for (int at = 0; at < numbers.Length; at += 2)
        {
            if (!double.IsNaN(numbers[at]) && (at == 0 || double.IsNaN(numbers[at - 2])))
            {
                starts[count++] = at;
            }
        }

        return OrderByVertex(numbers, new(starts, count), scratch);
    }

    /// <summary>Twice the area of a triangle in the plane: positive if it turns left.</summary>
    private static double Turn(Vector3d a, Vector3d b, Vector3d c) =>
        ((b.X - a.X) * (c.Y - a.Y)) - ((b.Y - a.Y) * (c.X - a.X));

    private static bool AreApart(double turn, double other) => (turn > 0 && other > 0) || (turn < 0 && other < 0);

    // A vertex on the hop's line counts as to its right, so that a ring's crossings add up.
    private static bool PassesBetween(Vector3d a, Vector3d b, in Edge edge)
    {
        (double first, double second) = (Turn(a, b, edge.A), Turn(a, b, edge.B));
        double along = (edge.A - a + ((edge.B - edge.A) * (first / (first - second)))).Dot(b - a);
        return first > 0 != second > 0 && along > 0 && along < (b - a).Squared;
    }

    private static bool IsNear(Vector3d a, Vector3d b, Vector3d point, double distance) =>
        new Segment(new((double*)&a), new((double*)&b), 2).TouchesBall(new((double*)&point), distance);

    private static void AddCut(double moment, ref NativeList<double> cuts)
    {
        if (moment is > 0 and < 1)
        {
            cuts.Add(moment);
        }
    }

    // Adds where a hop's line meets an edge. It returns whether the edge lies along that line.
    private static bool Cut(Vector3d a, Vector3d b, in Edge edge, ref NativeList<double> cuts)
    {
        double first = Turn(a, b, edge.A);
        double second = Turn(a, b, edge.B);
        if (first == 0 && second == 0)
        {
            AddCut((edge.A - a).Dot(b - a) / (b - a).Squared, ref cuts);
            AddCut((edge.B - a).Dot(b - a) / (b - a).Squared, ref cuts);
            return true;
        }

        if (!AreApart(first, second))
        {
            Vector3d crossing = edge.A - a + ((edge.B - edge.A) * (first / (first - second)));
            AddCut(crossing.Dot(b - a) / (b - a).Squared, ref cuts);
        }

        return false;
    }

    private readonly bool Cut(in Arc arc, in Edge edge, ref NativeList<double> cuts)
    {
        // The plane of a short arc is too coarse to say whether a long one lies in it.
        if ((edge.B - edge.A).Squared > (arc.To - arc.From).Squared
            ? LieInPlane(new(edge.A, edge.B, _sphereRadius), arc.From, arc.To)
            : LieInPlane(arc, edge.A, edge.B))
        {
            AddCut(arc.AngleTo(edge.A) / arc.Angle, ref cuts);
            AddCut(arc.AngleTo(edge.B) / arc.Angle, ref cuts);
            return true;
        }

        if (arc.TryCross(edge.A, edge.B, out Vector3d crossing))
        {
            AddCut(arc.AngleTo(crossing) / arc.Angle, ref cuts);
        }

        return false;
    }

    private readonly bool LieInPlane(in Arc arc, Vector3d a, Vector3d b) =>
        Math.Max(Math.Abs(arc.Pole.Dot(a)), Math.Abs(arc.Pole.Dot(b))) <= Margins.Frame * _sphereRadius;

    private readonly int FirstOfRing(int edge) => Math.Min(_edges[edge].Ring, edge);

    private readonly Vector3d Read(Point point) => IsOnSphere ? new(point) : Vector3d.InPlane(point);

    private readonly Extent BoxOf(Vector3d a, Vector3d b)
    {
        var box = new Extent(a, b);
        if (IsOnSphere)
        {
            return box.Grown(Arc.Bulge((a - b).Squared, _sphereRadius));
        }

        box.Extrude();
        return box;
    }

    // A tree of one group is tested quicker than a swath is made.
    private BoxTree.Walk EdgesNear(Swath* swath, Vector3d a, Vector3d b, double clearance)
    {
        if (_tree.Top == 0)
        {
            return _tree.Meeting(&swath->Box);
        }

        *swath = new(swath->Box, a, b, clearance, _sphereRadius);
        return _tree.Meeting(swath);
    }

    // Returns -1 if there is none. The metric matters only on a sphere.
    private int EdgeTouchedBy(in Metric metric, Vector3d a, Vector3d b, double clearance)
    {
        Extent hop = BoxOf(a, b);
        Unsafe.SkipInit(out Swath swath);
        swath.Box = clearance > 0 ? hop.Grown(clearance) : hop;
        foreach (int index in EdgesNear(&swath, a, b, clearance))
        {
            if (Touches(metric, a, b, index, hop, clearance))
            {
                return index;
            }
        }

        return -1;
    }

    // The same below one group of the tree. An edge near the eye casts the largest shadow, so those come first.
    private readonly int FirstTouched(in Metric metric, in SightLine hop, Swath* swath, int level, int group)
    {
        for (uint places = _tree.Meeting(level, group, &swath->Box, swath); places != 0;)
        {
            int place = _tree.Nearest(level, group, places, hop.Eye, IsOnSphere ? 3 : 2);
            int index = (group * BoxTree.Fan) + place;
            int edge = level > 0 ? FirstTouched(metric, hop, swath, level - 1, index)
                : Touches(metric, hop.A, hop.B, index, hop.Box, hop.Clearance) ? index
                : -1;
            if (edge >= 0)
            {
                return edge;
            }

            places &= ~(1u << place);
        }

        return -1;
    }

    [MethodImpl(AggressiveInlining)]
    private readonly bool Touches(in Metric metric, Vector3d a, Vector3d b, int edge, in Extent hop, double gap) =>
        IsOnSphere ? ArcsTouch(metric, a, b, _edges[edge], gap) : LinesTouch(a, b, edge, hop, gap);

    // Lines that do not cross are nearest at an end of one of them.
    private readonly bool LinesTouch(Vector3d a, Vector3d b, int index, in Extent hop, double clearance)
    {
        (Vector3d c, Vector3d d) = (_edges[index].A, _edges[index].B);
        if (!AreApart(Turn(a, b, c), Turn(a, b, d)) && !AreApart(Turn(c, d, a), Turn(c, d, b))
            && hop.Meets(_tree.BoxAt(0, index)))
        {
            return true;
        }

        return clearance > 0
            && (IsNear(a, b, c, clearance) || IsNear(a, b, d, clearance)
                || IsNear(c, d, a, clearance) || IsNear(c, d, b, clearance));
    }

    // Places on a sphere are rounded when they are stored, so a hop along an edge touches it only to within that.
    private readonly bool ArcsTouch(in Metric metric, Vector3d a, Vector3d b, in Edge edge, double clearance)
    {
        // Most edges lie well to one side of the hop's plane, which takes no root to tell.
        Vector3d normal = a.Cross(b - a);
        (double first, double second) = (normal.Dot(edge.A) / _sphereRadius, normal.Dot(edge.B) / _sphereRadius);
        double width = clearance + ((edge.Stray + Margins.Screen) * _sphereRadius);
        if (first * second > 0 && double.MinNative(first * first, second * second) > width * width * (b - a).Squared)
        {
            return false;
        }

        var hop = new Arc(a, b, _sphereRadius);
        if (hop.HasPlane && hop.TryCross(edge.A, edge.B, out Vector3d crossing) && hop.IsBeside(crossing))
        {
            return true;
        }

        var side = new Arc(edge.A, edge.B, _sphereRadius);
        double rounding = Margins.Frame * _sphereRadius;
        clearance += edge.Stray * _sphereRadius;
        double limit = clearance > 0 ? metric.OuterLimit(clearance + rounding) : rounding * rounding;
        return hop.Touches(edge.A, limit) || hop.Touches(edge.B, limit)
            || side.Touches(a, limit) || side.Touches(b, limit);
    }

    private readonly bool Contains(Vector3d point)
    {
        if (!IsOnSphere || IsLine)
        {
            return !IsLine && CrossesOddly(new FlatRay(point), _tree.Top, 0);
        }

        Anchor anchor = Math.Abs(point.Dot(_first.Place)) < Math.Abs(point.Dot(_second.Place)) ? _first : _second;
        return anchor.IsInside != CrossesOddly(new CurvedRay(new(point, anchor.Place, _sphereRadius)), _tree.Top, 0);
    }

    // Whether a ray crosses an odd number of the edges below one group of the tree. A run of edges that lies wholly
    // alongside the ray crosses it oddly just if its two ends lie on different sides, so only the boxes around the
    // ray's ends are entered.
    private readonly bool CrossesOddly<TRay>(in TRay ray, int level, int group) where TRay : struct, IRay
    {
        bool isOdd = false;
        long span = 1L << (BoxTree.FanShift * level);
        for (uint places = _tree.PlacesOf(level, group) & ~ray.Misses(_tree, level, group); places != 0;)
        {
            int index = (group * BoxTree.Fan) + Bits.Take(ref places);
            if (level == 0)
            {
                isOdd ^= ray.Crosses(_edges[index].A, _edges[index].B);
                continue;
            }

            isOdd ^= ray.RunsAlongside(_tree.BoxAt(level, index)) switch
            {
                true => ChangesSideBefore(ray, index * span) != ChangesSideBefore(ray, (index + 1) * span),
                false => false,
                null => CrossesOddly(ray, level - 1, index),
            };
        }

        return isOdd;
    }

    // Whether the edges before one change sides an odd number of times. Whole rings never do.
    private readonly bool ChangesSideBefore<TRay>(in TRay ray, long index) where TRay : struct, IRay =>
        index < _tree.Count && ray.IsAbove(_edges[index].A) != ray.IsAbove(_edges[FirstOfRing((int)index)].A);

    private void FindSides(LonLatPolygon drawn, ref Extent bounds)
    {
        for (int i = 0; i < _tree.Count; i++)
        {
            if (Math.Sqrt((_edges[i].A + _edges[i].B).Squared) < Margins.CountableArc * _sphereRadius)
            {
                throw new ArgumentException("An edge of the polygon joins opposite places, so it could run any way.");
            }
        }

        if (IsLine)
        {
            return;
        }

        _first = FindAnchor(new(0.36, 0.48, 0.8), drawn);
        _second = FindAnchor(new(0.8, -0.6, 0), drawn);

        // The inside reaches beyond the edges' box only where it holds the end of an axis.
        foreach (Vector3d axis in (ReadOnlySpan<Vector3d>)[new(1, 0, 0), new(0, 1, 0), new(0, 0, 1)])
        {
            foreach (Vector3d end in (ReadOnlySpan<Vector3d>)[axis * _sphereRadius, axis * -_sphereRadius])
            {
                if (Contains(end))
                {
                    bounds.Include(BoxOf(end, end));
                }
            }
        }
    }

    // A place near a direction that is well clear of every edge, and which side it is on.
    private Anchor FindAnchor(Vector3d direction, LonLatPolygon drawn)
    {
        var metric = new Metric(2, _sphereRadius);
        Vector3d place = direction.Unit * _sphereRadius;
        for (int tries = 1; EdgeTouchedBy(metric, place, place, Margins.FramableArc * _sphereRadius) >= 0; tries++)
        {
            place =
                (direction + (new Vector3d(tries % 7, tries % 11, tries % 13) / (64.0 + tries))).Unit * _sphereRadius;
        }

        return new(place, drawn.IsEmpty ? IsOnSmallerSides(place) : drawn.Contains(place));
    }

    // Whether a place lies on the smaller side of an odd number of rings.
    private readonly bool IsOnSmallerSides(Vector3d place)
    {
        // Triangles from the opposite place to each edge sum to the area of the ring's side that lacks the anchor.
        Vector3d apex = place / -_sphereRadius;
        bool isInside = false;
        double area = 0;
        for (int i = 0; i < _tree.Count; i++)
        {
            Vector3d a = _edges[i].A / _sphereRadius;
            Vector3d b = _edges[i].B / _sphereRadius;
            Vector3d fromAnchor = a + apex;
            area += 2 * Trigonometry.Atan2(apex.Dot(fromAnchor.Cross(b + apex)), fromAnchor.Dot(b + apex));
            if (i < RingOf(i).Last)
            {
                continue;
            }

            if (Math.Abs(Math.Abs(area) - Math.Tau) < Margins.FramableArc)
            {
                throw new ArgumentException("A ring of the polygon halves the sphere, so it has no smaller side.");
            }

            isInside ^= Math.Abs(area) > Math.Tau;
            area = 0;
        }

        return isInside;
    }

    private struct Edge
    {
        public Vector3d A;
        public Vector3d B;

        /// <summary>The first edge of its ring; or in that edge, the last.</summary>
        public int Ring;

        /// <summary>
        /// How far the edge that this arc stands for may lie from it, in radians. A hop within that touches it, so an
        /// obstacle misses no hop that touches what was drawn.
        /// </summary>
        public float Stray;
    }

    /// <summary>A hop with its ends in the order of testing, one of which is the eye.</summary>
    private readonly record struct SightLine(Vector3d A, Vector3d B, Vector3d Eye, Extent Box, double Clearance);

    private readonly record struct Anchor(Vector3d Place, bool IsInside);
}
