using FastOracle.Geometry;
using FastOracle.Maps;
using FastOracle.Memory;

namespace FastOracle.Filling;

/// <summary>
/// A plane across one axis, whose X and Y are the two axes after that one. On a surface there is just the one across
/// the third axis, at 0.
/// </summary>
internal readonly record struct Slice(int Axis, double Level)
{
    public Vector3d Flatten(Vector3d place) => new(place[(Axis + 1) % 3], place[(Axis + 2) % 3], 0);

    public Vector3d Lift(Vector3d flat) =>
        Axis == 2 ? flat with { Z = Level } : Axis == 0 ? new(Level, flat.X, flat.Y) : new(flat.Y, Level, flat.X);
}

/// <summary>Is shown places along the outlines of obstacles, in turn. Some are blocked, or outside the area.</summary>
internal interface IOutlineVisitor
{
    /// <summary>Whether it is to be shown straight edges too, and not just the places round corners.</summary>
    bool FollowsEdges { get; }

    /// <param name="slice">The plane of the outline.</param>
    /// <param name="place">The place in that plane.</param>
    /// <param name="outward">The heading away from the obstacle.</param>
    void Visit(Slice slice, Vector3d place, double outward);
}

/// <summary>
/// Walks round obstacles just outside their clearance, in steps of at most the spacing. A bend is a polygon drawn round
/// the arc, so that each place can hop to the next. In three axes it walks round slices, at the lattice's layers.
/// </summary>
internal sealed unsafe class Outlines(Area area, FreeSpace space, Roadmap roadmap, Lattice lattice, Arena arena)
{
    /// <summary>In spacings: how far the polygon of a bend may stand out from its arc.</summary>
    private const double Bulge = 1.0 / 32;

    /// <summary>The same when edges are followed through narrow gaps, where the clearance is no larger.</summary>
    private const double LeastBulge = 1.0 / 4096;

    /// <summary>A curve of more steps is nearly all outside the area, and doubles could not tell them apart.</summary>
    private const double MostSteps = 1L << 50;

    /// <summary>The share of an edge over which its heading is taken, where it is no shortest way.</summary>
    private const double Nudge = 1e-4;

    private const double RightAngle = Math.PI / 2;

    private NativeList<Vector3d> _ring = new(arena);
    private NativeList<bool> _row = new(arena);
    private IOutlineVisitor _visitor = null!;
    private Slice _slice;

    private double MostBulge => _visitor.FollowsEdges
        ? Math.Clamp(roadmap.Clearance / 4, LeastBulge * roadmap.Spacing, Bulge * roadmap.Spacing)
        : Bulge * roadmap.Spacing;

    public void Walk(IOutlineVisitor visitor)
    {
        _visitor = visitor;
        foreach (Shape* shape in space.Obstacles)
        {
            bool isSolid = area.Axes == 3 && double.IsFinite(shape->Bounds.Low[2]);
            for (int axis = isSolid ? 0 : 2; axis < 3; axis++)
            {
                (double first, double last) = isSolid ? LayersOf(shape->Bounds, axis) : (0, lattice.StepsAlong(axis));
                for (double layer = first; layer <= last; layer++)
                {
                    _slice = new(axis, lattice.LayerAt(axis, layer));
                    WalkSlice(shape);
                }
            }
        }
    }

    private (double First, double Last) LayersOf(in Extent bounds, int axis)
    {
        double steps = lattice.StepsAlong(axis);
        double scale = steps == 0 ? 0 : steps / area.Size[axis];
        return (
            Math.Max(Math.Ceiling((bounds.Low[axis] - roadmap.Clearance - area.Low[axis]) * scale), 0),
            Math.Min(Math.Floor((bounds.High[axis] + roadmap.Clearance - area.Low[axis]) * scale), steps));
    }

    private void WalkSlice(Shape* shape)
    {
        ReadOnlySpan<double> numbers = shape->Numbers;
        switch (shape->Kind)
        {
            case ShapeKind.Ball:
                Vector3d centre = Area.Padded(numbers[..^1]);
                (double radius, double height) = (numbers[^1] + roadmap.Standoff, centre[_slice.Axis] - _slice.Level);
                if (Math.Abs(height) < radius)
                {
                    Bend(_slice.Flatten(centre), Math.Sqrt((radius - height) * (radius + height)), 0, Math.Tau);
                }

                break;
            case ShapeKind.Box:
                Vector3d low = _slice.Flatten(Area.Padded(numbers[..area.Axes]));
                Vector3d high = _slice.Flatten(Area.Padded(numbers[area.Axes..]));
                WalkRings([low.X, low.Y, high.X, low.Y, high.X, high.Y, low.X, high.Y], isDrawn: false);
                break;
            case ShapeKind.Grid:
                WalkCells(shape);
                break;
            default:
                WalkRings(numbers, isDrawn: shape->Kind == ShapeKind.Geometry && area.Metric.IsSphere);
                break;
        }
    }

