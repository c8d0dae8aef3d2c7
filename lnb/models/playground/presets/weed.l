/* [ starts a branch and ] ends it. */
#define ANGLE 24
n = 6
angle: ANGLE
Axiom: ####X
X --> F[!+X]F[!-X][!+(9);(2)X]-(5)!X
F --> F(2)
F(x) --> F(2*x)
