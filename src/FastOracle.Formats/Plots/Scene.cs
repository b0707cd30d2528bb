namespace FastOracle.Formats.Plots;

/// <summary>Copies a row's point and returns true, or returns false for a hole.</summary>
internal delegate bool PointLookup(long row, Span<double> point);

internal enum Shade
{
    Searched,
    StartPiece,
    TargetPiece,
    SwitchedOff,
}

/// <summary>Rows that a plot picks out in a colour.</summary>
internal sealed record Highlight(Shade Shade, string Caption, IEnumerable<long> Rows);

/// <summary>An end of a route.</summary>
internal sealed record Marker(double[] Point, string Label);

/// <summary>A route, and for each hop whether it is a link.</summary>
internal sealed record DrawnRoute(IReadOnlyList<double[]> Stops, IReadOnlyList<bool> HopIsLink, string Caption);

/// <summary>What an area is to a route, in the order of drawing.</summary>
internal enum Role
{
    Backdrop,
    Zone,
    Obstacle,
}

/// <summary>A shape, with the numbers and cells that the engine takes.</summary>
internal sealed record Area(Role Role, ShapeKind Shape, double[] Numbers, ReadOnlyMemory<byte> Cells = default)
{
    /// <summary>What is filled in one go. The parts of a geometry may overlap, so each is filled alone.</summary>
    public IEnumerable<Area> Parts
    {
        get
        {
            var parts = new List<Area>();
            foreach (Range part in Numbers.AsSpan().Split([double.PositiveInfinity, double.PositiveInfinity]))
            {
                parts.Add(this with { Numbers = Numbers[part] });
            }

            return parts;
        }
    }
}

/// <summary>All that a plot shows.</summary>
internal sealed record Scene(PointLookup Points, long Rows, Marker Start, Marker Target)
{
    public string Title { get; init; } = "";

    public string Subtitle { get; init; } = "";

    /// <summary>The unit of lengths; empty if they have none.</summary>
    public string Unit { get; init; } = "";

    /// <summary>The globe's radius in that unit, or 0 for flat points.</summary>
    public double SphereRadius { get; init; }

    /// <summary>The points set the frame, but are not drawn.</summary>
    public bool HidesPoints { get; init; }

    /// <summary>The routes, the best first.</summary>
    public IReadOnlyList<DrawnRoute> Routes { get; init; } = [];

    public Seams Seams { get; init; } = Seams.None;

    /// <summary>Where a tank can be filled.</summary>
    public IReadOnlyList<double[]> Stations { get; init; } = [];

    /// <summary>Those of them at which the route stops.</summary>
    public IReadOnlyList<double[]> Refills { get; init; } = [];

    /// <summary>The stops between the ends that have names.</summary>
    public IReadOnlyList<Marker> NamedStops { get; init; } = [];

    public IReadOnlyList<Area> Areas { get; init; } = [];

    /// <summary>The two ends of each link.</summary>
    public IReadOnlyList<double[][]> Links { get; init; } = [];

    /// <summary>The two ends of the hop that is too long, if there is no route.</summary>
    public IReadOnlyList<double[]> Gap { get; init; } = [];

    public IReadOnlyList<Highlight> Highlights { get; init; } = [];

    public int Dimension => Start.Point.Length;

    /// <summary>What the picture is about, and must hold.</summary>
    public IEnumerable<double[]> Subject =>
        [Start.Point, Target.Point, .. Routes.SelectMany(route => route.Stops), .. Gap];

    /// <summary>At most about this many points, spread evenly over the rows.</summary>
    public IEnumerable<double[]> Sample(int count)
    {
        for (long row = 0; row < Rows; row += 1 + (Rows / count))
        {
            double[] point = new double[Dimension];
            if (Points(row, point))
            {
                yield return point;
            }
        }
    }
}
