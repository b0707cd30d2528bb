using static FastOracle.Native.Arguments;

namespace FastOracle.Native;

/// <summary>Keeps a veto's answers from call to call.</summary>
internal static unsafe class VerdictExports
{
    [UnmanagedCallersOnly(EntryPoint = "fo_verdicts_create")]
    public static Status VerdictsCreate(nuint oracle, int symmetric, nuint* verdicts)
    {
        try
        {
            Out(verdicts, nameof(verdicts)) = 0;
            *verdicts = VerdictsHandle.Adopt(OracleHandle.Find(oracle).CreateVerdicts(symmetric != 0));
            return Status.Ok;
        }
        catch (Exception error)
        {
            return LastError.Report(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "fo_verdicts_destroy")]
    public static Status VerdictsDestroy(nuint verdicts)
    {
        try
        {
            VerdictsHandle.Destroy(verdicts);
            return Status.Ok;
        }
        catch (Exception error)
        {
            return LastError.Report(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "fo_verdicts_count")]
    public static Status VerdictsCount(nuint verdicts, long* count)
    {
        try
        {
            Out(count, nameof(count)) = VerdictsHandle.Find(verdicts).Count;
            return Status.Ok;
        }
        catch (Exception error)
        {
            return LastError.Report(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "fo_verdicts_forget_all")]
    public static Status VerdictsForgetAll(nuint verdicts)
    {
        try
        {
            VerdictsHandle.Find(verdicts).Forget();
            return Status.Ok;
        }
        catch (Exception error)
        {
            return LastError.Report(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "fo_verdicts_forget")]
    public static Status VerdictsForget(nuint verdicts, ShapeKind kind, double* numbers, long count)
    {
        try
        {
            VerdictsHandle.Find(verdicts).Forget(kind, Array(numbers, count, nameof(numbers)));
            return Status.Ok;
        }
        catch (Exception error)
        {
            return LastError.Report(error);
        }
    }
}
