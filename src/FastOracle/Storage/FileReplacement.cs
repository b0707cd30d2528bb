using Microsoft.Win32.SafeHandles;

namespace FastOracle.Storage;

/// <summary>Writes beside a file and then renames, so that its path holds the old file or the new, whole.</summary>
internal static class FileReplacement
{
    public static void Write(string path, Action<Stream> write)
    {
        if (IsDeviceOrPipe(path))
        {
            throw new IOException($"Cannot save to '{path}': it is a device or a pipe, which a file would replace.");
        }

        var file = new FileInfo(path);
        path = file.LinkTarget is null ? file.FullName : file.ResolveLinkTarget(returnFinalTarget: true)!.FullName;
        string temporary = Path.Join(Path.GetDirectoryName(path), $".fastoracle-{Guid.NewGuid():N}.tmp");
        try
        {
            using (var stream = new FileStream(temporary, FileMode.CreateNew, FileAccess.Write, FileShare.None, 0))
            {
                if (!OperatingSystem.IsWindows() && File.Exists(path))
                {
                    File.SetUnixFileMode(stream.SafeFileHandle, File.GetUnixFileMode(path));
                }

                write(stream);
                stream.Flush(flushToDisk: true);
            }

            File.Move(temporary, path, overwrite: true);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            string cause = failure.Message.Replace(temporary, path, StringComparison.Ordinal);
            throw new IOException($"Cannot save to '{path}': {cause}", failure);
        }
        finally
        {
            if (File.Exists(temporary))
            {
                File.Delete(temporary);
            }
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
