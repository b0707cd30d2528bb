namespace FastOracle.Native;

internal unsafe partial struct NativePrepareOptions : IOptions<NativePrepareOptions>
{
    public readonly PrepareOptions ToOptions()
    {
        var callbacks = new Callbacks();
        callbacks.Bind(Context, Progress, null, null);
        return new PrepareOptions
        {
            MemoryBudget = MemoryBudget,
            Neighbors = Neighbors,
            Keep = Keep != 0,
            GiveWay = GiveWay != 0,
            Threads = int.CreateSaturating(Threads),
            Progress = callbacks.Progress,
            CancelFlag = CancelFlag,
        };
    }
}
