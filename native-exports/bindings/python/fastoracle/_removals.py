"""Lets a call list an oracle's ids and then use them, though other threads remove points."""
import threading
from collections.abc import Callable
from typing import TypeVar

from . import _native
from ._handle import Handle

T = TypeVar("T")


class Removals:
    """Counts an oracle's removals, and can hold them off. The oracle and its searchers share one."""

    def __init__(self, oracle: Handle) -> None:
        self._oracle, self._lock, self._count = oracle, threading.RLock(), 0

    def run(self, remove: Callable[[], None]) -> None:
        with self._turn():
            try:
                remove()
            finally:
                self._count += 1

    def outlast(self, call: Callable[[], T]) -> T:
        """Makes the call. If it fails and a point was removed meanwhile, makes it again while removals wait."""
        before = self._count
        try:
            return call()
        except ValueError:
            with self._turn():
                if self._count == before:
                    raise
                return call()

    def _turn(self) -> threading.RLock:
        # This raises in a callback, or in the child of an unsafe fork, where the lock might never come.
        _native.oracle_id_bound(self._oracle.token)
        return self._lock
