"""Folds the fields that few owners need into collapsed sections. A page's own code deals only in flat fields."""

from collections.abc import Collection, Mapping
from typing import Any

from homeassistant.data_entry_flow import section
import voluptuous as vol

# The names of the fields in each section.
type Folds = Mapping[str, Collection[str]]


class _FoldedSchema(vol.Schema):
    """Takes each field inside a section or outside, so a script that fills the form need not know its layout."""

    def __call__(self, data: Any, **more: Any) -> Any:
        data = unfolded(data)
        for key, part in self.schema.items():
            if isinstance(part, section):
                data[key.schema] = {
                    one.schema: data.pop(one.schema) for one in part.schema.schema if one.schema in data
                }
        return super().__call__(data, **more)


def folded(flat: vol.Schema, folds: Folds, errors: Collection[str]) -> vol.Schema:
    """Return the form with each section in the place of its first field.

    Home Assistant shows no error inside a section, so a field with one stays outside. It needs its label there too.
    """
    section_of = {key: name for name, keys in folds.items() for key in keys if key not in errors}
    fields = {}
    for key, selector in flat.schema.items():
        if (name := section_of.get(key.schema)) is None:
            fields[key] = selector
        elif name not in fields:
            inside = {one: its for one, its in flat.schema.items() if section_of.get(one.schema) == name}
            fields[vol.Optional(name)] = section(vol.Schema(inside), {"collapsed": True})
    return _FoldedSchema(fields)


def unfolded(typed: Mapping[str, Any]) -> dict[str, Any]:
    """Return what was entered, without the sections."""
    parts = (value if isinstance(value, dict) else {key: value} for key, value in typed.items())
    return {key: value for part in parts for key, value in part.items()}
