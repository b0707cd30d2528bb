using FastOracle.Geometry;
using FastOracle.Indexing;
using FastOracle.Memory;
using FastOracle.Simd;

namespace FastOracle.Maps;

/// <summary>The shapes of the map and of one query, as that query and one thread see them.</summary>
internal sealed unsafe class MapView(PointSet set, Map map)
{
    private readonly Metric _metric = set.Metric;
    private MapRules _rules;
    private NativeList<NearShape> _found;
    private NativeList<double> _room;
    private Arena? _arena;

    // For each parcel of the query's own shapes: its tree, or null until this thread needs it.
    private ShapeTree** _unpacked;

    public bool HasObstacles => _rules.OwnShapes != null || (map.Obstacles.Layers.InUse & ~_rules.IgnoredLayers) != 0;

    public bool HasZones => (map.Zones.Layers.InUse & ~_rules.IgnoredLayers) != 0;

    /// <summary>The zones multiply no length by more.</summary>
    public double FactorCeiling => HasZones ? 1 + (map.Zones.Count * map.FactorCeiling * _rules.WeightCeiling) : 1;

    /// <summary>For a caller that tests at many distances.</summary>
    public double Clearance
    {
        get => _rules.Clearance;
        set => _rules = _rules with { Clearance = value };
    }

    public void Start(in MapRules rules, Arena arena)
    {
        _rules = rules;
        _found = new(arena);
        _room = new(arena);
        _arena = arena;
        _unpacked =
            rules.OwnShapes == null ? null : (ShapeTree**)arena.Allocate<nint>(rules.OwnShapes->Parcels.Count, 0);
    }

    /// <summary>Whether any obstacle or zone may concern a hop within a box.</summary>
    public bool HasShapesIn(in Extent box) => !FindObstacles(box, most: 0) || !FindZones(box, most: 0);

    /// <summary>An obstacle that a hop touches, or null.</summary>
    [MethodImpl(AggressiveInlining)]
    public Shape* FindBlocker(Point from, Point to, Locale locale = default)
    {
        Shape* grid = map.Obstacles.OnlyGrid;
        return locale.Surroundings != null && !locale.IsIn(locale.Surroundings->ObstacleLanes) ? null
            : grid == null || _rules.OwnShapes != null ? FindAmongShapes(from, to, locale)
            : Counts(grid) && grid->Grid->Touches(from, to, _rules.Clearance) ? grid
            : null;
    }

    /// <summary>
    /// Whether a hop whose ends are clear touches an obstacle. Of the edges that polygons name, it gives the nearest,
    /// so that the order of the index, which is not saved, does not steer a search.
    /// </summary>
    public bool IsHidden(Point eye, Point to, TouchedEdge* edge)
    {
        var swath = Swath.OfHop(_metric, eye, to, _rules.Clearance);
        (double Squared, long Added) nearest = (double.PositiveInfinity, 0);
        bool isHidden = false;
        for (ShapeTree* tree = map.Obstacles.First; tree != null; tree = tree->Next)
        {
            foreach (int index in tree->Boxes.Meeting(&swath))
            {
                Shape* shape = tree->Shapes[index];
                TouchedEdge own = default;
                isHidden |= Counts(shape) && (!isHidden || shape->IsPolygonal)
                    && shape->Hides(_metric, eye, to, _rules.Clearance, &own);
                if (own.Polygon != null
                    && ((own.Start - Vector3d.Of(_metric, eye)).Squared, shape->Header.Added) is var rank
                    && rank.CompareTo(nearest) < 0)
                {
                    nearest = rank;
                    *edge = own;
                }
            }
        }

        return isHidden || (_rules.OwnShapes != null && FindOwnBlocker(&swath, eye, to) != null);
    }

    /// <summary>Whether a hop from a lane touches an obstacle of that lane's surroundings.</summary>
    [MethodImpl(NoInlining)]
    public bool Touches(NearShape* obstacle, int lane, Point from, Point to)
    {
        if (obstacle->Edges == null)
        {
            return TouchesWithinBounds(obstacle, from, to);
        }

        (bool surely, bool perhaps) = obstacle->Edges->AreTouched(lane, from, to);
        return surely == perhaps
            ? surely | ((obstacle->Edges->Enclosed & (1u << lane)) != 0)
            : Touches(obstacle->Shape, from, to);
    }

    [MethodImpl(NoInlining)]
    public bool Touches(Shape* obstacle, Point from, Point to) =>
        obstacle->Touches(_metric, from, to, _rules.Clearance);

    /// <summary>Whether one obstacle surely bars every way between two places.</summary>
    public bool AreSeparated(Point from, Point to)
    {
        var swath = Swath.OfHop(_metric, from, to, clearance: 0);
        for (ShapeTree* tree = map.Obstacles.First; tree != null; tree = tree->Next)
        {
            foreach (int index in tree->Boxes.Meeting(&swath))
            {
                if (Counts(tree->Shapes[index]) && tree->Shapes[index]->Separates(_metric, from, to))
                {
                    return true;
                }
            }
        }

        return false;
    }

