using System.CommandLine;
using FastOracle.Cli.Host;
using FastOracle.Formats.Input;
using FastOracle.Formats.Maps;
using FastOracle.Formats.Results;
using FastOracle.Geometry;

namespace FastOracle.Cli.Arguments;

/// <summary>A unit of length. The engine works in km on the Earth, and elsewhere in the points' own unit.</summary>
/// <param name="Name">Its symbol.</param>
/// <param name="Size">Its length in the engine's unit.</param>
internal sealed record Unit(string Name, double Size)
{
    public static readonly Unit None = new("", 1);
    public static readonly Unit Kilometre = new("km", 1);

    private static readonly Unit[] OnEarth =
        [.. LengthUnit.All.Select(unit => new Unit(unit.Symbol, unit.Kilometres))];

    /// <summary>Parses a length such as 2.5, 500m or inf, and gives it in the engine's unit.</summary>
    /// <remarks>With a power it is a cost, and 500m stands for 500 of the metre to that power.</remarks>
    public static (double Length, Unit Unit) Parse(string text, Option option, bool onEarth, double power = 1)
    {
        text = text.Trim();
        int end = text.StartsWith("inf", StringComparison.OrdinalIgnoreCase)
            ? text.Length
            : text.AsSpan().LastIndexOfAnyInRange('.', '9') + 1;
        double value = Flags.NotNegative(end == 0 ? text : text[..end], option);
        Unit unit = end < text.Length ? Named(text[end..].Trim(), option, onEarth) : onEarth ? Kilometre : None;
        return (unit.ToThe(power).ToEngine(value), unit);
    }

    public static Unit Named(string name, Option option, bool onEarth) => !onEarth
        ? throw new UsageException(
            $"{option.Name} has the unit {Text.Quote(name)}, but these points are not on the Earth. " +
            "Leave the unit out, or give --earth if they are latitude and longitude.")
        : Array.Find(OnEarth, unit => unit.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
            ?? throw new UsageException(
                $"{option.Name}: the units are {Text.List(OnEarth.Select(u => u.Name))}, not {Text.Quote(name)}.");

    /// <summary>The unit of costs, where a hop costs its length to this power.</summary>
    public Unit ToThe(double power) =>
        power == 1 || this == None ? this
        : Math.Pow(Size, power) is >= 1 / Metric.Largest and <= Metric.Largest and double size
            ? new Unit($"{Name}^{Text.Number(power)}", size)
            : throw new UsageException($"--power {Text.Number(power)} is too high for costs in {Name}. Use km.");

    public double FromEngine(double length) => length / Size;

    /// <summary>The longest length that is reported as at most this, so a reported hop is always allowed.</summary>
    public double ToEngine(double value)
    {
        double length = value * Size;
        if (Size == 1 || !double.IsNormal(length))
        {
            return length;
        }

        while (FromEngine(length) > value)
        {
            length = Math.BitDecrement(length);
        }

        while (FromEngine(Math.BitIncrement(length)) <= value)
        {
            length = Math.BitIncrement(length);
        }

        return length;
    }

    /// <summary>A length with every digit, as it may be given back on the command line.</summary>
    public string Exact(double length) => Text.Number(FromEngine(length)) + (double.IsFinite(length) ? Name : "");

    /// <summary>A length as this format shows it: rounded for people, and whole for programs.</summary>
    public double For(ResultFormat format, double length) =>
        format == ResultFormat.Table ? Round(length) : FromEngine(length);

    /// <summary>A length for reading.</summary>
    public string Show(double length) => $"{Text.Number(Round(length))} {Name}".TrimEnd();

    /// <summary>In this unit, to three decimals, or to four digits where that is finer.</summary>
    public double Round(double length)
    {
        double value = FromEngine(length);
        return Math.Abs(value) is > 1e-11 and < 1e12 and double size
            ? Math.Round(value, Math.Max(3, 3 - (int)Math.Floor(Math.Log10(size))))
            : value;
    }
}
