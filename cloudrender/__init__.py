"""An offline renderer of clouds and skies."""
