"""What sets each cloud type apart. The figures were chosen by eye, against photographs."""
