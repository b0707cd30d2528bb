using FastOracle.Geometry;
using FastOracle.Indexing;
using FastOracle.Memory;

namespace FastOracle.Prepared.Hierarchies;

/// <summary>
/// For the points of a hierarchy's top nodes, their distances from a few far-flung ones. In large open worlds those
/// nodes' tables are most of a search, and the bounds leave only the rows and columns that a route can use.
/// </summary>
/// <remarks>
/// A node's distances from one landmark lie side by side. They are whole <see cref="Unit"/>s in 16 bits, rounded down.
/// They follow from the tables, and are measured again when a top node is filled again.
/// </remarks>
internal sealed unsafe class LandmarkMarks(Hierarchy hierarchy, PointSet set) : IDisposable
{
    public const int Count = 32;

    /// <summary>The marks in a vector. Each run of them is padded to this.</summary>
    public const int Step = 16;

    /// <summary>A top node's region has at least so many leaves' worth of points.</summary>
    private const int LeavesInTop = 85;

    private NativeList<ushort> _marks = new(set.Heap);
    private bool _areStale;

    /// <summary>The landmarks' ids; none if it does without.</summary>
    public int[] Ids { get; private set; } = [];

    public double Unit { get; private set; }

    public long Bytes => (long)_marks.Count * sizeof(ushort);

    [MethodImpl(AggressiveInlining)]
    public static int Padded(int count) => (count + Step - 1) & -Step;

    /// <summary>A top node's own points' distances from a landmark.</summary>
    [MethodImpl(AggressiveInlining)]
    public ushort* Of(Separator* node, int landmark) => _marks.Items + node->Marks + (landmark * Padded(node->Own));

    /// <summary>Whether a node that was cut from so many points is a top one, if its parent is.</summary>
    public bool IsLarge(int region) =>
        region >= hierarchy.Options.LeafSize * Math.Min(LeavesInTop, 4 * hierarchy.Options.LeafSize);

    public void NoteFilled(Separator* node) =>
        _areStale |= node->Marks != Separator.None || IsLarge(node->RegionWhenCut);

    /// <summary>Takes other landmarks, or none. <see cref="Renew"/> measures from them.</summary>
    public void Use(int[] ids) => (Ids, _areStale) = (ids, true);

    /// <summary>Takes the top point that lies farthest out in each direction, in the piece that has most.</summary>
    public void Choose(Arena arena)
    {
        var top = new NativeList<int>(arena);
        Lay(Hierarchy.Root, isTop: true, 0, ref top);
        int[] ids = [.. Enumerable.Range(0, top.Count == 0 ? 0 : Count)];
        for (int i = 0; i < ids.Length; i++)
        {
            ids[i] = top[(int)((long)i * top.Count / Count)];
        }

        Use(ids);
        Renew(arena);
        if (ids.Length > 0)
        {
            Use(Outermost(ReachedBy(Enumerable.Range(0, Count).MaxBy(i => ReachedBy(i, arena).Length), arena)));
            Renew(arena);
        }
    }

    /// <summary>Measures again, if a top node has changed.</summary>
    public void Renew(Arena arena)
    {
        if (!_areStale)
        {
            return;
        }

        var top = new NativeList<int>(arena);
        _marks.Resize(Lay(Hierarchy.Root, isTop: Ids.Length > 0, 0, ref top));
        if (hierarchy[Hierarchy.Root]->Marks != Separator.None)
        {
            var seeds = new NativeList<Seed>(arena);
            foreach (int id in Ids)
            {
                if (hierarchy.PositionOf(id) != Position.None)
                {
                    seeds.Add(new(id, 0, 0));
                }
            }

            ManyClimbs.Sort(hierarchy, seeds.Span, arena);
            float* distances = arena.Allocate(_marks.Count, float.PositiveInfinity);
            ManyClimbs* climbs = ManyClimbs.Run(hierarchy, seeds.Span, isBackward: false, arena);
            Store(distances, Descend(Hierarchy.Root, climbs, null, distances, arena));
        }

        _areStale = false;
    }

    public void Dispose() => _marks.Dispose();

    // Gives the top nodes from one down their places, lists their points, and returns the next place.
    private int Lay(int number, bool isTop, int place, ref NativeList<int> ids)
    {
        Separator* node = number == Separator.None ? null : hierarchy[number];
        if (node == null || (!(isTop = isTop && IsLarge(node->RegionWhenCut)) && node->Marks == Separator.None))
        {
            return place;
        }

        node->Marks = isTop ? place : Separator.None;
        ids.AddRange(node->RowIds[..(isTop ? node->Own : 0)]);
        place += isTop ? Count * Padded(node->Own) : 0;
        return Lay(node->Children[1], isTop, Lay(node->Children[0], isTop, place, ref ids), ref ids);
    }

