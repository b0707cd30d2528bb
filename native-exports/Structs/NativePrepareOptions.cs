namespace FastOracle.Native;

internal unsafe partial struct NativePrepareOptions : IOptions<NativePrepareOptions>
{
    public readonly PrepareOptions ToOptions()
    {
        var callbacks = new Callbacks();
        callbacks.Bind(Context, Progress, null, null);
        return new PrepareOptions
        {
            // BEGIN GENERATED export_options(fo_prepare_options), by native-exports/generate.py
            MemoryBudget = MemoryBudget,
            Threads = int.CreateSaturating(Threads),
            Keep = Keep != 0,
            GiveWay = GiveWay != 0,
            Neighbors = Neighbors,
            Clearance = Clearance,
            Power = Power,
            HopCost = HopCost,
            IgnoreLayers = IgnoreLayers,
            // END GENERATED
            LayerWeights = Arguments.Array(LayerWeights, LayerWeightCount, "options->layer_weights").ToArray(),
            Progress = callbacks.Progress,
            CancelFlag = CancelFlag,
        };
    }
}
