using System.CommandLine;
using FastOracle.Cli.Host;
using FastOracle.Formats;
using FastOracle.Formats.Input;

namespace FastOracle.Cli.Arguments;

/// <summary>The file of places that a look-up takes in place of one centre, and how to read it.</summary>
internal sealed class PlaceOptions
{
    private readonly Option<string> _id;
    private readonly Option<string> _columns;
    private readonly ThreadsOption _threads;

    public PlaceOptions(Command command)
    {
        File = command.Value("--places", "FILE", "Many centres, from any point file; - for standard input");
        _id = command.Value("--place-id", "COLUMN", "Name the places by this column, instead of by row number from 0");
        _columns = command.Value("--place-columns", "X,Y,...", "The places' coordinates [default: as --columns]");
        _threads = new ThreadsOption(command);
    }

    public Option<string> File { get; }

    /// <summary>Reads the places; null if there is no such file.</summary>
    /// <param name="line">The command line.</param>
    /// <param name="terminal">Opens the file, and takes the notes.</param>
    /// <param name="data">The points, whose space the places must share.</param>
    /// <param name="ofPoints">How the points were read.</param>
    public Places? Open(ParseResult line, Terminal terminal, Dataset data, ReadOptions ofPoints)
    {
        int threads = _threads.Resolve(line);
        if (line.GetValue(File) is not string path)
        {
            return new[] { _id, _columns }.FirstOrDefault(line.Has) is Option idle
                ? throw new UsageException($"{idle.Name} needs {File.Name}.")
                : null;
        }

        // The points' dialect is not passed on: in another file, --header or --decimal could misread a row.
        var options = new ReadOptions
        {
            FileName = path,
            Columns = line.GetValue(_columns)?.Split(',', StringSplitOptions.TrimEntries) ?? ofPoints.Columns,
            IdColumn = line.GetValue(_id),
            Encoding = ofPoints.Encoding,
            OnEarth = ofPoints.OnEarth,
            HasWeights = ofPoints.HasWeights,
            SkipBadRows = ofPoints.SkipBadRows,
        };

        // A reader's sentences speak of the flag that serves the points.
        string About(string sentence) =>
            $"{(path == "-" ? "standard input" : path)}: {sentence.Replace("--columns", _columns.Name)}";
        try
        {
            using Stream stream = terminal.Open(path);
            LoadedPoints places = PointFile.Read(stream, options);
            places.Notes.ForEach(note => terminal.Say(About(note)));
            IReadOnlyList<string>? borrowed = line.Has(_columns) ? null : ofPoints.Columns;
            if ((Mismatch(places, data, borrowed) ?? Mismatch(places, data)) is string mismatch)
            {
                places.Dispose();
                throw new UsageException(About(mismatch));
            }

            return new Places(places, terminal, threads);
        }
        catch (Exception error)
            when (error is PointFileException or InvalidDataException && !App.IsLackOfMemory(error))
        {
            throw new UsageException(About(error.Message));
        }
    }

    // A column's number means the same in another file only if it has the same heading there.
    private static string? Mismatch(LoadedPoints places, Dataset data, IReadOnlyList<string>? borrowed) =>
        borrowed?.Any(name => name.All(c => c is '-' or (>= '0' and <= '9'))) == true
        && !places.Facts["columns"].Equals(data.File?.Facts["columns"], StringComparison.OrdinalIgnoreCase)
            ? $"Columns {Text.List(borrowed)} have other headings here than among the points. Choose with --columns."
            : null;

    private static string? Mismatch(LoadedPoints places, Dataset data) =>
        places.Dimension != data.Dimension
            ? $"The places have {Text.Counted(places.Dimension, "coordinate")}, but the points have " +
                $"{data.Dimension}. Choose them with --columns."
        : places.ReferenceSystem is { } own && data.System?.IsSameAs(own) == false
            ? $"The places are in the reference system {Text.Quote(own.Title)}, but the points are in " +
                $"{Text.Quote(data.System.Title)}. Reproject the places."
        : places.NorthingFirst != data.NorthingFirst && !places.OnEarth && data.SphereRadius == 0
            && places.Facts["columns"].Any(char.IsLetter)
            ? "The places and the points have x and y in different orders. Give the points' order with --columns."
        : places.OnEarth == (data.SphereRadius > 0) ? null
        : places.OnEarth ? "The places are on the Earth, but the points are flat. See --earth and --flat."
        : "The places are flat, but the points are on the Earth. Give --earth if they are latitude and longitude.";
}
