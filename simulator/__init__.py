"""Simulated LG displays on a pty or a loopback TCP port.

Written from the protocol's facts. It shares no code or table with the integration, so that a wrong
code in one shows up against the other.
"""

from .line import Line
from .models import MODELS, Model
from .ports import Bridge, Pty
from .quirks import Quirk
from .screen import Screen

__all__ = ["MODELS", "Bridge", "Line", "Model", "Pty", "Quirk", "Screen"]
