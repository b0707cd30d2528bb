using FastOracle.Geometry;
using FastOracle.Graphs;
using FastOracle.Indexing;
using FastOracle.Maps;
using FastOracle.Memory;
using FastOracle.Prepared;
using FastOracle.Simd;

namespace FastOracle.Search;

/// <summary>Finds what is within reach of a block: in lists, the cache, or the indexes.</summary>
internal sealed unsafe class NearBlocks<TV, TDim>(SearchContext context)
    where TV : struct, IVector<TV>
    where TDim : struct, IDimension
{
    /// <summary>In a lower tree, a walk from the root is as short as one over the nodes around.</summary>
    private const int HeightToShare = 3;

    /// <summary>A search that has listed fewer blocks than this may be too short to repay sharing.</summary>
    private const int ListedBeforeSharing = 8;

    private readonly PointSet _set = context.Set;
    private NativeList<ChildRef> _leaves;
    private NativeList<int> _found;
    private NativeList<ushort> _foundLanes;
    private SparseArray<NodeList> _nodesNear; // for each node above blocks, the nodes within its reach
    private NeighbourLists? _stored;
    private BlockCache? _cache;
    private int _untilSharing;

    private int Dimension
    {
        [MethodImpl(AggressiveInlining)]
        get => TDim.Fixed == 0 ? _set.Metric.Dimension : TDim.Fixed;
    }

    public void Begin()
    {
        _leaves = new(context.Scratch);
        _found = new(context.Scratch);
        _foundLanes = new(context.Scratch);
        _nodesNear = new(context.Scratch);

        // What is known about one block serves another only at the same reach. Searches that pause are many at once,
        // and do without the memory of a cache.
        bool isSteady = context.Graph.Has(Guarantees.EqualReach);
        _untilSharing =
            isSteady && TDim.Fixed != 0 && _set.Tree.Height >= HeightToShare ? ListedBeforeSharing : int.MaxValue;
        _stored = isSteady ? context.Prepared.StoredNeighbours() : null;
        bool isCached = isSteady && !context.Settings.CanPause && context.Cache.TryTurnTo(context.Graph);
        _cache = isCached ? context.Cache : null;
    }

    /// <summary>After a pause. If the points have changed, no block may be asked about by its number.</summary>
    public void Resume() => _stored = _stored is null ? null : context.Prepared.StoredNeighbours();

    /// <summary>Whether a block's list is the cache's, unless it is too long.</summary>
    public bool IsCached(int number) =>
        number >= 0 && _cache is not null && _stored is null && context.Prepared.Listed is null;

    /// <summary>Lists the blocks within a squared distance of a block's points.</summary>
    /// <param name="points">The block.</param>
    /// <param name="number">Its number in the tree; negative if it is not there.</param>
    /// <param name="limit">The squared distance.</param>
    /// <param name="most">With more blocks than this, it returns false.</param>
    /// <param name="lasts">The list holds for the whole search, and not only until the next call.</param>
    /// <param name="blocks">The list.</param>
    [MethodImpl(NoInlining)]
    public bool TryFind(Block* points, int number, double limit, int most, bool lasts, out NearList blocks)
    {
        if (number >= 0 && _stored is not null)
        {
            blocks = _stored.Of(number);
            return blocks.Count <= most;
        }

        if (number >= 0 && context.Prepared.Listed is EdgeList edges)
        {
            Debug.Assert(!lasts);
            blocks = edges.BlocksNear(number, ref _found, ref _foundLanes);
            return blocks.Count <= most;
        }

        BlockCache? cache = number >= 0 ? _cache : null;
        if (cache is not null && (blocks = cache[number].Near).Count > 0)
        {
            return blocks.Count <= most;
        }

        if (!TryFindLeaves(points, number, limit, most, out Span<ChildRef> leaves))
        {
            blocks = default;
            return false;
        }

        int ints = NearList.IntsFor(leaves.Length);
        cache = leaves.Length <= BlockCache.MostNeighbours ? cache : null;
        Arena? home = cache?.Arena ?? (lasts ? context.Scratch : null);
        var room = NearList.In(home is null ? _found.Room(ints) : home.Allocate<int>(ints), leaves.Length);
        blocks = new(room.Numbers, room.Lanes, KeepReached(points, leaves, limit, room));
        if (cache is not null)
        {
            cache[number].Near = blocks;
        }

        return true;
    }

    /// <summary>The shapes within reach of a block, for the whole search; null if there are none.</summary>
    [MethodImpl(NoInlining)]
    public Surroundings* Survey(Block* points, int number)
    {
        BlockCache? cache = number >= 0 ? _cache : null;
        Surroundings* known = cache is null ? null : cache[number].Surroundings;
        if (known == null)
        {
            Arena home = cache?.Arena ?? context.Scratch;
            Surroundings near = context.Graph.Survey(points, context.Graph.MaxReach, withZones: true, home);
            known = near.IsEmpty && cache is null ? null : home.Allocate(1, near);
            if (cache is not null)
            {
                cache[number].Surroundings = known;
            }
        }

        return known == null || known->IsEmpty ? null : known;
    }

    /// <summary>
    /// The same for a block that <see cref="IsCached"/>. If an earlier query has been there, that shows that the map is
    /// at rest, so all the block's hops within a squared distance are held against the obstacles, once for all.
    /// </summary>
    [MethodImpl(NoInlining)]
    public Surroundings* SurveyWithHops(Block* points, int number, double limit)
    {
        Surroundings* near = Survey(points, number);
        NearList list = _cache![number].Near;
        if (near == null || near->ObstacleLanes == 0 || near->ClearHops != null
            || list.Count is 0 or > BlockCache.MostNeighboursJudged)
        {
            return near;
        }

        ushort* own = _cache.Arena.Allocate(list.Count * Block.Size, ushort.MaxValue);
        for (int i = 0, others = 0; i < list.Count; i++)
        {
            Block* other = _set.Tree.BlockAt(list.Numbers[i]);
            ushort* clear = own + (list.Numbers[i] == number ? 0 : ++others * Block.Size);
            for (uint lanes = list.Lanes[i] & near->ObstacleLanes; lanes != 0;)
            {
                int lane = Bits.Take(ref lanes);
                uint hops = new BoxProbe<TV, TDim>(new((*points)[lane]), _set.Metric.Space)
                    .Near(other->Columns, TV.Of(limit));
                clear[lane] = (ushort)ObstacleFilter<TV, TDim>.Clear(
                    context.Graph, new(near, lane), (*points)[lane], other, hops, !_set.Metric.IsSphere);
            }
        }

        near->ClearHops = _cache[number].ClearHops = own;
        return near;
    }

    /// <summary>Asks for the memory of what the cache knows about a block.</summary>
    [MethodImpl(AggressiveInlining)]
    public void PrefetchCached(int number)
    {
        if (_cache is not null && _cache[number] is { Near.Count: > 0 } entry)
        {
            Specialization.Prefetch(entry.Near.Numbers);
            Specialization.Prefetch(entry.Surroundings);
            Specialization.Prefetch(entry.ClearHops, entry.ClearHops == null ? 0 : 2 * Block.Size * entry.Near.Count);
        }
    }

    /// <summary>Asks for the memory that says where a block's list is, well ahead of its use.</summary>
    [MethodImpl(AggressiveInlining)]
    public void PrefetchPlace(int number) =>
        Specialization.Prefetch(_stored is null ? _set.Tree.BlockRefs[number] : _stored.PlaceOf(number));

    /// <summary>Asks for the memory of that list.</summary>
    [MethodImpl(AggressiveInlining)]
    public void Prefetch(int number) => _stored?.Prefetch(number);

    // Lists those of some blocks that a lane may reach, and returns how many they are.
    [MethodImpl(NoInlining)]
    private int KeepReached(Block* points, Span<ChildRef> leaves, double limit, NearList room)
    {
        Tree tree = _set.Tree;
        TV most = TV.Of(limit);
        nint toHigh = Dimension * Node.Size;
        nint count = 0;
        foreach (ChildRef leaf in leaves)
        {
            Node* node = tree.NodeAt(leaf.Parent);
            double* low = node->Low + leaf.Place;
            var box = new Box(new(low, Node.Size), new(low + toHigh, Node.Size));
            uint lanes = new BoxProbe<TV, TDim>(box, _set.Metric.Space).Near(points->Columns, most);
            room.Numbers[count] = node->Children[leaf.Place];
            room.Lanes[count] = (ushort)lanes;
            count += Bits.OneIfAny(lanes);
        }

        return (int)count;
    }

    // The blocks of one node have much the same neighbours, so they share the walk down the tree.
    [MethodImpl(NoInlining)]
    private bool TryFindLeaves(Block* points, int number, double limit, int most, out Span<ChildRef> leaves)
    {
        Tree tree = _set.Tree;
        if (number < 0)
        {
            double* low = stackalloc double[2 * Dimension];
            double* high = low + Dimension;
            tree.Kernels.Bound(points, ushort.MaxValue, low, high);
            return tree.Kernels.FindNear(new(new(low), new(high)), limit, most, ref _leaves, out leaves);
        }

        ChildRef leaf = tree.RefOf(number);
        if (_untilSharing > 0)
        {
            _untilSharing--;
            return tree.Kernels.FindNear(tree.BoxAt(leaf), limit, most, ref _leaves, out leaves);
        }

        ref NodeList near = ref _nodesNear.At(leaf.Parent);
        if (near.Count == 0)
        {
            Box box = tree.BoxAt(tree.NodeAt(leaf.Parent)->Ref);
            if (!tree.Kernels.FindNodesNear(box, limit, most, ref _leaves, out Span<ChildRef> nodes))
            {
                return tree.Kernels.FindNear(tree.BoxAt(leaf), limit, most, ref _leaves, out leaves);
            }

            near = new() { Numbers = context.Scratch.Allocate<int>(nodes.Length), Count = nodes.Length };
            for (int i = 0; i < nodes.Length; i++)
            {
                tree.NodeAt(near.Numbers[i] = tree.ChildAt(nodes[i]))->Prefetch(Dimension);
            }
        }

        _leaves.Clear();
        ChildRef* room = _leaves.Room(near.Count * Node.Size);
        leaves = new(room, tree.Kernels.FindNearAmong(new(near.Numbers, near.Count), tree.BoxAt(leaf), limit, room));
        return leaves.Length <= most;
    }

    private struct NodeList
    {
        public int* Numbers;
        public int Count;
    }
}