    // Drawn rings have their longitudes first, and edges that are straight in longitude and latitude.
    private void WalkRings(ReadOnlySpan<double> numbers, bool isDrawn)
    {
        for (int at = 0; at < numbers.Length; at += 2)
        {
            _ring.Clear();
            for (; at < numbers.Length && double.IsFinite(numbers[at]); at += 2)
            {
                Vector3d vertex = isDrawn ? new(numbers[at + 1], numbers[at], 0) : new(numbers[at], numbers[at + 1], 0);
                if (_ring.Count == 0 || vertex != _ring.Span[^1])
                {
                    _ring.Add(vertex);
                }
            }

            Span<Vector3d> ring = _ring.Span[..^(_ring.Count > 1 && _ring[0] == _ring.Span[^1] ? 1 : 0)];
            if (ring.Length == 1)
            {
                Bend(ring[0], roadmap.Standoff, 0, Math.Tau);
            }
            else if (ring.Length > 1)
            {
                // By the even-odd rule, either side may be the outside.
                WalkLeftOf(ring, isDrawn);
                ring.Reverse();
                WalkLeftOf(ring, isDrawn);
            }
        }
    }

    private void WalkLeftOf(ReadOnlySpan<Vector3d> ring, bool isDrawn)
    {
        for (int i = 0; i < ring.Length + (_visitor.FollowsEdges ? 1 : 0); i++)
        {
            (Vector3d vertex, Vector3d next) = (ring[i % ring.Length], ring[(i + 1) % ring.Length]);
            double arriving = HeadingOf(vertex, ring[(i + ring.Length - 1) % ring.Length], isDrawn) + Math.PI;
            double turn = Math.IEEERemainder(HeadingOf(vertex, next, isDrawn) - arriving, Math.Tau);
            turn = turn > Math.PI * (1 - Margins.Frame) ? -Math.PI : turn; // the end of a line
            if (turn < -Margins.WithinFrame)
            {
                Bend(vertex, roadmap.Standoff, arriving + RightAngle, turn);
            }
            else if (_visitor.FollowsEdges)
            {
                double outward = arriving + RightAngle + (turn / 2);
                double mitre = roadmap.Standoff / Trigonometry.OfRadians(turn / 2).Cos;
                _visitor.Visit(_slice, area.Go(vertex, outward, mitre), outward);
            }

            if (_visitor.FollowsEdges && i < ring.Length)
            {
                WalkEdge(vertex, next, isDrawn);
            }
        }
    }

    // A hop cuts across the curve of a drawn edge, so steps are short there, and stand off by as much as they cut.
    private void WalkEdge(Vector3d from, Vector3d to, bool isDrawn)
    {
        double length = isDrawn
            ? Math.Sqrt((to - from).Squared) * area.Unit
            : area.Length(area.SiteAt(from).Stored, area.SiteAt(to).Stored);
        LonLatEdge drawn = isDrawn ? new(new(from.Y, from.X, 0), new(to.Y, to.X, 0)) : default;
        double bulge = drawn.Stray * drawn.Arcs * drawn.Arcs * area.Metric.SphereRadius;
        double steps = Math.Max(StepsOf(length), Math.Ceiling(Math.Sqrt(bulge / MostBulge)));
        Follow(new Edge(area, from, to, length, isDrawn, roadmap.Standoff + (bulge / steps / steps)), length, steps);
    }

    private double HeadingOf(Vector3d from, Vector3d to, bool isDrawn) =>
        area.Heading(from, isDrawn ? from + ((to - from) * Nudge) : to);

