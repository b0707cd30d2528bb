using FastOracle.Geometry;
using FastOracle.Memory;
using FastOracle.Simd;

namespace FastOracle.Indexing;

/// <summary>An oracle's points: their index, their ids and what is stored with them. It takes no locks.</summary>
internal sealed unsafe class PointSet : IDisposable
{
    /// <summary>Slots are 32-bit, and blocks may be as little as half full.</summary>
    public const int MaxCount = 1_000_000_000;

    /// <summary>On a sphere, each id's latitude and longitude as they were given.</summary>
    public RecordArray Degrees;

    /// <summary>Starts a set that has no tree yet. It holds no memory until it gets one.</summary>
    public PointSet(NativeHeap heap, Metric metric, IndexKind index, int vectorBits)
    {
        Heap = heap;
        Metric = metric;
        Index = index;
        Kind = new(vectorBits, metric.Dimension);
        Attributes = new(heap);
        FreeIds = new(heap);
    }

    public NativeHeap Heap { get; }

    public Metric Metric { get; }

    public IndexKind Index { get; }

    public Specialization Kind { get; }

    public Attributes Attributes { get; }

    /// <summary>The free ids below the bound.</summary>
    public FreeIds FreeIds { get; }

    public Tree Tree { get; set; } = null!;

    /// <summary>Null unless the grid was asked for: the tree reports faster at every size measured.</summary>
    public Grid? Grid { get; private set; }

    /// <summary>The index that reports the corridor's points.</summary>
    public IBoxIndex BoxIndex => (IBoxIndex?)Grid ?? Tree;

    /// <summary>Grows with every change.</summary>
    public long Version { get; set; }

    public ChangeLog Changes { get; } = new();

    public int Count => Tree.Count;

    public int IdBound => Tree.Slots.Count;

    public void Build(in PointRows given, bool allowHoles)
    {
        int count = given.CountPoints(Metric, allowHoles);
        int idBound = (int)given.Count;
        var builder = new TreeBuilder(Heap, Kind, count, idBound);
        Tree = builder.Tree;
        Degrees = new(Heap, 2 * sizeof(double), Metric.IsSphere ? idBound : 0);
        for (int id = 0; count < idBound && id < Degrees.Count; id++)
        {
            new Span<double>(Degrees[id], 2).Clear(); // A hole's are saved too.
        }

        Span<double> point = stackalloc double[given.Dimension];
        for (int id = 0, row = 0; id < idBound && row < count; id++)
        {
            given.Read(id, point);
            if (count == idBound || !PointRows.IsHole(point))
            {
                Embed(id, point, builder.Rows.Coordinates(row));
                builder.Rows.Tag(row++) = id;
            }
        }

        builder.Finish();
        Complete();
    }

    /// <summary>Derives the rest from a tree that was just built or loaded.</summary>
    public void Complete()
    {
        FreeIds.Reserve(IdBound);
        for (int id = 0; FreeIds.Count < IdBound - Count; id++)
        {
            if (!Contains(id))
            {
                FreeIds.Add(id);
            }
        }

        Grid = Index == IndexKind.Grid ? new(this) : null;
        Grid?.Build();
    }

    [MethodImpl(AggressiveInlining)]
    public bool Contains(long id) => (ulong)id < (ulong)IdBound && Tree.SlotOf((int)id) != Tree.NoSlot;

    /// <summary>A point as it is stored.</summary>
    [MethodImpl(AggressiveInlining)]
    public Point PointOf(int id) => Tree.PointAt(Tree.SlotOf(id));

    /// <summary>A point as it was given.</summary>
    public Point GivenPointOf(int id) => Metric.IsSphere ? new((double*)Degrees[id]) : PointOf(id);

    /// <summary>Writes the stored form of an id's new point, and remembers the given one.</summary>
    public void Embed(int id, ReadOnlySpan<double> given, double* stored)
    {
        Metric.Embed(given, stored);
        if (Metric.IsSphere)
        {
            given.CopyTo(new(Degrees[id], 2));
        }
    }

    /// <summary>Returns the id, if it names a point.</summary>
    [MethodImpl(AggressiveInlining)]
    public int CheckId(long id, string name) => Contains(id) ? (int)id : throw NoSuchId(id, name);

    public void CheckIds(ReadOnlySpan<long> ids, string name)
    {
        foreach (long id in ids)
        {
            CheckId(id, name);
        }
    }

    /// <summary>Checks that these are so many valid points, in the caller's coordinates.</summary>
    public void CheckPoints(ReadOnlySpan<double> points, int count, string name)
    {
        int dimension = Metric.GivenDimension;
        if (points.Length != (long)count * dimension)
        {
            throw new ArgumentException(
                $"'{name}' holds {points.Length} numbers, but {count} by {dimension} are needed.");
        }

        for (int i = 0, axis = 0; i < points.Length; i++, axis = axis + 1 == dimension ? 0 : axis + 1)
        {
            if (Metric.Fault(points[i], axis) is string fault)
            {
                throw new ArgumentException(
                    $"Coordinate {axis} of point {i / dimension} in '{name}' is {points[i]}, but {fault}.");
            }
        }
    }

    public void Dispose()
    {
        Tree?.Dispose();
        Grid?.Dispose();
        Degrees.Dispose();
        FreeIds.Dispose();
        Attributes.Dispose();
    }

    private ArgumentException NoSuchId(long id, string name) => new(
        (ulong)id < (ulong)IdBound ? $"'{name}' holds the id {id}, which names no point: it was removed, or is a hole."
        : $"'{name}' holds the id {id}, but every id is at least 0 and below {IdBound}.");
}
