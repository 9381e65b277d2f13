"""The volumetric path tracer."""
