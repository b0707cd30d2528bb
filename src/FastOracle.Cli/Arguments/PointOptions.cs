using System.CommandLine;
using System.Text;
using FastOracle.Cli.Host;
using FastOracle.Formats;
using FastOracle.Formats.Input;

namespace FastOracle.Cli.Arguments;

/// <summary>The POINTS argument and the options that say how to read it.</summary>
internal sealed class PointOptions
{
    private readonly Argument<string> _path = new("POINTS")
    {
        Description = "CSV, Excel, Parquet, GeoJSON, GeoPackage, shapefile, GPX, KML, PLY, PCD, XYZ, OBJ, LAS, " +
            "PTX, .npy, TSPLIB or a saved oracle; - for standard input",
    };

    private readonly Option<string> _id;
    private readonly Option<string> _columns;
    private readonly Option<bool> _earth;
    private readonly Option<bool> _flat;
    private readonly Option<bool> _skipBadRows;
    private readonly Option<string> _separator;
    private readonly Option<string> _decimal;
    private readonly Option<string> _header;
    private readonly Option<string> _comments;
    private readonly Option<string> _encoding;
    private readonly Option<string> _sheet;
    private readonly Option<string[]> _where;
    private readonly SpaceOptions _space;
    private readonly Option<string>? _index;
    private readonly (Option<string> Option, ValueRole Role)[] _values;

    /// <param name="command">Takes the options.</param>
    /// <param name="values">The values stored with points that matter to it; null for all.</param>
    /// <param name="withIndex">Whether the choice of index does.</param>
    /// <param name="isOptional">Whether it can do without points.</param>
    public PointOptions(Command command, ValueRole[]? values = null, bool withIndex = false, bool isOptional = false)
    {
        int others = command.Options.Count;
        _path.Arity = isOptional ? ArgumentArity.ZeroOrOne : ArgumentArity.ExactlyOne;
        command.Add(_path);
        _id = command.Value("--id", "COLUMN", "Name points by this column, instead of by row number from 0");
        _where = command.Values(
            "--where", "CONDITION", "Switch off the points that fail it, as in 'runway_ft >= 5000'; may be repeated");
        _columns = command.Value(
            "--columns", "X,Y,...", "The coordinates' columns, by name or by number from 1, or ranges such as 2-65");
        _earth = command.Switch("--earth", "The coordinates are latitude and longitude");
        _flat = command.Switch("--flat", "The coordinates are flat, whatever they are called");
        _space = new SpaceOptions(command);
        _skipBadRows = command.Switch("--skip-bad-rows", "Leave out unreadable rows; the others keep their numbers");
        _separator = command.Value("--separator", "CHAR", "A table's separator: a character, tab or space");
        _decimal = command.Value("--decimal", "point|comma", "A table's decimal mark");
        _header = command.Value("--header", "yes|no", "Whether a table starts with its columns' names");
        _comments = command.Value("--comments", "yes|no", "Whether a table's line such as #B,1,2 is a comment");
        _encoding = command.Value("--encoding", "NAME", "The encoding of text files [default: utf-8]");
        _sheet = command.Value("--sheet", "SHEET", "A workbook's sheet or a GeoPackage's table, by name or number");
        _index = !withIndex ? null
            : command.Value("--index", "auto|tree|grid", "The spatial index; it never changes a distance");
        _values = [.. (values ?? Enum.GetValues<ValueRole>()).Select(role => (role switch
        {
            ValueRole.Cost => command.Value("--cost-column", "COLUMN", "The cost of stopping at each point"),
            ValueRole.Range =>
                command.Value("--range-column", "COLUMN", "A factor on the radius of hops that leave each point"),
            _ => command.Value("--category-column", "COLUMN", "Each point's categories, as the bits of a whole number"),
        }, role))];
        OfFile = [.. command.Options.Skip(others).Except([_earth, _flat, _encoding])];
    }

    /// <summary>The options that mean nothing without a file of points.</summary>
    public Option[] OfFile { get; }

    public bool IsGiven(ParseResult line) => line.GetValue(_path) is not null;

    public string Path(ParseResult line) => line.GetValue(_path) ?? "";

    /// <summary>Reads the points or loads the saved oracle.</summary>
    public Dataset Open(ParseResult line, Terminal terminal)
    {
        string path = Path(line);
        ReadOptions options = ReadOptions(line);
        IndexKind index =
            _index is null ? IndexKind.Auto : line.Choice(_index, Enum.GetValues<IndexKind>()) ?? IndexKind.Auto;
        try
        {
            using Stream stream = terminal.Open(path);
            using var source = new ByteSource(stream);
            bool isFile = stream.CanSeek && path != "-";
            if (Oracle.IsSaved(source.Peek(8)))
            {
                CheckSaved(line, terminal);
                return SavedOracle.Load(path, source, isFile, options, saved => CheckSpace(line, saved));
            }

            LoadedPoints points = PointFile.Read(source, options);
            points.Notes.ForEach(note => terminal.Say(note));
            return new Dataset(points, options.ValueColumns, SpaceOf(line, points) with { Index = index })
            {
                Encoding = options.Encoding,
                CanBeReadAgain = isFile,
                Describe = rows => isFile ? Describe(terminal, options with { RowsToDescribe = rows }) : [],
            };
        }
        catch (Exception error)
            when (error is PointFileException or InvalidDataException && !App.IsLackOfMemory(error))
        {
            throw new UsageException($"{(path == "-" ? "standard input" : path)}: {error.Message}");
        }
    }

