using System.Diagnostics.CodeAnalysis;
using FastOracle.Geometry;
using FastOracle.Indexing;
using FastOracle.Maps;
using FastOracle.Memory;
using FastOracle.Prepared;
using FastOracle.Preparing;
using FastOracle.Queries;
using FastOracle.Search;
using FastOracle.Simd;

namespace FastOracle;

/// <summary>
/// A set of points, indexed for routes at any radius. Threads may share it: each queries through a
/// <see cref="Searcher"/> of its own, and a change waits for the calls that are running.
/// </summary>
public sealed partial class Oracle : IDisposable
{
    /// <summary>The Earth's mean radius, for <see cref="OracleOptions.SphereRadius"/>.</summary>
    public const double EarthRadiusKm = 6371.0088;

    /// <summary>The most coordinates that a point can have among shapes, and for the tree to find its hops.</summary>
    public const int MaxDimension = Space.MostNarrow;

    /// <summary>The most coordinates that a point can have at all.</summary>
    public const int MaxWideDimension = Space.MostAxes;

    /// <summary>In place of an id: an end given by coordinates, or no point at all.</summary>
    public const long NoId = -1;

    private readonly Upkeep _upkeep;
    private bool _isDisposed;
    private int _givingWay; // calls that prepare, and let a change or the end of the oracle pass

    /// <summary>Gives back the memory of an oracle that was never disposed of.</summary>
    ~Oracle() => Release();

    /// <summary>The width of the vectors that the kernels use in this process: 128, 256 or 512.</summary>
    public static int VectorBits => Specialization.WidestBits;

    /// <summary>The coordinates of each point; on a sphere, 2.</summary>
    public int Dimension => Set.Metric.GivenDimension;

    /// <summary>The sphere's radius; 0 for flat points.</summary>
    public double SphereRadius => Set.Metric.SphereRadius;

    /// <summary>Each axis's period; 0 if it does not wrap.</summary>
    public IReadOnlyList<double> Periods { get; }

    /// <summary>Each axis's weight.</summary>
    public IReadOnlyList<double> Weights { get; }

    /// <summary>The index in use.</summary>
    public IndexKind Index => Set.Index == IndexKind.Grid ? IndexKind.Grid : IndexKind.Tree;

    /// <summary>The number of points.</summary>
    public long Count => GetCounts().Count;

    /// <summary>Every id is below this. It never falls.</summary>
    public long IdBound => GetCounts().IdBound;

    /// <summary>The native memory that the oracle and its searchers hold.</summary>
    public long BytesInUse => Set.Heap.BytesInUse;

    internal PointSet Set { get; }

    internal Map Map { get; }

    internal PreparedRadii Prepared { get; } = new();

    internal AccessGate Gate { get; } = new();

    /// <summary>Whether an id names a point.</summary>
    public bool Contains(long id)
    {
        using Access access = Read();
        return Set.Contains(id);
    }

    /// <summary>Copies a point's coordinates, as they were given.</summary>
    public void GetPoint(long id, Span<double> point)
    {
        using Access access = Read();
        QueryChecks.Length(point.Length, Dimension, nameof(point));
        Point given = Set.GivenPointOf(Set.CheckId(id, nameof(id)));
        for (int axis = 0; axis < Dimension; axis++)
        {
            point[axis] = given[axis];
        }
    }

    /// <summary>Copies a row for each id. <see cref="NoId"/> and a free id give a row of NaN.</summary>
    public unsafe void GetPoints(ReadOnlySpan<long> ids, Span<double> points)
    {
        QueryChecks.Length(points.Length, (long)ids.Length * Dimension, nameof(points));
        fixed (long* first = ids)
        fixed (double* rows = points)
        {
            GetPoints(first, rows, ids.Length);
        }
    }

    /// <summary>Makes a searcher. Keep it: it holds the scratch memory that makes later queries fast.</summary>
    public Searcher CreateSearcher() => CreateSearcher(nativeResults: false);

    /// <summary>Makes a memory for a veto's answers, which <see cref="QueryOptions.Verdicts"/> takes.</summary>
    /// <param name="symmetric">
    /// The veto says the same about a hop in both directions, so one answer serves both.
    /// </param>
    public Verdicts CreateVerdicts(bool symmetric = false)
    {
        using Access access = Read();
        return new(this, symmetric);
    }

    /// <summary>Waits for running calls, and gives back the oracle's memory. Its searchers keep theirs.</summary>
    [SuppressMessage("Usage", "CA1816", Justification = "Release does it.")]
    public void Dispose()
    {
        CallbackScope.RefuseReentry(Set.Heap, changes: true);
        Gate.EnterWrite();
        using (new Access(this, Access.Writer))
        {
            Gate.Close();
            Release();
        }

        // They have only their memory to give back, perhaps to an allocator that the caller is about to destroy.
        while (Volatile.Read(ref _givingWay) != 0)
        {
            Thread.Yield();
        }
    }

    /// <summary>The count and the id bound of one moment.</summary>
    internal (long Count, long IdBound) GetCounts()
    {
        using Access access = Read();
        return (Set.Count, Set.IdBound);
    }

    /// <summary>
    /// The points of one moment, for the bindings. <see cref="NoId"/> and a free id give a row of NaN. Without ids, the
    /// rows are those of the ids from 0.
    /// </summary>
    internal unsafe void GetPoints(long* ids, double* points, int count)
    {
        using Access access = Read();
        Set.CopyGiven(ids, points, count);
    }

    internal Searcher CreateSearcher(bool nativeResults)
    {
        using Access access = Read();
        return new(this, nativeResults);
    }

    internal Access Read(int stripe = 0)
    {
        CallbackScope.RefuseReentry(Set.Heap, changes: false);
        stripe = stripe == 0 ? AccessGate.ThreadStripe : stripe;
        Gate.EnterRead(stripe);
        return Admit(new(this, stripe));
    }

    private Access Write(bool shutsOutReaders = true)
    {
        CallbackScope.RefuseReentry(Set.Heap, changes: true);
        Gate.EnterWrite();
        if (shutsOutReaders)
        {
            Gate.Close();
        }

        return Admit(new(this, Access.Writer));
    }

    private Access Admit(Access access)
    {
        if (_isDisposed)
        {
            access.Dispose();
            throw new ObjectDisposedException(null, "The oracle has been destroyed.");
        }

        return access;
    }

    // An oracle that failed to build or load is released too, and needs no finalizer either.
    [SuppressMessage("Usage", "CA1816", Justification = "Dispose calls this.")]
    private void Release()
    {
        GC.SuppressFinalize(this);
        _isDisposed = true;
        _upkeep?.Dispose();
        Prepared?.Dispose();
        Map?.Dispose();
        Set?.Dispose();
    }

    /// <summary>A call's hold on the oracle, which also keeps it from being finalized.</summary>
    internal readonly ref struct Access(Oracle oracle, int stripe)
    {
        public const int Writer = -1;

        public void Dispose()
        {
            if (stripe == Writer)
            {
                oracle.Gate.ExitWrite();
            }
            else
            {
                oracle.Gate.ExitRead(stripe);
            }
        }
    }
}
