using FastOracle.Formats.Input;

namespace FastOracle.Formats.Georeferencing;

/// <summary>Applies a file's reference system to its points, whose first three fields are x, y and z.</summary>
internal static class Georeference
{
    private const int X = 0, Y = 1, Z = 2;

    /// <summary>The coordinates. In degrees, x and y are on the Earth.</summary>
    /// <param name="fields">The names of the fields.</param>
    /// <param name="options">What the user said.</param>
    /// <param name="inDegrees">Whether the file says that it is in degrees.</param>
    /// <param name="dimension">The number of coordinates that flat points have by default.</param>
    public static Axes Choose(string[] fields, ReadOptions options, bool inDegrees, int dimension)
    {
        bool isOnEarth = options.Columns is null
            ? options.OnEarth ?? inDegrees
            : inDegrees && options.OnEarth is null && ColumnRanges.Expand(fields, options.Columns) is [X, Y] or [Y, X];
        return isOnEarth ? new Axes([Y, X], true) : Axes.Choose(fields, options, () => Axes.First(dimension));
    }

    /// <summary>Refuses angles that are not degrees on the Earth, unless they are wanted as plain numbers.</summary>
    public static void Check(ReferenceSystem? system, ReadOptions options)
    {
        if (system?.Fault is string fault && options.OnEarth != false)
        {
            throw new PointFileException($"{fault} --flat takes its coordinates as plain numbers.");
        }
    }

    public static PointFileException HeightsInDegrees() => new(
        "The file is in degrees, and points on the Earth have no height. To leave the heights out, give " +
        "--columns x,y --earth. To keep them, reproject the file. --flat takes the degrees as plain numbers.");

    /// <summary>Records the system of the points that were read, and gives their heights the unit of x and y.</summary>
    public static void Apply(ReferenceSystem? system, PointBuilder builder)
    {
        LoadedPoints points = builder.Points;
        if (system is null)
        {
            return;
        }

        Check(system, builder.Options);
        if (system.InDegrees == true && builder.Options.OnEarth is null && CouldBeDegrees(builder, X))
        {
            throw HeightsInDegrees();
        }

        bool fits = points.OnEarth
            ? builder.Coordinates is [Y, X] && system.InDegrees != false
            : builder.Coordinates is [X, Y] or [X, Y, Z] or [Y, X] or [Y, X, Z] && system.InDegrees != true;
        points.Facts["crs"] = system.Name;
        points.ReferenceSystem = fits ? system : null;
        points.MetresPerUnit = fits && system != ReferenceSystem.Flat ? system.Units.Length : null;
        if (system.InDegrees != true && points.Dimension > 1 && builder.Coordinates.Contains(Z))
        {
            ConvertHeights(system.Units, builder);
        }
    }

    /// <summary>Leaves it to the user to say what flat points are, if they could be degrees as well.</summary>
    /// <param name="builder">Has the points.</param>
    /// <param name="longitude">The field that would be the longitude, beside a latitude.</param>
    /// <param name="cause">Why it is not known, as a sentence.</param>
    public static void DoubtFlatness(PointBuilder builder, int longitude, string cause)
    {
        if (builder.Options.OnEarth is null && CouldBeDegrees(builder, longitude))
        {
            builder.Points.Doubt = $"{cause} The points could be in degrees or flat: give --earth or --flat.";
        }
    }

    private static bool CouldBeDegrees(PointBuilder builder, int longitude)
    {
        LoadedPoints points = builder.Points;
        if (points.OnEarth || points.Dimension < 2 || points.Count == 0)
        {
            return false;
        }

        for (int at = 0; at < points.Coordinates.Length; at++)
        {
            int axis = at % points.Dimension;
            if (axis < 2 && Math.Abs(points.Coordinates[at]) > (builder.Coordinates[axis] == longitude ? 360 : 90))
            {
                return false;
            }
        }

        return true;
    }

    private static void ConvertHeights(SystemUnits units, PointBuilder builder)
    {
        if (units.Height is not double height || SystemUnits.Agree(height, units.Length ?? 1))
        {
            return;
        }

        if (units.Length is double length)
        {
            LoadedPoints points = builder.Points;
            builder.Note($"The unit of z is {height:G7} m, and that of x and y is {length:G7} m. " +
                "Converted z to the unit of x and y.");
            for (int at = Array.IndexOf(builder.Coordinates, Z); at < points.Coordinates.Length; at += points.Dimension)
            {
                points.CoordinateList.Span[at] *= height / length;
            }
        }
        else if (!builder.Options.HasWeights)
        {
            throw new PointFileException($"The unit of z is {height:G7} m, but that of x and y is not stated. Give " +
                $"--weights 1,1,1 if it is the same, or --weights 1,1,{height:G7} if it is the metre.");
        }
    }
}
