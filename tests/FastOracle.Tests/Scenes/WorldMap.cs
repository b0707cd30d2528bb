using FastOracle.Tests.Reference;

namespace FastOracle.Tests.Scenes;

/// <summary>An obstacle, a zone or a link of the model.</summary>
/// <param name="Kind">Which it is.</param>
/// <param name="Layer">Its layer.</param>
/// <param name="Region">The shape of an obstacle or a zone.</param>
/// <param name="Value">A zone's factor, or a link's cost.</param>
/// <param name="From">Where a link starts.</param>
/// <param name="To">Where it ends.</param>
public sealed record Item(MapItemKind Kind, int Layer, Region? Region, double Value = 1, int From = -1, int To = -1)
{
    public bool IsOn { get; init; } = true;
}

/// <summary>A plain model of a world's map. Each change is made to both.</summary>
public sealed class WorldMap(World world)
{
    public const int Layers = 3;

    private static readonly double[] SomeFactors = [1, 1, 1.5, 4];

    private readonly Random _ofCells = new(1);

    public SortedDictionary<long, Item> Items { get; } = [];

    /// <summary>Grows with each change.</summary>
    public int Version { get; private set; }

    private Random Random => world.Random;

    public long Add(Item item)
    {
        (Oracle oracle, Region? region) = (world.Oracle, item.Region);
        MapOptions options = new() { Layer = item.Layer };
        int axes = region?.Numbers.Length / 2 ?? 0;
        long id = item.Kind switch
        {
            MapItemKind.Link => oracle.AddLink(item.From, item.To, item.Value, options),
            MapItemKind.Zone when region!.Factors is not null => oracle.AddCostGrid(
                region.Numbers.AsSpan(..axes), region.Numbers[axes], region.CellCounts(), region.Factors, options),
            MapItemKind.Zone => oracle.AddZone(region!.Kind, region.Numbers, item.Value, options),
            _ when region!.Kind != ShapeKind.Grid => oracle.AddObstacle(region.Kind, region.Numbers, options),
            _ => oracle.AddOccupancyGrid(
                region.Numbers.AsSpan(..axes), region.Numbers[axes], region.CellCounts(), region.Cells, options),
        };
        Items.Add(id, item);
        Version++;
        return id;
    }

    /// <summary>Adds items of one kind, at the scale of a hop.</summary>
    public void AddSome(MapItemKind kind, int count, double size, Func<double> cost)
    {
        for (int i = 0; i < count; i++)
        {
            int layer = Random.Next(Layers);
            Add(kind switch
            {
                MapItemKind.Link => new(kind, layer, null, cost(), world.AnyId(), world.AnyId()),
                MapItemKind.Zone =>
                    new(kind, layer, PerhapsCostGrid(AnyRegion(3 * size, false)), Random.GetItems([1, 1.5, 4], 1)[0]),
                _ => new(kind, layer, AnyRegion(size, true)),
            });
        }
    }

    /// <summary>Overwrites a block of a grid with values that are drawn from some.</summary>
    public void SetCells(long id, long[] low, long[] counts, params double[] choices)
    {
        Region grid = Items[id].Region!;
        long[] all = grid.CellCounts();
        double[] values = _ofCells.GetItems(choices, (int)counts.Aggregate((a, b) => a * b));
        grid = grid with { Cells = grid.Cells?.ToArray(), Factors = grid.Factors?.ToArray() };
        for (int i = 0; i < values.Length; i++)
        {
            long z = all.Length == 3 ? low[2] + (i / counts[0] / counts[1]) : 0;
            long cell = (((z * all[1]) + low[1] + (i / counts[0] % counts[1])) * all[0]) + low[0] + (i % counts[0]);
            grid.Cells?[cell] = (byte)values[i];
            grid.Factors?[cell] = values[i];
        }

        if (grid.Cells is null)
        {
            world.Oracle.SetCells(id, low, counts, values);
        }
        else
        {
            world.Oracle.SetCells(id, low, counts, Array.ConvertAll(values, value => (byte)value));
        }

        Items[id] = Items[id] with { Region = grid };
        Version++;
    }

