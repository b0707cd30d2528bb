using System.Globalization;

namespace FastOracle.Formats.Georeferencing;

/// <summary>The units of the reference systems that a file may name by their EPSG code alone.</summary>
internal static class Epsg
{
    private static readonly (string Axis, double Unit, int First, int Last)[] Ranges = [.. ReadRanges()];

    /// <summary>The units of a code. They are all null if it is not known.</summary>
    public static SystemUnits UnitsOf(int code)
    {
        double? Unit(string axis) =>
            Array.Find(Ranges, range => range.Axis == axis && range.First <= code && code <= range.Last)
                is { Axis: not null } found ? found.Unit : null;
        return new SystemUnits(Unit("angle"), Unit("length"), Unit("height"));
    }

    private static IEnumerable<(string, double, int, int)> ReadRanges()
    {
        using var text = new StreamReader(typeof(Epsg).Assembly.GetManifestResourceStream("epsg.txt")!);
        while (text.ReadLine() is string line)
        {
            string[] words = line.Split(' ');
            foreach (string range in words[0] == "#" ? [] : words[2..])
            {
                int[] ends = Array.ConvertAll(range.Split('-'), int.Parse);
                yield return (words[0], double.Parse(words[1], CultureInfo.InvariantCulture), ends[0], ends[^1]);
            }
        }
    }
}
