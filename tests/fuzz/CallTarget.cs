using System.Reflection;
using System.Runtime.ExceptionServices;
using System.Runtime.InteropServices;

namespace FastOracle.Fuzz;

/// <summary>
/// Sequences of C calls, made in process. Whatever the arguments, none may fail inside, and once every handle is
/// destroyed no memory may be left. It finds the exports by itself, so a new one is fuzzed at once.
/// </summary>
internal static unsafe class CallTarget
{
    private const int MostCalls = 40;
    private const int InternalError = -9;

    private static readonly SortedList<string, MethodInfo> Exports = new(
        Assembly.Load("FastOracle.Native").GetTypes().SelectMany(type => type.GetMethods())
            .Select(method => (method.GetCustomAttribute<UnmanagedCallersOnlyAttribute>()?.EntryPoint, method))
            .Where(export => export.EntryPoint is not null && export.method.ReturnType.IsEnum)
            .ToDictionary(export => export.EntryPoint!, export => export.method),
        StringComparer.Ordinal);

    public static void Run(byte[] input)
    {
        // An export turns these into statuses, but only a slip in the library throws them.
        Exception? slip = null;
        void Note(object? sender, FirstChanceExceptionEventArgs thrown) =>
            slip ??= thrown.Exception is ArgumentOutOfRangeException or ArithmeticException or IndexOutOfRangeException
                or NullReferenceException ? thrown.Exception : null;
        AppDomain.CurrentDomain.FirstChanceException += Note;
        using var caller = new Caller(input);
        try
        {
            string[] opening = ["fo_oracle_create", "fo_searcher_create"];
            for (int call = 0; call < MostCalls && !caller.IsSpent; call++)
            {
                string name = call < opening.Length ? opening[call] : Exports.Keys[caller.Next() % Exports.Count];
                int status = Call(name, caller.ArgumentsFor(Exports[name]));
                Require(status is > InternalError and <= 2 && slip is null, $"{name} gave {status}. {slip}");
                caller.KeepHandle(name, status);
            }
        }
        finally
        {
            AppDomain.CurrentDomain.FirstChanceException -= Note;
            caller.Oracles.ForEach(oracle => Call("fo_oracle_destroy", ([oracle], 0)));
            caller.Verdicts.ForEach(verdicts => Call("fo_verdicts_destroy", ([verdicts], 0)));
            caller.Searchers.ForEach(searcher => Call("fo_searcher_destroy", ([searcher], 0)));
        }

        Require(Host.BytesHeld == 0, "memory has leaked");
    }

    /// <summary>A zero makes a sound argument, so each seed is some calls that mostly work.</summary>
    public static IEnumerable<byte[]> Seeds() => Enumerable.Range(0, 24).Select(seed =>
    {
        var random = new Random(seed);
        return Enumerable.Range(0, 400).Select(_ => (byte)random.Next(random.Next(3) == 0 ? 200 : 1)).ToArray();
    });

    // On x86-64 and arm64 Linux, whole numbers and doubles are passed apart and spare ones do no harm, so one
    // signature serves every export.
    private static int Call(string name, (List<long> Words, double Real) arguments)
    {
        long[] w = [.. arguments.Words, .. new long[10 - arguments.Words.Count]];
        nint address = Exports[name].MethodHandle.GetFunctionPointer();
        return ((delegate* unmanaged<double, long, long, long, long, long, long, long, long, long, long, int>)address)(
            arguments.Real, w[0], w[1], w[2], w[3], w[4], w[5], w[6], w[7], w[8], w[9]);
    }
}
