using FastOracle.Indexing;
using FastOracle.Memory;
using FastOracle.Simd;

namespace FastOracle.Search;

// What a search that can pause adds. Its tiles hold copies of their blocks, as a change may share out any block's
// points afresh. After one, the tiles so far are old: they are still scanned, but take no offers, and blocks are copied
// again. A new copy leaves out the points already scanned and the ids beyond those at the start, which bounds the work.
internal abstract unsafe partial class BlockSearch
{
    /// <summary>For each id that was scanned, one more than its mark.</summary>
    private HashTable _scannedAs;

    /// <summary>How many tiles were made before the last change.</summary>
    private int _oldTiles;

    private long _version;
    private int _idBound;
    private double _closestLeft;
    private bool _isSliced;

    /// <summary>In a sliced search, the mark of the scanned point that seems nearest the goal.</summary>
    public int Closest { get; private set; }

    /// <summary>Carries on after a pause in which the points or the prepared radii may have changed.</summary>
    public void Resume(bool pointsChanged)
    {
        Debug.Assert(_isSliced);
        if (pointsChanged || Guide.Landmarks is { Table: null })
        {
            Guide.Clear();
        }

        if (_version != space.Set.Version)
        {
            (_version, Tree, _tileOfBlock, _oldTiles) = (space.Set.Version, space.Set.Tree, new(Arena), TileCount);
            LooseGoal = TileAt(_goals[0] >> Block.Shift);
        }
    }

    private void BeginSlices(bool isSliced)
    {
        (_isSliced, _scannedAs, _oldTiles) = (isSliced, new(Arena), 0);
        (_version, _idBound) = (space.Set.Version, space.Set.IdBound);
        (Closest, _closestLeft) = (Tile.NoParent, double.PositiveInfinity);
    }

    private Block* CopyOf(Block* block)
    {
        block = (Block*)Arena.Copy(new ReadOnlySpan<byte>(block, Block.Bytes(Metric.Dimension)));
        for (int lane = 0; _oldTiles > 0 && lane < Block.Size; lane++)
        {
            int id = block->Ids[lane];
            if (id >= 0 && (id >= _idBound || _scannedAs[id] != 0 || id == StopAt(_goals[0]).Id))
            {
                block->Clear(lane, Metric.Dimension);
            }
        }

        return block;
    }

    // Before an old tile's visit: it looks for its neighbours again, and drops what was removed or scanned elsewhere.
    private void Renew(Tile* tile)
    {
        (tile->Number, tile->LinkCount) = (-1, Tile.Unlinked);
        for (uint lanes = tile->Open & ~(uint)tile->Scanned; lanes != 0;)
        {
            int lane = Bits.Take(ref lanes);
            int id = tile->Block->Ids[lane];
            if (id >= 0 && (_scannedAs[id] != 0 || !space.Set.Contains(id)))
            {
                tile->Open &= ~(1u << lane);
                tile->Labels[lane] = double.NegativeInfinity;
            }
        }
    }

    private void NoteScanned(Tile* tile, int lane)
    {
        if (tile->Block->Ids[lane] is int id and >= 0)
        {
            _scannedAs.At(id) = tile->MarkOf(lane) + 1;
        }

        double left = Aim != null ? tile->Bounds[lane] : Metric.Squared((*tile->Block)[lane], StopAt(_goals[0]).Point);
        if (left < _closestLeft)
        {
            (Closest, _closestLeft) = (tile->MarkOf(lane), left);
        }
    }

    // After a veto: a block's scanned points may lie in old tiles, which only their ids lead to.
    private void OfferAgainFromOldTiles(Block* block, Tile* to, int v)
    {
        for (int lane = 0, last = -1; _oldTiles > 0 && lane < Block.Size; lane++)
        {
            int index = block->Ids[lane] < 0 ? -1 : (_scannedAs[block->Ids[lane]] - 1) >> Block.Shift;
            if (index >= 0 && index < _oldTiles && index != last)
            {
                OfferAgain(TileAt(last = index), to, v);
            }
        }
    }
}
