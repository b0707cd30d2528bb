using static FastOracle.Native.Arguments;

namespace FastOracle.Native;

/// <summary>Saves and loads oracles.</summary>
internal static unsafe class StorageExports
{
    [UnmanagedCallersOnly(EntryPoint = "fo_oracle_save")]
    public static Status OracleSave(nuint oracle, byte* path)
    {
        try
        {
            OracleHandle.Find(oracle).Save(Text(path, nameof(path)));
            return Status.Ok;
        }
        catch (Exception error)
        {
            return LastError.Report(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "fo_oracle_saved_size")]
    public static Status OracleSavedSize(nuint oracle, long* bytes)
    {
        try
        {
            Out(bytes, nameof(bytes)) = OracleHandle.Find(oracle).SavedSize;
            return Status.Ok;
        }
        catch (Exception error)
        {
            return LastError.Report(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "fo_oracle_save_buffer")]
    public static Status OracleSaveBuffer(nuint oracle, byte* buffer, long capacity, long* bytes)
    {
        try
        {
            Oracle found = OracleHandle.Find(oracle);
            using UnmanagedMemoryStream stream = Buffer(buffer, capacity, FileAccess.Write);
            Out(bytes, nameof(bytes)) = found.SaveIfRoom(stream, capacity);
            return *bytes <= capacity
                ? Status.Ok
                : throw new ArgumentException($"capacity is {capacity}, but the oracle needs {*bytes} bytes.");
        }
        catch (Exception error)
        {
            return LastError.Report(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "fo_oracle_load")]
    public static Status OracleLoad(byte* path, NativeOracleOptions* options, nuint* oracle)
    {
        try
        {
            Out(oracle, nameof(oracle)) = 0;
            *oracle = OracleHandle.Adopt(Oracle.Load(Text(path, nameof(path)), Sized.Read(options).ToOptions()));
            return Status.Ok;
        }
        catch (Exception error)
        {
            return LastError.Report(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "fo_oracle_load_buffer")]
    public static Status OracleLoadBuffer(byte* buffer, long bytes, NativeOracleOptions* options, nuint* oracle)
    {
        try
        {
            Out(oracle, nameof(oracle)) = 0;
            using UnmanagedMemoryStream stream = Buffer(buffer, bytes, FileAccess.Read);
            *oracle = OracleHandle.Adopt(Oracle.Load(stream, Sized.Read(options).ToOptions()));
            return Status.Ok;
        }
        catch (Exception error)
        {
            return LastError.Report(error);
        }
    }
}
