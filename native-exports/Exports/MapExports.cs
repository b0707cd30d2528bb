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

    [Export("fo_oracle_add_occupancy_grid")]
    public static void OracleAddOccupancyGrid(
        Oracle oracle,
        int axes,
        double* low,
        double cellSize,
        long* counts,
        byte* cells,
        long cellCount,
        NativeMapOptions* options,
        out long id)
    {
        if (axes is not (2 or 3))
        {
            throw new ArgumentException($"A grid has 2 or 3 axes, not {axes}.");
        }

        id = oracle.AddOccupancyGrid(
            Array(low, axes, nameof(low)),
            cellSize,
            Array(counts, axes, nameof(counts)),
            Array(cells, cellCount, nameof(cells)),
            Sized.Read(options).ToOptions());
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
        Fill(room, all);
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
        MapItem found = oracle.GetMapItem(id);
        Fill(Room(numbers, numberCapacity, nameof(numbers)), found.Numbers.Span);
        Fill(Room(cells, cellCapacity, nameof(cells)), found.Cells.Span);
        item.Write(new NativeMapItem(found));
    }

    private static void Fill<T>(Span<T> room, ReadOnlySpan<T> items) =>
        items[..Math.Min(items.Length, room.Length)].CopyTo(room);
}
