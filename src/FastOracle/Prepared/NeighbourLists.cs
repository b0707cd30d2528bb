using FastOracle.Indexing;
using FastOracle.Memory;
using FastOracle.Simd;

namespace FastOracle.Prepared;

/// <summary>
/// For each block, the blocks in which one of its points has a neighbour, and which points those are. It spares a
/// search the walks of the tree, and the pairs of a point and a block whose box alone is within reach.
/// </summary>
internal sealed unsafe class NeighbourLists(NativeHeap heap) : IPreparedPart
{
    /// <summary>No search keeps a longer list.</summary>
    public const int MostEntries = 512;

    // A block's list is its count, its numbers and its lanes, side by side. A list that was replaced leaves a gap.
    private NativeList<int> _places = new(heap);
    private NativeList<int> _lists = new(heap);
    private long _compactInts; // when it last had no gaps

    public int Blocks => _places.Count;

    /// <summary>Whether it has doubled since it last had no gaps.</summary>
    public bool IsHalfGaps => _lists.Count > 2 * _compactInts;

    public long Bytes => ((long)_places.Count + _lists.Count) * sizeof(int);

    /// <summary>The integers that a list of so many entries takes.</summary>
    public static int IntsFor(int entries) => 1 + entries + ((entries + 1) / 2);

    [MethodImpl(AggressiveInlining)]
    public NearList Of(int block)
    {
        int* list = _lists.Items + _places[block];
        return NearList.In(list + 1, *list);
    }

    [MethodImpl(AggressiveInlining)]
    public void* PlaceOf(int block) => _places.Items + block;

    /// <summary>Asks for the memory of a block's list.</summary>
    [MethodImpl(AggressiveInlining)]
    public void Prefetch(int block) => Specialization.Prefetch(_lists.Items + _places[block], 1);

    /// <summary>Sets the number of blocks. New ones must be given lists.</summary>
    public void Resize(int blocks) => _places.Resize(blocks);

    /// <summary>Takes the memory for the lists of all blocks, if they take so many integers.</summary>
    public void Reserve(int blocks, long ints)
    {
        _places.Resize(blocks);
        _lists.Room(ints + NearList.Group);
        _compactInts = ints;
    }

    /// <summary>Gives a block a list, or another one.</summary>
    public void Set(int block, NearList list)
    {
        int ints = IntsFor(list.Count);
        int* room = _lists.Room(ints + NearList.Group);
        room[ints - 1] = 0;
        room[0] = list.Count;
        list.CopyTo(NearList.In(room + 1, list.Count));
        _places[block] = _lists.Count;
        _lists.Resize(_lists.Count + ints);
    }

    /// <summary>The integers that the lists take, without gaps.</summary>
    public long CountInts()
    {
        long ints = 0;
        for (int block = 0; block < Blocks; block++)
        {
            ints += IntsFor(Of(block).Count);
        }

        return ints;
    }

    /// <summary>A copy that has no gaps, and no room to spare.</summary>
    public NeighbourLists Compacted()
    {
        var copy = new NeighbourLists(heap);
        try
        {
            copy.Reserve(Blocks, CountInts());
        }
        catch
        {
            copy.Dispose();
            throw;
        }

        for (int block = 0; block < Blocks; block++)
        {
            copy.Set(block, Of(block));
        }

        return copy;
    }

    public void Dispose()
    {
        _places.Dispose();
        _lists.Dispose();
    }
}
