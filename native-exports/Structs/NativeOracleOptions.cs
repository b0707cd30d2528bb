namespace FastOracle.Native;

internal unsafe partial struct NativeOracleOptions : IOptions<NativeOracleOptions>
{
    /// <param name="dimension">
    /// How many periods and weights to read. The oracle refuses one that is out of range.
    /// </param>
    public readonly OracleOptions ToOptions(int dimension = 0)
    {
        if ((Allocate == null) != (Deallocate == null))
        {
            throw new ArgumentException("options->allocate and options->deallocate must be set together.");
        }

        return new OracleOptions
        {
            SphereRadius = SphereRadius,
            Index = Index,
            Periods = ForEachAxis(Periods, dimension),
            Weights = ForEachAxis(Weights, dimension),
            AllowHoles = AllowHoles != 0,
            StrideBytes = StrideBytes,
            MemoryLimit = MemoryLimit,
            Allocator = Allocate == null ? null : new HostAllocator(Allocate, Deallocate, Context),
        };
    }

    private static double[]? ForEachAxis(double* values, int dimension) =>
        values == null || dimension is < 1 or > Oracle.MaxWideDimension
            ? null
            : [.. new Span<double>(values, dimension)];
}
