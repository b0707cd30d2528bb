using System.Reflection;
using System.Runtime.CompilerServices;

namespace FastOracle.Games.Tests;

/// <summary>
/// `PROGRAM` lists the tests, and `PROGRAM NAME` runs one, as with the C tests. NUnit's runner does not serve Mono. A
/// test is a public static method of a class whose name ends in Tests.
/// </summary>
internal static class Harness
{
    public static void Check(bool holds, [CallerLineNumber] int line = 0)
    {
        if (!holds)
        {
            throw new InvalidProgramException($"The check on line {line} failed.");
        }
    }

    public static bool Is<T>(this ReadOnlySpan<T> actual, params T[] expected)
        where T : IEquatable<T> => actual.SequenceEqual(expected);

    public static void Throws<T>(string words, Action call, [CallerLineNumber] int line = 0)
        where T : Exception
    {
        try
        {
            call();
        }
        catch (T error) when (error.Message.Contains(words, StringComparison.Ordinal))
        {
            return;
        }

        Check(false, line);
    }

    private static void Main(string[] arguments)
    {
        Dictionary<string, MethodInfo> tests = typeof(Harness).Assembly.GetTypes()
            .Where(type => type.Name.EndsWith("Tests", StringComparison.Ordinal))
            .SelectMany(type => type.GetMethods(BindingFlags.Public | BindingFlags.Static))
            .ToDictionary(method => method.Name);
        if (arguments.Length == 0)
        {
            Console.WriteLine(string.Join('\n', tests.Keys));
        }
        else
        {
            tests[arguments[0]].Invoke(null, null);
        }
    }
}
