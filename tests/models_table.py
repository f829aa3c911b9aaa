"""The catalogue as docs/models.md shows it. `scripts/models-table` writes it there."""

from pathlib import Path

from custom_components.lg_serial.protocol.tables.catalogue import BY_MANUAL, BY_NAMING

PAGE = Path(__file__).parents[1] / "docs/models.md"
HEAD = "| Series | Family | Manuals of | Note |\n|---|---|---|---|\n"


def page():
    rows = [
        f"| {row.names}{f' ({row.region})' if row.region else ''} | `{row.family.key}` "
        f"| {row.manuals or 'None: by its name'} | {row.caveat} |\n"
        for row in (*BY_MANUAL, *BY_NAMING)
    ]
    return PAGE.read_text().partition(HEAD)[0] + HEAD + "".join(rows)


if __name__ == "__main__":
    PAGE.write_text(page())