    /// <summary>The points that meet all the conditions of an option, for which the file is read again.</summary>
    public long[] Meeting(Option<string[]> option, ParseResult line, Terminal terminal, Dataset data)
    {
        if (!line.Has(option))
        {
            return [];
        }

        if (!data.CanBeReadAgain)
        {
            throw new UsageException($"{option.Name} needs the columns of a file, not a pipe or a saved oracle.");
        }

        try
        {
            using Stream stream = terminal.Open(Path(line));
            using LoadedPoints points =
                PointFile.Read(stream, ReadOptions(line) with { Conditions = Conditions(option, line) });
            bool Meets(long id) => !double.IsNaN(points.Coordinates[(int)id * points.Dimension]);
            return data.Ids.Except(points.SwitchedOff).Where(Meets).ToArray() is [_, ..] ids
                ? ids
                : throw new UsageException($"No point meets {option.Name}.");
        }
        catch (PointFileException error)
        {
            throw new UsageException($"{Path(line)}: {error.Message.Replace(_where.Name, option.Name)}");
        }
    }

    public ReadOptions ReadOptions(ParseResult line)
    {
        line.AtMostOne(_earth, _flat);
        return new ReadOptions
        {
            FileName = Path(line),
            Columns = line.GetValue(_columns)?.Split(',', StringSplitOptions.TrimEntries),
            IdColumn = line.GetValue(_id),
            ValueColumns = [.. _values.Where(value => line.Has(value.Option))
                .Select(value => new ValueColumn(line.GetRequiredValue(value.Option), value.Role))],
            Conditions = Conditions(_where, line),
            Encoding = line.GetValue(_encoding) is string name ? ParseEncoding(name) : null,
            Sheet = line.GetValue(_sheet),
            OnEarth = line.GetValue(_earth) ? true : line.GetValue(_flat) ? false : null,
            SkipBadRows = line.GetValue(_skipBadRows),
            DecimalMark = line.Choice(_decimal, '.', ','),
            HasWeights = _space.HasWeights(line),
            HasComments = line.Choice(_comments, true, false),
            HasHeader = line.Choice(_header, true, false),
            Separator = line.GetValue(_separator) switch
            {
                null => null,
                "tab" or "\\t" or "\t" => '\t',
                "space" or "spaces" => ' ',
                "comma" => ',',
                "semicolon" => ';',
                [>= ' ' and < '\x7F' and not '"' and char separator] => separator,
                _ => throw new UsageException("--separator is one ASCII character, or tab or space."),
            },
        };
    }

    // Reads the file again, so that only a run that fails pays for the other columns.
    private static Dictionary<int, string> Describe(Terminal terminal, ReadOptions options)
    {
        using Stream stream = terminal.Open(options.FileName!);
        using LoadedPoints points = PointFile.Read(stream, options);
        return points.Descriptions;
    }

    private static Condition[] Conditions(Option<string[]> option, ParseResult line)
    {
        try
        {
            return Array.ConvertAll(line.GetValue(option)!, Condition.Parse);
        }
        catch (FormatException error)
        {
            throw new UsageException($"{option.Name}: {error.Message}");
        }
    }

    private static Encoding ParseEncoding(string name) => Decoding.Named(name) ?? throw new UsageException(
        $"--encoding: {Text.Quote(name)} is not known. Give a name such as utf-8, windows-1251, shift_jis or gbk.");

    private OracleOptions SpaceOf(ParseResult line, LoadedPoints points)
    {
        try
        {
            return _space.Resolve(line, points.Dimension, points.OnEarth);
        }
        catch
        {
            points.Dispose();
            throw;
        }
    }

    private void CheckSpace(ParseResult line, Oracle saved)
    {
        _space.CheckSaved(line, saved);
        Option<bool> contrary = saved.SphereRadius > 0 ? _flat : _earth;
        if (line.Has(contrary))
        {
            throw new UsageException($"This oracle was saved without {contrary.Name}. Give that when you run index.");
        }
    }

    private void CheckSaved(ParseResult line, Terminal terminal)
    {
        if (_values.Select(value => value.Option).Concat<Option>([_where, _columns, _sheet]).FirstOrDefault(line.Has)
            is Option column)
        {
            throw new UsageException($"A saved oracle has no columns. Give {column.Name} when you run index.");
        }

        Option?[] fixedBySaving = [_separator, _decimal, _header, _comments, _index];
        if (fixedBySaving.OfType<Option>().FirstOrDefault(line.Has) is Option ignored)
        {
            terminal.Say($"{ignored.Name} has no effect on a saved oracle.");
        }
    }
}
