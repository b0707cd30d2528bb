using System.CommandLine;
using System.CommandLine.Help;
using System.Text;
using FastOracle.Cli.Host;
using FastOracle.Cli.Verbs;
using FastOracle.Formats;
using FastOracle.Formats.Input;
using FastOracle.Formats.Results;

namespace FastOracle.Cli;

/// <summary>Parses a command line, runs its verb, and turns every failure into a sentence and an exit status.</summary>
internal static class App
{
    public const string LackOfMemory = "There is not enough memory.";

    private const int BrokenPipeError = 32;

    public static int Run(string[] args, Terminal terminal)
    {
        try
        {
            return Dispatch(args, terminal);
        }
        catch (OperationCanceledException)
        {
            terminal.Say("Interrupted.");
            return ExitStatus.Interrupted;
        }
        catch (IOException error) when (error.HResult == BrokenPipeError)
        {
            return ExitStatus.BrokenPipe;
        }
        catch (Exception error)
        {
            terminal.Say(error switch
            {
                _ when IsLackOfMemory(error) => LackOfMemory,
                UsageException or PointFileException or ArgumentException or NotSupportedException or IOException
                    or InvalidDataException or UnauthorizedAccessException => Sentence(error),
                _ => $"Internal error, which should be reported: {error}",
            });
            return ExitStatus.BadInput;
        }
    }

    /// <summary>Whether memory ran out, even if a reader or a type's initializer has wrapped that error.</summary>
    public static bool IsLackOfMemory(Exception error) => error.GetBaseException() is OutOfMemoryException;

    /// <summary>An error's message, without the name of a parameter that the user never saw.</summary>
    public static string Sentence(Exception error) => error is ArgumentException { ParamName: string name }
        ? error.Message.Replace($" (Parameter '{name}')", "")
        : error.Message;

    private static int Dispatch(string[] args, Terminal terminal)
    {
        var version = new Option<bool>("--version") { Description = "Show the version and the vector width in use" };
        var root = new Command(
            "fastoracle",
            "Finds the exact shortest route whose every hop is at most a radius, from the points alone.\n" +
            "Exit status: 0 done, 1 no route, 2 bad input or usage, or not enough memory.")
        {
            new HelpOption("--help", "-h"), version,
            new RouteVerb(), new DistancesVerb(), new MatrixVerb(), new ReachVerb(), new GapVerb(),
            new SampleVerb(), new HopsVerb(), new NearestVerb(), new WithinVerb(), new PiecesVerb(), new InfoVerb(),
            new IndexVerb(), new GenerateVerb(),
        };
        args = args is ["help", .. string[] topic] ? [.. topic, "--help"] : args;
        ParseResult line = root.Parse(
            args, new ParserConfiguration { ResponseFileTokenReplacer = null, EnablePosixBundling = false });
        if (line.Action is HelpAction)
        {
            using StreamWriter output = RowWriter.TextOn(terminal.Output);
            return line.Invoke(new InvocationConfiguration { Output = output, EnableDefaultExceptionHandler = false });
        }

        if (line.CommandResult.Command is Verb verb)
        {
            CheckUsage(line, verb);
            return verb.Run(line, terminal);
        }

        if (args is ["--version"])
        {
            string number = typeof(App).Assembly.GetName().Version!.ToString(3);
            terminal.Print($"fastoracle {number} ({Oracle.VectorBits}-bit vectors)");
            return ExitStatus.Done;
        }

        throw new UsageException(
            $"{(args.Length == 0 ? "A verb is needed." : $"{Text.Quote(args[0])} is not a verb.")} " +
            $"The verbs are {Text.List(root.Subcommands.Select(command => command.Name))}. See fastoracle --help.");
    }

    private static void CheckUsage(ParseResult line, Verb verb)
    {
        // The parser takes an unknown flag for the file's name, if that is still missing.
        string? unknown = verb.Arguments.SelectMany(argument => line.GetResult(argument)?.Tokens ?? [])
            .Select(token => token.Value).Concat(line.UnmatchedTokens)
            .FirstOrDefault(word => word is ['-', '-' or >= 'A', ..] && !File.Exists(word));
        string? problem = unknown is not null
            ? $"{verb.Name} has no option {Text.Quote(unknown)}.{Suggest(verb, unknown)}"
            : line.Errors.Count > 0 ? string.Join(' ', line.Errors[0].Message.Split(['\r', '\n', '\t', ' '],
                StringSplitOptions.RemoveEmptyEntries))
            : null;
        if (problem is not null)
        {
            throw new UsageException($"{problem} See fastoracle {verb.Name} --help.");
        }
    }

    private static string Suggest(Verb verb, string unknown)
    {
        var names = new NameColumn("options");
        foreach (Option option in verb.Options)
        {
            names.Add(Encoding.UTF8.GetBytes(option.Name[2..]));
        }

        return names.Nearest(unknown.TrimStart('-'), 1) is [string name] ? $" Did you mean --{name}?" : "";
    }
}
