using FastOracle.Geometry;

namespace FastOracle.Maps;

/// <summary>
/// Places that a polygon surely hides from an <em>eye</em>: those behind a chain of its edges, between the two rays
/// that graze the chain. It is drawn in by more than rounding can move it. The default hides nothing.
/// </summary>
internal readonly unsafe struct Shadow(HalfSpace right, HalfSpace left, HalfSpace behind)
{
    public bool IsEmpty => behind.Normal == default;

    [MethodImpl(AggressiveInlining)]
    public bool Hides(Vector3d place) => right.Holds(place) && left.Holds(place) && behind.Holds(place);

    /// <summary>Those of some of eight boxes or points that are not wholly hidden.</summary>
    /// <inheritdoc cref="HalfSpace.Holds(double*, double*, nint)"/>
    [MethodImpl(AggressiveInlining)]
    public uint Lit(uint places, double* low, double* high, nint stride)
    {
        uint hidden = places & right.Holds(low, high, stride) & left.Holds(low, high, stride);
        return hidden == 0 ? places : places & ~(hidden & behind.Holds(low, high, stride));
    }
}

/// <summary>An edge of a polygon that a hop touches. The default is none.</summary>
internal readonly unsafe struct TouchedEdge(Polygon* polygon, int index)
{
    public Polygon* Polygon => polygon;

    public int Index => index;

    public Vector3d Start => polygon->StartOf(index);
}

