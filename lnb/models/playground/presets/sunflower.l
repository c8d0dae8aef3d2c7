/* Move ANGLE by a tenth of a degree. */
#define ANGLE 137.5
n = 45
Axiom: S A(0)
A(k) --> B(k, 12) A(k + 12)

decomposition
B(k, left) : left > 0 --> C(k) B(k+1, left-1)
B(k, left) --> *

homomorphism
S --> ;(0) !(3) F(40) &(-35) F(20) &(-30) F(3)
C(k) : k < 485 --> [/(k*ANGLE) &(90) f(k^0.5)
    ;(k < 330 ? 3 : 5) @O(1.9)]
C(k) --> [/(k*ANGLE) &(90) f(k^0.5 - 1)
    ^(k % 5 * 4) ;(4) ~p(17, 5.5)]
