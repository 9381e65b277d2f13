"""A moist large-eddy simulation. All but `recipe` needs the `simulate` extra."""
