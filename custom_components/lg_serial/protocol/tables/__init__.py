"""What LG's codes mean: settings, sources, keys, channels, families and models. No I/O and no clock."""
