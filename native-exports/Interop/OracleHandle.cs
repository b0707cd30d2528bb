namespace FastOracle.Native;

/// <summary>The header's <c>fo_oracle</c>.</summary>
internal sealed class OracleHandle(Oracle oracle) : Handle
{
    private const string Name = "oracle";

    private readonly Oracle _oracle = oracle;

    /// <summary>Makes a token for a new oracle, or disposes of it.</summary>
    public static nuint Adopt(Oracle oracle)
    {
        try
        {
            return HandleTable.Add(new OracleHandle(oracle));
        }
        catch
        {
            oracle.Dispose();
            throw;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Oracle Find(nuint token) => HandleTable.Find<OracleHandle>(token, Name)._oracle;

    /// <summary>The token outlives a refusal, as when a callback destroys its own oracle.</summary>
    public static void Destroy(nuint token)
    {
        Find(token).Dispose();
        HandleTable.Remove(token, Name);
    }
}
