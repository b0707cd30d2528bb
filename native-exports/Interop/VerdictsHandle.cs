namespace FastOracle.Native;

/// <summary>The header's <c>fo_verdicts</c>.</summary>
internal sealed class VerdictsHandle(Verdicts verdicts) : Handle
{
    private const string Name = "set of verdicts";

    private readonly Verdicts _verdicts = verdicts;

    /// <summary>New verdicts hold no memory, so nothing is lost if this fails.</summary>
    public static nuint Adopt(Verdicts verdicts) => HandleTable.Add(new VerdictsHandle(verdicts));

    public static Verdicts Find(nuint token) => HandleTable.Find<VerdictsHandle>(token, Name)._verdicts;

    public static void Destroy(nuint token)
    {
        Find(token).Dispose();
        HandleTable.Remove(token, Name);
    }
}
