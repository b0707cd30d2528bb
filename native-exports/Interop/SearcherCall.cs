namespace FastOracle.Native;

/// <summary>One call's sole use of a searcher, and the conversions that need its dimension or its callbacks.</summary>
internal readonly unsafe ref struct SearcherCall(SearcherHandle handle)
{
    public Searcher Searcher => handle.Searcher;

    public Oracle Oracle => handle.Oracle;

    public ResultRoom Room => handle.Room;

    public int Dimension => handle.Dimension;

    /// <summary>For a query whose two ends may be given by coordinates.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public QueryOptions Read(NativeQueryOptions* options, long from, long to, out Place start, out Place end)
    {
        if (options != null)
        {
            return Convert(Sized.Read(options), from, to, out start, out end);
        }

        start = from;
        end = to;
        return default;
    }

    /// <summary>For a query with a start, and no one end.</summary>
    public QueryOptions Read(NativeQueryOptions* options, long from, out Place start)
    {
        NativeQueryOptions given = Sized.Read(options);
        Refuse(given.ToAt, "to_at");
        start = PlaceOf(from, given.FromAt, "from");
        return Convert(given);
    }

    /// <summary>For a query with an end, and no one start.</summary>
    public QueryOptions ReadBackward(NativeQueryOptions* options, long to, out Place end)
    {
        NativeQueryOptions given = Sized.Read(options);
        Refuse(given.FromAt, "from_at");
        end = PlaceOf(to, given.ToAt, "to");
        return Convert(given);
    }

    /// <summary>For a query on stored points alone.</summary>
    public QueryOptions Read(NativeQueryOptions* options)
    {
        NativeQueryOptions given = Sized.Read(options);
        Refuse(given.FromAt, "from_at");
        Refuse(given.ToAt, "to_at");
        return Convert(given);
    }

    public ReadOnlySpan<double> Point(double* point, string name) => Arguments.Array(point, Dimension, name);

    public Place PlaceOf(long id, double* point, string name)
    {
        if (point == null)
        {
            return id;
        }

        return id == Oracle.NoId
            ? Place.At(Point(point, name))
            : throw new ArgumentException($"With options->{name}_at, {name} must be FO_NO_ID, but is {id}.");
    }

    /// <summary>Notes whether the callbacks now belong to a paused query, and gives the route's status.</summary>
    public Status Finish(in Route route)
    {
        handle.Callbacks.ServePausedQuery = route.Status == RouteStatus.Paused;
        return route.Status switch
        {
            RouteStatus.Found => Status.Ok,
            RouteStatus.Paused => Status.Paused,
            _ => Status.Unreachable,
        };
    }

    /// <summary>The same for distances in slices.</summary>
    public Status Finish(bool isPaused)
    {
        handle.Callbacks.ServePausedQuery = isPaused;
        return isPaused ? Status.Paused : Status.Ok;
    }

    /// <summary>The searcher, if its callbacks are still those of a paused query.</summary>
    public Searcher Paused() => handle.Callbacks.ServePausedQuery
        ? Searcher
        : throw new InvalidOperationException("The searcher has no paused query to resume.");

    public void Dispose() => handle.Release();

    private static void Refuse(double* point, string name)
    {
        if (point != null)
        {
            throw new NotSupportedException($"This query takes no options->{name}: it works on stored points.");
        }
    }

    private QueryOptions Convert(NativeQueryOptions given, long from, long to, out Place start, out Place end)
    {
        start = PlaceOf(from, given.FromAt, "from");
        end = PlaceOf(to, given.ToAt, "to");
        return Convert(given);
    }

    private QueryOptions Convert(NativeQueryOptions given) => given.ToOptions(Dimension, handle.Callbacks);
}
