using FastOracle.Cli.Host;
using FastOracle.Formats.Input;

namespace FastOracle.Cli.Routes;

/// <summary>
/// Finds a route on a map that has no points, by filling it. A map may be the whole Earth and the route short, so it
/// fills round the start, and farther only where no route is found or a better one may lie outside.
/// </summary>
/// <param name="data">The map.</param>
/// <param name="searcher">Its searcher.</param>
/// <param name="start">The start.</param>
/// <param name="target">The target.</param>
internal sealed class FilledMap(Dataset data, Searcher searcher, RouteStop start, RouteStop target)
{
    /// <summary>Without a spacing, a surface gets about so many points, which takes some tenths of a second.</summary>
    private const double PointsOfSurface = 40_000;

    private const double PointsOfVolume = 200_000;

    /// <summary>A cost grid gets a point for each cell, up to so many.</summary>
    private const double MostPointsOfCosts = 4e6;

    /// <summary>
    /// In spacings, the radius among zones. With few directions to take, a route would cross them in the wrong places.
    /// </summary>
    private const double RadiusAmongZones = 3.7;

    /// <summary>How far it fills from the start at first, in straight lines between the ends.</summary>
    private const double FirstReach = 1.5;

    /// <summary>What that is multiplied by while there is no route.</summary>
    private const double Growth = 3;

    /// <summary>The room that is left round the shapes, as a share of their extent.</summary>
    private const double Border = 0.05;

    /// <summary>Fills, and asks again with more filled, until the answer stands.</summary>
    /// <param name="query">The question. Its radius is not used.</param>
    /// <param name="spacing">The spacing, if it is given.</param>
    /// <param name="radius">The radius, if it is given.</param>
    /// <param name="keepSearched">Whether the outcome should list the points that were searched.</param>
    public (Query Query, Outcome Outcome) Route(Query query, double? spacing, double? radius, bool keepSearched)
    {
        // The fill must see every shape.
        Array.ForEach([.. query.Spheres.Chunk(data.Dimension + 1)], ball => AddKeepOut(ShapeKind.Ball, ball));
        Array.ForEach([.. query.Boxes.Chunk(2 * data.Dimension)], box => AddKeepOut(ShapeKind.Box, box));
        query = query with { Spheres = [], Boxes = [], Smooth = true };
        MapItem[] map = [.. data.Map];
        Box whole = Whole(map, query.Clearance);
        double spacings = Array.Exists(map, item => item.Kind == MapItemKind.Zone) ? RadiusAmongZones : 2;
        double straight = searcher.HopLength(start.Place, target.Place);
        for (double reach = (FirstReach * (straight + query.Snap)) + query.Clearance; ;)
        {
            Box area = reach > 0 ? Around(start.Point, reach, whole) : whole;
            double step = spacing ?? (radius < double.PositiveInfinity ? radius.Value / 2 : SpacingFor(area, map));
            long[] ids = data.Oracle.Fill(area.Low, area.High, step, new()
            {
                Clearance = query.Clearance,
                IgnoreLayers = query.IgnoreLayers,
                Progress = done => query.Terminal.ShowProgress("filling", done),
                Cancellation = query.Terminal.Interruption,
            });
            query = query with { Radius = radius ?? (spacings * step) };
            var outcome = new Outcome(data, searcher, query, [start], [target], keepSearched);

            // No route as cheap as this one, or within the limit, strays farther from the start.
            double cost = outcome.Found ? outcome.Best.Cost : double.MaxValue;
            double longest = query.Power == 1 ? Math.Min(cost, query.Limit)
                : outcome.Found ? outcome.Best.Length
                : double.MaxValue;
            double needed = ((longest + straight) / 2) + query.Snap;
            if (needed <= reach || area.Holds(whole) || (outcome.Reason == NoRouteReason.InsideShape && !query.Partial))
            {
                return (query, outcome);
            }

            reach = outcome.Found ? (1 + Border) * needed : Growth * reach;
            data.Oracle.Remove(ids);
        }
    }

    private void AddKeepOut(ShapeKind kind, double[] numbers) =>
        data.ObstacleTitles[data.Oracle.AddObstacle(kind, numbers)] = "a keep-out shape";

