using System.Runtime.InteropServices;
using FastOracle.Cli.Host;
using Microsoft.Win32.SafeHandles;

namespace FastOracle.Cli;

/// <summary>Connects the command to its process.</summary>
internal static class Program
{
    private static int Main(string[] args)
    {
        // Never disposed: a signal's handler may still be using them as the process ends.
        var interruption = new CancellationTokenSource();
        var finished = new ManualResetEventSlim();

        // A search stops at once and leaves whole rows. Whatever cannot stop, such as a read, is ended by the signal.
        using var registration = PosixSignalRegistration.Create(PosixSignal.SIGINT, _ =>
        {
            interruption.Cancel();
            finished.Wait(TimeSpan.FromSeconds(0.5));
        });
        using var error = new StreamWriter(Console.OpenStandardError()) { AutoFlush = true };
        int status = App.Run(args, new Terminal(Console.OpenStandardInput(), OpenOutput(), error)
        {
            ShowsProgress = !Console.IsErrorRedirected,
            Interruption = interruption.Token,
        });
        finished.Set();
        return status;
    }

    [UnmanagedCallersOnly(EntryPoint = "fastoracle_main")]
    private static unsafe int NativeMain(int count, nint* arguments) =>
        Main([.. new ReadOnlySpan<nint>(arguments, count).ToArray().Skip(1).Select(a => Marshal.PtrToStringUTF8(a)!)]);

    // The console's stream hides a closed pipe, and a file stream does not share its position with the shell.
    private static Stream OpenOutput()
    {
        if (OperatingSystem.IsWindows() || !Console.IsOutputRedirected)
        {
            return Console.OpenStandardOutput();
        }

        try
        {
            var stream = new FileStream(new SafeFileHandle(1, ownsHandle: false), FileAccess.Write, bufferSize: 0);
            return stream.CanSeek ? Console.OpenStandardOutput() : stream;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            return Stream.Null; // The shell closed it.
        }
    }
}
