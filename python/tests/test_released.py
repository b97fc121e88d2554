"""Programs that were written against a release must still run.

At a release, record its names with `python python/tests/test_released.py`, with that release
installed. The file should only gain lines.
"""

import dataclasses
import inspect
import typing
from pathlib import Path

import partita

RECORDED = Path(__file__).with_name("released.txt")
PROTOCOLS = ("__getitem__", "__len__")


def parameter_facts(name, function):
    """One fact for each parameter, so that a new optional one changes none of them."""
    parameters = inspect.signature(function).parameters.values()
    for position, parameter in enumerate(parameters):
        place = f" {position}" if parameter.kind <= parameter.POSITIONAL_OR_KEYWORD else ""
        bare = parameter.replace(annotation=parameter.empty)
        yield f"{name} takes {bare}, {parameter.kind.description}{place}"
    required = [
        one.name
        for one in parameters
        if one.default is one.empty and one.kind not in (one.VAR_POSITIONAL, one.VAR_KEYWORD)
    ]
    yield f"{name} requires {', '.join(required) or 'nothing'}"


def class_facts(name, kind):
    """Users only read results, so a result may gain attributes, in any place."""
    yield from (f"{name} extends {base.__name__}" for base in kind.__mro__[1:])
    yield from (f"{name} has {method}" for method in PROTOCOLS if hasattr(kind, method))
    if dataclasses.is_dataclass(kind):
        for field in dataclasses.fields(kind):
            yield f"{name} has {field.name}: {inspect.formatannotation(field.type)}"


def facts():
    for name in partita.__all__:
        value = getattr(partita, name)
        if inspect.isclass(value):
            yield from class_facts(name, value)
        else:
            yield from parameter_facts(name, value)
            # Further kinds of result are for calls with a new argument, which overloads tell apart.
            result = inspect.signature(value).return_annotation
            yield f"{name} returns {(typing.get_args(result) or [result])[0].__name__}"


def test_every_released_name_stays():
    recorded = RECORDED.read_text().splitlines()
    assert "estimate returns Estimate" in recorded
    assert set(recorded) - set(facts()) == set()


def test_only_an_optional_parameter_at_the_end_may_be_added():
    def is_kept_by(later):
        return set(parameter_facts("f", lambda a, b=1: 0)) <= set(parameter_facts("f", later))

    assert is_kept_by(lambda a, b=1, c=2, *, d=3: 0)
    assert not is_kept_by(lambda a, c=2, b=1: 0)
    assert not is_kept_by(lambda a, b=2: 0)
    assert not is_kept_by(lambda a, *, b=1: 0)
    assert not is_kept_by(lambda a, b=1, *, c: 0)


if __name__ == "__main__":
    RECORDED.write_text("".join(f"{fact}\n" for fact in facts()))
