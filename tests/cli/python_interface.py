# SPDX-License-Identifier: MIT
"""Prints the public names of the Python package as JSON, or compares two such descriptions."""

import dataclasses
import importlib
import inspect
import json
import pkgutil

POSITIONAL = {"POSITIONAL_ONLY", "POSITIONAL_OR_KEYWORD"}
REQUIRED = repr(inspect.Parameter.empty)


def describe(name, thing):
    """Yields what a program can rely on: a function's parameters, or any other name as None."""
    if inspect.isfunction(thing):
        yield name, [(each.name, each.kind.name, repr(each.default))
                     for each in inspect.signature(thing).parameters.values()]
        return
    yield name, None
    if isinstance(thing, property) and thing.fset:
        yield f"{name} =", None
    if inspect.isclass(thing):
        yield from ((f"{name} is a {base.__name__}", None) for base in thing.__mro__
                    if base.__module__ == "builtins" or base.__name__.endswith("Error"))
        fields = dataclasses.fields(thing) if dataclasses.is_dataclass(thing) else ()
        yield from ((f"{name}.{field.name}", None) for field in fields)
        for member, value in inspect.getmembers(thing):
            if not member.startswith("_") or member.endswith("__") and inspect.isfunction(value):
                yield from describe(f"{name}.{member}", value)


def still_takes(old, new):
    """Whether every call that suited the old parameters suits the new, and means the same."""
    positional = [each for each in old if each[1] in POSITIONAL]
    today = {name: (kind, default) for name, kind, default in new}
    return ([each[:2] for each in new[:len(positional)]] == [each[:2] for each in positional] and
            all(name in today and default in (REQUIRED, today[name][1])
                for name, _, default in old) and
            all(default != REQUIRED or kind.startswith("VAR_") or [name, kind, default] in old
                for name, kind, default in new))


def breaks(old, new):
    return [name for name in old
            if name not in new or old[name] and not still_takes(old[name], new[name] or [])]


def main():
    package = importlib.import_module("st7920")
    names = {name: getattr(package, name) for name in package.__all__}
    for found in pkgutil.iter_modules(package.__path__):
        if not found.name.startswith("_"):
            module = importlib.import_module(f"st7920.{found.name}")
            names |= {f"{found.name}.{name}": thing for name, thing in vars(module).items()
                      if name[0] != "_" and getattr(thing, "__module__", "") == module.__name__}
    print(json.dumps(dict(item for name in names for item in describe(name, names[name]))))


if __name__ == "__main__":
    main()
