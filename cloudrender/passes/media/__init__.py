"""Where the cloud is: the density of each volumetric layer."""
