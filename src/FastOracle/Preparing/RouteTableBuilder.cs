using FastOracle.Indexing;
using FastOracle.Prepared;
using FastOracle.Search.Blocks;
using FastOracle.Workers;

namespace FastOracle.Preparing;

/// <summary>Fills a <see cref="RouteTable"/> by a search from every point.</summary>
internal sealed unsafe class RouteTableBuilder(RouteTable table) : IJob
{
    /// <summary>One part is the points of a block.</summary>
    public void Do(Worker worker, int part)
    {
        Tree tree = worker.Context.Set.Tree;
        BlockSearch blocks = worker.Blocks;
        for (int source = part * Block.Size; source < (part + 1) * Block.Size; source++)
        {
            var row = new Span<ushort>(table.RowOf(source), table.Slots);
            row.Fill(RouteTable.None);
            if (tree.IdAt(source) == Block.NoId)
            {
                continue;
            }

            blocks.Begin();
            blocks.AddSource(worker.Context.StopAt(tree.IdAt(source)));
            blocks.Run();
            foreach (Label label in blocks.Labels.Scanned())
            {
                if (!label.Parent.IsNone)
                {
                    row[SlotOf(label)] = (ushort)SlotOf(blocks.Labels[label.Parent]);
                }
            }
        }
    }

    private static int SlotOf(Label label) => Block.SlotOf(label.Block->Number, label.Lane);
}
