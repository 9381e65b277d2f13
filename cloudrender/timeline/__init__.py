"""Where the camera, sun, moon and wind are at an instant. No GL."""
