namespace FastOracle.Native;

internal unsafe partial struct NativeOracleOptions : IOptions<NativeOracleOptions>
{
    public readonly OracleOptions ToOptions()
    {
        if ((Allocate == null) != (Deallocate == null))
        {
            throw new ArgumentException("options->allocate and options->deallocate must be set together.");
        }

        return new OracleOptions
        {
            SphereRadius = SphereRadius,
            Index = Index,
            AllowHoles = AllowHoles != 0,
            StrideBytes = StrideBytes,
            MemoryLimit = MemoryLimit,
            Allocator = Allocate == null ? null : new HostAllocator(Allocate, Deallocate, Context),
        };
    }
}
