using static FastOracle.Native.Arguments;

namespace FastOracle.Native;

/// <summary>Makes and destroys oracles, reads them, and prepares radii.</summary>
internal static unsafe class OracleExports
{
    [Export("fo_oracle_create")]
    public static void OracleCreate(
        double* coordinates, long count, int dimension, NativeOracleOptions* options, out nuint oracle) =>
        Create((byte*)coordinates, sizeof(double), count, dimension, options, out oracle);

    [Export("fo_oracle_create_float")]
    public static void OracleCreateFloat(
        float* coordinates, long count, int dimension, NativeOracleOptions* options, out nuint oracle) =>
        Create((byte*)coordinates, sizeof(float), count, dimension, options, out oracle);

    [Export("fo_oracle_destroy")]
    public static void OracleDestroy(nuint oracle) => OracleHandle.Destroy(oracle);

    [Export("fo_oracle_id_bound")]
    public static void OracleIdBound(Oracle oracle, out long bound) => bound = oracle.IdBound;

    [Export("fo_oracle_get_info")]
    public static void OracleGetInfo(Oracle oracle, Result<NativeOracleInfo> info) =>
        info.Write(new NativeOracleInfo(oracle));

    [Export("fo_oracle_contains")]
    public static void OracleContains(Oracle oracle, long id, out int contains) =>
        contains = oracle.Contains(id) ? 1 : 0;

    [Export("fo_oracle_get_point")]
    public static void OracleGetPoint(Oracle oracle, long id, double* point) =>
        oracle.GetPoint(id, Array(point, oracle.Dimension, nameof(point)));

    [Export("fo_oracle_get_points")]
    public static void OracleGetPoints(Oracle oracle, long* ids, double* points, long count)
    {
        Rows(points, count, oracle.Dimension, nameof(points));
        oracle.GetPoints(ids, points, (int)count);
    }

    [Export("fo_oracle_prepare")]
    public static void OraclePrepare(Oracle oracle, double radius, NativePrepareOptions* options) =>
        oracle.Prepare(radius, Sized.Read(options).ToOptions());

    [Export("fo_oracle_get_prepared")]
    public static void OracleGetPrepared(Oracle oracle, double radius, Result<NativePreparedInfo> info) =>
        info.Write(new NativePreparedInfo(oracle.GetPrepared(radius)));

    [Export("fo_oracle_unprepare")]
    public static void OracleUnprepare(Oracle oracle, double radius) => oracle.Unprepare(radius);

    private static void Create(
        byte* coordinates, int numberBytes, long count, int dimension, NativeOracleOptions* options, out nuint oracle)
    {
        oracle = 0;
        NativeOracleOptions given = Sized.Read(options);
        if (count > 0)
        {
            Require(coordinates, nameof(coordinates));
        }

        oracle = OracleHandle.Adopt(new Oracle(coordinates, numberBytes, count, dimension, given.ToOptions(dimension)));
    }
}
