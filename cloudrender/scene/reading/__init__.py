"""From the bytes of scene files to data that the model can validate, with the line of every value."""
