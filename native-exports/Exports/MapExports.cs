using static FastOracle.Native.Arguments;

namespace FastOracle.Native;

/// <summary>An oracle's obstacles, zones and links.</summary>
internal static unsafe class MapExports
{
    [Export("fo_oracle_add_obstacle")]
    public static void OracleAddObstacle(
        Oracle oracle, ShapeKind kind, double* numbers, long count, NativeMapOptions* options, out long id)
    {
        MapOptions given = Sized.Read(options).ToOptions();
        id = oracle.AddObstacle(kind, Array(numbers, count, nameof(numbers)), given);
    }

    [Export("fo_oracle_switch_obstacle")]
    public static void OracleSwitchObstacle(Oracle oracle, long id, int on) => oracle.SwitchObstacle(id, on != 0);

    [Export("fo_oracle_remove_obstacle")]
    public static void OracleRemoveObstacle(Oracle oracle, long id) => oracle.RemoveObstacle(id);

    [Export("fo_oracle_add_zone")]
    public static void OracleAddZone(
        Oracle oracle,
        ShapeKind kind,
        double* numbers,
        long count,
        double factor,
        NativeMapOptions* options,
        out long id)
    {
        MapOptions given = Sized.Read(options).ToOptions();
        id = oracle.AddZone(kind, Array(numbers, count, nameof(numbers)), factor, given);
    }

    [Export("fo_oracle_remove_zone")]
    public static void OracleRemoveZone(Oracle oracle, long id) => oracle.RemoveZone(id);

    [Export("fo_oracle_add_link")]
    public static void OracleAddLink(
        Oracle oracle, long from, long to, double cost, NativeMapOptions* options, out long id)
    {
        MapOptions given = Sized.Read(options).ToOptions();
        id = oracle.AddLink(from, to, cost, given);
    }

    [Export("fo_oracle_switch_link")]
    public static void OracleSwitchLink(Oracle oracle, long id, int on) => oracle.SwitchLink(id, on != 0);

    [Export("fo_oracle_remove_link")]
    public static void OracleRemoveLink(Oracle oracle, long id) => oracle.RemoveLink(id);

    [Export("fo_oracle_get_map_ids")]
    public static void OracleGetMapIds(Oracle oracle, long* ids, long capacity, out long count)
    {
        long[] all = oracle.GetMapIds();
        Span<long> room = Room(ids, capacity, nameof(ids));
        count = all.Length;
        CopyWhatFits(all, room);
    }

    [Export("fo_oracle_get_map_item")]
    public static void OracleGetMapItem(
        Oracle oracle,
        long id,
        double* numbers,
        long numberCapacity,
        byte* cells,
        long cellCapacity,
        Result<NativeMapItem> item)
    {
        MapItem found = oracle.ReadMapItem(id, Room(cells, cellCapacity, nameof(cells)), default, out var counts);
        CopyWhatFits(found.Numbers.Span, Room(numbers, numberCapacity, nameof(numbers)));
        item.Write(new NativeMapItem(found) { CellCount = counts.Cells, FactorCount = counts.Factors });
    }

    [Export("fo_oracle_get_factors")]
    public static void OracleGetFactors(Oracle oracle, long id, double* factors, long capacity, out long count)
    {
        oracle.ReadMapItem(id, default, Room(factors, capacity, nameof(factors)), out var counts);
        count = counts.Factors;
    }

    private static void CopyWhatFits<T>(ReadOnlySpan<T> items, Span<T> room) =>
        items[..Math.Min(items.Length, room.Length)].CopyTo(room);
}
