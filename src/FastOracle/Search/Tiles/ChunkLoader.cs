using System.Runtime.Intrinsics;
using FastOracle.Geometry;
using FastOracle.Graphs;
using FastOracle.Indexing;
using FastOracle.Maps;
using FastOracle.Memory;
using FastOracle.Simd;

namespace FastOracle.Search.Tiles;

/// <summary>
/// Fills in a chunk from the tree and the graph. What it writes follows from the hops and their costs alone, so a chunk
/// that no change has come near is what it would write again.
/// </summary>
internal sealed unsafe class ChunkLoader(SearchContext context) : IDisposable
{
    /// <summary>The map is surveyed for a <em>patch</em> of this side at a time, whose tiles fill a block.</summary>
    private const int PatchSide = 4;

    /// <summary>In steps. With less clearance, a hop touches just the cells that it would with none.</summary>
    private const double SlightClearance = 0.499;

    /// <summary>With a spare row and tile at each end of an array, every tile has eight neighbours to read.</summary>
    private const int Spare = Chunk.Stride + 1;

    private readonly HopGraph _graph = context.Graph;
    private readonly Arena _room = new(context.Memory);
    private TileFrame _frame;
    private Chunk* _chunk;
    private Tile _corner; // of the rim

    // A byte for each tile, which is all ones or none.
    private byte* _isThere;
    private byte* _isRock;
    private byte* _isUneven;

    public void Load(Chunk* chunk, in TileFrame frame, Tile tile)
    {
        _chunk = chunk;
        _frame = frame;
        _corner = new((tile.X & -Chunk.Side) - Chunk.Rim, (tile.Y & -Chunk.Side) - Chunk.Rim);
        _room.Reset();
        _isThere = _room.Allocate<byte>(Chunk.Area + (2 * Spare), 0) + Spare;
        _isRock = _room.Allocate<byte>(Chunk.Area + (2 * Spare), 0) + Spare;
        _isUneven = _room.Allocate<byte>(Chunk.Area, 0);
        PlacePoints();
        bool asksAboutObstacles = _graph.HasObstacles && !TryReadRock();
        JoinNeighbours();
        var ground = new Ground(_graph, frame);
        bool asksAboutZones = _graph.HasZones && !ground.IsKnown;
        if (asksAboutObstacles || asksAboutZones)
        {
            ApplyShapes(asksAboutObstacles, asksAboutZones);
        }

        if (ground.IsKnown)
        {
            ApplyGround(ground);
        }

        for (int index = 0; index < Chunk.Area; index += Vector128<byte>.Count)
        {
            Vector128.AndNot(Vector128.Load(chunk->Moves + index), Vector128.Load(_isUneven + index))
                .Store(chunk->EvenMoves + index);
        }

        chunk->FindStops(frame.Moves);
    }

    public void Dispose() => _room.Dispose();

    private void PlacePoints()
    {
        Tree tree = context.Set.Tree;
        (Vector3d low, Vector3d high) =
            (_frame.PointOf(_corner), _frame.PointOf(new(_corner.X + Chunk.Stride - 1, _corner.Y + Chunk.Stride - 1)));
        var list = new NativeList<ChildRef>(_room);
        tree.Kernels.FindNear(
            new Box(new((double*)&low), new((double*)&high)), 0, int.MaxValue, ref list, out Span<ChildRef> leaves);
        new Span<int>(_chunk->Ids, Chunk.Area).Fill(Block.NoId);
        _chunk->HasCopies = false;
        double perStep = 1 / _frame.Step;
        foreach (ChildRef leaf in leaves)
        {
            Block* block = tree.BlockAt(tree.ChildAt(leaf));
            for (uint lanes = tree.LanesAt(leaf); lanes != 0;)
            {
                int lane = Bits.Take(ref lanes);
                int x = double.ConvertToIntegerNative<int>(Math.Round(((*block)[lane][0] - low.X) * perStep));
                int y = double.ConvertToIntegerNative<int>(Math.Round(((*block)[lane][1] - low.Y) * perStep));
                if ((uint)x < Chunk.Stride && (uint)y < Chunk.Stride)
                {
                    Place(block->Ids[lane], (y * Chunk.Stride) + x);
                }
            }
        }
    }

    [MethodImpl(AggressiveInlining)]
    private void Place(int id, int index)
    {
        if (_graph.HasLinks && _graph.LinksFrom(id).MoveNext())
        {
            _isUneven[index] = byte.MaxValue;
        }

        if (_isThere[index] != 0)
        {
            _chunk->HasCopies = true;
            id = Math.Min(id, _chunk->Ids[index]);
        }

        _chunk->Ids[index] = id;
        _isThere[index] = byte.MaxValue;
    }

    // A tile game's own grid needs no geometry: a hop touches the cells of its ends, and the two beside a diagonal.
    private bool TryReadRock()
    {
        Shape* grid = _graph.OnlyOccupancyGrid;
        if (_graph.Rules.Map.Clearance > SlightClearance * _frame.Step || !_frame.IsCentredIn(grid, out int firstCell))
        {
            return false;
        }

        DistanceField field = grid->Grid->Field;
        (int left, int right) = (Math.Max(_corner.X, 0), Math.Min(_corner.X + Chunk.Stride, _frame.Width));
        for (int y = Math.Max(_corner.Y, 0); y < Math.Min(_corner.Y + Chunk.Stride, _frame.Height); y++)
        {
            byte* row = _isRock + IndexOf(new(-_corner.X, y - _corner.Y));
            for (int x = left, first = firstCell + (y * field.Frame.Width); x < right; x++)
            {
                row[x] = (byte)-Unsafe.BitCast<bool, byte>(field.IsMarked(first + x));
            }
        }

        return true;
    }

