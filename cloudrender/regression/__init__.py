"""Image regression testing. This file imports nothing, as pytest loads the plugin beside it on every start."""
