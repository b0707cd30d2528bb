using System.Diagnostics;
using System.Text;
using FastOracle.Formats.Input;

namespace FastOracle.Cli.Host;

/// <summary>The command's three streams, with a progress bar on the one for messages.</summary>
internal sealed class Terminal(Stream input, Stream output, TextWriter error)
{
    private const int BarWidth = 30;

    private readonly long _started = Stopwatch.GetTimestamp();
    private bool _inputTaken;
    private bool _barIsShown;
    private TimeSpan _nextBar = TimeSpan.FromSeconds(0.3);

    public Stream Output => output;

    public bool ShowsProgress { get; init; }

    /// <summary>Cancelled by Ctrl-C.</summary>
    public CancellationToken Interruption { get; init; }

    public OverwriteGuard Guard { get; init; } = new();

    /// <summary>Opens a file, or standard input for "-".</summary>
    public Stream Open(string path)
    {
        Guard.CheckInput(path);
        if (path == "-")
        {
            _inputTaken = !_inputTaken ? true : throw new UsageException("Only one file can be standard input.");
            return input;
        }

        return Directory.Exists(path) ? throw new UsageException($"{path} is a folder, not a file.")
            : !File.Exists(path) ? throw new UsageException($"There is no file '{path}'.")
            : new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0);
    }

    /// <summary>Writes a line of the result.</summary>
    public void Print(string line)
    {
        HideProgress();
        output.Write(Encoding.UTF8.GetBytes(Text.Printable(line) + "\n"));
    }

    /// <summary>Writes a message.</summary>
    public void Say(string message)
    {
        HideProgress();
        Tell($"fastoracle: {Text.Printable(message)}\n");
    }

    /// <summary>Shows how far a task has got, once the command has run long enough for that to matter.</summary>
    public bool ShowProgress(string task, double fraction)
    {
        if (ShowsProgress && Stopwatch.GetElapsedTime(_started) is TimeSpan now && now >= _nextBar)
        {
            int done = (int)(BarWidth * Math.Clamp(fraction, 0, 1));
            Tell($"\r{task} [{new string('#', done),-BarWidth}] {(int)(100 * fraction),3}%\u001B[K");
            (_barIsShown, _nextBar) = (true, now + TimeSpan.FromSeconds(0.1));
        }

        return !Interruption.IsCancellationRequested;
    }

    public void HideProgress()
    {
        if (_barIsShown)
        {
            Tell("\r\u001B[K");
            _barIsShown = false;
        }
    }

    private void Tell(string text)
    {
        try
        {
            error.Write(text);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            // Nobody is listening for messages. The result and the exit status still matter.
        }
    }
}
