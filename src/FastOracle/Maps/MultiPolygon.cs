using FastOracle.Geometry;
using FastOracle.Indexing;
using FastOracle.Memory;

namespace FastOracle.Maps;

/// <summary>
/// The union of the parts of a <see cref="ShapeKind.Geometry"/>, under a tree of their boxes. It lives in native
/// memory, before the parts' addresses, the tree and the parts.
/// </summary>
internal unsafe struct MultiPolygon
{
    /// <summary>The most arcs that may be added to follow long edges on a sphere. They take about 2 GB.</summary>
    private const int MostAddedArcs = 1 << 24;

    private BoxTree _tree;

    public readonly Strip Strip => _tree.Count == 1 ? Parts[0]->Strip : Strip.Everywhere;

    private readonly Polygon** Parts => (Polygon**)((MultiPolygon*)Unsafe.AsPointer(in this) + 1);

    public static long BytesFor(in Metric metric, ReadOnlySpan<double> numbers)
    {
        long bytes = 0;
        long arcs = 0;
        int count = 0;
        for (int at = NextPart(numbers, 0); at < numbers.Length; count++)
        {
            ReadOnlySpan<double> part = NumbersOfPart(numbers, at);
            long edges = CountEdges(metric, part);
            if ((arcs += edges) > MostAddedArcs + (numbers.Length / 2))
            {
                throw new ArgumentException(
                    $"The geometry has so many long edges that following them takes over {MostAddedArcs} arcs.");
            }

            bytes += Polygon.BytesFor((int)edges);
            at = NextPart(numbers, at + part.Length);
        }

        bytes += BoxTree.BytesFor(count, hasStrips: !metric.IsSphere);
        return sizeof(MultiPolygon) + ((long)count * sizeof(nint)) + bytes;
    }

    /// <summary>Builds it from checked numbers, and returns the box around it.</summary>
    public Extent Build(in Metric metric, ReadOnlySpan<double> numbers, Arena scratch)
    {
        var starts = new NativeList<int>(scratch);
        for (int at = NextPart(numbers, 0); at < numbers.Length;)
        {
            starts.Add(at);
            at = NextPart(numbers, at + NumbersOfPart(numbers, at).Length);
        }

        Rows order = Polygon.OrderByVertex(numbers, starts.Span, scratch);
        _tree = new(Parts + starts.Count, starts.Count, hasStrips: !metric.IsSphere);
        byte* next = (byte*)(Parts + starts.Count) + BoxTree.BytesFor(starts.Count, _tree.HasStrips);
        for (int i = 0; i < starts.Count; i++)
        {
            ReadOnlySpan<double> part = NumbersOfPart(numbers, order.Tag(i));
            int edges = (int)CountEdges(metric, part);
            Parts[i] = (Polygon*)next;
            LonLatPolygon drawn = metric.IsSphere ? new(part) : default;
            Extent box = Parts[i]->Build(metric, part, edges, scratch, drawn, IsLine(part));
            _tree.Set(i, box, Parts[i]->Strip);
            next += Polygon.BytesFor(edges);
        }

        return _tree.Finish();
    }

    /// <summary>The indexes of the parts whose boxes meet another.</summary>
    public BoxTree.Walk Meeting(Extent* box) => _tree.Meeting(box);

    public readonly Polygon* PartAt(int index) => Parts[index];

    /// <summary>Whether a hop comes within a clearance of any part.</summary>
    /// <remarks>With room for an edge, it is as <see cref="Polygon.Hides"/>.</remarks>
    public bool Touches(in Metric metric, Point from, Point to, double clearance, TouchedEdge* edge = null)
    {
        static bool Touches(
            Polygon* part, in Metric metric, Point from, Point to, double clearance, TouchedEdge* edge) =>
            edge == null
                ? part->Touches(metric, from, to, clearance)
                : part->Hides(metric, from, to, clearance, edge);

        if (_tree.Count == 1)
        {
            return Touches(Parts[0], metric, from, to, clearance, edge);
        }

        var swath = Swath.OfHop(metric, from, to, clearance);
        foreach (int part in _tree.Meeting(&swath))
        {
            if (Touches(Parts[part], metric, from, to, clearance, edge))
            {
                return true;
            }
        }

        return false;
    }

    /// <inheritdoc cref="Polygon.Separates"/>
    public bool Separates(in Metric metric, Point from, Point to)
    {
        var swath = Swath.OfHop(metric, from, to, clearance: 0);
        foreach (int part in _tree.Meeting(&swath))
        {
            if (Parts[part]->Separates(metric, from, to))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>In the plane, a part with an edge that a hop crosses; or null.</summary>
    public Polygon* PartCrossedBy(in Metric metric, Point from, Point to)
    {
        var box = Extent.OfHop(metric, from, to);
        foreach (int part in _tree.Meeting(&box))
        {
            if (Parts[part]->EdgeCrossedBy(from, to) >= 0)
            {
                return Parts[part];
            }
        }

        return null;
    }

    /// <summary>How a box around a point lies to the union.</summary>
    public Overlap Within(Extent box, Point point)
    {
        foreach (int part in _tree.Meeting(&box))
        {
            if (Parts[part]->Within(box, point) is var overlap and not Overlap.Outside)
            {
                return overlap;
            }
        }

        return Overlap.Outside;
    }

    /// <summary>The share of a hop that lies in any part. What lies in several counts once.</summary>
    public double ShareOf(in Metric metric, Point from, Point to, ref NativeList<double> cuts)
    {
        var box = Extent.OfHop(metric, from, to);
        if (Parts[0]->HasNoDirection(from, to))
        {
            return Touches(metric, from, from, 0) ? 1 : 0;
        }

        cuts.Clear();
        cuts.Add(1);
        bool followsEdge = false;
        foreach (int part in _tree.Meeting(&box))
        {
            followsEdge |= Parts[part]->AddCuts(from, to, ref cuts);
        }

        cuts.Span.SortAscending();
        double share = 0;
        double start = 0;
        foreach (double end in cuts.Span)
        {
            (Vector3d middle, double rounding) = Parts[0]->Along(from, to, 0.5 * (start + end));
            box = new Extent(middle, middle).Grown(rounding);
            foreach (int part in _tree.Meeting(&box))
            {
                if (Parts[part]->Holds(metric, middle, rounding, followsEdge))
                {
                    share += end - start;
                    break;
                }
            }

            start = end;
        }

        return share;
    }

    // The first vertex from an index on.
    private static int NextPart(ReadOnlySpan<double> numbers, int at)
    {
        while (at < numbers.Length && !double.IsFinite(numbers[at]))
        {
            at += 2;
        }

        return at;
    }

    private static ReadOnlySpan<double> NumbersOfPart(ReadOnlySpan<double> numbers, int at) =>
        numbers[at..].IndexOf(double.PositiveInfinity) is >= 0 and int end ? numbers.Slice(at, end) : numbers[at..];

    private static long CountEdges(in Metric metric, ReadOnlySpan<double> part) =>
        (metric.IsSphere ? new LonLatPolygon(part).CountArcs() : (part.Length - part.Count(double.NaN)) / 2)
        / (IsLine(part) ? 2 : 1);

    // Whether a part is one ring that goes there and back.
    private static bool IsLine(ReadOnlySpan<double> part)
    {
        ReadOnlySpan<double> ring = part.TrimEnd(double.NaN);
        bool isLine = ring.Length % 4 == 0;
        for (int at = 2; isLine && at <= ring.Length / 2; at += 2)
        {
            isLine = ring[at] == ring[^at] && ring[at + 1] == ring[ring.Length - at + 1];
        }

        return isLine;
    }
}
