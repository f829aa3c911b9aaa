"""The direction of imports, and the names that have been released. `scripts/released-names` writes `released.json`."""

import ast
from functools import reduce
from importlib import import_module
from importlib.util import resolve_name
import inspect
import json
from pathlib import Path
import runpy
import tomllib

import pytest

from custom_components.lg_serial import protocol
from tests.rig import ROOT

FOLDER = Path(protocol.__file__).parent
RELEASED = json.loads((Path(__file__).parent / "released.json").read_text())
# The one name that may go: it takes only a type that was never exported, so nobody outside could call it.
MAY_GO = "Display.finish_before"
PROMISED = {path: signatures for path, signatures in RELEASED["exports"].items() if path != MAY_GO}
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


def test_the_rules_for_power_know_nothing_of_a_display_but_what_it_has_learned():
    names = {name for path in (FOLDER / "display/power").glob("*.py") for name in imports(path)}
    outside = {name for name in names if name.startswith("protocol.display") and ".power" not in name}
    assert outside == {"protocol.display.learned"}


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


async def test_exports_keep_their_members():
    display = protocol.Display(bus := protocol.Bus("/dev/null"), 1)
    instances = {type(one): one for one in (bus, display, display.state, display.state.learned, protocol.Wall(bus))}

    def members(found):
        if inspect.isclass(found) and issubclass(found, protocol.LgSerialError):
            return dir(found("refused"))
        return (*getattr(found, "__dataclass_fields__", ()), *dir(instances.get(found, found)))

    def exists(name, member=None):
        return name in protocol.__all__ and (member is None or member in members(getattr(protocol, name)))

    assert [path for path in PROMISED if not exists(*path.split("."))] == []


def takes_every_call(old, new):
    """Tell whether each call that fits one signature fits another. `scripts/released-names` explains the spelling."""
    old, new = old.split(), new.split()
    positional = [one.rstrip("=") for one in old if one[0] != "*"]
    return (
        [one.rstrip("=") for one in new[: len(positional)]] == positional
        and all(one in new or f"{one}=" in new for one in old)
        and all(one in old or one.endswith(("=", "...")) for one in new)
    )


@pytest.mark.parametrize(
    ("new", "fits"),
    [
        ("async a b= *c=", True),
        ("async a= b= d= *e= *c= *more...", True),
        ("a b= *c=", False),
        ("async b= a= *c=", False),
        ("async a d= b= *c=", False),
        ("async a b *c=", False),
        ("async a *b= *c=", False),
        ("async a b=", False),
        ("async a b= *c= *d", False),
    ],
)
def test_a_signature_may_only_grow(new, fits):
    assert takes_every_call("async a b= *c=", new) == fits


def test_exports_take_every_call_that_a_release_took():
    signature = runpy.run_path(ROOT / "scripts/released-names")["signature"]
    changed = []
    for path, released in PROMISED.items():
        found = reduce(lambda owner, name: getattr(owner, name, None), path.split("."), protocol)
        changed += [
            (path, old) for old in released if not (callable(found) and takes_every_call(old, signature(found)))
        ]
    assert changed == []
