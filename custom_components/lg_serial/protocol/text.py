"""Text as people type it."""

import re
import unicodedata


def tidy(text: str) -> str:
    """Undo what keyboards and pasting add: outer spaces, invisible marks, wide forms and long dashes."""
    text = unicodedata.normalize("NFKC", text)
    visible = "".join(char for char in text if unicodedata.category(char) != "Cf")
    return re.sub("[\u2010-\u2015\u2212]", "-", visible).strip()


def without_full_stop(text: str) -> str:
    """Tidy a value, and drop the full stop or comma that was copied with it from the end of a sentence."""
    return re.sub(r"(?<![.,])\s*[.,;\u3001\u3002]$", "", tidy(text))


def fold(name: str) -> str:
    """Reduce a name to what is left without case, spaces and dashes."""
    return re.sub(r"[\s_-]", "", tidy(name).casefold())
