/* Seven plants from one set of rules.
   The numbers after : are weights. */
#define BRANCHING 3.0
#define FLOWERING 0.7
n = 9
tropism: 0, 1, 0, 0.16
Axiom: !(0.1) [A] PPPPPP
P --> /(60) [&(90) g(4) @R(0,1,0) A]
A --> F /(137) [&(60) L] &(9) A : 4
A --> F [&(42) L A] /(137) A : BRANCHING
A : step > 4 --> F K : FLOWERING*2

homomorphism
A --> ;(2) ~l(0.6)
L --> ;(1) ~l(1.5, 0.5, 60)
K --> F ;(4) @O(0.36) ;(8) QQQQQQQQ
Q --> /(45) [&(65) ~p(0.75, 0.34)]
