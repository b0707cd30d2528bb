using FastOracle.Prepared.Hierarchies;

namespace FastOracle.Preparing.Dissection;

/// <summary>Turns the regions of a dissection into nodes of a hierarchy.</summary>
internal static unsafe class Nodes
{
    public static Separator Of(Region* region, int parent, bool isOneWay)
    {
        var node = new Separator
        {
            Own = region->Own,
            OwnWhenCut = (ushort)region->Own,
            Rim = region->RimCount,
            Region = region->Count,
            RegionWhenCut = region->Count,
            Parent = parent,
            Depth = (byte)region->Depth,
            Marks = Separator.None,
            IsOneWay = isOneWay,
        };
        for (int side = 0; side < 2; side++)
        {
            node.Children[side] = region->Child(side) == null ? Separator.None : Hierarchy.Root;
        }

        return node;
    }

    /// <summary>Adds the nodes below a region that has its own. They have no memory yet.</summary>
    public static void AddChildren(Hierarchy hierarchy, Region* region)
    {
        for (int side = 0; side < 2; side++)
        {
            if (region->Child(side) is var child && child != null)
            {
                child->Number = hierarchy.Add(Of(child, region->Number, hierarchy[region->Number]->IsOneWay));
                hierarchy[region->Number]->Children[side] = child->Number;
                AddChildren(hierarchy, child);
            }
        }
    }

    /// <summary>Writes the ids of a node's rows, and its own points' positions.</summary>
    public static void Name(Hierarchy hierarchy, Region* region, in LocalGraph graph)
    {
        int* ids = hierarchy[region->Number]->Ids;
        for (int own = 0; own < region->Own; own++)
        {
            hierarchy.Positions[*ids++ = graph.Vertices[graph.Order[region->First + own]].Id] =
                new(region->Number, own);
        }

        foreach (int rank in new Span<int>(region->Rim, region->RimCount))
        {
            *ids++ = graph.Vertices[graph.Order[rank]].Id;
        }
    }
}

/// <summary>What a dissection would take, which its regions tell before any table is filled.</summary>
internal unsafe struct Size
{
    public long Bytes;

    /// <summary>What keeping the rims' costs adds to that.</summary>
    public long RimBytes;

    /// <summary>The entries of the tables that a climb passes, summed over all points.</summary>
    public double ClimbedEntries;

    public int MostRows;

    public void Add(Region* region, bool isOneWay)
    {
        if (region != null)
        {
            Separator node = Nodes.Of(region, Separator.None, isOneWay);
            MostRows = Math.Max(MostRows, node.Rows);
            Bytes += sizeof(Separator) + (node.Rows <= Separator.MostRows ? node.Bytes : 0);
            RimBytes += node.RimEntries * sizeof(double);
            ClimbedEntries += (double)node.Rows * node.Own * node.Region;
            Add(region->Left, isOneWay);
            Add(region->Right, isOneWay);
        }
    }
}
