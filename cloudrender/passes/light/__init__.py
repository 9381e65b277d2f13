"""Cloud shadows and multiple scattering."""
