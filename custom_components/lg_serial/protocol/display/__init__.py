"""One set: its state, power, reads, commands and polling. `Display` is the way in."""

from .display import Display

__all__ = ["Display"]
