"""Why a display shows on or off. `machine` has the rules; only `switcher` feeds it and acts on it."""
