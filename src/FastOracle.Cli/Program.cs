using System.Runtime;
using System.Runtime.InteropServices;
using FastOracle.Cli.Host;
using Microsoft.Win32.SafeHandles;

namespace FastOracle.Cli;

/// <summary>Connects the command to its process.</summary>
internal static class Program
{
    // SIGXFSZ, on Linux and macOS alike.
    private const PosixSignal FileTooLarge = (PosixSignal)25;

    private static int Main(string[] args)
    {
        // No background collections, even where launcher.c has had to allow them.
        GCSettings.LatencyMode = GCLatencyMode.Batch;
        Stream input = Open(0, FileAccess.Read, Console.OpenStandardInput);
        Stream output = Open(1, FileAccess.Write, Console.OpenStandardOutput);
        var error = new StreamWriter(Open(2, FileAccess.Write, Console.OpenStandardError)) { AutoFlush = true };

        // Never disposed: a signal's handler may still be using them as the process ends.
        var interruption = new CancellationTokenSource();
        var finished = new ManualResetEventSlim();
        var terminal = new Terminal(input, output, error)
        {
            ShowsProgress = !Console.IsErrorRedirected,
            Interruption = interruption.Token,
            Guard = new(FileIdentity.OfStandardStream(0), FileIdentity.OfStandardStream(1)),
        };

        // The runtime starts a thread for each signal, and would abort if there were no room for it.
        AppDomain.CurrentDomain.UnhandledException += (_, unhandled) =>
        {
            if (unhandled.ExceptionObject is Exception failure && App.IsLackOfMemory(failure))
            {
                terminal.Say(App.LackOfMemory);
                Environment.Exit(ExitStatus.BadInput);
            }
        };

        // A search stops at once and leaves whole rows. Whatever cannot stop, such as a read, is ended by the signal.
        using var registration = PosixSignalRegistration.Create(PosixSignal.SIGINT, _ =>
        {
            interruption.Cancel();
            finished.Wait(TimeSpan.FromSeconds(0.5));
        });

        // A write past the limit on a file's size then fails as any other does, and the old file stays. The signal may
        // be handled late, so this lasts as long as the process.
        if (!OperatingSystem.IsWindows())
        {
            GCHandle.Alloc(PosixSignalRegistration.Create(FileTooLarge, signal => signal.Cancel = true));
        }

        int status = App.Run(args, terminal);
        finished.Set();
        return status;
    }

    [UnmanagedCallersOnly(EntryPoint = "fastoracle_main")]
    private static unsafe int NativeMain(int count, nint* arguments) =>
        Main([.. new ReadOnlySpan<nint>(arguments, count).ToArray().Skip(1).Select(a => Marshal.PtrToStringUTF8(a)!)]);

    // The console's streams hide a closed pipe and change a terminal's modes. File streams do neither, but they do
    // not share their position in a file with the shell.
    private static Stream Open(int descriptor, FileAccess access, Func<Stream> console)
    {
        if (OperatingSystem.IsWindows())
        {
            return console();
        }

        try
        {
            var stream = new FileStream(new SafeFileHandle(descriptor, ownsHandle: false), access, bufferSize: 0);
            return stream.CanSeek && access == FileAccess.Write ? console() : stream;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            return Stream.Null; // The shell closed it.
        }
    }
}
