"""Why nothing answers, for each kind of line. Set-up, the repair notice and the command line all go by this."""

from .wire.address import LineKind, kind_of

# Each says what to do. The translations have the same keys.
CAUSES = {
    "standby": (
        "The display is in standby, where many do not answer. Switch it on with its own remote, and wait for the "
        "picture."
    ),
    "wrong_port": (
        "The display is on another port. To find the right one, unplug the adapter and see which port disappears."
    ),
    "straight_cable": "The cable is not a crossed (null-modem) one. Use one that is, or add a null-modem adapter.",
    "jack": (
        "A 3.5 mm plug is not fully in, or its cable has two wires swapped; both kinds are sold. Push it in firmly, "
        "then try with a null-modem adapter."
    ),
    "ttl": "The adapter is a TTL one, made for circuit boards. Use an RS-232 adapter.",
    "switched_off": (
        "RS-232 control is off in the display's menu. Switch it on there. Some TVs, such as the OLED CX, have it in "
        "the service menu; ask LG or an installer."
    ),
    "set_id": "The display has another Set ID. Look it up in its menu, and enter that. A search covers only 1 to 99.",
    "aux_2": (
        "On a Home Assistant Connect AUX-2, the port's TX/RX switch is at X, as it ships. Set it to II, on the "
        "underside. If it is at II already, try X."
    ),
    "proxy_socket": (
        "The cable is in another socket than the port that you chose, or not fully in. On an AUX-2, use RS-232 Port "
        "1 or 2, never the audio output."
    ),
    "proxy_wiring": (
        "A device that you built has TX and RX swapped, or lacks a level converter. Put one such as a MAX3232 in "
        "between, and try the two wires the other way round."
    ),
    "debugger": (
        "On an ESPHome device, the UART debugger swallows the answers. Remove `dummy_receiver: true` from its "
        "configuration."
    ),
    "data_port": (
        "The bridge carries data on another port. Look up the data port of the display's socket in the bridge's "
        "settings, such as 4999 on Global Caché."
    ),
    "bridge_speed": (
        "The bridge's serial settings are wrong. Set it to 9600 baud, 8 data bits, no parity, 1 stop bit and no "
        "flow control. A few TVs need 115200 baud."
    ),
    "network_standby": (
        "The display is in standby, where many do not answer over the network. Switch it on with its own remote, "
        "and set PM mode to Network Ready in its menu."
    ),
    "home_tv": "It is a home TV, which uses port 9761 for another protocol. Connect to its serial socket instead.",
    "wrong_host": (
        "The address is that of another device. Look it up in the display's network menu. For a bridge, enter its "
        "data port in place of 9761."
    ),
    "unplugged": (
        "A cable has come loose, or the display has no mains power. Check the plugs at both ends, and its power switch."
    ),
    "stays_asleep": (
        "The display ignores the command in standby, as some do. Wake it by Wake-on-LAN, infrared or a smart plug."
    ),
    "own_cable": (
        "The display has a cable or an address of its own. Add it with “Add connection”, and delete it from this "
        "connection if it is listed there."
    ),
    "same_set_id": (
        "It shares the cable, but has the same Set ID as another; they all ship with 1. Give it its own in its menu."
    ),
    "broken_chain": "The chain is broken. Connect its RS-232C IN to the OUT of the display before it.",
    "closed_port": (
        "Check that the adapter is plugged in and may be used. A container or virtual machine needs it passed through."
    ),
    "closed_proxy": "Check that the ESPHome device has power and is on the network.",
    "closed_bridge": (
        "Check that the bridge is on, and that its address and data port are right (4999 on Global Caché)."
    ),
    "closed_own_port": (
        "Switch the display on, since many leave the network in standby, and check its address. For a bridge, enter "
        "its data port in place of 9761."
    ),
}

# The likeliest comes first. An AUX-2 ships with its switch set for another make of TV, so that outranks standby.
_SILENCE = {
    LineKind.PORT: ("standby", "wrong_port", "unplugged", "straight_cable", "jack", "ttl", "switched_off", "set_id"),
    LineKind.PROXY: ("aux_2", "standby", "proxy_socket", "proxy_wiring", "switched_off", "set_id", "debugger"),
    LineKind.BRIDGE: (
        "standby",
        "data_port",
        "unplugged",
        "bridge_speed",
        "straight_cable",
        "jack",
        "switched_off",
        "set_id",
    ),
    LineKind.OWN_PORT: ("network_standby", "home_tv", "wrong_host", "set_id"),
}
# For a new display on a line where another one answers, which rules out the line itself.
BESIDE_ANOTHER = ("own_cable", "same_set_id", "standby", "broken_chain", "set_id")
# What is no news, or cannot be the cause, with a display that has answered on this line before.
_ONLY_AT_FIRST = ("straight_cable", "jack", "ttl", "aux_2", "proxy_wiring", "data_port", "home_tv", "own_cable")


def why_closed(address: str) -> str:
    """Return the key of what to check when a port cannot be opened."""
    return f"closed_{kind_of(address)}"


def why_silent(address: str) -> list[str]:
    """Return the keys of the causes for a port that opens, but on which nothing answers."""
    return list(_SILENCE[kind_of(address)])


def why_never_on(address: str, *, has_worked: bool, line_works: bool = False) -> list[str]:
    """Return the keys of the causes for a display that stayed silent when it was told to switch on."""
    causes = BESIDE_ANOTHER if line_works else why_silent(address)
    silent, later = [key for key in causes if key != "standby"], ["unplugged", "stays_asleep"]
    keys = [*later, *(key for key in silent if key not in _ONLY_AT_FIRST)] if has_worked else [*silent, *later]
    return list(dict.fromkeys(keys))
