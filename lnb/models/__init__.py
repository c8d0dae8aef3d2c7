"""The models: parameters in, tables and meshes out."""
