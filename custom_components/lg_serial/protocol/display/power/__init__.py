"""Why a display shows on or off.

`machine` has the rules. `gateway` tells it what every exchange has shown, `switcher` gives it the user's commands and
does what it asks for, and `presence` tells a dead display from one in standby.
"""