/// <summary>Works out the shadow around a hop that has touched an edge of a polygon.</summary>
internal unsafe ref struct ShadowCaster
{
    /// <summary>
    /// The chain stays within this share of the way from the edge to the hop's end. A deeper one would be wider, but
    /// would not hide the points around that end.
    /// </summary>
    private const double Depth = 0.5;

    /// <summary>Where a run of edges is too long for the chain, it tries shorter ones so many times.</summary>
    private const int Refinements = 2;

    /// <summary>As a share of a sphere's radius: the direction to a place nearer the eye is too coarse.</summary>
    private const double NearestOnSphere = 1e-6;

    private readonly Polygon* _polygon;
    private readonly double _sphereRadius;
    private readonly Vector3d _eye;

    // Unit directions at the eye: along the hop, to its left, and one along which every ray from the eye rises.
    private readonly Vector3d _ahead;
    private readonly Vector3d _aside;
    private readonly Vector3d _deeper;

    // The chain's outermost vertices, ahead (X) and aside (Y).
    private Vector3d _right;
    private Vector3d _left;

    // The chain lies in both.
    private HalfSpace _inFront;
    private HalfSpace _shallow;

    private ShadowCaster(Polygon* polygon, Vector3d eye, Vector3d end, double sphereRadius)
    {
        _polygon = polygon;
        _sphereRadius = sphereRadius;
        _eye = eye;
        Vector3d up = sphereRadius > 0 ? eye.Unit : new(0, 0, 1);
        _aside = up.Cross(up.Cross(up.Cross(eye - end))).Unit; // Twice more round, to be square with the eye.
        _ahead = _aside.Cross(up);
        _deeper = sphereRadius > 0 ? up * -1 : _ahead;
    }

    private readonly double Nearest => (NearestOnSphere * _sphereRadius) + Metric.Smallest;

    /// <summary>The shadow as seen from either end of the hop.</summary>
    public static Shadow Cast(TouchedEdge edge, Vector3d eye, Vector3d end, double sphereRadius)
    {
        var caster = new ShadowCaster(edge.Polygon, eye, end, sphereRadius);
        return caster.IsClearOfEye(caster.Seen(end)) ? caster.Cast(edge.Index, end) : default;
    }

    private static double Turn(Vector3d a, Vector3d b) => (a.X * b.Y) - (a.Y * b.X);

    private readonly Vector3d Seen(Vector3d place) => new(_ahead.Dot(place - _eye), _aside.Dot(place - _eye), 0);

    private readonly bool IsClearOfEye(Vector3d seen) => seen.Squared > Nearest * Nearest && double.IsFinite(seen.X);

    private Shadow Cast(int edge, Vector3d end)
    {
        (Vector3d a, Vector3d b) = (_polygon->StartOf(edge), _polygon->EndOf(edge));
        (a, b) = Turn(Seen(a), Seen(b)) > 0 ? (a, b) : (b, a);
        (_right, _left) = (Seen(a), Seen(b));
        double near = _deeper.Dot(a - _eye);
        double deepest = near + (Depth * (_deeper.Dot(end - _eye) - near));

        // A chain that is all ahead of the eye cannot wind round it.
        _inFront = new(_eye, _ahead, Nearest);
        _shallow = new(_eye, _deeper * -1, -deepest);
        if ((Fitting(0, edge >> BoxTree.FanShift) & (1u << (edge % BoxTree.Fan))) != 0)
        {
            (int first, int last) = _polygon->RingOf(edge);
            Extend(edge + 1, last + 1);
            Extend(edge, first);
            return Behind(_deeper, deepest);
        }

        // A long edge is a chain by itself, and hides what lies beyond its own line.
        Vector3d normal = _sphereRadius > 0 ? (b - a).Cross(a / _sphereRadius) : new(b.Y - a.Y, a.X - b.X, 0);
        return normal.Squared > Nearest * Nearest ? Behind(normal.Unit, normal.Unit.Dot(a - _eye)) : default;
    }

    // A bit for each run of edges in a group that may be part of the chain.
    private readonly uint Fitting(int level, int group) =>
        _polygon->Runs.Inside(level, group, _inFront) & _polygon->Runs.Inside(level, group, _shallow);

    // Follows the ring from one vertex toward another, in runs of edges that grow eightfold and at the last shrink.
    private void Extend(int vertex, int end)
    {
        int step = end > vertex ? 1 : -1;
        for (int level = 0, highest = 0; vertex != end && level >= Math.Max(highest - Refinements, 0);)
        {
            int length = 1 << (BoxTree.FanShift * level);
            int run = (vertex >> (BoxTree.FanShift * level)) + (step >> 1);
            int place = run % BoxTree.Fan;
            uint fitting = Fitting(level, run >> BoxTree.FanShift);
            while ((uint)place < BoxTree.Fan && (fitting & (1u << place)) != 0 && (end - vertex) * step >= length)
            {
                place += step;
                vertex += step * length;
                Include(Seen(step > 0 ? _polygon->EndOf(vertex - 1) : _polygon->StartOf(vertex)));
            }

            bool grows = (uint)place >= BoxTree.Fan && level == highest && level < _polygon->Runs.Top;
            level += grows ? 1 : -1;
            highest = Math.Max(highest, level);
        }
    }

    [MethodImpl(AggressiveInlining)]
    private void Include(Vector3d seen)
    {
        _right = Turn(seen, _right) > 0 ? seen : _right;
        _left = Turn(_left, seen) > 0 ? seen : _left;
    }

    private readonly Shadow Behind(Vector3d normal, double offset)
    {
        (Vector3d right, Vector3d left) = (_right.Unit, _left.Unit);
        if (!(IsClearOfEye(_right) && IsClearOfEye(_left) && Turn(right, left) > 4 * Margins.Screen && offset > 0))
        {
            return default;
        }

        // Each ray is turned inward, so that its margin grows with the distance.
        const double Slant = Margins.Screen;
        double margin = Margins.Screen * _sphereRadius;
        double size = Math.Sqrt(_right.Squared) + Math.Sqrt(_left.Squared) + offset;
        return new(
            new(_eye, (_ahead * (-right.Y - (Slant * right.X))) + (_aside * (right.X - (Slant * right.Y))), margin),
            new(_eye, (_ahead * (left.Y - (Slant * left.X))) + (_aside * (-left.X - (Slant * left.Y))), margin),
            new(_eye, normal, offset + margin + (Margins.Screen * size)));
    }
}
