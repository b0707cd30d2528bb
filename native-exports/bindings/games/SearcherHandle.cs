using System.Buffers;

namespace FastOracle.Games;

/// <summary>A native searcher, and all that its calls point to. It serves one call at a time.</summary>
internal sealed unsafe class SearcherHandle : IDisposable
{
    private const int Idle = 0;
    private const int Busy = 1;
    private const int Disposed = 2;

    // The whole oracle, not just its dimension, so that it is not finalized before its searchers.
    private readonly Oracle _oracle;
    private readonly Arguments* _arguments;
    private readonly Callbacks _callbacks;
    private readonly fo_query_options _defaults;
    private readonly List<MemoryHandle> _pinned = [];

    // Held for the length of a call, so that they are not finalized in it.
    private Verdicts? _verdicts;
    private int _state;
    private bool _isPaused;

    public SearcherHandle(Oracle oracle)
    {
        _oracle = oracle;
        _arguments = (Arguments*)Marshal.AllocHGlobal(sizeof(Arguments) + (2 * Dimension * sizeof(double)));
        _callbacks = new Callbacks(oracle.Dimension, &_arguments->CancelFlag);
        Errors.Check(fo_query_options_init(Options, sizeof(fo_query_options)));
        _defaults = *Options;
        IntPtr token;
        Errors.Check(fo_searcher_create(oracle.Token, &token));
        Token = token;
    }

    ~SearcherHandle() => Free();

    public IntPtr Token { get; }

    public int Dimension => _oracle.Dimension;

    public fo_query_options* Options => &_arguments->Options;

    /// <summary>
    /// Starts a call. The library has such a guard too, but that one ends before the results are copied out.
    /// </summary>
    public Call Claim() => Interlocked.CompareExchange(ref _state, Busy, Idle) switch
    {
        Idle => new Call(this),
        Disposed => throw new ObjectDisposedException(nameof(Searcher)),
        _ => throw BusyError(),
    };

    /// <summary>Sets the options to their defaults, with these ends. A paused query stays as it is.</summary>
    public void SetEnds(Place from, Place to)
    {
        *Options = _defaults;
        double* ends = (double*)(_arguments + 1);
        Options->from_at = Store(from, ends, nameof(from));
        Options->to_at = Store(to, ends + Dimension, nameof(to));
    }

    /// <summary>Sets the options of a new query, which takes the place of a paused one.</summary>
    public void SetQuery(QueryOptions? options, Place from = default, Place to = default)
    {
        _isPaused = false;
        SetEnds(from, to);
        _callbacks.Bind(options?.Progress, options?.Cancellation ?? default, options?.AllowHop, options?.AllowPoint);
        if (options is null)
        {
            return;
        }

        ref fo_query_options native = ref *Options;
        options.CopyNumbersTo(ref native);
        native.via = Pin(options.Via, 1, nameof(options.Via), out native.via_count);
        native.avoid = Pin(options.Avoid, 1, nameof(options.Avoid), out native.avoid_count);
        native.refill = Pin(options.Refill, 1, nameof(options.Refill), out native.refill_count);
        native.keep_out_spheres = Pin(
            options.KeepOutSpheres, Dimension + 1, nameof(options.KeepOutSpheres), out native.keep_out_sphere_count);
        native.keep_out_boxes = Pin(
            options.KeepOutBoxes, 2 * Dimension, nameof(options.KeepOutBoxes), out native.keep_out_box_count);
        native.layer_weights = Pin(
            options.LayerWeights, 1, nameof(options.LayerWeights), out native.layer_weight_count);
        native.allow_hop = _callbacks.AllowHop;
        native.allow_point = _callbacks.AllowPoint;
        _verdicts = options.Verdicts;
        native.verdicts = _verdicts?.Token ?? IntPtr.Zero;
        native.progress = _callbacks.Progress;
        native.context = _callbacks.Context;
        native.cancel_flag = _callbacks.CancelFlag;
    }

    /// <summary>A query that was refused before it reached the library has still replaced the callbacks.</summary>
    public void RequirePaused()
    {
        if (!_isPaused)
        {
            throw new InvalidOperationException("The searcher has no paused query to resume.");
        }

        _callbacks.Begin();
    }

    /// <summary>Checks the status of a query that may have called back.</summary>
    public void Finish(int status)
    {
        _isPaused = false;

        // To the library, a veto that threw has refused. The verdicts must not keep that.
        if (_callbacks.HasThrown && Options->verdicts != IntPtr.Zero)
        {
            _ = fo_verdicts_forget_all(Options->verdicts);
        }

        _callbacks.Check(status);
        _isPaused = status == FO_PAUSED;
    }

    /// <summary>The same for a later slice. One that was refused leaves the query paused.</summary>
    public void FinishSlice(int status)
    {
        if (status is FO_INVALID_ARGUMENT or FO_INVALID_OPERATION)
        {
            _callbacks.Check(status);
        }

        Finish(status);
    }

    public void Dispose()
    {
        int state = Interlocked.CompareExchange(ref _state, Disposed, Idle);
        if (state == Busy)
        {
            throw BusyError();
        }

        if (state == Idle)
        {
            Free();
            GC.SuppressFinalize(this);
        }
    }

    private static InvalidOperationException BusyError() =>
        new("The searcher is busy: another thread is using it, or this call comes from its own callback.");

    private double* Store(Place place, double* room, string name)
    {
        if (!place.IsFree)
        {
            return null;
        }

        Errors.RequireLength(place.Coordinates.Length, Dimension, name);
        place.Coordinates.CopyTo(new Span<double>(room, Dimension));
        return room;
    }

    private T* Pin<T>(ReadOnlyMemory<T> rows, int width, string name, out long count)
        where T : unmanaged
    {
        count = Errors.CountRows(rows.Length, width, name);
        if (count == 0)
        {
            return null;
        }

        MemoryHandle pinned = rows.Pin();
        _pinned.Add(pinned);
        return (T*)pinned.Pointer;
    }

    private void Release()
    {
        if (_pinned.Count > 0)
        {
            Unpin();
        }

        _verdicts = null;
        Volatile.Write(ref _state, Idle);
    }

    private void Unpin()
    {
        foreach (MemoryHandle pinned in _pinned)
        {
            pinned.Dispose();
        }

        _pinned.Clear();
    }

    // The finalizer also runs if the constructor failed.
    private void Free()
    {
        if (Token != IntPtr.Zero)
        {
            _ = fo_searcher_destroy(Token);
        }

        _callbacks?.Dispose();
        Marshal.FreeHGlobal((IntPtr)_arguments);
    }

    /// <summary>One call's sole use of the searcher.</summary>
    public readonly struct Call(SearcherHandle handle) : IDisposable
    {
        public void Dispose() => handle.Release();
    }

    /// <summary>In native memory, since a paused query goes on reading the flag. Two points follow it.</summary>
    private struct Arguments
    {
        public fo_query_options Options;
        public int CancelFlag;
    }
}
