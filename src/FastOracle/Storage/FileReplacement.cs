using Microsoft.Win32.SafeHandles;

namespace FastOracle.Storage;

/// <summary>Writes beside a file and then renames, so that its path holds the old file or the new, whole.</summary>
internal static class FileReplacement
{
    private const string DraftPrefix = ".fastoracle-";
    private const string DraftSuffix = ".tmp";

    /// <param name="path">The file to replace.</param>
    /// <param name="write">Writes the new content, to a stream that has no buffer.</param>
    /// <param name="beforeRenaming">Runs once the content is on the disk. If it throws, the old file stays.</param>
    public static void Write(string path, Action<Stream> write, Action? beforeRenaming = null)
    {
        if (Directory.Exists(path) || IsDeviceOrPipe(path))
        {
            throw new IOException(
                $"Cannot save to '{path}': it is a folder, a device or a pipe, which a file would replace.");
        }

        var file = new FileInfo(path);
        path = file.LinkTarget is null ? file.FullName : file.ResolveLinkTarget(returnFinalTarget: true)!.FullName;
        string folder = Path.GetDirectoryName(path)!;
        string draft = Path.Join(folder, $"{DraftPrefix}{Guid.NewGuid():N}{DraftSuffix}");
        RemoveAbandonedDrafts(folder);

        // Held until the draft has its final name, so that no other save takes it for abandoned.
        SafeFileHandle? claim = null;
        try
        {
            NameFailures(path, draft, () =>
            {
                using var stream = new FileStream(draft, FileMode.CreateNew, FileAccess.Write, FileShare.Read, 0);
                claim = File.OpenHandle(draft, share: FileShare.ReadWrite | FileShare.Delete);
                if (!OperatingSystem.IsWindows() && File.Exists(path))
                {
                    File.SetUnixFileMode(stream.SafeFileHandle, File.GetUnixFileMode(path));
                }

                write(stream);
                stream.Flush(flushToDisk: true);
            });
            beforeRenaming?.Invoke();
            NameFailures(path, draft, () => File.Move(draft, path, overwrite: true));
        }
        finally
        {
            claim?.Dispose();
            if (File.Exists(draft))
            {
                File.Delete(draft);
            }
        }
    }

    private static void NameFailures(string path, string draft, Action step)
    {
        try
        {
            step();
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            string cause = failure.Message.Replace(draft, path, StringComparison.Ordinal);
            throw new IOException($"Cannot save to '{path}': {cause}", failure);
        }
        catch (ArgumentOutOfRangeException failure) when (failure.ParamName == "value")
        {
            // That is how the runtime reports EFBIG.
            throw new IOException($"Cannot save to '{path}': it would be past the limit on a file's size.", failure);
        }
    }

    // A process that is killed leaves its draft, but not its lock on it.
    private static void RemoveAbandonedDrafts(string folder)
    {
        string pattern = DraftPrefix + new string('?', Guid.Empty.ToString("N").Length) + DraftSuffix;
        var hiddenToo = new EnumerationOptions { AttributesToSkip = FileAttributes.ReparsePoint };
        IfPossible(() => Array.ForEach(new DirectoryInfo(folder).GetFiles(pattern, hiddenToo), draft => IfPossible(() =>
        {
            // A new, empty one may be about to get its lock.
            if (draft.Length > 0 || draft.LastWriteTimeUtc < DateTime.UtcNow.AddMinutes(-1))
            {
                File.OpenHandle(
                    draft.FullName, FileMode.Open, FileAccess.Read, FileShare.None, FileOptions.DeleteOnClose)
                    .Dispose();
            }
        })));
    }

    private static void IfPossible(Action tidy)
    {
        try
        {
            tidy();
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            // It is in use, or somebody else's. Neither keeps this save from going on.
        }
    }

    // The runtime does not tell a file's type. But these have no length or an empty one, and cannot be cut to it.
    private static bool IsDeviceOrPipe(string path)
    {
        if (!File.Exists(path))
        {
            return false;
        }

        SafeFileHandle handle;
        try
        {
            // Opening a pipe for writing alone would wait for a reader.
            handle = File.OpenHandle(path, FileMode.Open, FileAccess.ReadWrite, FileShare.ReadWrite | FileShare.Delete);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            return false;
        }

        using (handle)
        {
            try
            {
                if (RandomAccess.GetLength(handle) == 0)
                {
                    RandomAccess.SetLength(handle, 0);
                }

                return false;
            }
            catch (Exception failure) when (failure is IOException or NotSupportedException)
            {
                return true;
            }
        }
    }
}
