"""Every public name of each earlier release is still there, and takes the same calls."""

import inspect
import pkgutil

import pins
import pytest

import dosetrim
import dosetrim.spark

Parameter = inspect.Parameter


def positional(signature):
    parameters = signature.parameters.values()
    return [each.name for each in parameters if each.kind == Parameter.POSITIONAL_OR_KEYWORD]


def assert_takes_the_same_calls(function, released):
    now = inspect.signature(function)
    assert positional(now)[: len(positional(released))] == positional(released)
    for name, parameter in released.parameters.items():
        if parameter.kind != Parameter.VAR_KEYWORD:
            assert name in now.parameters
            assert parameter.default in (Parameter.empty, now.parameters[name].default)
        # `**unknown` is there only to refuse what it is given.
        elif name != "unknown":
            assert any(each.kind == Parameter.VAR_KEYWORD for each in now.parameters.values())
    # This fails if a new argument has no default.
    required = [
        name
        for name, each in released.parameters.items()
        if each.default is Parameter.empty and each.kind != Parameter.VAR_KEYWORD
    ]
    now.bind(**dict.fromkeys(required))


def released_lines():
    files = [release / "names-python.txt" for release in pins.RELEASES]
    lines = sorted({line for path in files for line in path.read_text("utf-8").splitlines()})
    assert len(lines) >= 54
    return lines


@pytest.mark.parametrize("line", released_lines(), ids=lambda line: line.partition("(")[0])
def test_a_released_name_is_offered(line):
    declaration, _, base = line.partition(" extends ")
    name, _, parameters = declaration.partition("(")
    owner_name, _, member = name.rpartition(".")
    owner = pkgutil.resolve_name(owner_name)
    assert member in (owner.__all__ if owner in (dosetrim, dosetrim.spark) else dir(owner))
    value = getattr(owner, member)
    if base:
        assert issubclass(value, pkgutil.resolve_name(base))
    elif parameters:
        released = eval(f"lambda {parameters.removesuffix(')')}: None")
        assert_takes_the_same_calls(value, inspect.signature(released))
    else:
        assert not callable(value)
