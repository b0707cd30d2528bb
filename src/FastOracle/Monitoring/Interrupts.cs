namespace FastOracle.Monitoring;

/// <summary>The ways in which a caller follows a long call, or ends it.</summary>
internal readonly unsafe struct Interrupts(ProgressCallback? progress, int* flag, CancellationToken token)
{
    /// <summary>Called often, between steps of the work. It may wait, or throw.</summary>
    public Action? Pause { get; init; }

    public ProgressCallback? Progress => progress;

    public bool IsCancelled => token.IsCancellationRequested || (flag != null && Volatile.Read(ref *flag) != 0);

    public CancellationToken Token => token;

    /// <summary>The same for a worker thread, which reports nothing.</summary>
    public Interrupts Silent => new(null, flag, token);
}
