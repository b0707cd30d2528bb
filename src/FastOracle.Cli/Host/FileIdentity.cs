using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace FastOracle.Cli.Host;

/// <summary>
/// What tells a regular file from every other, whichever link, spelling or stream leads to it. The runtime does not
/// give that, so the system is asked. Where it cannot say, the file's full path stands in.
/// </summary>
internal readonly partial record struct FileIdentity(ulong Device, ulong Number, string? FullPath = null)
{
    /// <summary>The identity of the regular file at a path, or null if there is none.</summary>
    public static FileIdentity? Of(string path)
    {
        if (!File.Exists(path))
        {
            return null;
        }

        // The runtime resolves ".." by the letter before it opens a file, so the system gets the same path.
        path = Path.GetFullPath(path);
        bool isKnown = false;
        FileIdentity? identity = OperatingSystem.IsLinux() ? OnLinux(Linux.CurrentFolder, path, out isKnown)
            : OperatingSystem.IsWindows() ? OnWindows(path, out isKnown)
            : null;
        return isKnown ? identity : new(0, 0, FinalTarget(path).ToUpperInvariant());
    }

    /// <summary>The identity of the regular file that standard input (0) or output (1) is redirected to.</summary>
    public static FileIdentity? OfStandardStream(int descriptor) =>
        OperatingSystem.IsLinux() ? OnLinux(descriptor, "", out _)
        : OperatingSystem.IsWindows()
            ? OnWindows(new SafeFileHandle(Windows.GetStdHandle(Windows.StandardInput - descriptor), false), out _)
        : null;

    /// <summary>The path that a save to this one would replace.</summary>
    public static string FinalTarget(string path) => new FileInfo(path) is { LinkTarget: not null } link
        ? link.ResolveLinkTarget(returnFinalTarget: true)!.FullName
        : Path.GetFullPath(path);

    private static FileIdentity? OnLinux(int descriptor, string path, out bool isKnown)
    {
        isKnown = Linux.Statx(descriptor, path, Linux.AllowEmptyPath, Linux.TypeAndInode, out Linux.Status file) == 0;
        return isKnown && (file.Mode & Linux.TypeBits) == Linux.RegularFile ? new(file.Device, file.Inode) : null;
    }

    private static FileIdentity? OnWindows(string path, out bool isKnown)
    {
        try
        {
            using SafeFileHandle file = File.OpenHandle(path, share: FileShare.ReadWrite | FileShare.Delete);
            return OnWindows(file, out isKnown);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            isKnown = false;
            return null;
        }
    }

    // Some network drives number every file 0.
    private static FileIdentity? OnWindows(SafeFileHandle handle, out bool isKnown)
    {
        Windows.Information file = default;
        isKnown = Windows.GetFileType(handle) == Windows.DiskFile
            && Windows.GetFileInformationByHandle(handle, out file) != 0 && file.Index != 0;
        return isKnown ? new(file.Volume, file.Index) : null;
    }

    private static partial class Linux
    {
        public const int CurrentFolder = -100; // AT_FDCWD
        public const int AllowEmptyPath = 0x1000; // AT_EMPTY_PATH
        public const uint TypeAndInode = 0x101; // STATX_TYPE | STATX_INO
        public const int TypeBits = 0xF000; // S_IFMT
        public const int RegularFile = 0x8000; // S_IFREG

        [LibraryImport("libc", EntryPoint = "statx", StringMarshalling = StringMarshalling.Utf8)]
        public static partial int Statx(int folder, string path, int flags, uint wanted, out Status status);

        /// <summary>Part of struct statx, which unlike struct stat is the same on every processor.</summary>
        [StructLayout(LayoutKind.Explicit, Size = 256)]
        public struct Status
        {
            [FieldOffset(28)]
            public ushort Mode;

            [FieldOffset(32)]
            public ulong Inode;

            [FieldOffset(136)]
            public ulong Device;
        }
    }

    private static partial class Windows
    {
        public const int StandardInput = -10; // STD_INPUT_HANDLE; the output's is one less
        public const int DiskFile = 1; // FILE_TYPE_DISK

        [LibraryImport("kernel32")]
        public static partial nint GetStdHandle(int which);

        [LibraryImport("kernel32")]
        public static partial int GetFileType(SafeFileHandle file);

        [LibraryImport("kernel32")]
        public static partial int GetFileInformationByHandle(SafeFileHandle file, out Information information);

        /// <summary>Part of BY_HANDLE_FILE_INFORMATION.</summary>
        [StructLayout(LayoutKind.Explicit, Size = 52, Pack = 4)]
        public struct Information
        {
            [FieldOffset(28)]
            public uint Volume;

            [FieldOffset(44)]
            public ulong Index;
        }
    }
}
