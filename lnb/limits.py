"""Where a runaway model is stopped. Assign a larger number to raise a limit.

No result depends on these, only whether it is computed.
"""

modules = 120_000_000  # in one word
plant_modules = 500_000  # in one word of a paper's model, whose tables cost more than the word
megabytes = 1_000  # for the arrays of one derivation step
work = 1_000_000_000  # modules rewritten, over all the steps of a derivation
loop_steps = 50_000_000  # turns of loops, and decompositions, beyond 100 a module in one step
depth = 100_000  # decompositions or homomorphisms within one another
nesting = 1_000_000  # branches open at once
array_cells = 10_000_000  # in all of a program's arrays
characters = 2_000_000  # of rule text, after macros and functions are expanded
drawn_modules = 5_000_000  # segments, vertices and organs in one drawing
cells = 500_000  # of the phyllotaxis cylinder
cell_updates = 5_000_000_000  # in one phyllotaxis run
