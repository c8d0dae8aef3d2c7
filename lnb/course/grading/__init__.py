"""`lnb course`: from a class list to marks, with nbgrader underneath."""
