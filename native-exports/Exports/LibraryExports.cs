namespace FastOracle.Native;

/// <summary>What needs no handle.</summary>
internal static unsafe class LibraryExports
{
    [UnmanagedCallersOnly(EntryPoint = "fo_last_error")]
    public static byte* LastErrorText() => LastError.Text;

    [UnmanagedCallersOnly(EntryPoint = "fo_version")]
    public static byte* Version() => Arguments.AddressOf(BuildInfo.Version);

    [UnmanagedCallersOnly(EntryPoint = "fo_vector_bits")]
    public static int VectorBits() => Oracle.VectorBits;

    [Export("fo_oracle_options_init")]
    public static void OracleOptionsInit(NativeOracleOptions* options, long size) => Sized.Initialize(options, size);

    [Export("fo_prepare_options_init")]
    public static void PrepareOptionsInit(NativePrepareOptions* options, long size) => Sized.Initialize(options, size);

    [Export("fo_map_options_init")]
    public static void MapOptionsInit(NativeMapOptions* options, long size) => Sized.Initialize(options, size);

    [Export("fo_fill_options_init")]
    public static void FillOptionsInit(NativeFillOptions* options, long size) => Sized.Initialize(options, size);

    [Export("fo_query_options_init")]
    public static void QueryOptionsInit(NativeQueryOptions* options, long size) => Sized.Initialize(options, size);
}
