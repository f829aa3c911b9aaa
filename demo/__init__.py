"""A real Home Assistant on 127.0.0.1 with the integration in it. `scripts/demo` starts it."""