    // A corner of the cells sticks out where just one of the four around it is occupied.
    private void WalkCells(Shape* grid)
    {
        int axes = grid->Numbers.Length / 2;
        double size = FreeSpace.CellSizeOf(grid);
        Vector3d origin = _slice.Flatten(Area.Padded(grid->Numbers[..axes]));
        Vector3d counts = _slice.Flatten(Area.Padded(grid->Numbers[(axes + 1)..]));
        int CellOf(Vector3d corner, int axis, double beyond) =>
            (int)Math.Clamp((_slice.Flatten(corner)[axis] + beyond - origin[axis]) / size, 0, counts[axis]);
        (int left, int right) = (CellOf(area.Low, 0, -roadmap.Standoff), CellOf(area.High, 0, roadmap.Standoff));
        (int bottom, int top) = (CellOf(area.Low, 1, -roadmap.Standoff), CellOf(area.High, 1, roadmap.Standoff));
        _row.Resize(right - left + 2);
        for (int y = bottom - 1; y <= top && !_visitor.FollowsEdges; y++)
        {
            (bool belowLeft, bool aboveLeft) = (false, false);
            for (int x = left - 1; x <= right; x++)
            {
                bool below = y >= bottom && _row[x - left + 1];
                bool above = _row[x - left + 1] =
                    space.Holds(grid, _slice.Lift(origin + (new Vector3d(x + 0.5, y + 0.5, 0) * size)));
                int quadrant = (belowLeft, below, above, aboveLeft) switch
                {
                    (true, false, false, false) => 0,
                    (false, true, false, false) => 1,
                    (false, false, true, false) => 2,
                    (false, false, false, true) => 3,
                    _ => -1,
                };
                if (quadrant >= 0 && x >= left && y >= bottom)
                {
                    Bend(origin + (new Vector3d(x, y, 0) * size), roadmap.Standoff, quadrant * RightAngle, RightAngle);
                }

                (belowLeft, aboveLeft) = (below, above);
            }
        }
    }

    private void Bend(Vector3d centre, double radius, double heading, double turn)
    {
        // Over an angle a, the polygon stands out by a little more than a²/8 of the radius.
        double widest = Math.Min(Math.Sqrt(8 * MostBulge / radius), RightAngle) * (1 + Margins.Count);
        double length = Math.Abs(turn) * radius;
        double steps = Math.Max(Math.Min(Math.Ceiling(Math.Abs(turn) / widest), MostSteps), StepsOf(length));
        double distance = radius / Trigonometry.OfRadians(turn / (2 * steps)).Cos;
        Follow(new Arc(area, centre, distance, heading, turn), length, steps);
    }

    private double StepsOf(double length) => Math.Clamp(Math.Ceiling(length / roadmap.Spacing), 1, MostSteps);

    private void Follow<TCurve>(in TCurve curve, double length, double steps) where TCurve : struct, ICurve =>
        Follow(curve, length, steps, 0, steps);

    // Shows the middles of some of a curve's steps. It passes quickly over a stretch that is far from the area.
    private void Follow<TCurve>(in TCurve curve, double length, double steps, double first, double count)
        where TCurve : struct, ICurve
    {
        (Vector3d place, double outward) = curve.At((first + (count / 2)) / steps);
        if (count == 1)
        {
            _visitor.Visit(_slice, place, outward);
        }
        else if (!area.IsFarFrom(_slice.Lift(place), (length * count / steps) + curve.Swing))
        {
            double half = Math.Floor(count / 2);
            Follow(curve, length, steps, first, half);
            Follow(curve, length, steps, first + half, count - half);
        }
    }

    private interface ICurve
    {
        /// <summary>How much farther than its length a stretch may reach, where its outward heading swings.</summary>
        double Swing { get; }

        (Vector3d Place, double Outward) At(double share);
    }

    private readonly struct Arc(Area area, Vector3d centre, double radius, double heading, double turn) : ICurve
    {
        public double Swing => 0;

        public (Vector3d Place, double Outward) At(double share) =>
            (area.Go(centre, heading + (turn * share), radius), heading + (turn * share));
    }

    private readonly struct Edge(Area area, Vector3d from, Vector3d to, double length, bool isDrawn, double standoff)
        : ICurve
    {
        public double Swing => isDrawn ? 2 * standoff : 0;

        public (Vector3d Place, double Outward) At(double share)
        {
            Vector3d place = area.Metric.IsSphere && !isDrawn
                ? area.Go(from, area.Heading(from, to), length * share)
                : from + ((to - from) * share);
            double outward = area.Heading(place, isDrawn ? place + ((to - place) * Nudge) : to) + RightAngle;
            return (area.Go(place, outward, standoff), outward);
        }
    }
}
