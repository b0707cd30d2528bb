using System.Runtime.InteropServices;

namespace Sweep;

/// <summary>A job as sweep.py writes it: a folder with a file of doubles for each entry.</summary>
internal sealed class Job(string folder)
{
    private const int NumbersInPolygon = 12;

    /// <summary>Grids are square.</summary>
    public static long SideOf(Array cells) => (long)Math.Sqrt(cells.Length);

    public static void AddCells(Oracle oracle, byte[] cells) =>
        oracle.AddOccupancyGrid([0, 0], 1, [SideOf(cells), SideOf(cells)], cells);

    public bool Has(string name) => File.Exists(Path.Join(folder, name));

    public double[] Doubles(string name) =>
        Has(name) ? [.. MemoryMarshal.Cast<byte, double>(File.ReadAllBytes(Path.Join(folder, name)))] : [];

    public long[] Ids(string name) => Array.ConvertAll(Doubles(name), id => (long)id);

    public byte[] Cells() => Array.ConvertAll(Doubles("cells"), cell => (byte)cell);

    public double Number(string name, double otherwise = 0) => Doubles(name).FirstOrDefault(otherwise);

    public Oracle CreateOracle()
    {
        if (Has("saved"))
        {
            return Oracle.Load(Path.Join(folder, "saved"));
        }

        var options = Has("periods")
            ? new OracleOptions { Periods = Doubles("periods") }
            : new OracleOptions { SphereRadius = Number("sphere_radius") };
        var oracle = new Oracle(Doubles("points"), (int)Number("dimension"), options);
        foreach (double[] polygon in Doubles("obstacles").Chunk(NumbersInPolygon))
        {
            oracle.AddObstacle(ShapeKind.Polygon, polygon);
        }

        foreach (double[] polygon in Doubles("zones").Chunk(NumbersInPolygon))
        {
            oracle.AddZone(ShapeKind.Polygon, polygon, Number("factor"));
        }

        foreach (double[] link in Doubles("links").Chunk(3))
        {
            oracle.AddLink((long)link[0], (long)link[1], link[2]);
        }

        if (Has("cells"))
        {
            AddCells(oracle, Cells());
        }

        if (Doubles("factors") is [_, ..] factors)
        {
            oracle.AddCostGrid([0, 0], 1, [SideOf(factors), SideOf(factors)], factors);
        }

        if (Doubles("ranges") is [_, ..] ranges)
        {
            oracle.SetRanges([.. Enumerable.Range(0, ranges.Length).Select(id => (long)id)], ranges);
        }

        return oracle;
    }
}
