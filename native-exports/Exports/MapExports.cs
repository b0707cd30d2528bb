using static FastOracle.Native.Arguments;

namespace FastOracle.Native;

/// <summary>An oracle's obstacles, zones and links.</summary>
internal static unsafe class MapExports
{
    [UnmanagedCallersOnly(EntryPoint = "fo_oracle_add_obstacle")]
    public static Status OracleAddObstacle(
        nuint oracle, ShapeKind kind, double* numbers, long count, NativeMapOptions* options, long* id)
    {
        try
        {
            Oracle found = OracleHandle.Find(oracle);
            MapOptions given = Sized.Read(options).ToOptions();
            Out(id, nameof(id)) = found.AddObstacle(kind, Array(numbers, count, nameof(numbers)), given);
            return Status.Ok;
        }
        catch (Exception error)
        {
            return LastError.Report(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "fo_oracle_add_occupancy_grid")]
    public static Status OracleAddOccupancyGrid(
        nuint oracle,
        int axes,
        double* low,
        double cellSize,
        long* counts,
        byte* cells,
        long cellCount,
        NativeMapOptions* options,
        long* id)
    {
        try
        {
            Oracle found = OracleHandle.Find(oracle);
            if (axes is not (2 or 3))
            {
                throw new ArgumentException($"A grid has 2 or 3 axes, not {axes}.");
            }

            Out(id, nameof(id)) = found.AddOccupancyGrid(
                Array(low, axes, nameof(low)),
                cellSize,
                Array(counts, axes, nameof(counts)),
                Array(cells, cellCount, nameof(cells)),
                Sized.Read(options).ToOptions());
            return Status.Ok;
        }
        catch (Exception error)
        {
            return LastError.Report(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "fo_oracle_switch_obstacle")]
    public static Status OracleSwitchObstacle(nuint oracle, long id, int on)
    {
        try
        {
            OracleHandle.Find(oracle).SwitchObstacle(id, on != 0);
            return Status.Ok;
        }
        catch (Exception error)
        {
            return LastError.Report(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "fo_oracle_remove_obstacle")]
    public static Status OracleRemoveObstacle(nuint oracle, long id)
    {
        try
        {
            OracleHandle.Find(oracle).RemoveObstacle(id);
            return Status.Ok;
        }
        catch (Exception error)
        {
            return LastError.Report(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "fo_oracle_add_zone")]
    public static Status OracleAddZone(
        nuint oracle, ShapeKind kind, double* numbers, long count, double factor, NativeMapOptions* options, long* id)
    {
        try
        {
            Oracle found = OracleHandle.Find(oracle);
            MapOptions given = Sized.Read(options).ToOptions();
            Out(id, nameof(id)) = found.AddZone(kind, Array(numbers, count, nameof(numbers)), factor, given);
            return Status.Ok;
        }
        catch (Exception error)
        {
            return LastError.Report(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "fo_oracle_remove_zone")]
    public static Status OracleRemoveZone(nuint oracle, long id)
    {
        try
        {
            OracleHandle.Find(oracle).RemoveZone(id);
            return Status.Ok;
        }
        catch (Exception error)
        {
            return LastError.Report(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "fo_oracle_add_link")]
    public static Status OracleAddLink(
        nuint oracle, long from, long to, double cost, NativeMapOptions* options, long* id)
    {
        try
        {
            Oracle found = OracleHandle.Find(oracle);
            MapOptions given = Sized.Read(options).ToOptions();
            Out(id, nameof(id)) = found.AddLink(from, to, cost, given);
            return Status.Ok;
        }
        catch (Exception error)
        {
            return LastError.Report(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "fo_oracle_switch_link")]
    public static Status OracleSwitchLink(nuint oracle, long id, int on)
    {
        try
        {
            OracleHandle.Find(oracle).SwitchLink(id, on != 0);
            return Status.Ok;
        }
        catch (Exception error)
        {
            return LastError.Report(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "fo_oracle_remove_link")]
    public static Status OracleRemoveLink(nuint oracle, long id)
    {
        try
        {
            OracleHandle.Find(oracle).RemoveLink(id);
            return Status.Ok;
        }
        catch (Exception error)
        {
            return LastError.Report(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "fo_oracle_get_map_ids")]
    public static Status OracleGetMapIds(nuint oracle, long* ids, long capacity, long* count)
    {
        try
        {
            long[] all = OracleHandle.Find(oracle).GetMapIds();
            Span<long> room = Room(ids, capacity, nameof(ids));
            Out(count, nameof(count)) = all.Length;
            Fill(room, all);
            return Status.Ok;
        }
        catch (Exception error)
        {
            return LastError.Report(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "fo_oracle_get_map_item")]
    public static Status OracleGetMapItem(
        nuint oracle,
        long id,
        double* numbers,
        long numberCapacity,
        byte* cells,
        long cellCapacity,
        NativeMapItem* item)
    {
        try
        {
            MapItem found = OracleHandle.Find(oracle).GetMapItem(id);
            Sized.Require(item, nameof(item));
            Fill(Room(numbers, numberCapacity, nameof(numbers)), found.Numbers.Span);
            Fill(Room(cells, cellCapacity, nameof(cells)), found.Cells.Span);
            Sized.Write(item, new NativeMapItem(found));
            return Status.Ok;
        }
        catch (Exception error)
        {
            return LastError.Report(error);
        }
    }

    private static void Fill<T>(Span<T> room, ReadOnlySpan<T> items) =>
        items[..Math.Min(items.Length, room.Length)].CopyTo(room);
}
