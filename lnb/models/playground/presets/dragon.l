/* A strip of paper, folded n times
   and opened to this angle. */
#define FOLD 90
n = 11
angle: FOLD
Axiom: ;(8) FX
X --> X+YF+
Y --> -FX-Y
