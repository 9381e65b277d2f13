"""Land and water."""