    /// <summary>Whether one obstacle surely touches every hop between two boxes. In doubt, it says no.</summary>
    public bool AreScreened(Box box, Box other)
    {
        if (_metric.IsSphere || _metric.Dimension > Extent.Axes)
        {
            return false;
        }

        Shape* shape = FindBlocker(box.Low, other.Low);
        return shape != null && shape->Screens(_metric, box, other, _rules.Clearance);
    }

    /// <summary>What the zones multiply a hop's length by.</summary>
    public double FactorOf(Point from, Point to, Locale locale = default)
    {
        Surroundings* near = locale.Surroundings;
        if (near != null && !locale.IsIn(near->ZoneEdgeLanes))
        {
            return near->Factors == null ? 1 : near->Factors[locale.Lane];
        }

        Shape* grid = map.Zones.OnlyGrid;
        if (grid != null && near == null)
        {
            return Counts(grid) ? 1 + (CostWalk.MeanExtra(grid->Grid, from, to) * WeightOf(grid)) : 1;
        }

        bool isListed = near != null && near->Zones != null;
        if (!isListed)
        {
            FindZones(Extent.OfHop(_metric, from, to), int.MaxValue);
        }

        double factor = 1;
        foreach (ref NearShape zone in isListed ? new(near->Zones, near->ZoneCount) : _found.Span)
        {
            if (!locale.IsIn(zone.Lanes))
            {
                continue;
            }

            bool staysOnItsSide = locale.IsIn(zone.InsideLanes)
                || (zone.Edges != null && !zone.Edges->AreTouched(locale.Lane, from, to).Perhaps);
            factor += !staysOnItsSide ? zone.Shape->ExtraOf(_metric, from, to, WeightOf(zone.Shape), ref _room)
                : zone.Edges == null || locale.IsIn(zone.Edges->Enclosed)
                    ? zone.Shape->ExtraAround(from, WeightOf(zone.Shape))
                : 0;
        }

        return factor;
    }

    /// <summary>The same for the hops to some lanes of a block's columns.</summary>
    public void FindFactors(Point from, double* ends, uint lanes, Locale locale, double* factors)
    {
        Surroundings* near = locale.Surroundings;
        Shape* zone = near->ZoneCount == 1 && near->Zones->Shape->Kind == ShapeKind.Grid ? near->Zones->Shape : null;
        double weight = zone == null ? 0 : WeightOf(zone);
        while (lanes != 0)
        {
            int lane = Bits.Take(ref lanes);
            var to = new Point(ends + lane, Block.Size);
            factors[lane] =
                zone == null ? FactorOf(from, to, locale) : 1 + (CostWalk.MeanExtra(zone->Grid, from, to) * weight);
        }
    }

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
        reach += Margins.WithinFrame * _metric.SphereRadius;
        var area =
            new BlockArea(block, used, new Extent(new(low), new(high), _metric.Dimension).Grown(reach), reach);
        if (HasObstacles)
        {
            SurveyObstacles(area, ref near, arena);
        }

        if (withZones && HasZones)
        {
            SurveyZones(area, ref near, arena);
        }

