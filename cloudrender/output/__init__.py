"""File formats: pictures, videos, and the stamp that says what made them."""
