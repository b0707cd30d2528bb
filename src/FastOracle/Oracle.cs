using FastOracle.Geometry;
using FastOracle.Indexing;
using FastOracle.Memory;
using FastOracle.Planning;
using FastOracle.Preparation;
using FastOracle.Simd;

namespace FastOracle;

/// <summary>
/// A set of points, indexed for routes at any radius. Threads may share it: each queries through a
/// <see cref="Searcher"/> of its own, and a change waits for the calls that are running.
/// </summary>
public sealed unsafe partial class Oracle : IDisposable
{
    /// <summary>The Earth's mean radius, for <see cref="OracleOptions.SphereRadius"/>.</summary>
    public const double EarthRadiusKm = 6371.0088;

    /// <summary>The most coordinates that a point can have.</summary>
    public const int MaxDimension = Point.MaxDimension;

    private bool _isDisposed;

    /// <summary>Copies and indexes points. Their ids are their row numbers, from 0.</summary>
    /// <param name="coordinates">The points, row after row. There may be none.</param>
    /// <param name="dimension">The coordinates of each point, from 1 to 16; on a sphere, 2.</param>
    /// <param name="options">The options.</param>
    /// <exception cref="ArgumentException">A coordinate is not finite or is too large, or sizes disagree.</exception>
    public Oracle(ReadOnlySpan<double> coordinates, int dimension, OracleOptions options = default)
        : this(dimension, options, Specialization.WidestBits) => Build(coordinates, options);

    /// <inheritdoc cref="Oracle(ReadOnlySpan{double}, int, OracleOptions)"/>
    public Oracle(ReadOnlySpan<float> coordinates, int dimension, OracleOptions options = default)
        : this(dimension, options, Specialization.WidestBits) => Build(coordinates, options);

    internal Oracle(in PointRows rows, OracleOptions options)
        : this(rows.Dimension, options, Specialization.WidestBits) => Build(rows, options);

    internal Oracle(ReadOnlySpan<double> coordinates, int dimension, OracleOptions options, int vectorBits)
        : this(dimension, options, vectorBits) => Build(coordinates, options);

    private Oracle(int dimension, OracleOptions options, int vectorBits)
    {
        if (Fault(dimension, options) is Exception fault)
        {
            throw fault;
        }

        var heap = new NativeHeap(options.Allocator, options.MemoryLimit);
        Set = new(heap, new(dimension, options.SphereRadius), options.Index, vectorBits);
    }

    /// <summary>Gives back the memory of an oracle that was never disposed of.</summary>
    ~Oracle() => Release();

    /// <summary>The width of the vectors that the kernels use in this process: 128, 256 or 512.</summary>
    public static int VectorBits => Specialization.WidestBits;

    /// <summary>The coordinates of each point; on a sphere, 2.</summary>
    public int Dimension => Set.Metric.GivenDimension;

    /// <summary>The sphere's radius; 0 for flat points.</summary>
    public double SphereRadius => Set.Metric.SphereRadius;

    /// <summary>The index in use.</summary>
    public IndexKind Index => Set.Index == IndexKind.Grid ? IndexKind.Grid : IndexKind.Tree;

    /// <summary>The number of points.</summary>
    public long Count
    {
        get
        {
            using Access access = Read();
            return Set.Count;
        }
    }

    /// <summary>Every id is below this. It never falls.</summary>
    public long IdBound
    {
        get
        {
            using Access access = Read();
            return Set.IdBound;
        }
    }

    /// <summary>The native memory that the oracle and its searchers hold.</summary>
    public long BytesInUse => Set.Heap.BytesInUse;

    internal PointSet Set { get; }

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

    /// <summary>Makes a searcher. Keep it: it holds the scratch memory that makes later queries fast.</summary>
    public Searcher CreateSearcher() => CreateSearcher(nativeResults: false);

