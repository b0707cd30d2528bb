using FastOracle.Indexing;
using FastOracle.Memory;
using FastOracle.Prepared;
using FastOracle.Search;

namespace FastOracle.Preparing;

/// <summary>
/// After a change of the tree, brings what a kept radius holds for each point to the slot that the point has now. It
/// finds the blocks that changed by their ids, so it need not know how the tree is edited.
/// </summary>
internal unsafe ref struct Relayout(SearchContext context, PreparedRadius prepared)
{
    /// <summary>As a point's piece: it has none yet.</summary>
    public const int NoPiece = -1;

    private readonly Tree _tree = context.Set.Tree;
    private readonly Arena _arena = context.CallMemory;
    private readonly int _oldBlocks = prepared.Ids.Count / Block.Size;
    private NativeList<int> _changed = new(context.CallMemory);
    private HashTable<int> _isListed = new(context.CallMemory);

    /// <summary>Does it. Points that have just arrived are left in no piece, and far from every landmark.</summary>
    public void Run(ReadOnlySpan<long> arrived)
    {
        for (int block = 0; block < Math.Max(_oldBlocks, _tree.Blocks.Count); block++)
        {
            if (block >= Math.Min(_oldBlocks, _tree.Blocks.Count) || !IdsAt(block).SequenceEqual(prepared.IdsOf(block)))
            {
                List(block);
            }
        }

        foreach (long id in arrived)
        {
            List(Block.NumberOf(_tree.SlotOf((int)id)));
        }

        MoveRecords();
        foreach (long id in arrived)
        {
            SetRecord(_tree.SlotOf((int)id), null);
        }

        if (prepared.Neighbours is NeighbourLists lists && !TryRenew(lists))
        {
            prepared.Neighbours = null;
        }
    }

    private readonly Span<int> IdsAt(int block) => new(_tree.BlockAt(block)->Ids, Block.Size);

    private void List(int block)
    {
        if (_isListed.At(block)++ == 0)
        {
            _changed.Add(block);
        }
    }

    // A point's record is its piece, and then its distances.
    private readonly void MoveRecords()
    {
        int landmarks = prepared.Landmarks?.Count ?? 0;
        var records = new NativeList<double>(_arena);
        var ends = new HashTable<int>(_arena); // where each id's record ends
        foreach (int block in _changed.Span)
        {
            for (int slot = block * Block.Size; block < _oldBlocks && slot < (block + 1) * Block.Size; slot++)
            {
                if (prepared.Ids[slot] == Block.NoId)
                {
                    continue;
                }

                records.Add(prepared.Pieces[slot]);
                for (int landmark = 0; landmark < landmarks; landmark++)
                {
                    records.Add(prepared.Landmarks!.At(slot, landmark));
                }

                ends.At(prepared.Ids[slot]) = records.Count;
            }
        }

        prepared.Ids.Resize(_tree.Blocks.Count * Block.Size);
        prepared.Pieces.Resize(prepared.Ids.Count);
        prepared.Landmarks?.Resize(_tree.Blocks.Count);
        foreach (int block in _changed.Span)
        {
            for (int slot = block * Block.Size; block < _tree.Blocks.Count && slot < (block + 1) * Block.Size; slot++)
            {
                int id = prepared.Ids[slot] = _tree.IdAt(slot);
                SetRecord(slot, id == Block.NoId || ends[id] == 0 ? null : records.Items + ends[id] - landmarks - 1);
            }
        }
    }

    private readonly void SetRecord(int slot, double* record)
    {
        prepared.Pieces[slot] = record == null ? NoPiece : (int)record[0];
        for (int landmark = 0; landmark < prepared.Landmarks?.Count; landmark++)
        {
            prepared.Landmarks.Set(slot, landmark, record == null ? double.PositiveInfinity : record[1 + landmark]);
        }
    }

    // Being neighbours is mutual, so the lists that name a changed block are those of its old and new neighbours.
    private bool TryRenew(NeighbourLists lists)
    {
        int changed = _changed.Count;
        for (int i = 0; i < changed; i++)
        {
            ListAll(_changed[i] < _oldBlocks ? lists.Of(_changed[i]) : default);
        }

        var builder = new NeighbourBuilder(context);
        lists.Resize(_tree.Blocks.Count);
        for (int i = 0; i < _changed.Count; i++)
        {
            if (_changed[i] >= _tree.Blocks.Count)
            {
                continue;
            }

            if (!builder.TryList(_changed[i], out NearList list))
            {
                return false;
            }

            lists.Set(_changed[i], list);
            ListAll(i < changed ? list : default);
        }

        if (lists.IsHalfGaps)
        {
            prepared.Neighbours = lists.Compacted();
        }

        return true;
    }

    private void ListAll(NearList blocks)
    {
        for (int i = 0; i < blocks.Count; i++)
        {
            List(blocks.Numbers[i]);
        }
    }
}
