using System.Text;
using static FastOracle.Games.Errors;

namespace FastOracle.Games;

/// <summary>
/// A set of points, indexed for routes at any radius. Threads may share it; a change waits for running calls. It holds
/// native memory, so dispose of it.
/// </summary>
public sealed unsafe partial class Oracle : IDisposable
{
    /// <summary>The most coordinates in a point among shapes.</summary>
    public const int MaxDimension = FO_MAX_DIMENSION;

    /// <summary>The most coordinates in any point.</summary>
    public const int MaxWideDimension = FO_MAX_WIDE_DIMENSION;

    /// <summary>As a <see cref="OracleOptions.SphereRadius"/>, it gives great circles in km.</summary>
    public const double EarthRadiusKm = FO_EARTH_RADIUS_KM;

    /// <summary>In place of an id: an end that was given by coordinates, or no point at all.</summary>
    public const long NoId = FO_NO_ID;

    /// <summary>Copies and indexes rows of <paramref name="dimension"/> numbers. Ids are row numbers, from 0.</summary>
    public Oracle(ReadOnlySpan<double> coordinates, int dimension, OracleOptions? options = null)
        : this(Create(coordinates, dimension, options))
    {
    }

    /// <summary>The same from floats, such as an array of vectors after <c>MemoryMarshal.Cast</c>.</summary>
    public Oracle(ReadOnlySpan<float> coordinates, int dimension, OracleOptions? options = null)
        : this(Create(coordinates, dimension, options))
    {
    }

    private Oracle(IntPtr token)
    {
        Token = token;
        Dimension = Info.dimension;
        (double[] periods, double[] weights) = (new double[Dimension], new double[Dimension]);
        fixed (double* firstPeriod = periods, firstWeight = weights)
        {
            Finish(fo_oracle_get_axes(Token, firstPeriod, firstWeight));
        }

        (Periods, Weights) = (Array.AsReadOnly(periods), Array.AsReadOnly(weights));
    }

    /// <summary>Gives back the memory of an oracle that was not disposed of.</summary>
    ~Oracle()
    {
        if (Token != IntPtr.Zero)
        {
            _ = fo_oracle_destroy(Token);
        }
    }

    /// <summary>The width of the vectors in use: 128, 256 or 512.</summary>
    public static int VectorBits => fo_vector_bits();

    /// <summary>The number of coordinates in a point.</summary>
    public int Dimension { get; }

    /// <summary>For each axis, the length after which it wraps round, or 0.</summary>
    public IReadOnlyList<double> Periods { get; }

    /// <summary>For each axis, what its differences are multiplied by.</summary>
    public IReadOnlyList<double> Weights { get; }

    /// <summary>The number of points.</summary>
    public long Count => Info.count;

    /// <summary>Every id is below this. It is the length of the arrays that are indexed by id.</summary>
    public long IdBound => Info.id_bound;

    /// <summary>The memory that the oracle and its searchers hold.</summary>
    public long BytesInUse => Info.bytes_in_use;

    /// <summary>0 for flat points.</summary>
    public double SphereRadius => Info.sphere_radius;

    /// <summary>The index in use.</summary>
    public IndexKind Index => Info.index;

    /// <summary>Not an address: the library refuses one that is stale, so a race with Dispose harms nothing.</summary>
    internal IntPtr Token { get; }

    private fo_oracle_info Info
    {
        get
        {
            var info = new fo_oracle_info { size = sizeof(fo_oracle_info) };
            Finish(fo_oracle_get_info(Token, &info));
            return info;
        }
    }

    /// <summary>Loads a file that any binding saved. Of the options, only the memory limit applies.</summary>
    public static Oracle Load(string path, OracleOptions? options = null)
    {
        fo_oracle_options native = OracleOptions.ToNative(options);
        IntPtr token;
        fixed (byte* text = ToUtf8(path))
        {
            Check(fo_oracle_load(text, &native, &token));
        }

        return new Oracle(token);
    }

    /// <summary>Loads the bytes of such a file, such as those of an asset.</summary>
    public static Oracle FromBytes(ReadOnlySpan<byte> saved, OracleOptions? options = null)
    {
        fo_oracle_options native = OracleOptions.ToNative(options);
        IntPtr token;
        byte nothing;
        fixed (byte* first = &saved.First())
        {
            Check(fo_oracle_load_buffer(saved.IsEmpty ? &nothing : first, saved.Length, &native, &token));
        }

        return new Oracle(token);
    }

    /// <summary>Makes the scratch memory for queries. Each thread needs its own.</summary>
    public Searcher CreateSearcher() => new(this);

    /// <summary>Makes a store for a veto's answers, to pass as <see cref="QueryOptions.Verdicts"/>.</summary>
    /// <param name="symmetric">The veto says the same about a hop in both directions: one answer serves both.</param>
    public Verdicts CreateVerdicts(bool symmetric = false) => new(this, symmetric);