        return near;
    }

    private double WeightOf(Shape* zone) => _rules.WeightOf(zone->Header.Layer);

    private ShapeTree* Unpacked(int parcel) => _unpacked[parcel] != null
        ? _unpacked[parcel]
        : _unpacked[parcel] = _rules.OwnShapes->Unpack(_metric, parcel, _arena!);

    [MethodImpl(NoInlining)]
    private bool TouchesWithinBounds(NearShape* obstacle, Point from, Point to) =>
        obstacle->Bounds.Meets(Extent.OfHop(_metric, from, to)) && Touches(obstacle->Shape, from, to);

    [MethodImpl(NoInlining)]
    private Shape* FindInIndexes(Point from, Point to)
    {
        var swath = Swath.OfHop(_metric, from, to, _rules.Clearance);
        Shape* own = _rules.OwnShapes == null ? null : FindOwnBlocker(&swath, from, to);
        return own != null ? own : FindBlocker(map.Obstacles.First, &swath, from, to);
    }

    private Shape* FindAmongShapes(Point from, Point to, Locale locale)
    {
        Surroundings* near = locale.Surroundings;
        if (near == null || near->Obstacles == null)
        {
            return FindInIndexes(from, to);
        }

        for (uint obstacles = near->ObstaclesOf[locale.Lane]; obstacles != 0;)
        {
            NearShape* obstacle = near->Obstacles + Bits.Take(ref obstacles);
            if (Touches(obstacle, locale.Lane, from, to))
            {
                return obstacle->Shape;
            }
        }

        return null;
    }

    private Shape* FindOwnBlocker(Swath* swath, Point from, Point to)
    {
        foreach (int parcel in _rules.OwnShapes->Parcels.Meeting(swath))
        {
            Shape* shape = FindBlocker(Unpacked(parcel), swath, from, to);
            if (shape != null)
            {
                return shape;
            }
        }

        return null;
    }

    private Shape* FindBlocker(ShapeTree* tree, Swath* swath, Point from, Point to)
    {
        for (; tree != null; tree = tree->Next)
        {
            foreach (int index in tree->Boxes.Meeting(swath))
            {
                Shape* shape = tree->Shapes[index];
                if (Counts(shape) && Touches(shape, from, to))
                {
                    return shape;
                }
            }
        }

        return null;
    }

    [MethodImpl(AggressiveInlining)]
    private bool Counts(Shape* shape) =>
        shape != null
        && (shape->Header.Id < 0 || (shape->Header.Counts(_rules.IgnoredLayers) && shape->Header.Since <= _rules.AsOf));

    // These two list the shapes whose boxes meet another, and return false as soon as there are too many.
    private bool FindObstacles(in Extent box, int most)
    {
        Extent grown = _rules.Clearance > 0 ? box.Grown(_rules.Clearance) : box;
        _found.Clear();
        return (_rules.OwnShapes == null || FindOwn(&grown, most)) && Find(map.Obstacles.First, &grown, most);
    }

    private bool FindZones(Extent box, int most)
    {
        _found.Clear();
        bool areFew = Find(map.Zones.First, &box, most);

        // A sum is rounded in the order of its terms, and the order of the index is not saved.
        _found.Span.SortAscending();
        return areFew;
    }

    private bool FindOwn(Extent* box, int most)
    {
        foreach (int parcel in _rules.OwnShapes->Parcels.Meeting(box))
        {
            if (!Find(Unpacked(parcel), box, most))
            {
                return false;
            }
        }

        return true;
    }

    private bool Find(ShapeTree* tree, Extent* box, int most)
    {
        for (; tree != null; tree = tree->Next)
        {
            foreach (int index in tree->Boxes.Meeting(box))
            {
                if (!Counts(tree->Shapes[index]))
                {
                    continue;
                }

                if (_found.Count == most)
                {
                    return false;
                }

                _found.Add(new() { Shape = tree->Shapes[index], Lanes = ushort.MaxValue });
            }
        }

        return true;
    }

    private void SurveyObstacles(in BlockArea area, ref Surroundings near, Arena arena)
    {
        if (!FindObstacles(area.Box, Surroundings.MostShapes))
        {
            near.ObstacleLanes = near.CloseLanes = ushort.MaxValue;
            return;
        }

        int kept = 0;
        foreach (ref NearShape obstacle in _found.Span)
        {
            obstacle.Bounds =
                _rules.Clearance > 0 ? obstacle.Shape->Bounds.Grown(_rules.Clearance) : obstacle.Shape->Bounds;
            if (obstacle.Shape->Kind == ShapeKind.Grid)
            {
                obstacle.Lanes = LanesNearMarks(area, obstacle.Shape->Grid, _rules.Clearance);
            }
            else if ((obstacle.Lanes = LanesNear(area, obstacle.Bounds)) != 0 && obstacle.Shape->IsIntricate)
            {
                Narrow(area, _rules.Clearance, ref obstacle, arena);
            }

            NearEdges* edges = obstacle.Edges;
            near.ObstacleLanes |= obstacle.Lanes;
            near.CloseLanes |= obstacle.Lanes & (edges == null ? ushort.MaxValue : edges->Grazing | edges->Enclosed);
            _found[kept] = obstacle;
            kept += obstacle.Lanes == 0 ? 0 : 1;
        }

        if (kept > 0)
        {
            near.Obstacles = arena.Copy<NearShape>(_found.Span[..kept]);
            near.OnlyGrid = kept == 1 && _found[0].Shape->Kind == ShapeKind.Grid ? _found[0].Shape->Grid : null;
            near.ObstaclesOf = arena.Allocate<uint>(Block.Size);
            Bits.Transpose(&near.Obstacles->Lanes, sizeof(NearShape) / sizeof(uint), kept, near.ObstaclesOf);
        }
    }

    private void SurveyZones(in BlockArea area, ref Surroundings near, Arena arena)
    {
        if (!FindZones(area.Box, Surroundings.MostShapes))
        {
            near.ZoneEdgeLanes = ushort.MaxValue;
            return;
        }

        foreach (ref NearShape zone in _found.Span)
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
                near.Factors[lane] += zone.Shape->ExtraAround((*area.Block)[lane], WeightOf(zone.Shape));
            }
        }

        if (near.ZoneEdgeLanes != 0)
        {
            near.Zones = arena.Copy<NearShape>(_found.Span);
            near.ZoneCount = _found.Count;
        }
    }

    // The lanes that are within reach of a box along each of its axes.
    private uint LanesNear(in BlockArea area, in Extent box)
    {
        uint near = area.Lanes;
        for (int axis = 0; axis < Math.Min(_metric.Dimension, Extent.Axes); axis++)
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
            && (near.Edges = NearEdges.Find(_metric, near.Shape, area, clearance, arena)) != null)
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
                ? near.Shape->Around(_metric, (*area.Block)[lane], area.Reach + clearance)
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
