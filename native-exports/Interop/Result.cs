namespace FastOracle.Native;

/// <summary>
/// Where a struct that starts with its size goes. It is checked before the work, so that writing cannot fail after it.
/// </summary>
internal readonly unsafe ref struct Result<T>
    where T : unmanaged
{
    private readonly T* _room;

    public Result(T* room, string name)
    {
        Sized.Require(room, name);
        _room = room;
    }

    public void Write(T value) => Sized.Write(_room, value);
}
