"""Gets one request its reply: frames, ports, the link, turns and the ledger. It knows no setting and no model."""
