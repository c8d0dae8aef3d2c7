/* Each leaflet repeats the frond. */
#define ANGLE 68
#define SIDE 0.33
#define ONWARD 0.9
#define CURL 3.5
n = 24
Axiom: !(0.14) F(2) A(1)
A(s) : s > 0.05 --> !(0.14*s) F(s) &(CURL)
    [+(ANGLE) A(SIDE*s)] F(0.3*s)
    [-(ANGLE) A(SIDE*s)] -(1) A(ONWARD*s)

homomorphism
A(s) --> ;(1.3) ~l(0.2 + 2*s, 0.1 + s, 20)
