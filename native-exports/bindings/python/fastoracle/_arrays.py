"""Turns whatever is array-like into arrays of the right type and shape. The library checks their values."""
from collections.abc import Sequence
from typing import Any, TypeAlias, TypeGuard

import numpy as np
from numpy.typing import ArrayLike, NDArray

Doubles: TypeAlias = NDArray[np.float64]
Ids: TypeAlias = NDArray[np.int64]
IdsLike: TypeAlias = ArrayLike | set[int] | frozenset[int]

DOUBLE = np.dtype(np.float64)
ID = np.dtype(np.int64)
_BOOLEANS = {bool, np.bool_}


def is_id(value: object) -> TypeGuard[int]:
    return isinstance(value, (int, np.integer)) and not isinstance(value, bool)


def _mask(values: Any, shape: tuple[int, ...]) -> Any:
    """Which numbers are masked, in an array or in the rows of a list; False if none is."""
    if isinstance(values, np.ndarray):
        return getattr(values, "mask", False)
    if len(shape) < 2 or not isinstance(values, Sequence) or isinstance(values, memoryview):
        return False
    if len(shape) == 2 and not any(hasattr(kind, "mask") for kind in set(map(type, values))):
        return False
    return np.array([np.broadcast_to(_mask(row, shape[1:]), shape[1:]) for row in values], bool).reshape(shape)


def _numbers(values: Any, name: str) -> NDArray[Any]:
    """An array of any real type. A masked number becomes NaN, so that it is never read in silence."""
    try:
        given = np.asanyarray(values)
        array = np.asarray(given, DOUBLE if given.dtype.kind == "O" else None)
    except (TypeError, ValueError) as error:
        raise type(error)(f"'{name}' is not an array of numbers: {error}") from None
    if array.dtype.kind not in "fiub":
        raise TypeError(f"'{name}' must hold real numbers, not {array.dtype}.")
    mask = _mask(values if type(given) is np.ndarray else given, array.shape)
    return np.where(mask, np.nan, array) if mask is not False and np.any(mask) else array


def refuse_booleans(values: Any, name: str) -> None:
    """NumPy would read True as 1, among other numbers or in an array of objects."""
    kind = "O" if isinstance(values, Sequence) else np.asarray(values).dtype.kind
    if kind == "b" or (kind == "O" and not _BOOLEANS.isdisjoint(map(type, np.asarray(values, object).flat))):
        raise TypeError(f"'{name}' must hold integers, not booleans: numpy.flatnonzero turns a mask into ids.")


def doubles(values: ArrayLike, name: str) -> Doubles:
    return _numbers(values, name).astype(DOUBLE, copy=False)


def bytes_or_doubles(values: ArrayLike, name: str) -> NDArray[Any]:
    array = _numbers(values, name)
    return array if array.dtype in (bool, np.uint8) else array.astype(DOUBLE, copy=False)


def not_zero(values: ArrayLike, name: str) -> NDArray[np.bool_]:
    return _numbers(values, name).astype(bool)


def integers(values: IdsLike, name: str) -> Ids:
    """Ids or bit masks. They may come as any type of number, if they are whole."""
    listed = sorted(values) if isinstance(values, (set, frozenset)) else values
    array = _numbers(listed, name)
    refuse_booleans(listed, name)
    if array.dtype.kind == "i":
        return array.astype(ID, copy=False)
    with np.errstate(invalid="ignore"):
        whole = array.astype(ID)
    if (wrong := whole != array).any():
        raise ValueError(f"'{name}' holds {array[wrong][0]}, which is not a whole number of at most 63 bits.")
    return whole


def id_list(values: IdsLike, name: str) -> Ids:
    """One id, or a list of them; the shape tells which."""
    array = integers(values, name)
    if array.ndim > 1:
        raise ValueError(f"'{name}' has shape {array.shape}, but must be an id or a flat list of ids.")
    return array


def one_id(value: Any, name: str) -> int:
    array = integers(value, name)
    if array.ndim:
        raise ValueError(f"'{name}' has shape {array.shape}, but must be one id.")
    return int(array)


def pairs(values: ArrayLike) -> Ids:
    array = integers(values, "pairs")
    if array.shape != (0,) and (array.ndim != 2 or array.shape[1] != 2):
        raise ValueError(f"'pairs' has shape {array.shape}, but must have shape (m, 2).")
    return array.reshape(-1, 2)


def of_shape(values: ArrayLike, name: str, shape: tuple[int, ...]) -> Doubles:
    array = doubles(values, name)
    if array.shape != shape and not (array.size == 0 and 0 in shape):
        raise ValueError(f"'{name}' has shape {array.shape}, but must have shape {shape}.")
    return array


def shaped(values: ArrayLike, name: str, shape: tuple[int, ...]) -> bytes:
    return of_shape(values, name, shape).tobytes()


def rows(values: ArrayLike, name: str, *row_shapes: tuple[int, ...]) -> Doubles:
    """One row, or a list of them, as a list."""
    array = doubles(values, name)
    if array.shape in row_shapes:
        return array[np.newaxis]
    if array.shape != (0,) and array.shape[1:] not in row_shapes:
        allowed = " or ".join(str(("m", *shape)).replace("'", "") for shape in row_shapes)
        raise ValueError(f"'{name}' has shape {array.shape}, but must have shape {allowed}.")
    return array


def one_each(values: NDArray[Any], name: str, ids: Ids) -> bytes:
    """A value for each id; a single one serves them all."""
    if values.ndim and values.shape != (ids.size,):
        raise ValueError(f"'{name}' has shape {values.shape}, but there are {ids.size} ids.")
    return np.broadcast_to(values, ids.size).tobytes()


def coordinates(points: ArrayLike) -> NDArray[Any]:
    """Rows that the library can read where they lie. They are copied only if their type or layout needs it."""
    array = _numbers(points, "points")
    if array.ndim != 2:
        raise ValueError(f"'points' has shape {array.shape}, but must have shape (n, d).")
    if array.dtype not in (DOUBLE, np.float32):
        return np.ascontiguousarray(array, DOUBLE)
    row_step, column_step = array.strides
    if array.flags.aligned and column_step == array.itemsize and row_step >= array.shape[1] * array.itemsize:
        return array
    return array.copy(order="C")
