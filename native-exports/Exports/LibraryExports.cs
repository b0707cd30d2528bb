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

    [UnmanagedCallersOnly(EntryPoint = "fo_oracle_options_init")]
    public static Status OracleOptionsInit(NativeOracleOptions* options, long size)
    {
        try
        {
            Sized.Initialize(options, size);
            return Status.Ok;
        }
        catch (Exception error)
        {
            return LastError.Report(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "fo_prepare_options_init")]
    public static Status PrepareOptionsInit(NativePrepareOptions* options, long size)
    {
        try
        {
            Sized.Initialize(options, size);
            return Status.Ok;
        }
        catch (Exception error)
        {
            return LastError.Report(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "fo_map_options_init")]
    public static Status MapOptionsInit(NativeMapOptions* options, long size)
    {
        try
        {
            Sized.Initialize(options, size);
            return Status.Ok;
        }
        catch (Exception error)
        {
            return LastError.Report(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "fo_query_options_init")]
    public static Status QueryOptionsInit(NativeQueryOptions* options, long size)
    {
        try
        {
            Sized.Initialize(options, size);
            return Status.Ok;
        }
        catch (Exception error)
        {
            return LastError.Report(error);
        }
    }
}
