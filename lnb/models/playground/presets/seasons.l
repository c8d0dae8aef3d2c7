/* The season chooses the table. */
#define SUMMER 6
n = 11
tropism: 0, 1, 0, 0.08
Axiom: A(1)
I(v, t) --> I(v, t+1)
L(t) --> L(t+1)
K(t) --> K(t+1)

table growing: step <= SUMMER
A(v) --> I(v, 0) /(137.5)
    [&(50) L(0) -(8) A(0.62*v)] A(0.94*v)

table flowering: step > SUMMER
A(v) --> I(v, 0) K(0)

function size(t) = 1 - exp(-(t + 1)/2)

homomorphism
I(v, t) --> !(0.04 + 0.02*v*t) F(2*v*size(t))
L(t) --> [&(25) ;(1) ~l(1.1*size(t))]
K(t) --> ;(4) @O(0.15) ;(7) @D(size(t))
    P(t) P(t) P(t) P(t) P(t)
P(t) --> /(72) [&(70*size(t)) ~p(0.5, 0.4)]
