"""Gives the library's failures on files the `errno` and the `filename` of Python's own.

The library tells only a sentence. So after a failure Python takes the same step, to see what the system says to it.
"""
import contextlib
import errno
import os
import stat
import uuid
from collections.abc import Callable, Iterator


@contextlib.contextmanager
def with_errno(path: str, repeat: Callable[[], None]) -> Iterator[None]:
    try:
        yield
    except OSError as failure:
        try:
            repeat()
        except OSError as repeated:
            raise OSError(repeated.errno, repeated.strerror, path) from failure
        raise OSError(errno.EIO, str(failure), path) from None


def try_reading(path: str) -> None:
    if not stat.S_ISFIFO(os.stat(path).st_mode):  # Opening a pipe would wait for a writer.
        open(path, "rb").close()


def try_writing(path: str, size: int) -> None:
    """Writes beside the file, as saving does, and leaves nothing."""
    with contextlib.suppress(FileNotFoundError):
        if stat.S_ISDIR(mode := os.stat(path).st_mode):
            raise OSError(errno.EISDIR, os.strerror(errno.EISDIR))
        if not stat.S_ISREG(mode):
            raise OSError(errno.EINVAL, "Cannot save over a device or a pipe")
    trial = os.path.join(os.path.dirname(os.path.realpath(path)), f".fastoracle-{uuid.uuid4().hex}.tmp")
    file = open(trial, "xb")
    try:
        with file:
            file.write(bytes(size))
    finally:
        os.remove(trial)
