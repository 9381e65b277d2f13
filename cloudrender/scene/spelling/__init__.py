"""Single values as people type them: numbers with units, sizes, colours, dates."""
