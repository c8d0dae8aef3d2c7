"""What every layer may need: compiling, cores, pausing, and text in files and streams."""
