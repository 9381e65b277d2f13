"""Stylised layers, objects and plates."""
