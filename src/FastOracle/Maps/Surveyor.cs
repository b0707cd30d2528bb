using FastOracle.Geometry;
using FastOracle.Indexing;
using FastOracle.Memory;
using FastOracle.Simd;

namespace FastOracle.Maps;

/// <summary>Finds a block's <see cref="Surroundings"/> in one view of the map.</summary>
internal readonly unsafe struct Surveyor(PointSet set, MapView view)
{
    /// <summary>Looks up what lies within a reach of a block's points. The lists go into the arena.</summary>
    public Surroundings Survey(Block* block, double reach, bool withZones, Arena arena)
    {
        double* low = stackalloc double[2 * Space.MostNarrow];
        double* high = low + Space.MostNarrow;
        uint used = set.Tree.Kernels.Bound(block, ushort.MaxValue, low, high);
        Surroundings near = default;
        if (used == 0)
        {
            return near;
        }

        // On a sphere a hop strays from its start by no more than its length, but its ends are rounded.
        reach += Margins.WithinFrame * set.Metric.SphereRadius;
        var area =
            new BlockArea(block, used, new Extent(new(low), new(high), set.Metric.Dimension).Grown(reach), reach);
        if (view.HasObstacles)
        {
            SurveyObstacles(area, ref near, arena);
        }

        if (withZones && view.HasZones)
        {
            SurveyZones(area, ref near, arena);
        }

        return near;
    }

    private void SurveyObstacles(in BlockArea area, ref Surroundings near, Arena arena)
    {
        if (!view.FindObstacles(area.Box, Surroundings.MostShapes))
        {
            near.ObstacleLanes = near.CloseLanes = ushort.MaxValue;
            return;
        }

        int kept = 0;
        foreach (ref NearShape obstacle in view.Found)
        {
            obstacle.Bounds =
                view.Clearance > 0 ? obstacle.Shape->Bounds.Grown(view.Clearance) : obstacle.Shape->Bounds;
            if (obstacle.Shape->Kind == ShapeKind.Grid)
            {
                obstacle.Lanes = LanesNearMarks(area, obstacle.Shape->Grid, view.Clearance);
            }
            else if ((obstacle.Lanes = LanesNear(area, obstacle.Bounds)) != 0 && obstacle.Shape->IsIntricate)
            {
                Narrow(area, view.Clearance, ref obstacle, arena);
            }

            NearEdges* edges = obstacle.Edges;
            near.ObstacleLanes |= obstacle.Lanes;
            near.CloseLanes |= obstacle.Lanes & (edges == null ? ushort.MaxValue : edges->Grazing | edges->Enclosed);
            view.Found[kept] = obstacle;
            kept += obstacle.Lanes == 0 ? 0 : 1;
        }

        if (kept > 0)
        {
            near.Obstacles = arena.Copy<NearShape>(view.Found[..kept]);
            near.OnlyGrid = kept == 1 && view.Found[0].Shape->Kind == ShapeKind.Grid ? view.Found[0].Shape->Grid : null;
            near.ObstaclesOf = arena.Allocate<uint>(Block.Size);
            Bits.Transpose(&near.Obstacles->Lanes, sizeof(NearShape) / sizeof(uint), kept, near.ObstaclesOf);
        }
    }

    private void SurveyZones(in BlockArea area, ref Surroundings near, Arena arena)
    {
        if (!view.FindZones(area.Box, Surroundings.MostShapes))
        {
            near.ZoneEdgeLanes = ushort.MaxValue;
            return;
        }

        foreach (ref NearShape zone in view.Found)
        {
            zone.Lanes = LanesNear(area, zone.Shape->Bounds);
            if (zone.Shape->Kind == ShapeKind.Grid)
            {
                NarrowToFactors(area, ref zone);
            }
            else
            {
                Narrow(area, 0, ref zone, arena);
            }

            near.ZoneEdgeLanes |= zone.Lanes & ~zone.InsideLanes;
            if (zone.InsideLanes != 0 && near.Factors == null)
            {
                near.Factors = arena.Allocate(Block.Size, 1.0);
            }

            for (uint lanes = zone.InsideLanes; lanes != 0;)
            {
                int lane = Bits.Take(ref lanes);
                near.Factors[lane] += zone.Shape->ExtraAround((*area.Block)[lane], view.WeightOf(zone.Shape));
            }
        }

        if (near.ZoneEdgeLanes != 0)
        {
            near.Zones = arena.Copy<NearShape>(view.Found);
            near.ZoneCount = view.Found.Length;
        }
    }

    // The lanes that are within reach of a box along each of its axes.
    private uint LanesNear(in BlockArea area, in Extent box)
    {
        uint near = area.Lanes;
        for (int axis = 0; axis < Math.Min(set.Metric.Dimension, Extent.Axes); axis++)
        {
            // Rounding is monotone, so only the reach needs a margin.
            Lanes256 low = Lanes256.Of(box.Low[axis] - (area.Reach * (1 + Margins.Length)));
            Lanes256 high = Lanes256.Of(box.High[axis] + (area.Reach * (1 + Margins.Length)));
            uint along = 0;
            for (int lane = 0; lane < Block.Size; lane += Lanes256.Count)
            {
                Lanes256 at = Lanes256.Load(area.Block->Columns + (axis * Block.Size) + lane);
                along |= (Lanes256.AtMost(low, at) & Lanes256.AtMost(at, high)) << lane;
            }

            near &= along;
        }

        return near;
    }

    // The field cannot clear a reach beyond its longest distance, but the box around the area may still be empty.
    private static uint LanesNearMarks(in BlockArea area, CellGrid* grid, double clearance)
    {
        double reach = area.Reach + clearance;
        uint near = area.Lanes & grid->Field.LanesNearMarks(area.Block, reach);
        return near == area.Lanes && (reach * grid->Field.Frame.PerSize) + 1 > grid->Field.Far
            && !grid->HasMarkIn(area.Box.Grown(clearance)) ? 0 : near;
    }

    // Among cells of one factor, a lane lies deep inside a cost grid, or is clear of it if that factor is 1.
    private static void NarrowToFactors(in BlockArea area, ref NearShape zone)
    {
        for (uint lanes = zone.Lanes & ~LanesNearMarks(area, zone.Shape->Grid, 0); lanes != 0;)
        {
            int lane = Bits.Take(ref lanes);
            if (zone.Shape->ExtraAround((*area.Block)[lane], 1) > 0)
            {
                zone.InsideLanes |= 1u << lane;
            }
            else
            {
                zone.Lanes &= ~(1u << lane);
            }
        }
    }

    // Drops the lanes that are clear of a shape itself, and marks those that lie deep inside.
    private void Narrow(in BlockArea area, double clearance, ref NearShape near, Arena arena)
    {
        if (near.Lanes != 0 && near.Shape->IsPolygonal
            && (near.Edges = NearEdges.Find(set.Metric, near.Shape, area, clearance, arena)) != null)
        {
            near.Lanes &= near.Edges->Lanes | near.Edges->Enclosed;
            near.InsideLanes = near.Lanes & ~near.Edges->Lanes;
            return;
        }

        Overlap whole = near.Lanes != 0 && near.Shape->IsIntricate
            ? near.Shape->Within(area.Box.Grown(clearance), (*area.Block)[BitOperations.TrailingZeroCount(area.Lanes)])
            : Overlap.Edge;
        for (uint lanes = near.Lanes; lanes != 0;)
        {
            int lane = Bits.Take(ref lanes);
            Overlap overlap = whole == Overlap.Edge
                ? near.Shape->Around(set.Metric, (*area.Block)[lane], area.Reach + clearance)
                : whole;
            if (overlap == Overlap.Outside)
            {
                near.Lanes &= ~(1u << lane);
            }
            else if (overlap == Overlap.Inside)
            {
                near.InsideLanes |= 1u << lane;
            }
        }
    }
}