    /// <summary>Switches or removes an item, or adds one again. It may overwrite some of a grid's cells too.</summary>
    public void Change()
    {
        if (Items.Count == 0)
        {
            return;
        }

        long[] grids = [.. Items.Keys.Where(id => Items[id].Region?.Kind == ShapeKind.Grid)];
        if (grids.Length > 0 && _ofCells.Next(2) == 0)
        {
            long grid = _ofCells.GetItems(grids, 1)[0];
            long[] all = Items[grid].Region!.CellCounts();
            long[] low = [.. all.Select(count => _ofCells.NextInt64(count))];
            long[] counts = [.. all.Zip(low, (count, first) => 1 + _ofCells.NextInt64(count - first))];
            SetCells(grid, low, counts, Items[grid].Kind == MapItemKind.Zone ? SomeFactors : [0, 0, 0, 1]);
        }

        (long id, Item item) = Items.ElementAt(Random.Next(Items.Count));
        Oracle oracle = world.Oracle;
        Version++;
        if (item.Kind != MapItemKind.Zone && Random.Next(3) > 0)
        {
            Items[id] = item with { IsOn = !item.IsOn };
            (item.Kind == MapItemKind.Link
                ? (Action<long, bool>)oracle.SwitchLink : oracle.SwitchObstacle)(id, !item.IsOn);
            return;
        }

        Action<long>[] removals = [oracle.RemoveObstacle, oracle.RemoveZone, oracle.RemoveLink];
        removals[(int)item.Kind](id);
        Items.Remove(id);
        if (Random.Next(2) == 0)
        {
            Assert.That(Add(item with { IsOn = true }), Is.Not.EqualTo(id), "An id is never given out twice.");
        }
    }

    public void ForgetLinksAt(int[] ids)
    {
        foreach (long id in Items.Where(
            it => ids.Contains(it.Value.From) || ids.Contains(it.Value.To)).Select(it => it.Key).ToArray())
        {
            Items.Remove(id);
        }
    }

    // Some boxes give way to a cost grid within them.
    private Region PerhapsCostGrid(Region zone)
    {
        int dimension = zone.Numbers.Length / 2;
        if (zone.Kind != ShapeKind.Box || dimension < 2 || _ofCells.Next(2) == 0)
        {
            return zone;
        }

        double[] low = zone.Numbers[..Math.Min(dimension, _ofCells.Next(2, 4))];
        double size = low.Select((x, axis) => zone.Numbers[dimension + axis] - x).Min() / 2.1;
        double[] factors = _ofCells.GetItems(SomeFactors, 1 << low.Length);
        return size < 1e-140 ? zone : new(ShapeKind.Grid, [.. low, size, .. low.Select(_ => 2.0)], null, factors);
    }

    private Region AnyRegion(double size, bool mayBeGrid)
    {
        double[] at = world.AnyPlace();
        bool onSphere = world.Scene.OnSphere;
        size = Math.Min(size, onSphere ? 2500 : 1e148);
        double Length() => size * (0.05 + (0.5 * Random.NextDouble()));
        double Within(double x) => Math.Clamp(x, -1e150, 1e150);
        int kind = Random.Next(mayBeGrid ? 4 : 3);
        if (kind == 0 || (onSphere && kind == 1))
        {
            return new(ShapeKind.Ball, [.. at, Length()]);
        }

        if (kind == 1 || at.Length == 1)
        {
            return new(
                ShapeKind.Box, [.. at.Select(x => Within(x - Length())), .. at.Select(x => Within(x + Length()))]);
        }

        if (kind == 3 && !onSphere)
        {
            int[] counts = [.. at.Take(Random.Next(2, 4)).Select(_ => Random.Next(1, 7))];
            byte[] cells = Random.GetItems<byte>([0, 0, 0, 0, 0, 0, 1, 200], counts.Aggregate((a, b) => a * b));
            double[] low = [.. at.Take(counts.Length).Select(x => Math.Min(Within(x - size), 9e149))];
            return new(ShapeKind.Grid, [.. low, Length(), .. counts.Select(count => (double)count)], cells);
        }

        // Rings of random vertices cross themselves and one another, which tries the even-odd rule hardest.
        double scale = onSphere ? 1 / 111.2 : 1;
        double[] Vertex()
        {
            (double x, double y) = (scale * 2 * (Length() - (0.3 * size)), scale * 2 * (Length() - (0.3 * size)));
            return onSphere
                ? [Math.Clamp(at[0] + x, -89, 89), (at[1] + y) % 360] : [Within(at[0] + x), Within(at[1] + y)];
        }

        IEnumerable<double> Ring() => Enumerable.Range(0, Random.Next(3, 8)).SelectMany(_ => Vertex());
        return new(ShapeKind.Polygon, Random.Next(2) == 0
            ? [.. Ring()] : [.. Ring(), double.NaN, double.NaN, .. Ring()]);
    }
}
