"""The paper, to which the other modules here add its figures."""

from lnb.figures.ledger import Paper

PAPER = Paper("phyllotaxis", "Veen & Lindenmayer (1977)")
RATES = "decay", "diffusion"
INHIBITOR = *RATES, "leaf_level", "threshold"
