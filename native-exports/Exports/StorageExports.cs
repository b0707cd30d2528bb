using static FastOracle.Native.Arguments;

namespace FastOracle.Native;

/// <summary>Saves and loads oracles.</summary>
internal static unsafe class StorageExports
{
    [Export("fo_oracle_save")]
    public static void OracleSave(Oracle oracle, byte* path) => oracle.Save(Text(path, nameof(path)));

    [Export("fo_oracle_saved_size")]
    public static void OracleSavedSize(Oracle oracle, out long bytes) => bytes = oracle.SavedSize;

    [Export("fo_oracle_save_buffer")]
    public static Status OracleSaveBuffer(Oracle oracle, byte* buffer, long capacity, out long bytes)
    {
        using UnmanagedMemoryStream stream = Buffer(buffer, capacity, FileAccess.Write);
        bytes = oracle.SaveIfRoom(stream, capacity);
        return bytes <= capacity
            ? Status.Ok
            : throw new ArgumentException($"capacity is {capacity}, but the oracle needs {bytes} bytes.");
    }

    [Export("fo_oracle_load")]
    public static void OracleLoad(byte* path, NativeOracleOptions* options, out nuint oracle)
    {
        oracle = 0;
        oracle = OracleHandle.Adopt(Oracle.Load(Text(path, nameof(path)), Sized.Read(options).ToOptions()));
    }

    [Export("fo_oracle_load_buffer")]
    public static void OracleLoadBuffer(byte* buffer, long bytes, NativeOracleOptions* options, out nuint oracle)
    {
        oracle = 0;
        using UnmanagedMemoryStream stream = Buffer(buffer, bytes, FileAccess.Read);
        oracle = OracleHandle.Adopt(Oracle.Load(stream, Sized.Read(options).ToOptions()));
    }
}