    private void JoinNeighbours()
    {
        new Span<byte>(_chunk->Moves, Chunk.Area).Clear();
        for (int direction = 0; direction < Compass.Count; direction += _frame.Moves.Branch)
        {
            (int across, int up) = (Compass.X(direction), Compass.Y(direction) * Chunk.Stride);
            var bit = Vector128.Create(Compass.Bit(direction));
            for (int index = 0; index < Chunk.Area; index += Vector128<byte>.Count)
            {
                byte* rock = _isRock + index;
                Vector128<byte> isBlocked = Vector128.Load(rock) | Vector128.Load(rock + across)
                    | Vector128.Load(rock + up) | Vector128.Load(rock + across + up);
                Vector128<byte> hasEnds =
                    Vector128.Load(_isThere + index) & Vector128.Load(_isThere + index + across + up);
                (Vector128.Load(_chunk->Moves + index) | (hasEnds & ~isBlocked & bit)).Store(_chunk->Moves + index);
            }
        }

        // The first and last tiles of a row have read the ends of other rows.
        const int Westward = 0b0011_1000;
        const int Eastward = 0b1000_0011;
        for (byte* row = _chunk->Moves; row < _chunk->Moves + Chunk.Area; row += Chunk.Stride)
        {
            row[0] &= byte.MaxValue - Westward;
            row[Chunk.Stride - 1] &= byte.MaxValue - Eastward;
        }
    }

    // Obstacles come first, since only the hops that they leave say whether a tile is even.
    private void ApplyShapes(bool withObstacles, bool withZones)
    {
        var block = (Block*)_room.Allocate(Block.Bytes(2));
        var nearEdges = new NativeList<(Tile Tile, Locale Locale)>(_room);
        for (int y = 0; y < Chunk.Stride; y += PatchSide)
        {
            for (int x = 0; x < Chunk.Stride; x += PatchSide)
            {
                uint used = FillPatch(block, new(x, y));
                Surroundings* near = _room.Allocate<Surroundings>(1);
                *near = used == 0 ? default : _graph.Survey(block, _graph.Radius, withZones, _room);
                for (uint lanes = withObstacles ? used & near->ObstacleLanes : 0; lanes != 0;)
                {
                    int lane = Bits.Take(ref lanes);
                    DropBlocked(InPatch(new(x, y), lane), new(near, lane));
                }

                for (uint lanes = used & near->ZoneEdgeLanes; lanes != 0;)
                {
                    int lane = Bits.Take(ref lanes);
                    nearEdges.Add((InPatch(new(x, y), lane), new(near, lane)));
                }
            }
        }

        foreach ((Tile tile, Locale locale) in nearEdges.Span)
        {
            _isUneven[IndexOf(tile)] |= IsEven(tile, locale) ? byte.MinValue : byte.MaxValue;
        }
    }

    private void ApplyGround(in Ground ground)
    {
        for (int y = 0, index = 0; y < Chunk.Stride; y++)
        {
            for (int x = 0; x < Chunk.Stride; x++, index++)
            {
                bool isEven = ground.IsEven(new(_corner.X + x, _corner.Y + y), _chunk->Moves[index]);
                _isUneven[index] |= isEven ? byte.MinValue : byte.MaxValue;
            }
        }
    }

    // From here on, tiles count from the corner of the rim.
    private static int IndexOf(Tile tile) => (tile.Y * Chunk.Stride) + tile.X;

    private static Tile InPatch(Tile first, int lane) =>
        new(first.X + (lane & (PatchSide - 1)), first.Y + (int)((uint)lane / PatchSide));

    [MethodImpl(AggressiveInlining)]
    private Vector3d PointOf(Tile tile) => _frame.PointOf(new(_corner.X + tile.X, _corner.Y + tile.Y));

    // Returns the lanes that have moves. The others are filled too, so that a survey does not depend on them.
    private uint FillPatch(Block* block, Tile first)
    {
        uint used = 0;
        for (int lane = 0; lane < Block.Size; lane++)
        {
            Tile tile = InPatch(first, lane);
            (block->Columns[lane], block->Columns[Block.Size + lane], _) = PointOf(tile);
            block->Ids[lane] = lane;
            used |= (uint)Bits.OneIfAny(_chunk->Moves[IndexOf(tile)]) << lane;
        }

        return used;
    }

    // A hop is judged once, from the end that it leaves eastward or northward.
    private void DropBlocked(Tile tile, Locale locale)
    {
        byte* moves = _chunk->Moves + IndexOf(tile);
        Vector3d from = PointOf(tile);
        for (uint directions = *moves & (Compass.Bit(Compass.West) - 1u); directions != 0;)
        {
            int direction = Bits.Take(ref directions);
            Vector3d to = PointOf(tile.Moved(direction));
            if (_graph.FindBlocker(new((double*)&from), new((double*)&to), locale) != null)
            {
                *moves ^= Compass.Bit(direction);
                moves[Chunk.OffsetOf(direction)] ^= Compass.Bit(direction + Compass.Back);
            }
        }
    }

    private bool IsEven(Tile tile, Locale locale)
    {
        Vector3d from = PointOf(tile);
        double first = 0;
        for (uint directions = _chunk->Moves[IndexOf(tile)]; directions != 0;)
        {
            Vector3d to = PointOf(tile.Moved(Bits.Take(ref directions)));
            double factor = _graph.TravelCost(new((double*)&from), new((double*)&to), length: 1, locale);
            if (first != 0 && factor != first)
            {
                return false;
            }

            first = factor;
        }

        return true;
    }
}
