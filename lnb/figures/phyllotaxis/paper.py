"""The paper, to which the other modules here add its figures."""

from lnb.figures.ledger import Paper

PAPER = Paper("phyllotaxis", "Veen & Lindenmayer (1977)")
INHIBITOR = "decay", "diffusion", "leaf_level", "threshold"
