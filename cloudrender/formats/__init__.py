"""The files of other tools: elevation maps, volumes and footage. Nothing here needs GL."""
