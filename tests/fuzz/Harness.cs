using System.Text;
using SharpFuzz;

namespace FastOracle.Fuzz;

/// <summary>Runs one target, which throws or crashes at a fault. <c>run.sh</c> drives it.</summary>
internal static class Harness
{
    private static readonly Dictionary<string, (Action<byte[]> Run, Func<IEnumerable<byte[]>> Seeds)> Targets = new()
    {
        ["readers"] = (ReaderTarget.Run, ReaderTarget.Seeds),
        ["saved"] = (SavedTarget.Run, SavedTarget.Seeds),
        ["forged"] = (file => SavedTarget.Run(SavedTarget.Repair(file)), SavedTarget.Seeds),
        ["calls"] = (CallTarget.Run, CallTarget.Seeds),
    };

    public static byte[] Bytes(string text) => Encoding.UTF8.GetBytes(text);

    public static void Require(bool holds, string fault)
    {
        if (!holds)
        {
            throw new InvalidProgramException(fault);
        }
    }

    private static int Main(string[] args)
    {
        switch (args)
        {
            case ["seed", string target, string folder]:
                foreach ((int number, byte[] seed) in Targets[target].Seeds().Index())
                {
                    File.WriteAllBytes(Path.Join(folder, $"seed-{number}"), seed);
                }

                return 0;
            case ["fuzz", string target]:
                Fuzzer.OutOfProcess.Run(input =>
                {
                    using var copy = new MemoryStream();
                    input.CopyTo(copy);
                    Targets[target].Run(copy.ToArray());
                });
                return 0;
            case ["replay", string target, .. string[] files]:
                return files.All(file => Replay(Targets[target].Run, file)) ? 0 : 1;
            default:
                Console.Error.WriteLine("usage: seed TARGET FOLDER | fuzz TARGET | replay TARGET FILE...");
                return 2;
        }
    }

    private static bool Replay(Action<byte[]> run, string file)
    {
        try
        {
            run(File.ReadAllBytes(file));
            return true;
        }
        catch (Exception fault)
        {
            Console.Error.WriteLine($"{file}: {fault}");
            return false;
        }
    }
}
