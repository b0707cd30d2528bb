using FastOracle.Tests.Reference;

namespace FastOracle.Tests.Scenes;

/// <summary>An oracle, and a plain model of it. Each change is made to both.</summary>
public sealed class World : IDisposable
{
    private readonly double[][] _stock;
    private readonly int _vectorBits;

    public World(Scene scene, IndexKind index = IndexKind.Auto, int vectorBits = 0)
    {
        (Scene, Random, Points) = (scene, new(scene.Seed), [.. scene.Points]);
        _stock = scene.Count > 8 ? scene.Points : new Scene(scene.Shape, scene.Dimension, 40, 1, scene.OnSphere).Points;
        _vectorBits = vectorBits == 0 ? Oracle.VectorBits : vectorBits;
        Oracle = scene.Build(_vectorBits, index);
        Searcher = Oracle.CreateSearcher();
        Map = new(this);
    }

    public WorldMap Map { get; }

    public Scene Scene { get; }

    public Random Random { get; }

    public Oracle Oracle { get; private set; }

    public Searcher Searcher { get; private set; }

    /// <summary>By id; null where the id is free.</summary>
    public List<double[]?> Points { get; }

    public Dictionary<int, double> Costs { get; } = [];

    public Dictionary<int, double> Ranges { get; } = [];

    public Dictionary<int, uint> Categories { get; } = [];

    public int[] Ids => [.. Enumerable.Range(0, Points.Count).Where(id => Points[id] is not null)];

    public Graph Plain(double radius) =>
        new(Points, radius, Scene.SphereRadius) { Periods = Scene.Periods, Weights = Scene.Weights };

    public int AnyId() => Random.GetItems(Ids, 1)[0];

    /// <summary>So many different ids, or all if there are fewer.</summary>
    public int[] SomeIds(int count)
    {
        int[] ids = Ids;
        Random.Shuffle(ids);
        return ids[..Math.Min(count, ids.Length)];
    }

    /// <summary>A place among the scene's points, and now and then on one.</summary>
    public double[] AnyPlace()
    {
        double[][] pair = Random.GetItems(_stock, 2);
        double share = Random.Next(5) == 0 ? 0 : 0.05 + (0.9 * Random.NextDouble());
        return [.. pair[0].Zip(pair[1], (a, b) => a + (share * (b - a)))];
    }

    /// <summary>The length of a hop to about the given neighbour. On the sphere it keeps clear of every hop.</summary>
    public double AnyRadius(int leastRank = 2, int mostRank = 40)
    {
        (int from, Graph graph) = (AnyId(), Plain(0));
        double[] lengths = [.. Ids.Select(to => graph.Length(from, to)).Order()];
        double radius = lengths[Math.Min(Random.Next(leastRank, mostRank), lengths.Length - 1)];
        return Scene.OnSphere ? (radius * 1.0001) + 1e-7 : radius;
    }

    public void Insert(params double[][] points)
    {
        long[] ids = new long[points.Length];
        Oracle.Insert([.. points.SelectMany(point => point)], ids);
        for (int i = 0, free = 0; i < ids.Length; i++)
        {
            free = Points.IndexOf(null, free);
            if (free < 0)
            {
                free = Points.Count;
                Points.Add(null);
            }

            Assert.That(ids[i] == free, "An insert takes the lowest free id.");
            Points[free] = points[i];
        }
    }

    public void Remove(params int[] ids)
    {
        Oracle.Remove(ids.AsLongs());
        Map.ForgetLinksAt(ids);
        foreach (int id in ids)
        {
            Points[id] = null;
            Costs.Remove(id);
            Ranges.Remove(id);
            Categories.Remove(id);
        }
    }

    public void Move(int[] ids, Func<int, double[]> place)
    {
        double[][] points = [.. ids.Select(place)];
        Oracle.Move(ids.AsLongs(), [.. points.SelectMany(point => point)]);
        for (int i = 0; i < ids.Length; i++)
        {
            Points[ids[i]] = points[i];
        }
    }

    public void SetCosts(int[] ids, Func<double> cost) =>
        Oracle.SetCosts(ids.AsLongs(), [.. ids.Select(id => Costs[id] = cost())]);

    public void SetRanges(int[] ids, Func<double> factor) =>
        Oracle.SetRanges(ids.AsLongs(), [.. ids.Select(id => Ranges[id] = factor())]);

    public void SetCategories(int[] ids, Func<uint> mask) =>
        Oracle.SetCategories(ids.AsLongs(), [.. ids.Select(id => Categories[id] = mask())]);

    /// <summary>
    /// Inserts, removes or moves up to so many points in one call, and leaves at least one; or changes the map.
    /// </summary>
    public void Change(int most)
    {
        if (Map.Items.Count > 0 && Random.Next(2) == 0)
        {
            Map.Change();
            return;
        }

        int count = 1 + Random.Next(most);
        switch (Ids.Length <= count ? 0 : Random.Next(3))
        {
            case 0:
                Insert([.. Enumerable.Range(0, count).Select(_ => AnyPlace())]);
                break;
            case 1:
                Remove(SomeIds(count));
                break;
            default:
                Move(SomeIds(count), _ => AnyPlace());
                break;
        }
    }

    public byte[] Save()
    {
        using var stream = new MemoryStream();
        Oracle.Save(stream);
        return stream.ToArray();
    }

    /// <summary>Goes on with an oracle loaded from this one's saved form.</summary>
    public void Reload() => Load(Save());

    /// <summary>Goes on with another oracle, which should hold the same points.</summary>
    public void Load(byte[] saved)
    {
        using var stream = new MemoryStream(saved);
        Dispose();
        Oracle = Oracle.Load(stream, default, _vectorBits);
        Searcher = Oracle.CreateSearcher();
    }

    public void Dispose()
    {
        Searcher.Dispose();
        Oracle.Dispose();
        Assert.That(Oracle.BytesInUse, Is.Zero, "Memory has leaked.");
    }
}
