"""The atmosphere, and the sun, moon and stars."""
