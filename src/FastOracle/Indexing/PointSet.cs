using FastOracle.Geometry;
using FastOracle.Memory;
using FastOracle.Simd;

namespace FastOracle.Indexing;

/// <summary>An oracle's points: their index, their ids and what is stored with them. It takes no locks.</summary>
internal sealed unsafe class PointSet : IDisposable
{
    /// <summary>Slots are 32-bit, and blocks may be as little as half full.</summary>
    public const int MaxCount = 1_000_000_000;

    /// <summary>If <see cref="KeepsGiven"/>, each id's point as it was given.</summary>
    public RecordArray Given;

    private NativeList<double> _scales;

    /// <summary>Starts a set that has no tree yet, from options that were checked.</summary>
    public PointSet(NativeHeap heap, int dimension, in OracleOptions options, int vectorBits)
    {
        IReadOnlyList<double> periods = options.Periods ?? [];
        IReadOnlyList<double> weights = options.Weights ?? [];
        KeepsGiven = options.SphereRadius > 0 || periods.Any(period => period > 0);
        _scales = new(heap);
        if (options.IsScaled)
        {
            new Space(dimension, _scales.Room(2 * new Space(dimension).RowSize)).Write(periods, weights);
        }

        Metric = new(dimension, options.SphereRadius, _scales.Items);
        Heap = heap;
        Index = options.Index;
        Kind = new(vectorBits, options.IsScaled ? 0 : Metric.Dimension);
        Attributes = new(heap);
        FreeIds = new(heap);
        Lattice = new(this);
    }

    public NativeHeap Heap { get; }

    public Metric Metric { get; }

    /// <summary>Whether points are stored in another form than they are given: on a sphere, or with periods.</summary>
    public bool KeepsGiven { get; }

    public int GivenBytes => Metric.GivenDimension * sizeof(double);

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

    public Lattice Lattice { get; }

    public int Count => Tree.Count;

    public int IdBound => Tree.Slots.Count;

    public void Build(in PointRows given, bool allowHoles)
    {
        int count = given.CountPoints(Metric, allowHoles);
        int idBound = (int)given.Count;
        var builder = new TreeBuilder(this, count, idBound);
        Tree = builder.Tree;
        Given = new(Heap, GivenBytes, KeepsGiven ? idBound : 0);
        for (int id = 0; count < idBound && id < Given.Count; id++)
        {
            new Span<byte>(Given[id], GivenBytes).Clear(); // A hole's are saved too.
        }

        Write(given, builder.Rows, count);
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
    public Point GivenPointOf(int id) => KeepsGiven ? new((double*)Given[id]) : PointOf(id);

    /// <summary>Writes the given points of some ids, or of the first if they are null. A free id gets NaN.</summary>
    public void CopyGiven(long* ids, double* points, int count)
    {
        // A run's points are all looked up before any is read, so that their misses of the cache overlap.
        const int Run = 64;
        const int PointsInCache = 1 << 14;
        bool isLarge = Count > PointsInCache;
        double** found = stackalloc double*[Run];
        (Tree tree, int dimension, nint stride) = (Tree, Metric.GivenDimension, KeepsGiven ? 1 : Block.Size);
        for (long first = 0; first < count; first += Run)
        {
            int length = (int)Math.Min(Run, count - first);
            for (int i = 0; i < length; i++)
            {
                long id = ids == null ? first + i : ids[first + i];
                int slot = (ulong)id < (ulong)tree.Slots.Count ? tree.SlotOf((int)id)
                    : id == Block.NoId ? Tree.NoSlot
                    : throw NoSuchId(id, nameof(ids));
                found[i] = slot == Tree.NoSlot ? null
                    : KeepsGiven ? (double*)Given[(int)id]
                    : tree.BlockAt(Block.NumberOf(slot))->Columns + Block.LaneOf(slot);
                if (isLarge)
                {
                    Specialization.Prefetch(found[i]);
                    Specialization.Prefetch(found[i] + stride);
                    Specialization.Prefetch(found[i] + ((dimension - 1) * stride));
                }
            }

            for (int i = 0; i < length; i++, points += dimension)
            {
                if (found[i] == null)
                {
                    new Span<double>(points, dimension).Fill(double.NaN);
                }
                else
                {
                    new Point(found[i], stride).CopyTo(points, dimension);
                }
            }
        }
    }

    /// <summary>Writes the stored form of an id's new point, and remembers the given one.</summary>
    public void Embed(int id, ReadOnlySpan<double> given, double* stored)
    {
        Metric.Embed(given, stored);
        if (KeepsGiven)
        {
            given.CopyTo(new(Given[id], given.Length));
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

    /// <summary>Refuses shapes where they would not wrap or stretch with the space, or are too slow.</summary>
    public void CheckTakesShapes()
    {
        if (!Metric.Space.IsPlain)
        {
            throw new NotSupportedException(
                "Obstacles, zones and keep-out shapes need points with no periods or weights, and at most "
                + $"{Space.MostNarrow} axes. Use a veto on hops instead.");
        }
    }

    public void Dispose()
    {
        Tree?.Dispose();
        Grid?.Dispose();
        Given.Dispose();
        _scales.Dispose();
        FreeIds.Dispose();
        Attributes.Dispose();
    }

    [MethodImpl(NoInlining)]
    private void Write(PointRows given, Rows rows, int count)
    {
        Span<double> copy = stackalloc double[given.Dimension];
        for (int id = 0, row = 0; row < count; id++)
        {
            Span<double> point = KeepsGiven ? copy : new(rows.Coordinates(row), given.Dimension);
            given.Read(id, point);
            if (count != given.Count && PointRows.IsHole(point))
            {
                continue;
            }

            if (KeepsGiven)
            {
                Embed(id, point, rows.Coordinates(row));
            }

            rows.Tag(row++) = id;
        }
    }

    private ArgumentException NoSuchId(long id, string name) => new(
        (ulong)id < (ulong)IdBound ? $"'{name}' holds the id {id}, which names no point: it was removed, or is a hole."
        : $"'{name}' holds the id {id}, but every id is at least 0 and below {IdBound}.");
}
