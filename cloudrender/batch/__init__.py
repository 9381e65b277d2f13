"""Runs of many frames: what is left to do, who renders it, and where it goes."""
