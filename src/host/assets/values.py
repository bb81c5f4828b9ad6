"""Values as they cross between wflow and Python."""

import datetime
import enum
import json
import math
import os
import sys

if hasattr(sys, "set_int_max_str_digits"):
    sys.set_int_max_str_digits(0)


def to_json(value):
    return json.dumps(plain(value), separators=(",", ":"))


def plain(value):
    if isinstance(value, enum.Enum):
        return plain(value.value)
    if value is None or isinstance(value, (str, int)):
        return value
    if isinstance(value, float):
        return value if math.isfinite(value) else repr(value)
    if isinstance(value, (list, tuple)):
        return [plain(item) for item in value]
    if isinstance(value, dict):
        return {key_of(key): plain(item) for key, item in value.items()}
    if isinstance(value, (set, frozenset)):
        return in_order([plain(item) for item in value])
    if isinstance(value, (datetime.date, datetime.time)):
        return value.isoformat()
    if isinstance(value, datetime.timedelta):
        return value.total_seconds()
    if isinstance(value, (bytes, bytearray)):
        return value.decode("utf-8", "replace")
    if isinstance(value, os.PathLike) or is_a(value, "decimal", "Decimal") or is_a(value, "uuid", "UUID"):
        return str(value)
    if hasattr(type(value), "__dataclass_fields__"):
        return {field.name: plain(getattr(value, field.name)) for field in sys.modules["dataclasses"].fields(value)}
    return repr(value)


def is_a(value, module, name):
    """Imports nothing: a module that nobody has loaded has made no value."""
    return isinstance(value, getattr(sys.modules.get(module), name, ()))


def key_of(key):
    simple = plain(key)
    return simple if isinstance(simple, str) else json.dumps(simple)


def in_order(items):
    try:
        return sorted(items)
    except TypeError:
        return sorted(items, key=json.dumps)


def with_datetimes(args, paths):
    """Turns the ISO text at each path into a `datetime`."""
    for *way, last in paths:
        holder = args
        for key in way:
            holder = holder[key]
        holder[last] = datetime.datetime.fromisoformat(holder[last].replace("Z", "+00:00"))
    return args
