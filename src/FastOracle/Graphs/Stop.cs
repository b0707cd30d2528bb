using FastOracle.Geometry;

namespace FastOracle.Graphs;

/// <summary>An end of a search: a stored point, or a place that is not one.</summary>
internal readonly record struct Stop(int Id, Point Point)
{
    public const int FreeSource = -2;
    public const int FreeTarget = -3;

    public bool IsFree => Id < 0;
}
