using CommunityToolkit.HighPerformance;
using FastOracle.Geometry;
using FastOracle.Graphs;
using FastOracle.Indexing;
using FastOracle.Maps;
using FastOracle.Memory;
using FastOracle.Prepared;
using static FastOracle.Storage.SavedInput;

namespace FastOracle.Storage;

/// <summary>Loads the prepared radii, and checks every number that is used as an index.</summary>
internal sealed unsafe class RadiusReader(SavedInput input, PointSet set, Map map, PreparedRadii radii, int format)
{
    private const string BadDistance = "a landmark's distance is out of range";

    private readonly int _blocks = set.Tree.Blocks.Count;
    private PreparedKey? _graph; // of the next radius
    private PreparedRadius? _last;

    /// <summary>How many it has read.</summary>
    public int Count { get; private set; }

    private int Slots => _blocks * Block.Size;

    /// <summary>Reads the options of the next radius.</summary>
    public void ReadGraph()
    {
        const string Fault = "the options of a prepared radius are out of range";
        SavedGraph saved = input.Get<SavedGraph>();
        Require(
            saved is { Clearance: >= 0 and <= Metric.Largest, Power: >= 1 and <= Powers.MostExponent }
                and { HopCost: >= 0 and <= Metric.Largest, Weights: >= 0 and <= LayerCounts.Layers },
            Fault);
        _graph = new(Radius: 0)
        {
            Clearance = saved.Clearance,
            Power = saved.Power,
            HopCost = saved.HopCost,
            IgnoredLayers = saved.IgnoredLayers,
            LayerWeights = [.. Enumerable.Range(0, saved.Weights).Select(_ => input.Get<double>())],
        };
        Require(_graph.LayerWeights.All(weight => weight is >= 0 and <= Map.MostFactor), Fault);
    }

    /// <summary>Reads the hierarchy of the last radius.</summary>
    public void ReadHierarchy()
    {
        Require(_last is not null, "a section is out of its place");
        new HierarchyReader(input, set, map, _last!).Read();
    }

    public void Read()
    {
        SavedRadiusStart start = format >= 2 ? input.Get<SavedRadiusStart>() : default;
        SavedRadius saved = input.Get<SavedRadius>();
        Require(start.MapTime >= 0 && start.MapTime <= map.Clock, "a prepared radius is newer than its map");
        Require(
            start is { MemoryBudget: >= 0, Repairs: >= 0 and <= int.MaxValue, NeighbourInts: >= 0 and <= int.MaxValue }
            && saved is { Radius: >= 0, Landmarks: >= 0 and <= Landmarks.MaxCount, Edges: >= -1, IsPrecise: 0 or 1 }
            and { State: (int)PreparedState.Current or (int)PreparedState.BoundsOnly, Pieces: >= 0 }
            and ({ Landmarks: 0 }
                or { Radius: > 0, Unit: > 0 and <= 1e160, Largest: >= 0 and <= 1e170 })
            && start.NearestNeighbours >= 0 && (start.IsKept == 0 || (saved.Edges < 0 && start.NearestNeighbours == 0)),
            "a prepared radius is out of range");
        PreparedKey key = (_graph ?? new(0)) with { Radius = saved.Radius, Neighbours = start.NearestNeighbours };
        _graph = null;
        Count++;
        set.Changes.KeepDetails();
        var prepared = new PreparedRadius(map, set.Heap, key)
        {
            State = (PreparedState)saved.State,
            PieceCount = saved.Pieces,
            PointCount = saved.Points,
            MapTime = start.MapTime,
            ObstacleLayers = start.ObstacleLayers,
            ZoneLayers = start.ZoneLayers,
            HadLinks = start.HadLinks != 0,
            IsKept = start.IsKept != 0,
            Options = (start.MemoryBudget, Threads: 1),
            Repairs = start.Repairs,
        };
        radii.Add(_last = prepared);
        input.Get(ref prepared.Pieces, Slots);
        if (prepared.IsKept)
        {
            prepared.NoteIds(set.Tree);
        }

        if (start.NearestNeighbours > 0)
        {
            input.Expect(2L * Slots * sizeof(double));
            ReadNeighbourhoods(prepared.Neighbourhoods = new(set.Heap, start.NearestNeighbours));
        }

        if (saved.Landmarks > 0)
        {
            ReadLandmarks(prepared, saved);
        }

        if (saved.Edges >= 0)
        {
            ReadEdges(prepared, saved.Edges);
        }

        if (start.HasNeighbours != 0)
        {
            ReadNeighbours(prepared.Neighbours = new(set.Heap), start.NeighbourInts);
        }

        if (start.HasRoutes != 0)
        {
            ReadRoutes(prepared);
        }
    }

