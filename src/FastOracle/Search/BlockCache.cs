using FastOracle.Graphs;
using FastOracle.Indexing;
using FastOracle.Maps;
using FastOracle.Memory;

namespace FastOracle.Search;

/// <summary>
/// In a small world, the blocks and the shapes that searches have found near each block, and the hops that those block.
/// Finding them is a good part of a search among sparse points, and the next query mostly has the same radius and map.
/// </summary>
internal sealed unsafe class BlockCache(PointSet set, MemorySource memory) : IDisposable
{
    /// <summary>A longer list is not kept: finding it is little beside the work of using it.</summary>
    public const int MostNeighbours = 32;

    /// <summary>With more neighbours, a block has far more hops than any search holds against the obstacles.</summary>
    public const int MostNeighboursJudged = 16;

    /// <summary>With more blocks, it would take several megabytes of each searcher.</summary>
    private const int MostBlocks = 2048;

    /// <summary>
    /// A search of all points takes half as much anyway, so after one it serves a larger world if memory has no limit.
    /// </summary>
    private const int MostBlocksAfterField = 8 * MostBlocks;

    // Room for what is near a block. It is taken ahead, so that later queries allocate nothing.
    private const int BytesOfList = 256;
    private const int BytesOfShapes = 1024;

    private (long Version, double Radius, double Clearance, uint IgnoredLayers, bool HasObstacles, bool HasZones) _key;
    private NativeList<Entry> _entries = new(memory);
    private long _epoch;

    /// <summary>The memory for what the entries point to.</summary>
    public Arena Arena { get; } = new(memory);

    /// <summary>Whether the searcher has been asked for the distances of all points.</summary>
    public bool ServesFields { get; set; }

    /// <summary>A block's entry, which is empty if nothing is known yet.</summary>
    public ref Entry this[int block]
    {
        [MethodImpl(AggressiveInlining)]
        get
        {
            ref Entry entry = ref _entries[block];
            entry = entry.Epoch == _epoch ? entry : new() { Epoch = _epoch };
            return ref entry;
        }
    }

    /// <summary>Forgets what does not hold for a graph. It returns false if it cannot serve that graph.</summary>
    public bool TryTurnTo(HopGraph graph)
    {
        int blocks = set.Tree.Blocks.Count;
        MapRules map = graph.Rules.Map;
        if (blocks > (ServesFields && !set.Heap.IsLimited ? MostBlocksAfterField : MostBlocks) || !map.BringsNoLists)
        {
            return false;
        }

        var key = (set.Version, graph.Radius, map.Clearance, map.IgnoredLayers, graph.HasObstacles, graph.HasZones);
        if (_entries.Count == 0 || key != _key)
        {
            _key.Version = -1;
            while (_entries.Count < blocks)
            {
                _entries.Add(default);
            }

            Arena.Reset(blocks * (BytesOfList + (graph.HasObstacles || graph.HasZones ? BytesOfShapes : 0)));
            _epoch++;
            _key = key;
        }

        return true;
    }

    public void Dispose()
    {
        _entries.Dispose();
        Arena.Dispose();
        ServesFields = false;
    }

    internal struct Entry
    {
        public long Epoch;

        /// <summary>Empty until it is known.</summary>
        public NearList Near;

        /// <summary>Null until they are known.</summary>
        public Surroundings* Surroundings;

        /// <summary>Theirs, so that its memory can be asked for before they have come.</summary>
        public ushort* ClearHops;
    }
}
