namespace FastOracle.Native;

/// <summary>The header's <c>fo_oracle_options</c>.</summary>
[StructLayout(LayoutKind.Sequential)]
internal unsafe struct NativeOracleOptions : IOptions<NativeOracleOptions>
{
    public long Size;
    public double SphereRadius;
    public IndexKind Index;
    public int AllowHoles;
    public long StrideBytes;
    public long MemoryLimit;
    public delegate* unmanaged<void*, nuint, nuint, nint> Allocate;
    public delegate* unmanaged<void*, nint, nuint, void> Deallocate;
    public void* Context;

    public static NativeOracleOptions Defaults => default;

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
