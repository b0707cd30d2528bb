using FastOracle.Geometry;
using FastOracle.Simd;

namespace FastOracle.Search;

/// <summary>
/// The inner loop of every plain search: offers one point's label to a vector of others, and returns those that it
/// improved. It takes every root and has no branch, as a mispredicted one costs more than the roots that it would save.
/// </summary>
/// <param name="probe">The point.</param>
/// <param name="label">Its label.</param>
/// <param name="radius">The longest hop.</param>
/// <param name="curvature">The metric's, where every hop is a short one.</param>
/// <param name="columns">The others' coordinates.</param>
/// <param name="stride">The doubles from one of their axes to the next.</param>
/// <param name="labels">Their labels.</param>
[method: MethodImpl(AggressiveInlining)]
internal readonly unsafe struct Relaxation<TV, TDim>(
    Probe<TV, TDim> probe, TV label, TV radius, double curvature, double* columns, nint stride, double* labels)
    : ILaneTest
    where TV : struct, IVector<TV>
    where TDim : struct, IDimension
{
    [MethodImpl(AggressiveInlining)]
    public uint Test(int lane)
    {
        TV squared = probe.Squared(columns + lane, stride);
        TV length = TV.Sqrt(squared);
        if (TDim.Fixed == 3 && curvature > 0)
        {
            length *= Trigonometry.ArcOverChord(squared * TV.Of(curvature));
        }

        TV old = TV.Load(labels + lane);
        TV offer = TV.IfAtMost(length, radius, label + length, TV.Of(double.PositiveInfinity));
        TV.Store(labels + lane, TV.Min(offer, old));
        return TV.Below(offer, old);
    }
}
