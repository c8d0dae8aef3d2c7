"""Each model's own explorer, made from the parts in the folder above."""