    /// <summary>Whether a point has this id.</summary>
    public bool Contains(long id)
    {
        int contains;
        Finish(fo_oracle_contains(Token, id, &contains));
        return contains != 0;
    }

    /// <summary>Writes a point's coordinates.</summary>
    public void GetPoint(long id, Span<double> point)
    {
        RequireLength(point.Length, Dimension, nameof(point));
        fixed (double* first = point)
        {
            Finish(fo_oracle_get_point(Token, id, first));
        }
    }

    /// <summary>Writes a row for each id, and a row of NaN for <see cref="NoId"/> or a free id.</summary>
    public void GetPoints(ReadOnlySpan<long> ids, Span<double> points)
    {
        RequireLength(points.Length, (long)ids.Length * Dimension, nameof(points));
        fixed (long* first = &ids.First())
        fixed (double* rows = points)
        {
            Finish(fo_oracle_get_points(Token, first, rows, ids.Length));
        }
    }

    /// <summary>Adds a point, and returns its id: the lowest that is free.</summary>
    public long Insert(ReadOnlySpan<double> point)
    {
        RequireLength(point.Length, Dimension, nameof(point));
        long id;
        fixed (double* first = &point.First())
        {
            Finish(fo_oracle_insert(Token, first, &id));
        }

        return id;
    }

    /// <summary>Adds rows of points, all or none, and writes their ids.</summary>
    public void Insert(ReadOnlySpan<double> points, Span<long> ids)
    {
        RequireLength(points.Length, (long)ids.Length * Dimension, nameof(points));
        fixed (double* rows = &points.First())
        fixed (long* first = ids)
        {
            Finish(fo_oracle_insert_many(Token, rows, first, ids.Length));
        }
    }

    /// <summary>
    /// Inserts points over the free space of a box, and returns their ids. They are at most <paramref name="spacing"/>
    /// apart in the open, with more at corners and in narrow passages, and suit a radius of twice the spacing.
    /// </summary>
    public long[] Fill(ReadOnlySpan<double> low, ReadOnlySpan<double> high, double spacing, FillOptions? options = null)
    {
        RequireLength(low.Length, Dimension, nameof(low));
        RequireLength(high.Length, Dimension, nameof(high));
        options ??= new FillOptions();
        int cancelFlag;
        using var callbacks = new Callbacks(Dimension, &cancelFlag);
        callbacks.Bind(options.Progress, options.Cancellation);
        fo_fill_options native;
        Check(fo_fill_options_init(&native, sizeof(fo_fill_options)));
        options.CopyNumbersTo(ref native);
        native.progress = callbacks.Progress;
        native.context = callbacks.Context;
        native.cancel_flag = callbacks.CancelFlag;
        using var holder = new SearcherHandle(this);
        long* ids;
        long count;
        fixed (double* from = &low.First(), to = &high.First())
        {
            callbacks.Check(fo_fill(holder.Token, from, to, spacing, &native, &ids, &count));
        }

        return new ReadOnlySpan<long>(ids, (int)count).ToArray();
    }

    /// <summary>Removes a point. The others keep their ids.</summary>
    public void Remove(long id) => Finish(fo_oracle_remove(Token, id));

    /// <summary>Removes points, all or none.</summary>
    public void Remove(ReadOnlySpan<long> ids)
    {
        fixed (long* first = &ids.First())
        {
            Finish(fo_oracle_remove_many(Token, first, ids.Length));
        }
    }

    /// <summary>Moves a point.</summary>
    public void Move(long id, ReadOnlySpan<double> point)
    {
        RequireLength(point.Length, Dimension, nameof(point));
        fixed (double* first = &point.First())
        {
            Finish(fo_oracle_move(Token, id, first));
        }
    }

    /// <summary>Moves points, all or none.</summary>
    public void Move(ReadOnlySpan<long> ids, ReadOnlySpan<double> points)
    {
        RequireLength(points.Length, (long)ids.Length * Dimension, nameof(points));
        fixed (long* first = &ids.First())
        fixed (double* rows = &points.First())
        {
            Finish(fo_oracle_move_many(Token, first, rows, ids.Length));
        }
    }

    /// <summary>Sets what it costs to stop at these points between a route's ends. It is 0 at first.</summary>
    public void SetCosts(ReadOnlySpan<long> ids, ReadOnlySpan<double> costs)
    {
        RequireLength(costs.Length, ids.Length, nameof(costs));
        fixed (long* first = &ids.First())
        fixed (double* values = &costs.First())
        {
            Finish(fo_oracle_set_costs(Token, first, values, ids.Length));
        }
    }

