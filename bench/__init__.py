"""Measures speed and cost against the simulator. `scripts/bench` runs it; docs/performance.md has the method."""
