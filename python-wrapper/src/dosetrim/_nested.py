"""Finds the estimators and splitters inside a learner, and changes them in our own copy of it."""

from collections.abc import Iterator
from typing import Any

from sklearn.base import clone


def is_frozen(part: Any) -> bool:
    """A frozen estimator is its own clone, so to change it would change the user's."""
    return hasattr(part, "__sklearn_clone__") and clone(part) is part


def settings(part: Any) -> dict[str, Any]:
    """An estimator's own parameters. Any other object has none."""
    if not hasattr(part, "get_params"):
        return {}
    try:
        return dict(part.get_params(deep=False))
    except TypeError:
        return dict(part.get_params())


def parts(value: Any) -> Iterator[Any]:
    """Every estimator and splitter, with those in a search's grid, which `get_params` omits."""
    if isinstance(value, dict):
        yield from parts(list(value.values()))
    elif isinstance(value, list | tuple):
        for item in value:
            yield from parts(item)
    elif isinstance(value, type):
        return
    elif (hasattr(value, "fit") or hasattr(value, "get_n_splits")) and not is_frozen(value):
        yield value
        yield from parts(settings(value))


def override(part: Any, **methods: Any) -> None:
    """Moves `part` to a subclass with these methods.

    Unlike a wrapper, a subclass keeps the parameter names that searches use. Unlike an attribute,
    it survives the clones that meta-estimators make.
    """
    base = type(part)
    metaclass: Any = type(base)
    part.__class__ = metaclass(base.__name__, (base,), {"__module__": base.__module__, **methods})
