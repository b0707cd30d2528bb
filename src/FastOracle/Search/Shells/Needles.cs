using FastOracle.Geometry;
using FastOracle.Graphs;
using FastOracle.Indexing;
using FastOracle.Memory;
using FastOracle.Monitoring;
using FastOracle.Simd;

namespace FastOracle.Search.Shells;

/// <summary>
/// Finds, for each point v of one group, the least g(u) + |uv| over the points u of another that are within the radius:
/// an additively weighted nearest neighbour. That sum hardly changes along a ray from the source s, so a group is cut
/// by direction from s, into a binary tree over <em>needles</em> of sixteen points, and bounded by its least
/// <em>excess</em> g(u) - |su|. In the open, excesses are tiny and only the few needles in line with v can help it.
/// Behind an obstacle they prune less. This file arranges groups; <c>NeedleScan</c> has the vector kernels.
/// </summary>
internal abstract unsafe class Needles(SearchContext context, Subgraph graph)
{
    protected const int Size = Subgraph.Padding;

    protected readonly Subgraph Graph = graph;
    protected readonly WorkCounters Counters = context.Counters;
    protected readonly Metric Metric = context.Set.Metric;

    /// <summary>Each point's unit vector from the source, in columns like the subgraph's.</summary>
    protected double* Directions;

    protected Group* Groups;
    protected Point Source;
    protected double Radius;
    protected double SquaredLimit;

    private Rows _rows;

    /// <summary>Each point's straight distance from the source, once its group has taken part in an offer.</summary>
    public double* Ranges { get; private set; }

    /// <summary>An offer is left unfinished once the counters show more hops than this.</summary>
    public long MostHops { get; set; }

    public static Needles Create(SearchContext context, Subgraph graph) =>
        context.Set.Kind.Create<Factory, Needles>(new(context, graph));

    /// <summary>Starts on a subgraph that was just sorted, and labels the source in its group.</summary>
    public void Begin(Stop source, int group)
    {
        Arena arena = context.Scratch;
        Source = source.Point;
        Radius = context.Graph.Radius;
        MostHops = long.MaxValue;
        SquaredLimit = Metric.OuterLimit(Radius);
        Directions = arena.Allocate<double>(Graph.Stride * Metric.Dimension);
        Ranges = arena.Allocate<double>(Graph.Stride);
        Groups = arena.Allocate(Graph.Groups, default(Group));
        _rows = new(arena.Allocate<byte>((long)Graph.LargestGroup * Rows.RowBytes(Metric.Dimension)), Metric.Space);
        Arrange(group);
        Graph.Labels[Graph.IndexOf(source.Id, group)] = 0;
    }

    /// <summary>
    /// Offers one group's labels, as they are now, to another's points or its own. It returns the least label that was
    /// taken, or infinity. Gains under 1e-13 of a radius may be passed over, which keeps ties cheap.
    /// </summary>
    /// <param name="from">The group that offers. It must be loaded.</param>
    /// <param name="to">The group that takes.</param>
    /// <param name="farthest">Points farther than this from the source may be left out.</param>
    /// <param name="settledExcess">So may those whose excess is at most this.</param>
    public abstract double Offer(
        int from, int to, double farthest = double.PositiveInfinity, double settledExcess = double.NegativeInfinity);

    /// <summary>How many of a node's points its first child holds: half its needles.</summary>
    protected static int FirstShare(int count) => (count + Size - 1) / (2 * Size) * Size;

    /// <summary>The second child of a node whose first holds so many points. The first follows the node.</summary>
    protected static Branch* SecondChild(Branch* node, int firstShare) => node + (2 * (firstShare / Size));

    /// <summary>Loads a group, in the order of its needles.</summary>
    protected void Arrange(int group)
    {
        Span<int> slots = Graph.SlotsOf(group);
        int start = Graph.StartOf(group);
        if (slots.Length > Size)
        {
            Tree tree = context.Set.Tree;
            for (int row = 0; row < slots.Length; row++)
            {
                Locate(tree.PointAt(_rows.Tag(row) = slots[row]), _rows.Coordinates(row), 1);
            }

            Cut(_rows, slots.Length);
            for (int row = 0; row < slots.Length; row++)
            {
                slots[row] = _rows.Tag(row);
            }
        }

        Graph.Load(group);
        for (int at = start; at < start + slots.Length; at++)
        {
            Ranges[at] = Locate(Graph[at], Directions + at, Graph.Stride);
        }

        if (slots.Length > Size)
        {
            Groups[group].Root = context.Scratch.Allocate<Branch>(2 * ((slots.Length + Size - 1) / Size));
            Groups[group].IsStale = true;
            Enclose(Groups[group].Root, start, slots.Length);
        }
    }

    /// <summary>Writes a point's direction from the source, and returns its distance.</summary>
    protected abstract double Locate(Point point, double* direction, nint stride);

    /// <summary>The least and the greatest of the first values of a column.</summary>
    protected abstract (double Low, double High) Extremes(double* column, int count);

    private static void Cut(Rows rows, int count)
    {
        if (count > Size)
        {
            int share = FirstShare(count);
            rows.Cut(count, share);
            Cut(rows, share);
            Cut(rows.From(share), count - share);
        }
    }

    private void Enclose(Branch* node, int first, int count)
    {
        if (count <= Size)
        {
            (double near, double far) = Extremes(Ranges + first, count);
            node->Near = near * (1 - Margins.Length);
            node->Far = far * (1 + Margins.Length);
            for (int axis = 0; axis < Metric.Dimension; axis++)
            {
                (double low, double high) = Extremes(Directions + (axis * Graph.Stride) + first, count);
                node->Low[axis] = low - Margins.Length;
                node->High[axis] = high + Margins.Length;
            }

            return;
        }

        int share = FirstShare(count);
        Branch* a = node + 1;
        Branch* b = SecondChild(node, share);
        Enclose(a, first, share);
        Enclose(b, first + share, count - share);
        node->Near = Math.Min(a->Near, b->Near);
        node->Far = Math.Max(a->Far, b->Far);
        node->Axis = 0;
        for (int axis = 0; axis < Metric.Dimension; axis++)
        {
            node->Low[axis] = Math.Min(a->Low[axis], b->Low[axis]);
            node->High[axis] = Math.Max(a->High[axis], b->High[axis]);
            node->Axis = b->Low[axis] - a->High[axis] > b->Low[node->Axis] - a->High[node->Axis] ? axis : node->Axis;
        }
    }

    protected struct Group
    {
        /// <summary>Null for a group of one needle or less.</summary>
        public Branch* Root;

        /// <summary>Labels have fallen since the tree's excesses were taken.</summary>
        public bool IsStale;
    }

    /// <summary>Bounds on the points below a node, with margins for rounding.</summary>
    protected struct Branch
    {
        /// <summary>The least excess of a point that was reached; infinity if none was.</summary>
        public double Excess;

        public double Near;
        public double Far;

        /// <summary>The axis along which the children's directions are parted.</summary>
        public int Axis;

        public fixed double Low[Subgraph.MaxDimension];
        public fixed double High[Subgraph.MaxDimension];
    }

    private readonly struct Factory(SearchContext context, Subgraph graph) : ISpecializable<Needles>
    {
        public Needles Create<TV, TDim>() where TV : struct, IVector<TV> where TDim : struct, IDimension =>
            new NeedleScan<TV, TDim>(context, graph);
    }
}
