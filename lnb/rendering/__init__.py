"""Any model as a still, a GIF or an offline page."""
