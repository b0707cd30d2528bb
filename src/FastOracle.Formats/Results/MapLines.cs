namespace FastOracle.Formats.Results;

/// <summary>Draws hops on the Earth for programs that join longitudes and latitudes by straight lines.</summary>
internal static class MapLines
{
    // How far a stroke may be from its arc, as an angle: about 10 m.
    private const double Tolerance = 1.5e-6;

    // About 5°. A longer stroke can cross its arc in the middle, where the two are compared.
    private const double LongestStroke = 0.09;

    // Longitude jumps at a pole, so there no number of halvings would do.
    private const int MostHalvings = 12;

    /// <summary>Takes latitudes and longitudes, and gives lines of longitude and latitude along the hops.</summary>
    public static List<List<double[]>> Along(IReadOnlyList<double[]> stops) =>
        CutAtDateLine([stops[0], .. stops.Zip(stops.Skip(1), (from, to) => Arc(from, to, 0)).SelectMany(arc => arc)]);

    /// <summary>The same longitude, within ±180.</summary>
    public static double Wrap(double longitude) =>
        longitude > 180 ? longitude - 360 : longitude < -180 ? longitude + 360 : longitude;

    private static IEnumerable<double[]> Arc(double[] from, double[] to, int halvings)
    {
        double[] middle = Direction.Halfway(from, to);
        double[] drawn = [(from[0] + to[0]) / 2, from[1] + (Math.IEEERemainder(to[1] - from[1], 360) / 2)];
        return halvings == MostHalvings || (Chord(middle, drawn) <= Tolerance && Chord(from, to) <= LongestStroke)
            ? [to]
            : Arc(from, middle, halvings + 1).Concat(Arc(middle, to, halvings + 1));
    }

    private static double Chord(double[] a, double[] b) =>
        (Direction.Of(a[0], a[1]) + (Direction.Of(b[0], b[1]) * -1)).Length;

    private static List<List<double[]>> CutAtDateLine(double[][] stops)
    {
        List<List<double[]>> lines = [[[Wrap(stops[0][1]), stops[0][0]]]];
        foreach (double[] stop in stops.Skip(1))
        {
            double[] from = lines[^1][^1];
            double[] to = [Wrap(stop[1]), stop[0]];
            double side = Math.CopySign(180, from[0]);
            if (Math.Abs(to[0] - from[0]) > 180 && to[0] == -side)
            {
                to[0] = side;
            }
            else if (Math.Abs(to[0] - from[0]) > 180)
            {
                double latitude = from[0] == side ? from[1] : CrossingLatitude(from, to);
                if (from[0] != side)
                {
                    lines[^1].Add([side, latitude]);
                }

                lines.Add([[-side, latitude]]);
            }

            lines[^1].Add(to);
        }

        lines.RemoveAll(line => line.Count < 2);
        return lines;
    }

    // The chord meets the plane of the date line right below the place where the arc does.
    private static double CrossingLatitude(double[] from, double[] to)
    {
        (Direction a, Direction b) = (Direction.Of(from[1], from[0]), Direction.Of(to[1], to[0]));
        Direction crossing = (a * Math.Abs(b.Y)) + (b * Math.Abs(a.Y));
        return double.RadiansToDegrees(Math.Atan2(crossing.Z, Math.Abs(crossing.X)));
    }
}
