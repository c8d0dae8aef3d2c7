"""Files: measurements, MTG, meshes and saved models."""
