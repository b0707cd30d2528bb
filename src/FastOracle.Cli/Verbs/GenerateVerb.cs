using System.CommandLine;
using FastOracle.Cli.Arguments;
using FastOracle.Cli.Host;
using FastOracle.Formats.Results;

namespace FastOracle.Cli.Verbs;

internal sealed class GenerateVerb : Verb
{
    private readonly Option<string> _count;
    private readonly Option<string> _shape;
    private readonly Option<string> _dimension;
    private readonly Option<string> _seed;
    private readonly Option<string> _output;

    public GenerateVerb()
        : base("generate", "Write a seeded set of points as CSV")
    {
        _count = this.Value("--count", "N", "How many points", required: true);
        _shape = this.Value(
            "--shape", "uniform|clusters|lakes|lattice|spiral|swiss-roll|globe", "How they lie [default: uniform]");
        _dimension = this.Value("--dimension", "D", "Their number of coordinates [default: 2]");
        _seed = this.Value("--seed", "N", "The same seed gives the same points [default: 0]");
        _output = this.Value("--output", "FILE", "Where to write them [default: standard output]");
        _output.Aliases.Add("-o");
    }

    public override int Run(ParseResult line, Terminal terminal)
    {
        long count = line.Whole(_count, 0, int.MaxValue)!.Value;
        Shape shape = line.Choice(_shape, Enum.GetValues<Shape>()) ?? Shape.Uniform;
        int? only = PointGenerator.OnlyDimension(shape);
        int dimension = (int)(line.Whole(_dimension, only ?? 1, only ?? Oracle.MaxWideDimension) ?? only ?? 2);
        var generator = new PointGenerator(shape, dimension, count, (ulong)(line.Whole(_seed, 0, 1L << 53) ?? 0));
        OutputFile.CheckFormat(line, _output, "CSV", ".xlsx", ".parquet", ".npy", ".ply", ".pcd", ".las", ".geojson");
        string[] columns = shape == Shape.Globe ? ["latitude", "longitude"] : Dataset.FlatAxisNames(dimension);
        if (line.GetValue(_output) is string path and not "-")
        {
            OutputFile.Write(path, file => Write(generator, count, columns, file, terminal));
        }
        else
        {
            Write(generator, count, columns, terminal.Output, terminal);
        }

        return ExitStatus.Done;
    }

    private static void Write(PointGenerator generator, long count, string[] columns, Stream output, Terminal terminal)
    {
        (int dimension, bool isFile) = (columns.Length, output != terminal.Output);
        using var rows = RowWriter.Create(ResultFormat.Csv, output, columns);
        double[] point = new double[dimension];
        var cells = new Cell[dimension];
        for (long row = 0; row < count; row++)
        {
            terminal.Interruption.ThrowIfCancellationRequested();
            _ = !isFile || row % 4096 != 0 || terminal.ShowProgress("generating", (double)row / count);
            generator.Next(point);
            for (int axis = 0; axis < dimension; axis++)
            {
                cells[axis] = point[axis];
            }

            rows.Write(cells);
        }

        terminal.HideProgress();
        rows.Finish();
    }
}