    private void ReadNeighbourhoods(Neighbourhoods nearest)
    {
        nearest.Clear(Slots);
        input.Get(nearest.Radii.Items, (long)Slots * sizeof(double));
        input.Get(nearest.Reaches.Items, (long)Slots * sizeof(double));
        for (int slot = 0; slot < Slots; slot++)
        {
            Require(
                nearest.Radii[slot] >= 0 && nearest.Reaches[slot] >= nearest.Radii[slot]
                && double.IsFinite(nearest.Reaches[slot]),
                "a point's neighbours are out of range");
        }

        nearest.Finish();
    }

    private void ReadLandmarks(PreparedRadius prepared, in SavedRadius saved)
    {
        bool isPrecise = saved.IsPrecise == 1;
        input.Expect(Landmarks.BytesFor(_blocks, saved.Landmarks, isPrecise));
        double largest = isPrecise ? saved.Largest : Math.Max(saved.Largest, Metric.Smallest);
        Landmarks landmarks = prepared.Landmarks = new(set.Heap, _blocks, saved.Landmarks, isPrecise, largest);
        if (format == 1 && !isPrecise)
        {
            ReadFloats(landmarks, saved.Unit);
            return;
        }

        // Numbers that are not negative sort as their bits do, with NaN last.
        ulong most = isPrecise ? BitConverter.DoubleToUInt64Bits(Math.Abs(largest)) : ulong.MaxValue;
        for (long done = 0; done < landmarks.Bytes; done += PieceBytes)
        {
            var piece = new Span<byte>(landmarks.Table + done, (int)Math.Min(PieceBytes, landmarks.Bytes - done));
            input.Get(landmarks.Table + done, piece.Length);
            Require(!isPrecise || !piece.Cast<byte, ulong>().ContainsAnyExceptInRange(0UL, most), BadDistance);
        }
    }

    // Format 1 held distances as floats, in multiples of a unit.
    private void ReadFloats(Landmarks landmarks, double unit)
    {
        float* floats = stackalloc float[landmarks.Count * Block.Size];
        Span<double> distances = stackalloc double[Block.Size];
        for (int block = 0; block < _blocks; block++)
        {
            input.Get(floats, landmarks.Count * Block.Size * sizeof(float));
            for (int landmark = 0; landmark < landmarks.Count; landmark++)
            {
                for (int lane = 0; lane < Block.Size; lane++)
                {
                    distances[lane] = floats[(landmark * Block.Size) + lane] * unit;
                    Require(distances[lane] is >= 0 and < double.PositiveInfinity, BadDistance);
                }

                landmarks.Store(block, landmark, distances);
            }
        }
    }

    private void ReadEdges(PreparedRadius prepared, int count)
    {
        Require(
            (!set.Metric.IsSphere || prepared.Neighbourhoods is not null) && EdgeList.CanHold(set.Tree),
            "it cannot use its edges");
        EdgeList edges = prepared.Edges = new(set.Heap, set.Metric.Space);
        input.Get(ref edges.Starts, Slots + 1);
        input.Get(ref edges.Heads, count);
        bool isSound = edges.Starts[0] == 0 && edges.Starts[Slots] == count;
        for (int slot = 0; slot < Slots; slot++)
        {
            isSound &= edges.Starts[slot] <= edges.Starts[slot + 1];
        }

        isSound &= Slots > 0 ? !edges.Heads.Span.ContainsAnyExceptInRange(0, Slots - 1) : count == 0;
        Require(isSound, "an edge is out of range");
        edges.CopyPoints(set.Tree);
        if (prepared.Neighbourhoods is not null || set.Metric.Space.IsWide)
        {
            edges.Measure(set.Metric);
            edges.Longest = prepared.Neighbourhoods?.Longest ?? prepared.Radius;
        }
    }

    private void ReadNeighbours(NeighbourLists lists, long ints)
    {
        const string Fault = "a list of neighbours is out of range";
        using var scratch = new Arena(set.Heap);
        ReadOnlySpan<int> left = input.Get<int>((int)ints, scratch);
        lists.Reserve(_blocks, ints);
        for (int block = 0; block < _blocks; block++)
        {
            Require(left is [>= 0 and <= NeighbourLists.MostEntries, ..], Fault);
            int count = left[0];
            Require(NeighbourLists.IntsFor(count) <= left.Length, Fault);
            Require(!left.Slice(1, count).ContainsAnyExceptInRange(0, _blocks - 1), Fault);
            lists.Set(block, NearList.In((int*)Unsafe.AsPointer(in left[0]) + 1, count));
            left = left[NeighbourLists.IntsFor(count)..];
        }

        Require(left.IsEmpty, Fault);
    }

    private void ReadRoutes(PreparedRadius prepared)
    {
        const string Fault = "its table of routes is out of range";
        Require(Slots is > 0 and <= RouteTable.MostSlots, Fault);
        input.Expect(RouteTable.BytesFor(Slots));
        RouteTable table = prepared.Routes = new(set.Heap, Slots);
        input.Get(table.Stops, table.Bytes);
        var stops = new Span<ushort>(table.Stops, Slots * Slots);
        Require(!stops.ContainsAnyInRange((ushort)Slots, (ushort)(RouteTable.None - 1)), Fault);
    }
}
