"""Text as people type it."""

import re
import unicodedata


def tidy(text: str) -> str:
    """Undo what keyboards and pasting add: outer spaces, invisible marks, wide forms and long dashes."""
    text = unicodedata.normalize("NFKC", text)
    visible = "".join(char for char in text if unicodedata.category(char) != "Cf")
    return re.sub("[\u2010-\u2015\u2212]", "-", visible).strip()


def fold(name: str) -> str:
    """Reduce a name to what is left without case, spaces and dashes."""
    return re.sub(r"[\s_-]", "", tidy(name).casefold())
