"""The GPU passes. Each takes named inputs and adds its own for the passes after it."""
