"""Growth fits, sweeps, light and the counting of spirals."""