    // Writes the distances of the top nodes from one down, in the scale of the costs. It returns the largest.
    private float Descend(int number, ManyClimbs* climbs, double* above, float* distances, Arena arena)
    {
        Separator* node = number == Separator.None ? null : hierarchy[number];
        if (node == null || node->Marks == Separator.None)
        {
            return 0;
        }

        int own = node->Own;
        double* given = arena.Allocate(node->Rows * Count, double.PositiveInfinity);
        for (int i = 0; i < node->Rim; i++)
        {
            new Span<double>(above + (node->Up[i] * Count), Count).CopyTo(new(given + ((own + i) * Count), Count));
        }

        for (int i = 0; climbs != null && i < own; i++)
        {
            new Span<double>(climbs->Labels.First + (i * climbs->Labels.RowStep), climbs->Count)
                .CopyTo(new(given + (i * Count) + climbs->First, climbs->Count));
        }

        double* found = arena.Allocate(own * Count, double.PositiveInfinity);
        int first = climbs == null ? own : 0;
        hierarchy.Math.Multiply(
            new(found, Count),
            new(node->Inward + (first * own), 1, own),
            new(given + (first * Count), Count),
            (own, node->Rows - first, Count));
        new Span<double>(found, own * Count).CopyTo(new(given, own * Count));
        float largest = 0;
        double scale = 1 / Scale;
        for (int i = 0; i < own * Count; i++)
        {
            float distance = distances[node->Marks + (i % Count * Padded(own)) + (i / Count)] =
                (float)(found[i] * scale);
            largest = float.IsFinite(distance) ? float.MaxNative(largest, distance) : largest;
        }

        for (int side = 0; side < 2; side++)
        {
            ManyClimbs* below = climbs == null ? null : climbs->Child(side);
            largest = Math.Max(largest, Descend(node->Children[side], below, given, distances, arena));
        }

        return largest;
    }

    // In this, any distance that is worth telling apart fits a float.
    private double Scale =>
        hierarchy.TypicalCost is > Metric.Smallest and < double.PositiveInfinity and double cost ? cost : 1;

    private void Store(float* distances, float largest)
    {
        float perUnit = ushort.MaxValue / Math.Max(largest, 1e-20f);
        Unit = Scale / perUnit;
        for (int i = 0; i < _marks.Count; i++)
        {
            _marks[i] =
                (ushort)float.ConvertToIntegerNative<int>(float.MinNative(distances[i] * perUnit, ushort.MaxValue));
        }
    }

    // The top points that a landmark has a route to.
    private Span<int> ReachedBy(int landmark, Arena arena)
    {
        var ids = new NativeList<int>(arena);
        for (int number = 0; number < hierarchy.NodeBound; number++)
        {
            Separator* node = hierarchy[number];
            for (int own = 0; node->Marks != Separator.None && own < node->Own; own++)
            {
                if (Of(node, landmark)[own] < ushort.MaxValue)
                {
                    ids.Add(node->Ids[own]);
                }
            }
        }

        return ids.Span;
    }

    private int[] Outermost(Span<int> ids)
    {
        Extent box = Extent.Empty;
        foreach (int id in ids)
        {
            box.Include(new(set.PointOf(id), set.PointOf(id), set.Metric.Dimension));
        }

        // A direction is a stretch of the box's outline, in its two longest axes.
        double[] sides = [box.High[0] - box.Low[0], box.High[1] - box.Low[1], box.High[2] - box.Low[2]];
        int[] axes = [.. Enumerable.Range(0, Extent.Axes).OrderByDescending(axis => sides[axis])];
        var best = new (double Out, int Id)[Count];
        Array.Fill(best, (-1, ids.IsEmpty ? 0 : ids[0]));
        foreach (int id in ids)
        {
            var at = new Extent(set.PointOf(id), set.PointOf(id), set.Metric.Dimension);
            double x = (2 * (at.Low[axes[0]] - box.Low[axes[0]]) / (sides[axes[0]] + Metric.Smallest)) - 1;
            double y = (2 * (at.Low[axes[1]] - box.Low[axes[1]]) / (sides[axes[1]] + Metric.Smallest)) - 1;
            double far = Math.Max(Math.Max(Math.Abs(x), Math.Abs(y)), Metric.Smallest);
            double round = x > y ? 2 + ((x + y) / far) : 6 - ((x + y) / far); // from 0 to 8
            ref (double Out, int Id) place = ref best[(int)((round * Count / 8) + 0.5) % Count];
            place = (x * x) + (y * y) > place.Out ? ((x * x) + (y * y), id) : place;
        }

        return [.. best.Select(place => place.Id)];
    }
}
