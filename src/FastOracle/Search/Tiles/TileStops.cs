using System.Runtime.Intrinsics;
using FastOracle.Geometry;
using FastOracle.Indexing;
using FastOracle.Simd;

namespace FastOracle.Search.Tiles;

/// <summary>
/// Finds a field's predecessors from its costs alone, where a move costs its length and there is no link. A tile's
/// predecessor is the other end of a move whose length their costs differ by.
/// </summary>
internal static unsafe class TileStops
{
    /// <summary>It fails at copies, and if rounding hides the way to a tile that is not beside a source.</summary>
    public static bool TryFind(SearchContext context, TileMap map, ReadOnlySpan<double> costs, Span<long> stops)
    {
        Debug.Assert(costs.Length >= context.Set.IdBound && stops.Length >= context.Set.IdBound);
        TileFrame frame = map.Key.Frame;
        double* patch = context.Scratch.Allocate<double>(Chunk.Area);
        stops[..context.Set.IdBound].Fill(Block.NoId);
        fixed (double* costOf = costs)
        fixed (long* stopOf = stops)
        {
            for (int number = 0; number < frame.ChunkCount; number++)
            {
                (int row, int column) = Math.DivRem(number, frame.Columns);
                Chunk* chunk = map.ChunkAt(new(column * Chunk.Side, row * Chunk.Side));
                Gather(chunk, costOf, patch);
                if (chunk->HasCopies || !TryFindIn(chunk, frame, patch, stopOf))
                {
                    return false;
                }

                context.Counters.PollAfter(Chunk.Area);
            }
        }

        return true;
    }

    // A tile with no point gets some other's cost, which no move leads to.
    [MethodImpl(NoInlining)]
    private static void Gather(Chunk* chunk, double* costOf, double* patch)
    {
        int* ids = chunk->Ids;
        for (nint index = Chunk.Stride; index < Chunk.Area - Chunk.Stride; index++)
        {
            patch[index] = costOf[ids[index] & ~(ids[index] >> 31)];
        }
    }

    [MethodImpl(NoInlining)]
    private static bool TryFindIn(Chunk* chunk, in TileFrame frame, double* patch, long* stopOf)
    {
        double* ceilings = stackalloc double[Chunk.Side];
        for (int y = 0; y < Chunk.Side; y++)
        {
            int first = Chunk.IndexOf(new(0, y));
            Vector256<byte> moves = Vector256.Load(chunk->Moves + first);
            (uint left, uint far) = (0, 0);
            for (int x = 0; x < Chunk.Side; x += Lanes256.Count)
            {
                Lanes256 costs = Lanes256.Load(patch + first + x);
                Lanes256.Store(ceilings + x, costs * Lanes256.Of(1 + Margins.Frame));
                left |= Lanes256.Below(costs, Lanes256.Of(double.PositiveInfinity)) << x;
                far |= Lanes256.Below(Lanes256.Of(2 * frame.Step), costs) << x;
            }

            left &= ~Vector256.IsZero(moves).ExtractMostSignificantBits();
            for (int direction = 0; direction < Compass.Count && left != 0; direction += frame.Moves.Branch)
            {
                int offset = Chunk.OffsetOf(direction);
                uint found = left & Tight(patch + first + offset, frame.LengthOf(direction), ceilings)
                    & ~Vector256.IsZero(moves & Vector256.Create(Compass.Bit(direction))).ExtractMostSignificantBits();
                left &= ~found;
                while (found != 0)
                {
                    int* id = chunk->Ids + first + Bits.Take(ref found);
                    stopOf[*id] = id[offset];
                }
            }

            if ((left & far) != 0)
            {
                return false;
            }
        }

        return true;
    }

    // A bit for each tile of a row that a move of some length from another row reaches within its ceiling.
    [MethodImpl(AggressiveInlining)]
    private static uint Tight(double* others, double length, double* ceilings)
    {
        uint tight = 0;
        for (int x = Chunk.Side - Lanes256.Count; x >= 0; x -= Lanes256.Count)
        {
            tight = (tight << Lanes256.Count)
                + Lanes256.AtMost(Lanes256.Load(others + x) + Lanes256.Of(length), Lanes256.Load(ceilings + x));
        }

        return tight;
    }
}
