"""Measures speed and cost against the simulator. `scripts/bench` runs it; see docs/reference/performance.md."""
