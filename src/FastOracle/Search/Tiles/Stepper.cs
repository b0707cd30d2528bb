using FastOracle.Geometry;
using FastOracle.Graphs;
using FastOracle.Simd;

namespace FastOracle.Search.Tiles;

/// <summary>
/// Extends some ways by one move each way, leaving out the moves that jump point search would. It works in stages, each
/// one flat loop without a branch on the data: list the moves, price them, and keep those that gain.
/// </summary>
internal sealed unsafe class Stepper(SearchContext context)
{
    private const int MostMoves = TileQueue.WaysInPage * Compass.Count;

    private readonly HopGraph _graph = context.Graph;
    private TileMap _map = null!;
    private Ground _ground;
    private Move* _compass; // for each direction
    private byte* _usual; // the moves that follow each direction of a way on open ground
    private ushort* _moves; // eight times the index of a way, plus a direction
    private Way* _offers;

    public void Begin(TileMap map)
    {
        TileFrame frame = map.Key.Frame;
        (_map, _ground) = (map, new(_graph, frame));
        _compass = context.Scratch.Allocate<Move>(Compass.Count);
        _usual = context.Scratch.Allocate(LabelPage.FromSource + 1, byte.MaxValue);
        _moves = context.Scratch.Allocate<ushort>(MostMoves + Compass.Count);
        _offers = context.Scratch.Allocate<Way>(MostMoves);
        for (int direction = 0; direction < Compass.Count; direction++)
        {
            _compass[direction] = new(frame.LengthOf(direction), default(Tile).Moved(direction).Packed);
            _usual[direction] = frame.Moves.After(direction);
        }
    }

    /// <summary>
    /// Records the ways as their tiles' best, and returns the longer ones that lower a label, in order.
    /// </summary>
    public Span<Way> Extend(Way* ways, int count)
    {
        count = ListMoves(ways, count);
        if (_graph.HasZones && !_ground.IsKnown)
        {
            PriceByGraph(ways, count);
        }
        else
        {
            Price(ways, count);
        }

        return new(_offers, KeepGains(count));
    }

    [MethodImpl(NoInlining)]
    private int ListMoves(Way* ways, int count)
    {
        ushort* end = _moves;
        for (int i = 0; i < count; i++)
        {
            var tile = Tile.Unpack(ways[i].Tile);
            _map.PageAt(tile)->Directions[LabelPage.IndexOf(tile)] = (byte)ways[i].Direction;
            Chunk* chunk = _map.ChunkAt(tile);
            int index = Chunk.IndexOf(tile);
            int moves = chunk->Moves[index] & (_usual[ways[i].Direction] | chunk->Forced[index]);
            end += Bits.Expand((uint)moves, i * Compass.Count, end);
        }

        return (int)(end - _moves);
    }

    [MethodImpl(NoInlining)]
    private void Price(Way* ways, int count)
    {
        Ground ground = _ground;
        Move* compass = _compass;
        Way* offer = _offers;
        foreach (uint move in new ReadOnlySpan<ushort>(_moves, count))
        {
            Way* from = ways + (move / Compass.Count);
            uint direction = move % Compass.Count;
            (double length, int to) = (compass[direction].Length, from->Tile + compass[direction].Offset);
            double travel =
                ground.IsKnown ? length * ground.FactorOf(Tile.Unpack(from->Tile), Tile.Unpack(to)) : length;
            *offer++ = new(from->Cost + travel, to, (int)direction);
        }
    }

    // A move that would not gain at its bare length is left at that.
    [MethodImpl(NoInlining)]
    private void PriceByGraph(Way* ways, int count)
    {
        Price(ways, count);
        TileFrame frame = _map.Key.Frame;
        for (int i = 0; i < count; i++)
        {
            (Way from, Way offer) = (ways[_moves[i] / Compass.Count], _offers[i]);
            if (offer.Cost < *_map.CostAt(Tile.Unpack(offer.Tile)))
            {
                (Vector3d start, Vector3d end) =
                    (frame.PointOf(Tile.Unpack(from.Tile)), frame.PointOf(Tile.Unpack(offer.Tile)));
                double travel =
                    _graph.TravelCost(new((double*)&start), new((double*)&end), _compass[offer.Direction].Length);
                _offers[i] = offer with { Cost = from.Cost + travel };
            }
        }
    }

    // The gains are noted in a word and gathered afterward, so that no read of a label waits for the one before.
    [MethodImpl(NoInlining)]
    private int KeepGains(int count)
    {
        const int WordBits = 32;
        TileMap map = _map;
        Way* kept = _offers;
        for (Way* first = _offers; count > 0; first += WordBits, count -= WordBits)
        {
            uint gains = 0;
            for (int i = 0, end = Math.Min(count, WordBits); i < end; i++)
            {
                double* label = map.CostAt(Tile.Unpack(first[i].Tile));
                gains |= (uint)Unsafe.BitCast<bool, byte>(first[i].Cost < *label) << i;
                *label = double.MinNative(first[i].Cost, *label);
            }

            while (gains != 0)
            {
                *kept++ = first[Bits.Take(ref gains)];
            }
        }

        return (int)(kept - _offers);
    }

    /// <param name="Length">Its length.</param>
    /// <param name="Offset">What it adds to a packed tile.</param>
    private readonly record struct Move(double Length, int Offset);
}
