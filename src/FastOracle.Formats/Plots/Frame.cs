namespace FastOracle.Formats.Plots;

/// <summary>The part of the projected plane that a plot shows, and its size in pixels.</summary>
internal sealed class Frame
{
    public const int Width = 900;

    private const int MostHeight = 720;
    private const int LeastHeight = 300;

    private readonly Projection _projection;
    private readonly double _middleX;
    private readonly double _middleY;

    /// <summary>Shows all the points, unless the route would be lost among them: then its surroundings.</summary>
    public Frame(Scene scene, Projection projection)
    {
        _projection = projection;
        Box subject = Bounds(scene.Routes.SelectMany(route => projection.Trace(route.Stops)).Concat(scene.Subject));
        Box all = Bounds(scene.Sample(200_000).Concat(scene.Subject));
        bool zoom = subject.Size > 0 && subject.Size < all.Size / (scene.SphereRadius > 0 ? 2 : 3);
        double margin = zoom ? 0.3 * subject.Size : all.Size > 0 ? 0.03 * all.Size : 1;
        Box shown = zoom ? subject : all;
        (_middleX, _middleY) = ((shown.Left + shown.Right) / 2, (shown.Bottom + shown.Top) / 2);
        (double across, double up) = (shown.Right - shown.Left + (2 * margin), shown.Top - shown.Bottom + (2 * margin));
        Height = (int)Math.Clamp(Width * (up / across), LeastHeight, MostHeight) / 12 * 12;
        Scale = Math.Min(1e300, Math.Min(Width / across, Height / up));
    }

    public int Height { get; }

    /// <summary>Pixels to a unit of length.</summary>
    public double Scale { get; }

    public (double X, double Y) ToPixel(ReadOnlySpan<double> point)
    {
        (double x, double y) = _projection.Project(point);
        return ((Width / 2.0) + ((x - _middleX) * Scale), (Height / 2.0) - ((y - _middleY) * Scale));
    }

    public bool Holds(double x, double y) => x is >= 0 and < Width && y >= 0 && y < Height;

    /// <summary>Whether the box around these pixels reaches into the frame.</summary>
    public bool Overlaps((double X, double Y)[] pixels) => pixels.Max(p => p.X) >= 0 && pixels.Min(p => p.X) < Width
        && pixels.Max(p => p.Y) >= 0 && pixels.Min(p => p.Y) < Height;

    private Box Bounds(IEnumerable<double[]> points)
    {
        (double X, double Y)[] flat = [.. points.Select(point => _projection.Project(point))];
        return new Box(flat.Min(p => p.X), flat.Max(p => p.X), flat.Min(p => p.Y), flat.Max(p => p.Y));
    }

    private readonly record struct Box(double Left, double Right, double Bottom, double Top)
    {
        public double Size => Math.Max(Right - Left, Top - Bottom);
    }
}
