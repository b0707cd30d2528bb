using FastOracle.Memory;

namespace FastOracle.Prepared;

/// <summary>
/// What is known about one radius. It is laid out by slot, so it holds only while no point changes slot.
/// </summary>
internal sealed class PreparedRadius(NativeHeap heap, double radius) : IDisposable
{
    /// <summary>
    /// Each slot's connected piece. Slots in different pieces have no route, at this radius or a smaller.
    /// </summary>
    public NativeList<int> Pieces = new(heap);

    public double Radius => radius;

    public PreparedState State { get; set; } = PreparedState.Current;

    public int PieceCount { get; set; }

    /// <summary>How many points there were.</summary>
    public int PointCount { get; set; }

    public Landmarks? Landmarks { get; set; }

    public EdgeList? Edges { get; set; }

    public PreparedInfo Info => new()
    {
        State = State,
        Pieces = PieceCount,
        Landmarks = Landmarks?.Count ?? 0,
        Edges = Edges?.Heads.Count ?? 0,
        Bytes = ((long)Pieces.Count * sizeof(int)) + (Landmarks?.Bytes ?? 0) + (Edges?.Bytes ?? 0),
    };

    public void Dispose()
    {
        Pieces.Dispose();
        Landmarks?.Dispose();
        Edges?.Dispose();
        Landmarks = null;
        Edges = null;
        PieceCount = 0;
        State = PreparedState.Dropped;
    }
}
