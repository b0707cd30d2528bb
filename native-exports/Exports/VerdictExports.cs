using static FastOracle.Native.Arguments;

namespace FastOracle.Native;

/// <summary>Keeps a veto's answers from call to call.</summary>
internal static unsafe class VerdictExports
{
    [Export("fo_verdicts_create")]
    public static void VerdictsCreate(nuint oracle, int symmetric, out nuint verdicts)
    {
        verdicts = 0;
        verdicts = VerdictsHandle.Adopt(OracleHandle.Find(oracle).CreateVerdicts(symmetric != 0));
    }

    [Export("fo_verdicts_destroy")]
    public static void VerdictsDestroy(nuint verdicts) => VerdictsHandle.Destroy(verdicts);

    [Export("fo_verdicts_count")]
    public static void VerdictsCount(Verdicts verdicts, out long count) => count = verdicts.Count;

    [Export("fo_verdicts_forget_all")]
    public static void VerdictsForgetAll(Verdicts verdicts) => verdicts.Forget();

    [Export("fo_verdicts_forget")]
    public static void VerdictsForget(Verdicts verdicts, ShapeKind kind, double* numbers, long count) =>
        verdicts.Forget(kind, Array(numbers, count, nameof(numbers)));
}
