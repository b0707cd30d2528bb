using static FastOracle.Native.Arguments;

namespace FastOracle.Native;

/// <summary>Makes and destroys oracles, reads them, and prepares radii.</summary>
internal static unsafe class OracleExports
{
    [UnmanagedCallersOnly(EntryPoint = "fo_oracle_create")]
    public static Status OracleCreate(
        double* coordinates, long count, int dimension, NativeOracleOptions* options, nuint* oracle)
    {
        try
        {
            Create((byte*)coordinates, sizeof(double), count, dimension, options, oracle);
            return Status.Ok;
        }
        catch (Exception error)
        {
            return LastError.Report(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "fo_oracle_create_float")]
    public static Status OracleCreateFloat(
        float* coordinates, long count, int dimension, NativeOracleOptions* options, nuint* oracle)
    {
        try
        {
            Create((byte*)coordinates, sizeof(float), count, dimension, options, oracle);
            return Status.Ok;
        }
        catch (Exception error)
        {
            return LastError.Report(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "fo_oracle_destroy")]
    public static Status OracleDestroy(nuint oracle)
    {
        try
        {
            OracleHandle.Destroy(oracle);
            return Status.Ok;
        }
        catch (Exception error)
        {
            return LastError.Report(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "fo_oracle_id_bound")]
    public static Status OracleIdBound(nuint oracle, long* bound)
    {
        try
        {
            Out(bound, nameof(bound)) = OracleHandle.Find(oracle).IdBound;
            return Status.Ok;
        }
        catch (Exception error)
        {
            return LastError.Report(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "fo_oracle_get_info")]
    public static Status OracleGetInfo(nuint oracle, NativeOracleInfo* info)
    {
        try
        {
            Sized.Require(info, nameof(info));
            Sized.Write(info, new NativeOracleInfo(OracleHandle.Find(oracle)));
            return Status.Ok;
        }
        catch (Exception error)
        {
            return LastError.Report(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "fo_oracle_contains")]
    public static Status OracleContains(nuint oracle, long id, int* contains)
    {
        try
        {
            Out(contains, nameof(contains)) = OracleHandle.Find(oracle).Contains(id) ? 1 : 0;
            return Status.Ok;
        }
        catch (Exception error)
        {
            return LastError.Report(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "fo_oracle_get_point")]
    public static Status OracleGetPoint(nuint oracle, long id, double* point)
    {
        try
        {
            Oracle found = OracleHandle.Find(oracle);
            found.GetPoint(id, Array(point, found.Dimension, nameof(point)));
            return Status.Ok;
        }
        catch (Exception error)
        {
            return LastError.Report(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "fo_oracle_prepare")]
    public static Status OraclePrepare(nuint oracle, double radius, NativePrepareOptions* options)
    {
        try
        {
            OracleHandle.Find(oracle).Prepare(radius, Sized.Read(options).ToOptions());
            return Status.Ok;
        }
        catch (Exception error)
        {
            return LastError.Report(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "fo_oracle_get_prepared")]
    public static Status OracleGetPrepared(nuint oracle, double radius, NativePreparedInfo* info)
    {
        try
        {
            Sized.Require(info, nameof(info));
            Sized.Write(info, new NativePreparedInfo(OracleHandle.Find(oracle).GetPrepared(radius)));
            return Status.Ok;
        }
        catch (Exception error)
        {
            return LastError.Report(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "fo_oracle_unprepare")]
    public static Status OracleUnprepare(nuint oracle, double radius)
    {
        try
        {
            OracleHandle.Find(oracle).Unprepare(radius);
            return Status.Ok;
        }
        catch (Exception error)
        {
            return LastError.Report(error);
        }
    }

    private static void Create(
        byte* coordinates, int numberBytes, long count, int dimension, NativeOracleOptions* options, nuint* oracle)
    {
        Out(oracle, nameof(oracle)) = 0;
        NativeOracleOptions given = Sized.Read(options);
        if (count > 0)
        {
            Require(coordinates, nameof(coordinates));
        }

        *oracle =
            OracleHandle.Adopt(new Oracle(coordinates, numberBytes, count, dimension, given.ToOptions(dimension)));
    }
}
