"""The lifetime of the library's handles."""
import sys
from collections.abc import Callable


class Handle:
    """Owns a token, and destroys it when closed or collected. The library refuses a token that was destroyed."""

    __slots__ = ("token", "_destroy")

    # The collector can run inside a callback, where the library refuses to destroy. The next handle to go retries.
    _refused: list[tuple[Callable[[int], None], int]] = []

    def __init__(self, token: int, destroy: Callable[[int], None]) -> None:
        self.token = token
        self._destroy = destroy

    def close(self) -> None:
        try:
            self._destroy(self.token)
        except ValueError:
            pass  # It was closed already.
        self.token = 0

    def __del__(self, is_finalizing: Callable[[], bool] = sys.is_finalizing) -> None:
        if is_finalizing() or not getattr(self, "token", 0):
            return
        self._refused.append((self._destroy, self.token))
        while True:
            try:
                destroy, token = self._refused.pop()
            except IndexError:
                return
            try:
                destroy(token)
            except RuntimeError:
                self._refused.append((destroy, token))
                return