    /// <summary>Sets the factor on the radius of the hops that leave these points. It is 1 at first.</summary>
    public void SetRanges(ReadOnlySpan<long> ids, ReadOnlySpan<double> factors)
    {
        RequireLength(factors.Length, ids.Length, nameof(factors));
        fixed (long* first = &ids.First())
        fixed (double* values = &factors.First())
        {
            Finish(fo_oracle_set_ranges(Token, first, values, ids.Length));
        }
    }

    /// <summary>Sets the bits that <see cref="QueryOptions.AvoidCategories"/> tests. They are 0 at first.</summary>
    public void SetCategories(ReadOnlySpan<long> ids, ReadOnlySpan<uint> masks)
    {
        RequireLength(masks.Length, ids.Length, nameof(masks));
        fixed (long* first = &ids.First())
        fixed (uint* values = &masks.First())
        {
            Finish(fo_oracle_set_categories(Token, first, values, ids.Length));
        }
    }

    /// <summary>Spends time and memory now, so that queries at this radius run faster.</summary>
    public void Prepare(double radius, PrepareOptions? options = null)
    {
        options ??= new PrepareOptions();
        int cancelFlag;
        using var callbacks = new Callbacks(Dimension, &cancelFlag);
        callbacks.Bind(options.Progress, options.Cancellation);
        fo_prepare_options native;
        Check(fo_prepare_options_init(&native, sizeof(fo_prepare_options)));
        options.CopyNumbersTo(ref native);
        native.progress = callbacks.Progress;
        native.context = callbacks.Context;
        native.cancel_flag = callbacks.CancelFlag;
        fixed (double* weights = &options.LayerWeights.Span.First())
        {
            native.layer_weights = weights;
            native.layer_weight_count = options.LayerWeights.Length;
            callbacks.Check(fo_oracle_prepare(Token, radius, &native));
        }

        GC.KeepAlive(this);
    }

    /// <summary>What was last prepared at this radius, and what changes have left of it.</summary>
    public PreparedInfo GetPrepared(double radius)
    {
        var info = new fo_prepared_info { size = sizeof(fo_prepared_info) };
        Finish(fo_oracle_get_prepared(Token, radius, &info));
        return new PreparedInfo(info);
    }

    /// <summary>Gives back all that was prepared at this radius.</summary>
    public void Unprepare(double radius) => Finish(fo_oracle_unprepare(Token, radius));

    /// <summary>Saves the points, the map and the prepared radii. A file is replaced whole, or not at all.</summary>
    public void Save(string path)
    {
        fixed (byte* text = ToUtf8(path))
        {
            Finish(fo_oracle_save(Token, text));
        }
    }

    /// <summary>What <see cref="Save"/> would write.</summary>
    public byte[] ToBytes()
    {
        long bytes;
        Finish(fo_oracle_saved_size(Token, &bytes));
        while (true)
        {
            var saved = new byte[bytes];
            int status;
            fixed (byte* first = saved)
            {
                status = fo_oracle_save_buffer(Token, first, saved.Length, &bytes);
            }

            // Otherwise another thread made the oracle grow meanwhile.
            if (bytes <= saved.Length)
            {
                Finish(status);
                Array.Resize(ref saved, (int)bytes);
                return saved;
            }
        }
    }

    /// <summary>Waits for running calls, and gives back the memory. Its searchers then refuse queries.</summary>
    public void Dispose()
    {
        int status = fo_oracle_destroy(Token);
        if (status != FO_INVALID_HANDLE)
        {
            Check(status);
        }

        GC.SuppressFinalize(this);
    }

    private static IntPtr Create<T>(ReadOnlySpan<T> coordinates, int dimension, OracleOptions? options)
        where T : unmanaged
    {
        int count = CountRows(coordinates.Length, dimension, nameof(coordinates));
        fo_oracle_options native = OracleOptions.ToNative(options);
        IntPtr token;
        fixed (T* first = &coordinates.First())
        fixed (double* periods = ForEachAxis(options?.Periods ?? default, dimension, nameof(options.Periods)))
        fixed (double* weights = ForEachAxis(options?.Weights ?? default, dimension, nameof(options.Weights)))
        {
            native.periods = periods;
            native.weights = weights;
            Check(typeof(T) == typeof(float)
                ? fo_oracle_create_float((float*)first, count, dimension, &native, &token)
                : fo_oracle_create((double*)first, count, dimension, &native, &token));
        }

        return token;
    }

    private static double[] ForEachAxis(ReadOnlyMemory<double> values, int dimension, string name)
    {
        RequireLength(values.Length, values.IsEmpty ? 0 : dimension, name);
        return values.ToArray();
    }

    private static byte[] ToUtf8(string path) => path is null || path.Contains('\0')
        ? throw new ArgumentException("The path is null, or holds a null character.", nameof(path))
        : Encoding.UTF8.GetBytes(path + '\0');

    /// <summary>Checks a call's status, and keeps the finalizer from running until then.</summary>
    private void Finish(int status)
    {
        Check(status);
        GC.KeepAlive(this);
    }
}
