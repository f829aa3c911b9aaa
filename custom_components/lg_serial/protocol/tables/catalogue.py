"""Every series that a model number can lead to, by what its codes rest on. docs/reference/models.md lists them."""

from .by_manual import BY_MANUAL as BY_MANUAL
from .by_naming import BY_NAMING as BY_NAMING
from .second_hand import SECOND_HAND as SECOND_HAND

CATALOGUE = (*BY_MANUAL, *SECOND_HAND, *BY_NAMING)

# Touch boards, monitors, projectors and LED controllers whose serial port does not speak this protocol.
OTHER_PROTOCOLS = r"TR3DJ|M2900S|M3800S|BX286|BS254|RLJA20|LCL[A-Z]\d{3}"
