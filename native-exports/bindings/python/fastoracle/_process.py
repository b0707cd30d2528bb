"""Keeps Ctrl-C and pickling working across `fork`.

A forked child can use the library only if no thread that had used it was alive at the fork, the main one aside.
"""
import os
import sys
import threading
from collections.abc import Callable
from concurrent.futures import Future
from typing import TypeVar

from . import _native

T = TypeVar("T")

_CAN_FORK = sys.platform != "win32"
_no_fork = threading.RLock()


def leaving_fork_safe(call: Callable[[], T]) -> T:
    """Calls the library for a thread that may live long, without making it one that has used the library.

    `multiprocessing` pickles on threads of its own, and forks again while they live.
    """
    if not _CAN_FORK or threading.current_thread() is threading.main_thread():
        return call()
    outcome: Future[T] = Future()

    def run() -> None:
        try:
            outcome.set_result(call())
        except BaseException as error:
            outcome.set_exception(error)

    stand_in = threading.Thread(target=run, name="fastoracle")
    with _no_fork:
        try:
            stand_in.start()
        except RuntimeError:  # No thread can be had, as when the interpreter is shutting down.
            return call()
        stand_in.join()
    return outcome.result()


def _after_fork_in_child() -> None:
    global _no_fork
    _no_fork = threading.RLock()
    _native.set_main_thread(threading.get_ident())


_native.set_main_thread(threading.main_thread().ident)
if _CAN_FORK:
    os.register_at_fork(
        before=lambda: _no_fork.acquire(),
        after_in_parent=lambda: _no_fork.release(),
        after_in_child=_after_fork_in_child,
    )
