using System.CommandLine;
using System.Globalization;
using System.Text;
using FastOracle.Cli.Host;
using FastOracle.Formats.Input;

namespace FastOracle.Cli.Arguments;

/// <summary>Declares options and reads their values, with errors that name the option.</summary>
internal static class Flags
{
    public static Option<bool> Switch(this Command command, string name, string help) =>
        Added(command, new Option<bool>(name) { Description = help, Arity = ArgumentArity.Zero });

    public static Option<string> Value(
        this Command command, string name, string value, string help, bool required = false) =>
        Added(command, new Option<string>(name) { Description = help, HelpName = value, Required = required });

    /// <summary>An option that may be given several times.</summary>
    public static Option<string[]> Values(this Command command, string name, string value, string help) =>
        Added(command, new Option<string[]>(name) { Description = help, HelpName = value });

    /// <summary>The choice that the value names, of those that the option's help lists in the same order.</summary>
    public static T? Choice<T>(this ParseResult line, Option<string> option, params T[] choices)
        where T : struct
    {
        string[] words = option.HelpName!.Split('|');
        return line.GetValue(option) is not string word ? null
            : Array.IndexOf(words, word.ToLowerInvariant()) is >= 0 and int index ? choices[index]
            : throw new UsageException($"{option.Name} is one of {Text.List(words)}, not {Text.Quote(word)}.");
    }

    public static long? Whole(this ParseResult line, Option<string> option, long least, long most)
    {
        if (line.GetValue(option) is not string text)
        {
            return null;
        }

        double value = text is ['0', 'x', .. string digits]
            && uint.TryParse(digits, NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture, out uint bits)
            ? bits
            : Number(text, option);
        return double.IsInteger(value) && value >= least && value <= most ? (long)value : throw new UsageException(
            $"{option.Name} must be a whole number from {least} to {most}, not {Text.Quote(text)}.");
    }

    public static double? NotNegative(this ParseResult line, Option<string> option) =>
        line.GetValue(option) is string text ? NotNegative(text, option) : null;

    public static double NotNegative(string text, Option option) => Number(text, option) is >= 0 and double value
        ? value
        : throw new UsageException($"{option.Name} must not be negative, but is {text}.");

    public static double Number(string text, Option option) =>
        Numbers.TryParse(Encoding.UTF8.GetBytes(text), out double value) && !double.IsNaN(value)
            ? value
            : throw new UsageException($"{option.Name}: {Text.Quote(text)} is not a number" +
                (text.Contains(',') ? ". Use a decimal point, and no commas." : "."));

    public static int Layer(string text, Option option) => MapBuilder.ParseLayer(text) ?? throw new UsageException(
        $"{option.Name}: a layer is a whole number from 0 to {MapBuilder.Layers - 1}, not {Text.Quote(text)}.");

    /// <summary>Splits a list of exactly this many items at its commas.</summary>
    public static string[] Split(string text, int count, Option option) =>
        text.Split(',', StringSplitOptions.TrimEntries) is string[] items && items.Length == count
            ? items
            : throw new UsageException(
                $"{option.Name} needs {Text.Counted(count, "number")} with commas between, not {Text.Quote(text)}.");

    public static double[] NumberList(string text, int count, Option option) =>
        [.. Split(text, count, option).Select(item => Number(item, option))];

    public static bool Has(this ParseResult line, Option option) => line.GetResult(option) is { Implicit: false };

    /// <summary>Refuses any two of these options together.</summary>
    public static void AtMostOne(this ParseResult line, params Option[] options)
    {
        if (options.Where(line.Has).ToArray() is [Option first, Option second, ..])
        {
            throw new UsageException($"{first.Name} and {second.Name} cannot be given together.");
        }
    }

    /// <summary>Requires one of these options, and only one.</summary>
    public static void ExactlyOne(this ParseResult line, params Option[] options)
    {
        line.AtMostOne(options);
        if (!options.Any(line.Has))
        {
            throw new UsageException($"Give {string.Join(" or ", options.Select(option => option.Name))}.");
        }
    }

    private static Option<T> Added<T>(Command command, Option<T> option)
    {
        command.Add(option);
        return option;
    }
}
