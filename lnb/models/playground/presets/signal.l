/* A signal (orange) climbs one internode
   a step. An apex it reaches flowers. */
#define RELEASE 9
#define PLASTOCHRON 2
n = 26
consider: I A
tropism: 0, 1, 0, 0.12
Axiom: I(0, 1) A(0, 1)

/* The signal starts at the base. */
I(s, v) : step == RELEASE && v == 1 --> I(1, v)
I(r, u) < I(s, v) : r > s --> I(1, v)
I(s, u) < A(t, v) : s > 0 --> K(0)

A(t, v) : t + 1 < PLASTOCHRON --> A(t+1, v)
A(t, v) : v > 0.6 --> /(137.5)
    [&(48) L(v, 0) I(0, v/2) A(0, v/2)]
    I(0, 0.96*v) A(0, 0.96*v)
A(t, v) --> /(137.5) [&(40) L(v, 0)]
    I(0, 0.96*v) A(0, 0.96*v)
L(v, t) --> L(v, t+1)
K(t) --> K(t+1)

function size(t) = 1 - exp(-(t + 1)/3)

homomorphism
I(s, v) --> ;(s ? 5 : 0) !(0.2*v) F(1.3*v)
A(t, v) --> ;(2) @O(0.2)
L(v, t) --> [&(25) ;(1) ~l(2.2*v*size(t))]
K(t) --> ;(0) F(0.4) @D(size(t)) ;(4) @O(0.3)
    ;(9) P(t) P(t) P(t) P(t) P(t) P(t)
P(t) --> /(60) [&(75*size(t)) ~p(0.8, 0.5)]
