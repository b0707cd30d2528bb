using FastOracle.Geometry;
using FastOracle.Indexing;
using FastOracle.Memory;

namespace FastOracle.Preparing.Dissection;

/// <summary>
/// The graph that is to be cut, with its vertices numbered from 0: by slot for all the points, or in any order for
/// those of one region. Hops count whichever way they lead.
/// </summary>
internal unsafe struct LocalGraph
{
    public const int Axes = 3;

    /// <summary>As a score: no flow may enter the vertex.</summary>
    public const float Shut = float.NegativeInfinity;

    public Vertex* Vertices;

    /// <summary>Each vertex's place along the axes that are cut across.</summary>
    public double* Places;

    /// <summary>For each vertex, the largest step of one of its hops along one of those axes.</summary>
    public float* Spans;

    /// <summary>
    /// While a region is being cut, how much the flow likes each vertex. Otherwise <see cref="Shut"/>.
    /// </summary>
    public float* Scores;

    public FlowState* States;

    /// <summary>The vertices to cut. In the end each node's own come first, and then its children's regions.</summary>
    public int* Order;

    /// <summary>Each vertex's place in that order, once it is some node's own. Those outside come before all.</summary>
    public int* Ranks;

    /// <summary>Takes the memory for so many vertices.</summary>
    public LocalGraph(int count, Arena arena)
    {
        Vertices = arena.Allocate<Vertex>(count);
        Places = arena.Allocate<double>((long)count * Axes);
        Spans = arena.Allocate<float>(count);
        Scores = arena.Allocate(count, Shut);
        States = arena.Allocate<FlowState>(count);
        Order = arena.Allocate<int>(count);
        Ranks = arena.Allocate<int>(count);
    }

    /// <summary>The three axes along which the points spread farthest, or all if there are fewer.</summary>
    public static int[] AxesOf(PointSet set, Arena arena)
    {
        int dimension = set.Metric.Dimension;
        double* low = arena.Allocate<double>(2 * dimension);
        set.Tree.GetBounds(low, low + dimension);
        double[] sides = [.. Enumerable.Range(0, dimension).Select(set.Metric.Space.WeightOf)];
        for (int axis = 0; axis < dimension; axis++)
        {
            sides[axis] *= low[dimension + axis] - low[axis];
        }

        return [.. Enumerable.Range(0, dimension).OrderByDescending(axis => sides[axis]).Take(Axes)];
    }

    [MethodImpl(AggressiveInlining)]
    public readonly double* PlaceOf(int vertex) => Places + ((nint)vertex * Axes);

    [MethodImpl(AggressiveInlining)]
    public readonly Span<int> HeadsOf(int vertex) => new(Vertices[vertex].Heads, Vertices[vertex].Count);

    public readonly void Locate(int vertex, Point point, in Space space, int[] axes)
    {
        for (int i = 0; i < Axes; i++)
        {
            // A stored coordinate may lie in the turn before 0 or the one after.
            double turn = i < axes.Length && space.IsScaled && point[axes[i]] < 0 ? space.PeriodOf(axes[i]) : 0;
            PlaceOf(vertex)[i] = i < axes.Length ? (point[axes[i]] + turn) * space.WeightOf(axes[i]) : 0;
        }
    }

    /// <summary>Sets a vertex's span, once its hops and their ends' places are known.</summary>
    public readonly void Measure(int vertex)
    {
        double* from = PlaceOf(vertex);
        (double x, double y, double z) = (0, 0, 0);
        foreach (int head in HeadsOf(vertex))
        {
            double* to = PlaceOf(head);
            x = double.MaxNative(x, Math.Abs(to[0] - from[0]));
            y = double.MaxNative(y, Math.Abs(to[1] - from[1]));
            z = double.MaxNative(z, Math.Abs(to[2] - from[2]));
        }

        Spans[vertex] = float.BitIncrement((float)double.MaxNative(x, double.MaxNative(y, z)));
    }
}

internal unsafe struct Vertex
{
    /// <summary>The other ends of its hops. If their costs were kept, they follow, on the next multiple of 8.</summary>
    public int* Heads;
    public int Count;
    public int Id;

    public readonly double* Costs => (double*)(Heads + ((Count + 1) & -2));
}

/// <summary>A node of the dissection while it is being cut, and then until it is filled.</summary>
internal unsafe struct Region
{
    /// <summary>Its vertices in the graph's order, own ones first.</summary>
    public int First;
    public int Count;
    public int Own;
    public int Depth;

    public Region* Left;
    public Region* Right;

    /// <summary>The ranks of its rim's vertices, in order.</summary>
    public int* Rim;
    public int RimCount;

    /// <summary>Its node in the hierarchy.</summary>
    public int Number;

    public readonly Region* Child(int side) => side == 0 ? Left : Right;
}
