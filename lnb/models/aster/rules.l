/* U(T, F, L, B, A, K) is the paper's unit <TYPE, FORS, LONG, BULK>, with its A and K.
   TYPE 1 is an apex, 3 an internode, and 6 a bud or the first internode of a branch.
   The names in capitals come from the model's parameters. */

Axiom: U(6, -1, 0.9, 0.5, 0.9, MAIN_K) U(1, 1, 0, 0, 0.9, MAIN_K)

function grown(L, t) = L + L*(t - 0.15*t^2)
function varied(x) = x * exp(nran(0, VARIATION))

/* In both tables: an internode grows once a plastochron, six times. */
p1: U(T,F,L,B,A,K) : T == 3 && F >= 6 --> U(3, F, L, B, A, K)
p2: U(T,F,L,B,A,K) : T == 3 && int(F) == int(F + 2*K) --> U(3, F + 2*K, L, B, A, K)
p3: U(T,F,L,B,A,K) : T == 3 --> U(3, int(F) + 1, grown(L, int(F) + 1), B, A, K)
p4: U(T,F,L,B,A,K) : T == 6 && F >= 6 --> U(6, F, L, B, A, K)
p5: U(T,F,L,B,A,K) : T == 6 && int(F) == int(F + 2*K) --> U(6, F + 2*K, L, B, A, K)
p6: U(T,F,L,B,A,K) : T == 6 --> U(6, int(F) + 1, grown(L, int(F) + 1), B, A, K)

table vegetative: step <= SWITCH
p7: U(T,F,L,B,A,K) : T == 1 && int(F) == int(F + K) --> U(1, F + K, L, B, A, K)
p8: U(t,f,L1,b,a,k) < U(T,F,L,B,A,K) : T == 1 && int(F) < int(F + K) -->
        U(3, -1, L1*varied(SHRINK), B, A, K) [U(6, -2, L1, varied(A), A, K)] U(1, F + K, L, B, A, K)
p9: U(T,F,L,B,A,K) : T == 6 && F == -2 --> U(6, -1, L*B/A, B, A, K) U(1, 0, 0, B, A, K)

table flowering: step > SWITCH
p10: U(T,F,L,B,A,K) : T == 1 && L + F*K/10 >= FLOWER --> U(1, F, L + F*K/10, B, A, K)
p11: U(T,F,L,B,A,K) : T == 1 && int(F) == int(F + K) --> U(1, F + K, L + F*K/10, B, A, K)
p12: U(t,f,L1,b,a,k) < U(T,F,L,B,A,K) : T == 1 && L + F*K/10 < FLOWER && int(F) < int(F + K) -->
        U(3, -1, L1*varied(SHRINK), B, A, K) [U(6, -2, L1, varied(A), A, K)]
        U(1, F + K, L + F*K/10, B, A, K)
p13: U(T,F,L,B,A,K) : T == 6 && F == -2 --> U(6, F, L, B, A, K)

/* A and K are passed up the new string from its base: << reads the unit just made. */
decomposition
maximum depth: 1
p14: U(t,f,l,b,a,k) << U(T,F,L,B,A,K) : T == 6 && F == -2 --> U(T, F, L, B, a, k)
p15: U(t,f,l,b,a,k) << U(T,F,L,B,A,K) : T == 6 --> U(T, F, L, B, L, k*BOOST*B/a)
p16: U(t,f,l,b,a,k) << U(T,F,L,B,A,K) --> U(T, F, L, B, a + L, k)
/* Rule 15 on the main axis, which has no mother. */
U(T,F,L,B,A,K) --> U(T, F, L, B, L, MAIN_K)
