"""Turns Python values into what the program reads, so that one reader checks both."""

import json
import math
import os
from collections.abc import Mapping
from typing import TypeAlias

from . import _core
from ._errors import InputError
from ._law import Controller

StrPath: TypeAlias = str | os.PathLike[str]
Settings: TypeAlias = Mapping[str, float | str]


def plain(value: object) -> object:
    if isinstance(value, Mapping):
        return dict(value)
    if hasattr(value, "tolist"):  # NumPy's numbers and arrays
        return value.tolist()
    raise TypeError(f"{type(value).__name__} is not a number, a text, a list or a dict")


def finite(value: object) -> object:
    """Spells out what JSON has no number for, so that the reader can say where it stands."""
    if isinstance(value, float):
        return value if math.isfinite(value) else str(value)
    if isinstance(value, dict):
        return {key: finite(member) for key, member in value.items()}
    if isinstance(value, list | tuple):
        return [finite(item) for item in value]
    return value if isinstance(value, str | int | None) else finite(plain(value))


ENCODER = json.JSONEncoder(default=plain, allow_nan=False)


def json_of(value: object) -> str:
    try:
        try:
            return ENCODER.encode(value)
        except ValueError:
            return ENCODER.encode(finite(value))
    except RecursionError:
        raise InputError("the value is nested too deeply, or contains itself") from None
    except (TypeError, ValueError) as error:
        raise InputError(str(error)) from None


def word_of(value: object) -> bytes:
    """As it would stand on a command line."""
    text = value if isinstance(value, str) else json_of(value)
    return text.encode(errors="backslashreplace")


def settings_of(name: str, settings: Settings | None) -> list[bytes]:
    if not isinstance(settings, Mapping | None):
        raise InputError(f"{name} must map names to values")
    return [word_of(key) + b"=" + word_of(value) for key, value in (settings or {}).items()]


def options_of(
    *,
    platform: str | None,
    seed: int | None,
    parameters: Settings | StrPath | None,
    controller: Controller | StrPath | None,
    firmware: StrPath | None = None,
    variables: Settings | None = None,
) -> _core.Options:
    settings = settings_of("variables", variables)
    parameter_files = []
    if isinstance(parameters, str | os.PathLike):
        parameter_files.append(os.fsencode(parameters))
    else:
        settings += settings_of("parameters", parameters)

    if isinstance(controller, type):
        raise InputError(f"the controller is a class; pass an instance: {controller.__name__}()")
    library = os.fsencode(controller) if isinstance(controller, str | os.PathLike) else None
    if not (controller is None or library is not None or callable(controller)):
        raise InputError("a controller is a callable, or the path of a library")

    return _core.Options(
        platform=None if platform is None else word_of(platform),
        seed=None if seed is None else word_of(seed),
        settings=settings,
        parameter_files=parameter_files,
        firmware=None if firmware is None else os.fsencode(firmware),
        controller=library,
        has_law=callable(controller),
    )
