using System.Runtime.ExceptionServices;

namespace FastOracle.Games;

/// <summary>
/// Lets the library call lambdas. IL2CPP can hand native code only static methods, so these find their lambdas through
/// the context. An exception must not cross native frames: it cancels the call, and is thrown again after it.
/// </summary>
internal sealed unsafe class Callbacks : IDisposable
{
    // Static, so that they are never collected while the library holds their addresses.
    private static readonly fo_progress_callback s_onProgress = OnProgress;
    private static readonly fo_allow_hop_callback s_onHop = OnHop;
    private static readonly fo_allow_point_callback s_onPoint = OnPoint;
    private static readonly IntPtr s_progressAddress = Marshal.GetFunctionPointerForDelegate(s_onProgress);
    private static readonly IntPtr s_hopAddress = Marshal.GetFunctionPointerForDelegate(s_onHop);
    private static readonly IntPtr s_pointAddress = Marshal.GetFunctionPointerForDelegate(s_onPoint);

    private readonly int _dimension;
    private GCHandle _self;
    private ProgressCallback? _progress;
    private AllowHopCallback? _allowHop;
    private AllowPointCallback? _allowPoint;
    private CancellationToken _cancellation;
    private ExceptionDispatchInfo? _thrown;
    private bool _watchesForAbort;

    /// <summary>The flag is the owner's, and must not move.</summary>
    public Callbacks(int dimension, int* cancelFlag)
    {
        _dimension = dimension;
        CancelFlag = cancelFlag;

        // Weak, or a lambda that captures its searcher would keep it from being collected.
        _self = GCHandle.Alloc(this, GCHandleType.Weak);
    }

    public int* CancelFlag { get; }

    public void* Context => (void*)GCHandle.ToIntPtr(_self);

    // The token is read at each report, since to register with it would allocate.
    public IntPtr Progress => _progress is not null || _cancellation.CanBeCanceled ? s_progressAddress : default;

    public IntPtr AllowHop => _allowHop is not null ? s_hopAddress : default;

    public IntPtr AllowPoint => _allowPoint is not null ? s_pointAddress : default;

    public bool HasThrown => _thrown is not null;

    // Unity's editor aborts a game's threads when it recompiles, and waits for them. An abort waits for the call.
    private static bool IsAbortRequested => (Thread.CurrentThread.ThreadState & ThreadState.AbortRequested) != 0;

    private bool ShouldStop =>
        _thrown is not null || _cancellation.IsCancellationRequested || (_watchesForAbort && IsAbortRequested);

    public void Bind(
        ProgressCallback? progress,
        CancellationToken cancellation,
        AllowHopCallback? allowHop = null,
        AllowPointCallback? allowPoint = null)
    {
        _progress = progress;
        _allowHop = allowHop;
        _allowPoint = allowPoint;
        _cancellation = cancellation;
        Begin();
    }

    /// <summary>Call it before each call that may call back.</summary>
    public void Begin()
    {
        // A thread that is being aborted already may still ask a query, from a catch or a finally block.
        _watchesForAbort = (_progress ?? _allowHop ?? (Delegate?)_allowPoint) is not null && !IsAbortRequested;
        UpdateFlag();
    }

    /// <summary>Throws what a callback threw, or else the status's own error.</summary>
    public void Check(int status)
    {
        ExceptionDispatchInfo? thrown = _thrown;
        _thrown = null;
        if (thrown?.SourceException is ThreadAbortException)
        {
            Thread.CurrentThread.Abort();
        }

        thrown?.Throw();
        if (status == FO_CANCELLED)
        {
            _cancellation.ThrowIfCancellationRequested();
        }

        Errors.Check(status);
    }

    public void Dispose() => _self.Free();

    private static Callbacks Of(void* context) => (Callbacks)GCHandle.FromIntPtr((IntPtr)context).Target;

    [MonoPInvokeCallback(typeof(fo_progress_callback))]
    private static int OnProgress(void* context, double fraction)
    {
        Callbacks self = Of(context);
        try
        {
            return !self.ShouldStop && (self._progress?.Invoke(fraction) ?? true) ? 1 : 0;
        }
        catch (Exception error)
        {
            self.Keep(error);
            return 0;
        }
    }

    [MonoPInvokeCallback(typeof(fo_allow_hop_callback))]
    private static int OnHop(void* context, long from, long to, double* fromPoint, double* toPoint)
    {
        Callbacks self = Of(context);
        bool isAllowed = false;
        try
        {
            isAllowed = self._allowHop!(from, to, new(fromPoint, self._dimension), new(toPoint, self._dimension));
        }
        catch (Exception error)
        {
            self.Keep(error);
        }

        self.UpdateFlag();
        return isAllowed ? 1 : 0;
    }

    [MonoPInvokeCallback(typeof(fo_allow_point_callback))]
    private static int OnPoint(void* context, long id, double* point)
    {
        Callbacks self = Of(context);
        bool isAllowed = false;
        try
        {
            isAllowed = self._allowPoint!(id, new(point, self._dimension));
        }
        catch (Exception error)
        {
            self.Keep(error);
        }

        self.UpdateFlag();
        return isAllowed ? 1 : 0;
    }

    private void UpdateFlag() => *CancelFlag = ShouldStop ? 1 : 0;

    private void Keep(Exception error)
    {
        _thrown = ExceptionDispatchInfo.Capture(error);

        // The callback has aborted its own thread. Unless that is put off, it is thrown again as the catch block ends.
        if (error is ThreadAbortException)
        {
            Thread.ResetAbort();
        }
    }

    /// <summary>Tells IL2CPP and Mono's AOT compiler, which know it by name, that native code calls a method.</summary>
    [AttributeUsage(AttributeTargets.Method)]
    private sealed class MonoPInvokeCallbackAttribute(Type delegateType) : Attribute
    {
        public Type DelegateType => delegateType;
    }
}
