using FastOracle.Graphs;
using FastOracle.Indexing;
using FastOracle.Memory;
using FastOracle.Simd;

namespace FastOracle.Search.Blocks;

/// <summary>
/// Lets a search pause while the points change. A change may share out any block's points afresh, so such a search
/// works on copies of the blocks that it touches. After a change, the copies so far are <em>old</em>: they are still
/// scanned, but take no offers, and blocks are copied again. A new copy leaves out the points that were already
/// scanned, and the ids beyond those at the start, which bounds the work.
/// </summary>
internal sealed unsafe class BlockSnapshots(SearchContext context, LabelStore store, GoalSet goals, GoalBound bound)
{
    private readonly PointSet _set = context.Set;
    private HashTable _scannedAs; // for each id that was scanned, its packed label plus one
    private long _version;
    private int _idBound;
    private double _closestLeft;

    public bool CanPause { get; private set; }

    /// <summary>How many of the store's blocks are old.</summary>
    public int OldBlocks { get; private set; }

    /// <summary>The scanned point that seems nearest the goal, which a paused route leads to.</summary>
    public LabelRef Closest { get; private set; }

    public void Begin(bool canPause)
    {
        CanPause = canPause;
        OldBlocks = 0;
        Closest = LabelRef.None;
        _scannedAs = new(context.Scratch);
        _version = _set.Version;
        _idBound = _set.IdBound;
        _closestLeft = double.PositiveInfinity;
    }

    /// <summary>Carries on after a pause.</summary>
    public void Resume()
    {
        Debug.Assert(CanPause);
        if (_version != _set.Version)
        {
            _version = _set.Version;
            OldBlocks = store.Count;
            store.ForgetNumbers();
            goals.OutsideTree = goals.First.Block;
        }
    }

    public Block* CopyOf(Block* block)
    {
        int dimension = _set.Metric.Dimension;
        var copy = (Block*)context.Scratch.Copy(new ReadOnlySpan<byte>(block, Block.Bytes(dimension)));
        if (OldBlocks == 0)
        {
            return copy;
        }

        for (int lane = 0; lane < Block.Size; lane++)
        {
            int id = copy->Ids[lane];
            if (id >= 0 && (id >= _idBound || _scannedAs[id] != 0 || id == goals.First.Stop.Id))
            {
                copy->Clear(lane, dimension);
            }
        }

        return copy;
    }

    /// <summary>
    /// Has an old block look for its neighbours again, and drop what was removed or scanned elsewhere.
    /// </summary>
    public void Renew(BlockLabels* block)
    {
        block->Number = BlockLabels.NotInTree;
        block->NeighbourCount = BlockLabels.NotListed;
        block->Surroundings = null;
        for (uint lanes = block->Open & ~(uint)block->Scanned; lanes != 0;)
        {
            int lane = Bits.Take(ref lanes);
            int id = block->Points->Ids[lane];
            if (id >= 0 && (_scannedAs[id] != 0 || !_set.Contains(id)))
            {
                block->Open &= ~(1u << lane);
                block->Labels[lane] = double.NegativeInfinity;
            }
        }
    }

    public void NoteScanned(BlockLabels* block, uint lanes)
    {
        while (lanes != 0)
        {
            int lane = Bits.Take(ref lanes);
            Stop stop = block->StopAt(lane);
            if (!stop.IsFree)
            {
                _scannedAs.At(stop.Id) = block->RefOf(lane).Packed + 1;
            }

            double left =
                bound.FollowsLength ? block->Bounds[lane] : _set.Metric.Squared(stop.Point, goals.First.Stop.Point);
            if (left < _closestLeft)
            {
                Closest = block->RefOf(lane);
                _closestLeft = left;
            }
        }
    }

    /// <summary>The label of an id that was scanned in an old block, if it was.</summary>
    public bool TryGetOld(int id, out Label label)
    {
        var scanned = new LabelRef(id < 0 ? -1 : _scannedAs[id] - 1);
        bool isOld = !scanned.IsNone && scanned.Index < OldBlocks;
        label = isOld ? store[scanned] : default;
        return isOld;
    }
}
