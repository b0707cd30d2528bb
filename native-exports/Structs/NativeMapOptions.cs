namespace FastOracle.Native;

internal partial struct NativeMapOptions : IOptions<NativeMapOptions>
{
    public readonly MapOptions ToOptions() => new() { Layer = int.CreateSaturating(Layer) };
}
