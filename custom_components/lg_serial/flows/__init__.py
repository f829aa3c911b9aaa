"""The parts of the config flow and of a display's subentry flow."""
