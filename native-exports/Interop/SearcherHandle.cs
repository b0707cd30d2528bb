namespace FastOracle.Native;

/// <summary>The header's <c>fo_searcher</c>: a searcher, and the C callbacks of its running or paused query.</summary>
internal sealed class SearcherHandle(Oracle oracle, Searcher searcher) : Handle
{
    private const string Name = "searcher";

    private int _claimed;

    public Oracle Oracle { get; } = oracle;

    public Searcher Searcher { get; } = searcher;

    public int Dimension { get; } = oracle.Dimension;

    public Callbacks Callbacks { get; } = new();

    public ResultRoom Room { get; } = new(oracle);

    public static nuint Create(Oracle oracle)
    {
        Searcher searcher = oracle.CreateSearcher(nativeResults: true);
        try
        {
            return HandleTable.Add(new SearcherHandle(oracle, searcher));
        }
        catch
        {
            searcher.Dispose();
            throw;
        }
    }

    /// <summary>Claims the searcher before anything is written to it, so that a refused call harms no other.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static SearcherCall Claim(nuint token)
    {
        SearcherHandle handle = HandleTable.Find<SearcherHandle>(token, Name);
        if (Interlocked.Exchange(ref handle._claimed, 1) != 0)
        {
            Refuse();
        }

        return new SearcherCall(handle);
    }

    public static void Destroy(nuint token)
    {
        using SearcherCall call = Claim(token);
        call.Searcher.Dispose();
        call.Room.Dispose();
        HandleTable.Remove(token, Name);
    }

    public void Release() => Volatile.Write(ref _claimed, 0);

    private static void Refuse() => throw new InvalidOperationException(
        "The searcher is busy: another thread is using it, or this call comes from its own callback.");
}
