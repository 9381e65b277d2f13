"""The simulated clouds that ship with the package. `python -m cloudrender.library` remakes them."""
