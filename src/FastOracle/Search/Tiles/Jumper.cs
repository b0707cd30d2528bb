using FastOracle.Memory;
using FastOracle.Simd;

namespace FastOracle.Search.Tiles;

/// <summary>A tile at which a route may turn, and the move into it.</summary>
internal readonly record struct JumpPoint(Tile Tile, int Direction);

/// <summary>
/// Where there are no zones: runs from a tile to those at which a best route may turn, end or take a link. It
/// follows a leading move tile by tile, and reads each run that branches off that from one word of a chunk.
/// </summary>
internal sealed unsafe class Jumper(SearchContext context)
{
    private const int Last = Chunk.Side - 1;

    // A run that is out of the way by so many steps, and this share of the route's least length, ends with its chunk as
    // if it turned there. So a search loads little more of open ground than A* would scan.
    private const double LeastDetour = 8;
    private const double DetourShare = 0.25;

    private NativeList<JumpPoint> _found;
    private TileMap _map = null!;
    private MoveSet _moves;
    private TileRange _goals;
    private Tile _origin;
    private double _longest; // in steps, from the origin by way of a tile to the goals

    public void Begin(TileMap map, TileRange goals)
    {
        _found = new(context.Scratch);
        (_map, _moves, _goals) = (map, map.Key.Frame.Moves, goals);
    }

    /// <summary>The jump points beyond a tile. Each is reached with the leading moves first.</summary>
    /// <param name="origin">The tile.</param>
    /// <param name="last">The last move of the way to it.</param>
    /// <param name="travelled">In steps, the cost of the way to it.</param>
    public Span<JumpPoint> From(Tile origin, int last, double travelled)
    {
        _found.Clear();
        _origin = origin;
        _longest = (LengthBy(origin) * (1 + DetourShare)) + (travelled * DetourShare) + LeastDetour;
        Chunk* chunk = _map.ChunkAt(origin);
        uint directions = last < Compass.Count
            ? chunk->Successors(origin, last, _moves)
            : chunk->Moves[Chunk.IndexOf(origin)];
        while (directions != 0)
        {
            int direction = Bits.Take(ref directions);
            if (_moves.Leads(direction))
            {
                Lead(chunk, direction);
            }
            else
            {
                Run(chunk, origin, direction, isUpright: (direction & Compass.Left) != 0);
            }
        }

        return _found.Span;
    }

    [MethodImpl(AggressiveInlining)]
    private double LengthBy(Tile tile) => _moves.Length(tile.X - _origin.X, tile.Y - _origin.Y)
        + _moves.Length(_goals.Low.X - tile.X, _goals.Low.Y - tile.Y);

    [MethodImpl(AggressiveInlining)]
    private bool EndsAstray(Tile tile, int direction)
    {
        if (LengthBy(tile) <= _longest)
        {
            return false;
        }

        _found.Add(new(tile, direction));
        return true;
    }

    [MethodImpl(NoInlining)]
    private void Lead(Chunk* chunk, int direction)
    {
        (int stepX, int stepY) = (Compass.X(direction), Compass.Y(direction));
        int across = stepY == 0 ? Compass.North : stepX > 0 ? Compass.East : Compass.West;
        int upright = stepY > 0 ? Compass.North : Compass.South;
        int bit = Compass.Bit(direction);
        Tile at = _origin;
        int moves;
        do
        {
            var next = new Tile(at.X + stepX, at.Y + stepY);
            if (((next.X ^ at.X) | (next.Y ^ at.Y)) >> Chunk.Shift != 0)
            {
                if (EndsAstray(at, direction))
                {
                    return;
                }

                chunk = _map.ChunkAt(next);
            }

            at = next;
            int index = Chunk.IndexOf(at);
            if ((chunk->Turns[index] & bit) != 0 || _goals.Holds(at))
            {
                _found.Add(new(at, direction));
                break;
            }

            moves = chunk->Moves[index];
            if ((moves & (1 << across)) != 0)
            {
                Run(chunk, at, across, isUpright: stepY == 0);
            }

            if ((moves & (1 << upright)) != 0)
            {
                Run(chunk, at, upright, isUpright: true);
            }
        }
        while ((moves & bit) != 0);
        context.Counters.HopsTested += (at.X - _origin.X) * stepX;
    }

    // Most runs end in their own chunk, and pass no goal.
    [MethodImpl(AggressiveInlining)]
    private void Run(Chunk* chunk, Tile from, int direction, bool isUpright)
    {
        (int along, int line) = isUpright ? (from.Y, from.X) : (from.X, from.Y);
        (int low, int high) = isUpright ? (_goals.Low.X, _goals.High.X) : (_goals.Low.Y, _goals.High.Y);
        int backward = -(direction / Compass.West);
        uint ahead = chunk->StopsOf(direction, line) >> ((along ^ backward) & Last) >> 1;
        if (ahead == 0 || ((line - low) | (high - line)) >= 0)
        {
            RunFar(chunk, from, direction);
            return;
        }

        along += (BitOperations.TrailingZeroCount(ahead) + 1) * (backward | 1);
        KeepIfTurning(chunk, isUpright ? new(line, along) : new(along, line), direction);
    }

    [MethodImpl(NoInlining)]
    private void RunFar(Chunk* chunk, Tile from, int direction)
    {
        (int along, int line) = Compass.X(direction) == 0 ? (from.Y, from.X) : (from.X, from.Y);
        int first = (along ^ -(direction / Compass.West)) & Last;
        int toGoal = StepsToGoal(from, direction);

        // Bit 0 stands for the tile that is so many steps on.
        int steps = -first;
        uint ahead = chunk->StopsOf(direction, line) & (~1u << first);
        while (ahead == 0 && steps + Last < toGoal)
        {
            if (steps + Last > 0 && EndsAstray(from.Moved(direction, steps + Last), direction))
            {
                return;
            }

            steps += Chunk.Side;
            chunk = _map.ChunkAt(from.Moved(direction, steps));
            ahead = chunk->StopsOf(direction, line);
        }

        steps += BitOperations.TrailingZeroCount(ahead);
        if (toGoal <= steps)
        {
            _found.Add(new(from.Moved(direction, toGoal), direction));
        }
        else
        {
            KeepIfTurning(chunk, from.Moved(direction, steps), direction);
        }
    }

    // The steps to the next goal in a straight direction, or more than any run has.
    [MethodImpl(AggressiveInlining)]
    private int StepsToGoal(Tile from, int direction)
    {
        Tile first = direction < Compass.West ? _goals.Low : _goals.High;
        int ahead = ((first.X - from.X) * Compass.X(direction)) + ((first.Y - from.Y) * Compass.Y(direction));
        int steps = Math.Max(ahead, 1);
        return _goals.Holds(from.Moved(direction, steps)) ? steps : int.MaxValue;
    }

    [MethodImpl(AggressiveInlining)]
    private void KeepIfTurning(Chunk* chunk, Tile tile, int direction)
    {
        *_found.Room(1) = new(tile, direction);
        _found.Resize(_found.Count + ((chunk->Turns[Chunk.IndexOf(tile)] >> direction) & 1));
    }
}
