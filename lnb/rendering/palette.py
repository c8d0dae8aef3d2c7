"""The colours that figures and explorers share. Using them needs no matplotlib."""

from lnb.geometry.colors import rgb

# Okabe and Ito's palette, which colour-blind readers can tell apart.
BLUE = "#0072B2"
ORANGE = "#E69F00"
GREEN = "#009E73"
RED = "#D55E00"
PINK = "#CC79A7"
SKY = "#56B4E9"

GREY = "#8A9099"
INK = "#22272E"
NIGHT = "#2A2F33"
PURPLE = "#8E5CC4"

# Brewer's YlGnBu without its darkest step, from little inhibitor to much.
FIELD_SCALE = rgb("FFFFD9 EDF8B1 C7E9B4 7FCDBB 41B6C4 1D91C0 225EA8 253494")
LEAF_COLORS = {False: "#FFFFFF", True: ORANGE}  # by whether the leaf was inserted
PARASTICHY_COLORS = [RED, "#7B3FA8", INK]
