using FastOracle.Memory;

namespace FastOracle.Native;

/// <summary>A searcher's memory for the results that only C lays out. It counts toward its oracle's limit.</summary>
internal sealed class ResultRoom(Oracle oracle) : IDisposable
{
    private NativeList<long> _words = new(oracle.Set.Heap);

    /// <summary>Room that does not move, in place of the last.</summary>
    public Span<long> Take(int words)
    {
        _words.Clear();
        _words.Resize(words);
        return _words.Span;
    }

    /// <summary>Gives the memory back. The room can be taken again.</summary>
    public void Dispose() => _words.Dispose();
}
