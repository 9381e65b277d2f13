"""The parts of fit_light.py."""
