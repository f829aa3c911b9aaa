"""The rules for power. They know nothing of the rest of a display, which only tells them what has happened.

`machine` says why a display shows on or off, `presence` when it counts as dead, and `wake` sends Wake-on-LAN.
"""
