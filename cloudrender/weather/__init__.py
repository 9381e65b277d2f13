"""Turns names and reports of weather into layers, wind and haze. It knows nothing of scenes but their keys."""
