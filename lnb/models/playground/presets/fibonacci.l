/* A is an adult cell and B a young one. */
n = 6
Axiom: A
A --> AB
B --> A

/* How to draw them, in a row */
homomorphism
A --> -(90) ;(9) !(0.8) F(1.5) f(0.7) +(90)
B --> -(90) ;(5) !(0.8) F(0.7) f(0.7) +(90)
