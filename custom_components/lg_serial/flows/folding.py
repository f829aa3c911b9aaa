"""Folds the fields that few owners need into collapsed sections. A page's own code deals only in flat fields."""

from collections.abc import Collection, Mapping
from typing import Any

from homeassistant.data_entry_flow import section
import voluptuous as vol

# The names of the fields in each section.
type Folds = Mapping[str, Collection[str]]


class _FoldedSchema(vol.Schema):
    """Takes a section's fields at the top level too, so a script that fills the form need not know its layout."""

    def __call__(self, data: Any) -> Any:
        data = dict(data)
        for key, part in self.schema.items():
            if isinstance(part, section):
                loose = {field.schema: data.pop(field.schema) for field in part.schema.schema if field.schema in data}
                data[key.schema] = {**loose, **data.get(key.schema, {})}
        return super().__call__(data)


def folded(flat: vol.Schema, folds: Folds, errors: Mapping[str, str]) -> vol.Schema:
    """Return the form with each section in the place of its first field. One that holds an error is open."""
    fields = {}
    for key, selector in flat.schema.items():
        if (name := next((name for name, keys in folds.items() if key.schema in keys), None)) is None:
            fields[key] = selector
        elif name not in fields:
            inside = vol.Schema({one: its for one, its in flat.schema.items() if one.schema in folds[name]})
            fields[vol.Optional(name)] = section(inside, {"collapsed": errors.keys().isdisjoint(folds[name])})
    return _FoldedSchema(fields)


def unfolded(typed: Mapping[str, Any]) -> dict[str, Any]:
    """Return what was entered, without the sections."""
    parts = (value if isinstance(value, dict) else {key: value} for key, value in typed.items())
    return {key: value for part in parts for key, value in part.items()}
