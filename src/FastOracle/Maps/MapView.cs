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

    /// <summary>The shapes that were last listed.</summary>
    public Span<NearShape> Found => _found.Span;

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

    /// <summary>Lists those whose boxes meet another. It returns false as soon as there are too many.</summary>
    public bool FindObstacles(in Extent box, int most)
    {
        Extent grown = _rules.Clearance > 0 ? box.Grown(_rules.Clearance) : box;
        _found.Clear();
        return (_rules.OwnShapes == null || FindOwn(&grown, most)) && Find(map.Obstacles.First, &grown, most);
    }

    /// <summary>The same for zones.</summary>
    public bool FindZones(Extent box, int most)
    {
        _found.Clear();
        bool areFew = Find(map.Zones.First, &box, most);

        // A sum is rounded in the order of its terms, and the order of the index is not saved.
        _found.Span.SortAscending();
        return areFew;
    }

    public double WeightOf(Shape* zone) => _rules.WeightOf(zone->Header.Layer);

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
}