    // All that a route may use: what the grids cover, or else the shapes and the ends with room to go round.
    private Box Whole(MapItem[] map, double clearance)
    {
        if (data.SphereRadius > 0)
        {
            return new([-90, -180], [90, 180]);
        }

        double[][] ends = [start.Point, target.Point];
        var all = Box.Of([.. ends, .. map.SelectMany(CornersOf)]);
        all = all.Grown((2 * clearance) + (all.Sides.Max() > 0 ? Border * all.Sides.Max() : 1));
        if (data.GridOutlines.Count == 0)
        {
            return all;
        }

        var grids = Box.Of([.. data.GridOutlines.SelectMany(outline => outline)]);
        grids = new([.. grids.Low, .. all.Low[2..]], [.. grids.High, .. all.High[2..]]);
        if (Array.Find(ends, end => !grids.Holds(new(end, end))) is double[] outside)
        {
            static string Show(double[] place) => $"({Text.List(place.Select(Text.Number))})";
            throw new UsageException(
                $"{Show(outside)} is off the map, which runs from {Show(grids.Low[..2])} to {Show(grids.High[..2])}.");
        }

        // A turned map leaves corners of that box empty, and nothing is known of those.
        double[][] rim = [.. CornersOf(all.Grown(all.Sides.Max()))];
        if (data.GridOutlines is [double[][] only] && only[0][0] != only[1][0] && only[0][1] != only[1][1])
        {
            double[] rings = [.. rim.SelectMany(at => at), double.NaN, double.NaN, .. only.SelectMany(at => at)];
            data.ObstacleTitles[data.Oracle.AddObstacle(ShapeKind.Polygon, rings)] = "what lies off the map";
        }

        return grids;
    }

    private static IEnumerable<double[]> CornersOf(Box box) =>
        [box.Low[..2], [box.High[0], box.Low[1]], box.High[..2], [box.Low[0], box.High[1]]];

    private IEnumerable<double[]> CornersOf(MapItem item)
    {
        double[] numbers = item.Numbers.ToArray();
        return item.Shape switch
        {
            ShapeKind.Ball =>
                [[.. numbers[..^1].Select(x => x - numbers[^1])], [.. numbers[..^1].Select(x => x + numbers[^1])]],
            ShapeKind.Box => numbers.Chunk(data.Dimension),
            ShapeKind.Grid => [],
            _ => numbers.Chunk(2).Where(at => double.IsFinite(at[0]))
                .Select(at => (double[])[.. at, .. start.Point[2..]]),
        };
    }

    private Box Around(double[] centre, double reach, Box whole)
    {
        if (data.SphereRadius == 0)
        {
            return new Box(centre, centre).Grown(reach).Within(whole);
        }

        // The box may cross the date line, and goes right round if it holds a pole.
        (double latitude, double longitude) = (centre[0], Math.IEEERemainder(centre[1], 360));
        double up = double.RadiansToDegrees(reach / data.SphereRadius);
        double across = 180 * double.AsinPi(double.SinPi(up / 180) / double.CosPi(latitude / 180));
        return Math.Abs(latitude) + up >= 90
            ? new Box([latitude - up, -180], [latitude + up, 180]).Within(whole)
            : new([latitude - up, longitude - across], [latitude + up, longitude + across]);
    }

    private double SpacingFor(Box area, MapItem[] map)
    {
        double[] sides = area.Sides;
        if (data.SphereRadius > 0)
        {
            double degree = double.DegreesToRadians(data.SphereRadius);
            sides = [sides[0] * degree, sides[1] * degree * double.CosPi((area.Low[0] + area.High[0]) / 360)];
        }

        double Spread(double points) =>
            Math.Max(Math.Pow(sides.Aggregate((a, b) => a * b) / points, 1.0 / sides.Length), sides.Max() / points);
        double CellOf(MapItemKind kind) => map.Where(item => item.Kind == kind && item.Shape == ShapeKind.Grid)
            .Select(grid => grid.Numbers.Span[grid.Numbers.Length / 2]).DefaultIfEmpty(0).Min();
        double usual = Spread(sides.Length == 2 ? PointsOfSurface : PointsOfVolume);

        // Walls need no points between their corners, but costs differ from cell to cell.
        return CellOf(MapItemKind.Zone) is > 0 and double cell
            ? Math.Min(usual, Math.Max(cell, Spread(MostPointsOfCosts)))
            : Math.Max(usual, Math.Min(2 * CellOf(MapItemKind.Obstacle), sides.Max()));
    }

    private sealed record Box(double[] Low, double[] High)
    {
        public double[] Sides => [.. High.Zip(Low, (high, low) => high - low)];

        public static Box Of(double[][] places) => new(
            [.. places[0].Select((_, axis) => places.Min(place => place[axis]))],
            [.. places[0].Select((_, axis) => places.Max(place => place[axis]))]);

        public Box Grown(double by) => new([.. Low.Select(x => x - by)], [.. High.Select(x => x + by)]);

        public Box Within(Box other) => new([.. Low.Zip(other.Low, Math.Max)], [.. High.Zip(other.High, Math.Min)]);

        public bool Holds(Box other) =>
            Low.Zip(other.Low).All(low => low.First <= low.Second)
            && High.Zip(other.High).All(high => high.First >= high.Second);
    }
}
