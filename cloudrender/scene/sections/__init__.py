"""One module for each top-level key of a scene."""
