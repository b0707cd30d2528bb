using FastOracle.Formats.Input;

namespace FastOracle.Formats.Maps;

internal enum PartKind
{
    /// <summary>The centre of a circle.</summary>
    Point,
    Line,
    Polygon,
}

/// <summary>A part of a geometry.</summary>
/// <param name="Kind">Its form.</param>
/// <param name="Rings">Its positions, x or longitude first. Only a polygon with holes has several lists.</param>
internal sealed record MapPart(PartKind Kind, double[][][] Rings);

/// <summary>A feature of a map: the parts of its geometry, and its properties as text.</summary>
/// <param name="Number">Its place in the file, from 1.</param>
/// <param name="Parts">The parts that are not empty.</param>
/// <param name="Properties">Those that have a value.</param>
internal sealed record MapFeature(long Number, List<MapPart> Parts, (string Name, string Value)[] Properties)
{
    private const int FewestVertices = 3;

    /// <summary>What a message calls it.</summary>
    public string Title => $"feature {Number}{(this["name"] is [_, ..] name ? $" ({Text.Quote(name)})" : "")}";

    public double[][] Centres => [.. Parts.Where(part => part.Kind == PartKind.Point).Select(part => part.Rings[0][0])];

    public IEnumerable<double[]> Positions => Parts.SelectMany(part => part.Rings).SelectMany(ring => ring);

    /// <summary>A property, in any case; empty if it has none.</summary>
    public string this[string name] => Array.Find(Properties, each => each.Name == name).Value
        ?? Array.Find(Properties, each => each.Name.Equals(name, StringComparison.OrdinalIgnoreCase)).Value ?? "";

    /// <summary>Its lines and polygons, as the numbers of a <see cref="ShapeKind.Geometry"/>; empty if none.</summary>
    /// <param name="northingFirst">Whether the points have y before x.</param>
    public double[] Geometry(bool northingFirst)
    {
        int rows = Parts.Sum(part => part.Rings.Sum(ring => 1 + (ring.Length * (part.Kind == PartKind.Line ? 2 : 1))));
        var numbers = new List<double>(2 * rows);
        foreach (MapPart part in Parts.Where(part => part.Kind != PartKind.Point))
        {
            foreach ((int index, double[][] ring) in part.Rings.Index())
            {
                bool isLine = part.Kind == PartKind.Line;
                if (ring.Length < (isLine ? 2 : FewestVertices))
                {
                    throw new PointFileException(
                        isLine ? "A line needs two positions." : $"A polygon's ring needs {FewestVertices} positions.");
                }

                double separator = index == 0 ? double.PositiveInfinity : double.NaN;
                numbers.AddRange(numbers.Count > 0 ? [separator, separator] : []);
                IEnumerable<double[]> back = Enumerable.Range(2, isLine ? ring.Length - 2 : 0).Select(i => ring[^i]);
                foreach (double[] at in ring.Concat(back))
                {
                    numbers.AddRange(northingFirst ? [at[1], at[0]] : at.AsSpan(0, 2));
                }
            }
        }

        return [.. numbers];
    }

    /// <summary>The radius of its circles, with the unit that any of its properties states.</summary>
    /// <param name="onEarth">Whether it lies on the Earth, where the tools that draw circles count in metres.</param>
    public Measure Radius(bool onEarth)
    {
        (Heading Name, string Value)[] all = [.. Properties.Select(each => (new Heading(each.Name), each.Value))];
        (Heading Name, string Value)[] radii = Array.FindAll(all, each => each.Name.Key == "radius");

        // Where radius_km repeats a bare radius, it is the one that leaves no doubt.
        (Heading? name, string? text) = radii.OrderBy(each => each.Name.Unit is null).FirstOrDefault();
        IEnumerable<string> units = all
            .Where(each => each.Name.Key is "radiusunit" or "radiusunits" or "radiusuom"
                || (each.Name.Key is "unit" or "units" or "uom" && !char.IsAsciiDigit(each.Value[0])))
            .Select(each => each.Value);
        var radius = Measure.Parse(text ?? "", "radius", [name?.Unit, .. units.Select(LengthUnit.Stated)]);
        if (radius.Unit is not null || !onEarth)
        {
            return radius;
        }

        // Azure Maps marks a circle by its subType, and Leaflet-Geoman by its shape. Other marks are anyone's.
        (Heading? mark, string? word) = all.FirstOrDefault(each =>
            each.Name.Key != "name" && each.Value.Equals("circle", StringComparison.OrdinalIgnoreCase));
        return mark is null ? radius
            : mark.Key == "subtype" || (mark.Key, word) is ("shape", "Circle") ? radius with { Unit = LengthUnit.Metre }
            : throw new PointFileException(
                $"A bare radius is in km, but tools that mark a circle by {Text.Quote(mark.Text)} often count in " +
                "metres. Give it the property \"radius_units\": \"m\" or \"km\".");
    }
}
