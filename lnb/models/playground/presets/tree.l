/* A(length, width) is a growing tip. */
#define SPREAD 42
#define SIDE 0.68
#define ONWARD 0.86
#define DROOP 0.06
n = 9
tropism: 0, -1, 0, DROOP
Axiom: ;(3) !(0.9) F(2) A(3, 0.7)

A(l, w) --> !(w) F(l/2) &(5) F(l/2) /(137.5)
    [&(SPREAD) A(SIDE*l, 0.55*w)]
    ^(14) A(ONWARD*l, 0.76*w)

homomorphism
A(l, w) --> !(w) F(l/2) L /(120) L /(120) L
L --> [;(1 + ran(0.9)) &(50) ~l(0.9)]
