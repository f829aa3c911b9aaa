"""The direction of imports, and the names that have been released. Only ever add to `released.json`."""

import ast
import dataclasses
from importlib import import_module
from importlib.util import resolve_name
import inspect
import json
from pathlib import Path
import tomllib

import pytest

from custom_components.lg_serial import protocol
from tests.rig import ROOT

FOLDER = Path(protocol.__file__).parent
RELEASED = json.loads((Path(__file__).parent / "released.json").read_text())
BASE = ("errors", "tasks", "text", "timing")
# What each folder may import besides itself. Tables build requests, so they need the frames.
MAY_IMPORT = {
    "tasks": ("timing",),
    "wire": BASE,
    "tables": ("errors", "text", "wire.frames"),
    "display": (*BASE, "wire", "tables"),
}


def imports(path):
    package = ".".join(("protocol", *path.relative_to(FOLDER).parts[:-1]))
    for node in ast.walk(ast.parse(path.read_text())):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):  # This raises for an import from above the package.
            yield resolve_name("." * node.level + (node.module or ""), package)


def test_imports_point_one_way_and_never_to_home_assistant():
    for path in FOLDER.rglob("*.py"):
        room = path.relative_to(FOLDER).parts[0].removesuffix(".py")
        for name in imports(path):
            assert not name.startswith(("homeassistant", "custom_components")), path
            if name.startswith("protocol") and room in (*MAY_IMPORT, *BASE):
                allowed = tuple(f"protocol.{one}" for one in (room, *MAY_IMPORT.get(room, ())))
                assert name.startswith(allowed), (path, name)


def test_each_folder_says_what_it_is_for_and_is_installed():
    folders = {
        ".".join(("lg_serial", *path.parent.relative_to(FOLDER).parts)): path for path in FOLDER.rglob("__init__.py")
    }
    assert set(tomllib.loads((ROOT / "pyproject.toml").read_text())["tool"]["setuptools"]["packages"]) == set(folders)
    assert all(ast.get_docstring(ast.parse(path.read_text())) for path in folders.values())


@pytest.mark.parametrize(("path", "names"), RELEASED["modules"].items(), ids=RELEASED["modules"])
def test_released_module_paths_keep_their_names(path, names):
    module = import_module(f"{protocol.__name__}.{path}")
    assert [name for name in names.split() if not hasattr(module, name)] == []
    assert getattr(protocol, path) is module


def parameters(function):
    """Spell parameters as `released.json` does: `*` marks keyword-only, and `=` a default."""
    return [
        "*" * (one.kind is one.KEYWORD_ONLY) + one.name + "=" * (one.default is not one.empty)
        for one in inspect.signature(function).parameters.values()
    ]


async def test_exports_keep_their_members_and_parameters():
    display = protocol.Display(bus := protocol.Bus("/dev/null"), 1)
    instances = {type(one): one for one in (bus, display, display.state, protocol.Wall(bus))}
    for path, released in RELEASED["exports"].items():
        name, _, member = path.partition(".")
        assert name in protocol.__all__
        found = getattr(protocol, name)
        if member:
            fields = [field.name for field in dataclasses.fields(found)] if dataclasses.is_dataclass(found) else []
            assert member in (*fields, *dir(instances.get(found, found))), path
        if released is not None:
            old, new = released.split(), parameters(getattr(found, member) if member else found)
            positional = [one for one in old if one[0] != "*"]
            assert (new[: len(positional)], set(old) <= set(new)) == (positional, True), path
            assert all(one.endswith("=") for one in set(new) - set(old)), path
