"""A veto's answers, kept from call to call."""
from typing import NoReturn, Self

from numpy.typing import ArrayLike

from . import _native
from ._handle import Handle
from ._places import Space
from ._shapes import Polygon, shape_of


class Verdicts:
    """Keeps what one `allow_hop` and one `allow_point` said about stored points, so that neither is asked again.

    `Oracle.create_verdicts` makes it, and a query takes it as `verdicts`. `len` counts the answers. Those about a point
    that has moved or gone are forgotten by themselves. It serves one call at a time, and is emptied if a callback
    of that call raises or Ctrl-C ends it.
    """

    def __init__(self, oracle: Handle, space: Space, symmetric: bool) -> None:
        self._oracle, self._space = oracle, space
        self._verdicts = Handle(_native.verdicts_create(oracle.token, symmetric), _native.verdicts_destroy)

    def forget(
        self, *, ball: ArrayLike | None = None, box: ArrayLike | None = None, polygon: Polygon | None = None
    ) -> None:
        """Forgets the answers about the hops and points that touch a shape, given as for `Oracle.add_obstacle`; or
        with no shape, all of them.

        With periods, weights or over 16 axes, it forgets those whose boxes meet the shape's box.
        """
        if ball is None and box is None and polygon is None:
            _native.verdicts_forget_all(self._token())
        else:
            kind, numbers = shape_of(ball, box, polygon, self._space)
            _native.verdicts_forget(self._token(), kind, numbers.tobytes())

    def close(self) -> None:
        """Gives back its memory now, without waiting for the garbage collector."""
        self._verdicts.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def __len__(self) -> int:
        return _native.verdicts_count(self._token())

    def __reduce__(self) -> NoReturn:
        raise TypeError("Verdicts cannot be pickled or copied: they belong to one oracle, in one process.")

    def _token(self) -> int:
        """A query would read the 0 of a closed handle as no verdicts."""
        if not (token := self._verdicts.token):
            raise ValueError("The verdicts are closed.")
        return token
