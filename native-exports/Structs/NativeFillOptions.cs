namespace FastOracle.Native;

internal unsafe partial struct NativeFillOptions : IOptions<NativeFillOptions>
{
    public readonly FillOptions ToOptions()
    {
        var callbacks = new Callbacks();
        callbacks.Bind(Context, Progress, null, null);
        return new FillOptions
        {
            // BEGIN GENERATED export_options(fo_fill_options), by native-exports/generate.py
            Clearance = Clearance,
            IgnoreLayers = IgnoreLayers,
            // END GENERATED
            Progress = callbacks.Progress,
            CancelFlag = CancelFlag,
        };
    }
}
