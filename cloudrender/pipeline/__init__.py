"""Runs the passes in order to make a frame."""
