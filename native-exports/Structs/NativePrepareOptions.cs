namespace FastOracle.Native;

/// <summary>The header's <c>fo_prepare_options</c>.</summary>
[StructLayout(LayoutKind.Sequential)]
internal unsafe struct NativePrepareOptions : IOptions<NativePrepareOptions>
{
    public long Size;
    public long MemoryBudget;
    public long Threads;
    public delegate* unmanaged<void*, double, int> Progress;
    public void* Context;
    public int* CancelFlag;

    public static NativePrepareOptions Defaults => default;

    public readonly PrepareOptions ToOptions()
    {
        var callbacks = new Callbacks();
        callbacks.Bind(Context, Progress, null);
        return new PrepareOptions
        {
            MemoryBudget = MemoryBudget,
            Threads = int.CreateSaturating(Threads),
            Progress = callbacks.Progress,
            CancelFlag = CancelFlag,
        };
    }
}
