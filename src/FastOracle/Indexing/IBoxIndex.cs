using FastOracle.Geometry;
using FastOracle.Memory;

namespace FastOracle.Indexing;

/// <summary>What the corridor asks of an index: the points in a rotated box.</summary>
internal unsafe interface IBoxIndex
{
    /// <summary>
    /// Appends the slot of each point in the box, in an order that depends on the index alone. It returns false, with
    /// the list in any state, as soon as it is plain that there are more than <paramref name="most"/>.
    /// </summary>
    bool Report(RotatedBox* box, int most, Arena scratch, ref NativeList<int> slots);
}
