"""Meshes and the shapes that plants are made of. The y axis points up."""
