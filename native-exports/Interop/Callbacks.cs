namespace FastOracle.Native;

/// <summary>Lets the engine call C. The delegates are made once, so a query with callbacks allocates nothing.</summary>
internal sealed unsafe class Callbacks
{
    private readonly ProgressCallback _reportProgress;
    private readonly AllowHopCallback _checkHop;
    private readonly AllowPointCallback _checkPoint;
    private delegate* unmanaged<void*, double, int> _progress;
    private delegate* unmanaged<void*, long, long, double*, double*, int> _allowHop;
    private delegate* unmanaged<void*, long, double*, int> _allowPoint;
    private void* _context;

    public Callbacks()
    {
        _reportProgress = ReportProgress;
        _checkHop = CheckHop;
        _checkPoint = CheckPoint;
    }

    /// <summary>False once they are bound again, even by a query that was then refused.</summary>
    public bool ServePausedQuery { get; set; }

    public ProgressCallback? Progress => _progress == null ? null : _reportProgress;

    public AllowHopCallback? AllowHop => _allowHop == null ? null : _checkHop;

    public AllowPointCallback? AllowPoint => _allowPoint == null ? null : _checkPoint;

    public void Bind(
        void* context,
        delegate* unmanaged<void*, double, int> progress,
        delegate* unmanaged<void*, long, long, double*, double*, int> allowHop,
        delegate* unmanaged<void*, long, double*, int> allowPoint)
    {
        _context = context;
        _progress = progress;
        _allowHop = allowHop;
        _allowPoint = allowPoint;
        ServePausedQuery = false;
    }

    private bool ReportProgress(double fraction) => _progress(_context, fraction) != 0;

    private bool CheckHop(long from, long to, ReadOnlySpan<double> fromPoint, ReadOnlySpan<double> toPoint)
    {
        fixed (double* start = fromPoint, end = toPoint)
        {
            return _allowHop(_context, from, to, start, end) != 0;
        }
    }

    private bool CheckPoint(long id, ReadOnlySpan<double> point)
    {
        fixed (double* place = point)
        {
            return _allowPoint(_context, id, place) != 0;
        }
    }
}
