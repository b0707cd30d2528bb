using FastOracle.Indexing;
using FastOracle.Maps;
using FastOracle.Memory;
using FastOracle.Prepared;
using FastOracle.Prepared.Hierarchies;
using static FastOracle.Storage.SavedInput;

namespace FastOracle.Storage;

/// <summary>Loads a hierarchy, and checks every number that is used as an index.</summary>
internal sealed unsafe class HierarchyReader(SavedInput input, PointSet set, Map map, PreparedRadius prepared)
{
    private const string Fault = "its hierarchy is out of range";

    private Hierarchy _hierarchy = null!;
    private SavedHierarchy _saved;
    private long _promised; // bytes that the nodes so far will take of the file

    public void Read()
    {
        _saved = input.Get<SavedHierarchy>();
        Require(
            _saved is { LeafSize: >= 1 and <= Separator.MostRows, Landmarks: 0 or LandmarkMarks.Count, MostBytes: >= 0 }
                and { IsOneWay: <= 1, CanRefill: <= 1 } and not { IsOneWay: 1, Landmarks: > 0 }
            && prepared.Hierarchy is null && (!prepared.IsKept || _saved.CanRefill == 1)
            && (prepared.Neighbourhoods is null || prepared.Edges is not null)
            && (prepared.Edges is null || prepared.Edges.Lengths.Count == prepared.Edges.Heads.Count),
            Fault);
        _hierarchy = prepared.Hierarchy =
            new(set, map, prepared, new(_saved.LeafSize, _saved.MostBytes, prepared.IsKept))
            {
                CanRefill = _saved.CanRefill == 1,
                HadValues = _saved.HadValues != 0,
                TypicalCost = _saved.TypicalCost,
            };
        int[] landmarks = [.. Enumerable.Range(0, _saved.Landmarks).Select(_ => input.Get<int>())];
        _hierarchy.Positions.Resize(set.IdBound);
        _hierarchy.Positions.Span.Fill(Position.None);
        ReadShape(Separator.None, 0);
        Require(_hierarchy[Hierarchy.Root]->Rim == 0, Fault);
        _hierarchy.AllocateAll();
        using var filler = new Filler(_hierarchy, set.Heap);
        ReadArrays(Hierarchy.Root, filler);
        for (int id = 0; id < set.IdBound; id++)
        {
            Require(!set.Contains(id) || _hierarchy.Positions[id] != Position.None, Fault);
        }

        using var arena = new Arena(set.Heap);
        Require(landmarks.All(id => id >= 0 && id < set.IdBound), Fault);
        _hierarchy.Marks.Use(landmarks);
        _hierarchy.Marks.Renew(arena);
        if (_saved is { IsExact: 0, CanRefill: 0 })
        {
            _hierarchy.FallBehind();
        }
    }

    private int ReadShape(int parent, int depth)
    {
        SavedSeparator saved = input.Get<SavedSeparator>();
        Require(
            saved is { Own: >= 0 and <= Separator.MostRows, Rim: >= 0 and <= Separator.MostRows }
                and { OwnWhenCut: >= 0 and <= Separator.MostRows, RegionWhenCut: >= 0 and <= PointSet.MaxCount }
            && depth <= Separator.MostDepth,
            Fault);
        var node = new Separator
        {
            Own = saved.Own,
            Rim = saved.Rim,
            Region = saved.Own,
            OwnWhenCut = (ushort)saved.OwnWhenCut,
            RegionWhenCut = saved.RegionWhenCut,
            Parent = parent,
            Depth = (byte)depth,
            Marks = Separator.None,
            IsOneWay = _saved.IsOneWay == 1,
        };
        input.Expect(_promised += ((node.Entries + (_saved.CanRefill * node.RimEntries)) * sizeof(double)) + node.Rows);
        int number = _hierarchy.Add(node);
        for (int side = 0; side < 2; side++)
        {
            int child =
                (side == 0 ? saved.HasLeft : saved.HasRight) == 0 ? Separator.None : ReadShape(number, depth + 1);
            _hierarchy[number]->Children[side] = child;
            _hierarchy[number]->Region += child == Separator.None ? 0 : _hierarchy[child]->Region;
        }

        return number;
    }

    private void ReadArrays(int number, Filler filler)
    {
        if (number == Separator.None)
        {
            return;
        }

        Separator* node = _hierarchy[number];
        input.Get(node->Ids, node->Rows * sizeof(int));
        Require(
            node->Rows == 0 || (set.IdBound > 0 && !node->RowIds.ContainsAnyExceptInRange(0, set.IdBound - 1)), Fault);
        for (int own = 0; own < node->Own; own++)
        {
            Require(_hierarchy.Positions[node->Ids[own]] == Position.None, Fault);
            _hierarchy.Positions[node->Ids[own]] = new(number, own);
        }

        input.Get(node->HopsIn, node->Tables * node->Rows * node->HopBytes);
        for (int row = 1; (node->Own & 7) != 0 && row <= node->Tables * node->Rows; row++)
        {
            Require(node->HopsIn[(row * node->HopBytes) - 1] >> (node->Own & 7) == 0, Fault);
        }

        ReadCosts(node->Inward, node->Entries);
        node->PadTables();
        if (_hierarchy.CanRefill)
        {
            ReadCosts(_hierarchy.RoomForRim(node), node->RimEntries);
        }

        ReadArrays(node->Children[0], filler);
        ReadArrays(node->Children[1], filler);
        Require(filler.TryLink(node), Fault);
    }

    // Numbers that are not negative sort as their bits do, with NaN last.
    private void ReadCosts(double* costs, long count)
    {
        input.Get(costs, count * sizeof(double));
        ulong most = BitConverter.DoubleToUInt64Bits(double.PositiveInfinity);
        Require(!new Span<ulong>(costs, (int)count).ContainsAnyExceptInRange(0UL, most), Fault);
    }
}
