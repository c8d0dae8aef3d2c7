"""The live views: controls, the 3D scene, charts, and an explorer per model."""
