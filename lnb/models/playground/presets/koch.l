#define BUMP 60
n = 4
angle: 120
Axiom: ;(9) -(30) F-F-F
F --> F +(BUMP) F -(2*BUMP) F +(BUMP) F
