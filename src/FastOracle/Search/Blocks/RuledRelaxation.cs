using FastOracle.Geometry;
using FastOracle.Indexing;
using FastOracle.Simd;

namespace FastOracle.Search.Blocks;

/// <summary>
/// A <see cref="Relaxation{TV, TDim}"/> for graphs that are not plain, but whose costs follow from lengths. It offers
/// only to some of eight lanes, at a whole power of the length times a factor.
/// </summary>
/// <param name="probe">The point.</param>
/// <param name="floor">What its hops cost besides their travel.</param>
/// <param name="reach">Its longest hop.</param>
/// <param name="factor">What the zones around it multiply a cost by.</param>
/// <param name="factors">In its place, one for each lane; or null.</param>
/// <param name="power">The power.</param>
/// <param name="curvature">The metric's, where every hop is a short one.</param>
/// <param name="lanes">The lanes that it offers to.</param>
/// <param name="columns">Their coordinates, in a block's columns.</param>
/// <param name="labels">Their labels.</param>
[method: MethodImpl(AggressiveInlining)]
internal readonly unsafe struct RuledRelaxation<TV, TDim>(
    Probe<TV, TDim> probe,
    TV floor,
    TV reach,
    TV factor,
    double* factors,
    int power,
    double curvature,
    uint lanes,
    double* columns,
    double* labels) : ILaneTest
    where TV : struct, IVector<TV>
    where TDim : struct, IDimension
{
    [MethodImpl(AggressiveInlining)]
    public uint Test(int lane)
    {
        TV squared = probe.Squared(columns + lane, Block.Size);
        TV length = TV.Sqrt(squared);
        if (TDim.Fixed == 3 && curvature > 0)
        {
            length *= Trigonometry.ArcOverChord(squared * TV.Of(curvature));
        }

        TV travel = length;
        for (int i = 1; i < power; i++)
        {
            travel *= length;
        }

        travel *= factors == null ? factor : TV.Load(factors + lane);
        TV none = TV.Of(double.PositiveInfinity);
        TV old = TV.Load(labels + lane);
        TV offer = TV.IfSet(lanes >> lane, TV.IfAtMost(length, reach, floor + travel, none), none);
        TV.Store(labels + lane, TV.Min(offer, old));
        return TV.Below(offer, old);
    }
}
