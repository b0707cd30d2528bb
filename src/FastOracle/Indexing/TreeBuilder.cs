namespace FastOracle.Indexing;

/// <summary>
/// Builds a tree of full blocks by k-d cuts, in place: the caller writes the points into <see cref="Rows"/>, which is
/// the memory of the blocks to be, and then calls <see cref="Finish"/>.
/// </summary>
internal unsafe ref struct TreeBuilder
{
    private readonly int _height;
    private int _nodes;

    public TreeBuilder(PointSet set, int count, int idBound)
    {
        int blocks = (int)(((long)count + Block.Size - 1) >> Block.Shift);
        _height = 1;
        while (1L << (Node.Shift * _height) < blocks)
        {
            _height++;
        }

        Tree = new(set, blocks, CountNodes(_height, blocks), idBound) { Count = count };
        Rows = new(blocks == 0 ? null : Tree.Blocks[0], Tree.Space);
    }

    public Tree Tree { get; }

    public Rows Rows { get; }

    public Tree Finish()
    {
        Tree.Root = Build(_height, 0, Tree.Blocks.Count);
        return Tree;
    }

    private static int Children(int level, int blocks) => ((blocks - 1) >> (Node.Shift * (level - 1))) + 1;

    private static int Share(int blocks, int part, int parts) => (int)((long)blocks * part / parts);

    private static int CountNodes(int level, int blocks)
    {
        int nodes = 1;
        for (int child = 0, children = Children(level, blocks); level > 1 && child < children; child++)
        {
            nodes += CountNodes(level - 1, Share(blocks, child + 1, children) - Share(blocks, child, children));
        }

        return nodes;
    }

    private int Build(int level, int firstBlock, int blocks)
    {
        int node = _nodes++;
        Tree.NodeAt(node)->Initialize(level, Tree.Dimension);
        if (blocks > 0)
        {
            BuildChildren(node, firstBlock, blocks, 0, Children(level, blocks));
        }

        return node;
    }

    // Children `from` up to `to` of a node over these blocks.
    private void BuildChildren(int node, int firstBlock, int blocks, int from, int to)
    {
        int level = Tree.NodeAt(node)->Level;
        int children = Children(level, blocks);
        int start = firstBlock + Share(blocks, from, children);
        int end = firstBlock + Share(blocks, to, children);
        Rows rows = Rows.From(start << Block.Shift);
        int count = (int)Math.Min((long)end << Block.Shift, Tree.Count) - (start << Block.Shift);
        if (to - from == 1)
        {
            Tree.Adopt(node, level == 1 ? Transpose(start, rows, count) : Build(level - 1, start, end - start));
            return;
        }

        int middle = (from + to) / 2;
        rows.Cut(count, (firstBlock + Share(blocks, middle, children) - start) << Block.Shift);
        BuildChildren(node, firstBlock, blocks, from, middle);
        BuildChildren(node, firstBlock, blocks, middle, to);
    }

    private readonly int Transpose(int block, Rows rows, int count)
    {
        rows.Cut(count, Block.Size / 2); // Kernels pass over half a block at a time.
        int bytes = count * Rows.RowBytes(Tree.Dimension);
        byte* onStack = stackalloc byte[Tree.Space.IsWide ? 0 : bytes];
        byte* copy = Tree.Space.IsWide ? Tree.Room : onStack;
        Buffer.MemoryCopy(rows.Coordinates(0), copy, bytes, bytes);
        Tree.Fill(block, new(copy, Tree.Space), count);
        return block;
    }
}
