"""Scene files and the validated, frozen model that they load into. No GL, and no numpy at import."""