    /// <summary>
    /// Spends time and memory now so that queries at this radius, and a little below it, run faster. Queries go on
    /// meanwhile, and changes wait. Answers stay exact at every radius and after any change.
    /// </summary>
    /// <exception cref="OperationCanceledException">It was cancelled, and the oracle is as it was.</exception>
    public void Prepare(double radius, PrepareOptions options = default)
    {
        using Access access = Write(shutsOutReaders: false);
        PreparedRadius prepared = Preparer.Build(Set, radius, options);
        Gate.Close();
        Prepared.Add(prepared);
    }

    /// <summary>What is held for exactly this radius, and what changes have left of it.</summary>
    public PreparedInfo GetPrepared(double radius)
    {
        QueryChecks.Radius(radius);
        using Access access = Read();
        return Prepared.InfoOf(radius);
    }

    /// <summary>Gives back what is held for this radius, if anything.</summary>
    public void Unprepare(double radius)
    {
        QueryChecks.Radius(radius);
        using Access access = Write();
        Prepared.Forget(radius);
    }

    /// <summary>Waits for running calls, and gives back the oracle's memory. Its searchers keep theirs.</summary>
    public void Dispose()
    {
        CallbackScope.RefuseReentry(Set.Heap, changes: true);
        Gate.EnterWrite();
        using var access = new Access(this, Access.Writer);
        Gate.Close();
        Release();
        GC.SuppressFinalize(this);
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

    private static Exception? Fault(int dimension, OracleOptions options) => options switch
    {
        _ when dimension is < 1 or > MaxDimension =>
            new ArgumentException($"The dimension is {dimension}, but must be from 1 to {MaxDimension}."),
        { SphereRadius: not (0 or (>= Metric.SmallestSphere and <= Metric.LargestSphere)) } =>
            new ArgumentException(
                $"The sphere's radius is {options.SphereRadius}, but must be 0 or from 1e-50 to 1e50."),
        { SphereRadius: > 0 } when dimension != 2 =>
            new ArgumentException(
                $"The dimension is {dimension}, but a point on a sphere is a latitude and a longitude."),
        { Index: < IndexKind.Auto or > IndexKind.Grid } =>
            new ArgumentException($"There is no index {(int)options.Index}."),
        { Index: IndexKind.Grid } when options.SphereRadius > 0 || dimension is < 2 or > 4 =>
            new NotSupportedException("The grid index serves flat points in 2 to 4 dimensions only."),
        { MemoryLimit: < 0 } =>
            new ArgumentException($"The memory limit is {options.MemoryLimit}, but cannot be negative."),
        _ => null,
    };

    private void Build<T>(ReadOnlySpan<T> coordinates, OracleOptions options) where T : unmanaged
    {
        int stride = options.Stride == 0 ? Dimension : options.Stride;
        if (stride < Dimension)
        {
            throw new ArgumentException($"The stride is {stride}, but each point has {Dimension} coordinates.");
        }

        // The last row need not be padded to the stride.
        (int count, int rest) = Math.DivRem(coordinates.Length, stride);
        if (rest > 0 && rest < Dimension)
        {
            throw new ArgumentException(
                $"'coordinates' holds {coordinates.Length} numbers, which is not whole rows of {stride}.");
        }

        fixed (T* first = coordinates)
        {
            (long strideBytes, bool isFloat32) = ((long)stride * sizeof(T), typeof(T) == typeof(float));
            Build(new PointRows((byte*)first, count + Math.Sign(rest), Dimension, strideBytes, isFloat32), options);
        }
    }

    private void Build(in PointRows rows, OracleOptions options)
    {
        if (rows.Count is < 0 or > PointSet.MaxCount)
        {
            throw new ArgumentException(
                $"The count is {rows.Count}, but an oracle holds from 0 to {PointSet.MaxCount} points.");
        }

        try
        {
            Set.Build(rows, options.AllowHoles);
        }
        catch
        {
            Release();
            throw;
        }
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

    private void Release()
    {
        _isDisposed = true;
        Prepared?.Dispose();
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
