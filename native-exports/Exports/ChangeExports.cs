using static FastOracle.Native.Arguments;

namespace FastOracle.Native;

/// <summary>Changes points, and what is stored with them.</summary>
internal static unsafe class ChangeExports
{
    [UnmanagedCallersOnly(EntryPoint = "fo_oracle_insert")]
    public static Status OracleInsert(nuint oracle, double* point, long* id)
    {
        try
        {
            Oracle found = OracleHandle.Find(oracle);
            Out(id, nameof(id)) = found.Insert(Array(point, found.Dimension, nameof(point)));
            return Status.Ok;
        }
        catch (Exception error)
        {
            return LastError.Report(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "fo_oracle_remove")]
    public static Status OracleRemove(nuint oracle, long id)
    {
        try
        {
            OracleHandle.Find(oracle).Remove(id);
            return Status.Ok;
        }
        catch (Exception error)
        {
            return LastError.Report(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "fo_oracle_move")]
    public static Status OracleMove(nuint oracle, long id, double* point)
    {
        try
        {
            Oracle found = OracleHandle.Find(oracle);
            found.Move(id, Array(point, found.Dimension, nameof(point)));
            return Status.Ok;
        }
        catch (Exception error)
        {
            return LastError.Report(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "fo_oracle_insert_many")]
    public static Status OracleInsertMany(nuint oracle, double* points, long* ids, long count)
    {
        try
        {
            Oracle found = OracleHandle.Find(oracle);
            found.Insert(Rows(points, count, found.Dimension, nameof(points)), Array(ids, count, nameof(ids)));
            return Status.Ok;
        }
        catch (Exception error)
        {
            return LastError.Report(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "fo_oracle_remove_many")]
    public static Status OracleRemoveMany(nuint oracle, long* ids, long count)
    {
        try
        {
            OracleHandle.Find(oracle).Remove(Array(ids, count, nameof(ids)));
            return Status.Ok;
        }
        catch (Exception error)
        {
            return LastError.Report(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "fo_oracle_move_many")]
    public static Status OracleMoveMany(nuint oracle, long* ids, double* points, long count)
    {
        try
        {
            Oracle found = OracleHandle.Find(oracle);
            found.Move(Array(ids, count, nameof(ids)), Rows(points, count, found.Dimension, nameof(points)));
            return Status.Ok;
        }
        catch (Exception error)
        {
            return LastError.Report(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "fo_oracle_set_costs")]
    public static Status OracleSetCosts(nuint oracle, long* ids, double* costs, long count)
    {
        try
        {
            Oracle found = OracleHandle.Find(oracle);
            found.SetCosts(Array(ids, count, nameof(ids)), Array(costs, count, nameof(costs)));
            return Status.Ok;
        }
        catch (Exception error)
        {
            return LastError.Report(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "fo_oracle_set_ranges")]
    public static Status OracleSetRanges(nuint oracle, long* ids, double* factors, long count)
    {
        try
        {
            Oracle found = OracleHandle.Find(oracle);
            found.SetRanges(Array(ids, count, nameof(ids)), Array(factors, count, nameof(factors)));
            return Status.Ok;
        }
        catch (Exception error)
        {
            return LastError.Report(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "fo_oracle_set_categories")]
    public static Status OracleSetCategories(nuint oracle, long* ids, uint* masks, long count)
    {
        try
        {
            Oracle found = OracleHandle.Find(oracle);
            found.SetCategories(Array(ids, count, nameof(ids)), Array(masks, count, nameof(masks)));
            return Status.Ok;
        }
        catch (Exception error)
        {
            return LastError.Report(error);
        }
    }
}
