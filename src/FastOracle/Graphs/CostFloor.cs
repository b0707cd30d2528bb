using FastOracle.Simd;

namespace FastOracle.Graphs;

/// <summary>
/// A lower bound on what hops cost to travel, from their squared chords alone: a factor times a power of two of the
/// chord's share of the longest. The default is 0, which is always true.
/// </summary>
/// <param name="factor">The bound for the longest hop.</param>
/// <param name="perSquared">One over the squared chord of the longest hop.</param>
/// <param name="squarings">How often the squared share is squared again.</param>
internal readonly struct CostFloor(double factor, double perSquared, int squarings)
{
    [MethodImpl(AggressiveInlining)]
    public TV Of<TV>(TV squared) where TV : struct, IVector<TV>
    {
        TV share = TV.Min(squared * TV.Of(perSquared), TV.Of(1));
        for (int i = 0; i < squarings; i++)
        {
            share *= share;
        }

        return share * TV.Of(factor);
    }
}
