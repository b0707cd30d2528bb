using static FastOracle.Native.Arguments;

namespace FastOracle.Native;

/// <summary>Changes points, and what is stored with them.</summary>
internal static unsafe class ChangeExports
{
    [Export("fo_oracle_insert")]
    public static void OracleInsert(Oracle oracle, double* point, out long id) =>
        id = oracle.Insert(Array(point, oracle.Dimension, nameof(point)));

    [Export("fo_oracle_remove")]
    public static void OracleRemove(Oracle oracle, long id) => oracle.Remove(id);

    [Export("fo_oracle_move")]
    public static void OracleMove(Oracle oracle, long id, double* point) =>
        oracle.Move(id, Array(point, oracle.Dimension, nameof(point)));

    [Export("fo_oracle_insert_many")]
    public static void OracleInsertMany(Oracle oracle, double* points, long* ids, long count) =>
        oracle.Insert(Rows(points, count, oracle.Dimension, nameof(points)), Array(ids, count, nameof(ids)));

    [Export("fo_oracle_remove_many")]
    public static void OracleRemoveMany(Oracle oracle, long* ids, long count) =>
        oracle.Remove(Array(ids, count, nameof(ids)));

    [Export("fo_oracle_move_many")]
    public static void OracleMoveMany(Oracle oracle, long* ids, double* points, long count) =>
        oracle.Move(Array(ids, count, nameof(ids)), Rows(points, count, oracle.Dimension, nameof(points)));

    [Export("fo_fill")]
    public static void Fill(
        SearcherCall call,
        double* low,
        double* high,
        double spacing,
        NativeFillOptions* options,
        out long* ids,
        out long count)
    {
        FillOptions given = Sized.Read(options).ToOptions();
        ReadOnlySpan<long> added = call.Oracle.FillInto(
            call.Point(low, nameof(low)), call.Point(high, nameof(high)), spacing, given, call.Room.Take);
        ids = AddressOf(added);
        count = added.Length;
    }

    [Export("fo_oracle_set_costs")]
    public static void OracleSetCosts(Oracle oracle, long* ids, double* costs, long count) =>
        oracle.SetCosts(Array(ids, count, nameof(ids)), Array(costs, count, nameof(costs)));

    [Export("fo_oracle_set_ranges")]
    public static void OracleSetRanges(Oracle oracle, long* ids, double* factors, long count) =>
        oracle.SetRanges(Array(ids, count, nameof(ids)), Array(factors, count, nameof(factors)));

    [Export("fo_oracle_set_categories")]
    public static void OracleSetCategories(Oracle oracle, long* ids, uint* masks, long count) =>
        oracle.SetCategories(Array(ids, count, nameof(ids)), Array(masks, count, nameof(masks)));
}
