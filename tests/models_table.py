"""The catalogue as docs/reference/models.md shows it. `scripts/models-table` writes it there."""

from pathlib import Path

from custom_components.lg_serial.protocol.tables.catalogue import CATALOGUE

PAGE = Path(__file__).parents[1] / "docs/reference/models.md"
HEAD = "| Series | Family | Codes from | Note |\n|---|---|---|---|\n"


def basis(row):
    if row.manuals:
        return f"Manual: {row.manuals}"
    return "Second-hand" if row.second_hand else "Guessed"


def page():
    rows = [
        f"| {row.names}{f' ({row.region})' if row.region else ''} | `{row.family.key}` "
        f"| {basis(row)} | {row.caveat} |\n"
        for row in CATALOGUE
    ]
    return PAGE.read_text().partition(HEAD)[0] + HEAD + "".join(rows)


if __name__ == "__main__":
    PAGE.write_text(page())
