/* A step is a day. Ages are in degree-days, dd of them a day; carbon is in grams of dry matter.
   `or` is the main-stem node that a branch comes from, and 0 on the main stem itself.
   The other names in capitals come from the model's parameters. */

#define DORMANT 0
#define VEGETATIVE 1
#define FRUITING 2
/* Sinks, in the order in which they are served */
#define BOLLS 0
#define SQUARES 1
#define FLOWERS 2
#define LEAVES 3
#define INTERNODES 4

/* Pools are indexed by main-stem node, then 0 for the stem or 1 for its branch. */
Define: { array pool[81, 2], inflow[81], demand[81, 2, 5], share[81, 2, 5], supply[81];
          array monopodial[81], cut[81, 41], appeared[81, 41]; }

/* ---- The F functions: each can be replaced without touching a rule ---- */

function rising(x) = clamp(x, 0, 1)^2 * (3 - 2*clamp(x, 0, 1))
function Fdegree_days(day) = max(0, TEMPERATURE - 15.6)
function Fplasto(age, node) = cutout ? 1e6 : PLASTOCHRON * (1 + 0.012*node)
function Fm_plasto(age, node) = node > 8 ? 1e6 : PLASTOCHRON * (1 + 0.25*node)
function Fs_plasto(age, node) = 2.4 * PLASTOCHRON
function Fprimordium(node) = 3 * PLASTOCHRON
function Fbranch(age, node) = node >= FIRST_FRUITING_NODE ? (age >= 130 ? FRUITING : DORMANT)
    : (fruiting && node >= FIRST_FRUITING_NODE - 3 ? VEGETATIVE : DORMANT)
function Fextend(or, node) = PHYSIOLOGY ? pool[or, 1] > THRESHOLD : node <= 4 && !cutout
function Fshed(age, or, node) = age > 60 && age < FLOWERING + 150
    && (PHYSIOLOGY ? supply[or] < SHED_BELOW : ran(1) < 0.008*node)

/* What an organ would reach by this age, if well fed: cm, cm² and g */
function Fint_growth(age, or, node) = rising(age/150)
    * (or == 0 ? 6.5 - 0.015*(node - 10)^2 * (node < 28) : monopodial[or] ? 7
        : INTERNODE_LENGTH * INTERNODE_TAPER^(node - 1))
function Fleaf_growth(age, or, node) = rising(age/200)
    * (or == 0 ? LEAF_AREA * min(1, 0.1 + 0.11*node) : BRANCH_LEAF_AREA * (monopodial[or] ? 1 : LEAF_TAPER^(node - 1)))
function Fboll_growth(age) = 0.15*rising(age/FLOWERING) + (BOLL_MASS - 0.15)*filled(age - FLOWERING)
function filled(age) = points (0, 0) (50, 0.12) (280, 0.85) (400, 1)

function Fphotosynthesis(age, size) = PHOTOSYNTHESIS * size * dd/11 * efficiency(age)
function efficiency(age) = points (50, 0) (110, 1) (350, 1) (900, 0)
function Fproportion_brch(node) = node >= FIRST_FRUITING_NODE ? BRANCH_SHARE : 0
function Fpropn_up(num) = cutout ? 0.05 : 0.7 + 0.28*num/height
function Fpropn_down(num) = cutout ? 0.5 : 0.25 * (1 - num/height)^2

/* ---- Carbon ---- */

#define MAX_AGE_LEAF 950
#define LEAF_COST 0.004
#define STEM_COST 0.02
#define OPENING (FLOWERING + 569)
#define NODE (or ? or : node)
#define PLACE NODE, or ? node : 0
#define POOL NODE, or > 0
function sink(age) = age < FLOWERING ? SQUARES : age < FLOWERING + 33 ? FLOWERS : BOLLS

/* Grow by what was granted overnight, and ask for tomorrow. Vegetative branches grow regardless. */
#define FEED(kind, next, cost, now, tomorrow, after) \
    wanted = max(0, (tomorrow) - (now)); \
    taken = min(pool[POOL], wanted * (cost) * share[POOL, kind]); \
    pool[POOL] -= taken; used += taken; mass += taken; \
    size += PHYSIOLOGY && !monopodial[or] ? taken / (cost) : wanted; \
    demand[POOL, next] += max(0, (after) - (tomorrow)) * (cost)

Start: { produced = PHYSIOLOGY ? 0.12 : 0; pool[1, 0] = produced; used = 0; roots = 0; lost = 0;
         height = 1; fruiting = 0; cutout = 0; load = 0; dd = 0; }
StartEach: { dd = Fdegree_days(step); load = 0; }
EndEach: {
    cutout = cutout || load > CUTOUT_LOAD;
    n = 1;
    while (n <= height) {
        pool[n, 0] += inflow[n]; inflow[n] = 0;
        u = 0;
        while (u < 2) {
            left = pool[n, u]; k = 0;
            while (k < 5) {
                asked = demand[n, u, k]; demand[n, u, k] = 0;
                share[n, u, k] = asked > left ? left / asked : 1;
                left = max(0, left - asked); k += 1;
            }
            u += 1;
        }
        /* How well the branch's fruits have been fed of late */
        supply[n] += 0.25 * (min(share[n, 1, BOLLS], share[n, 1, SQUARES]) - supply[n]);
        n += 1;
    }
}

Axiom: I(60, 0, 0, 1, 0) [C(0)] [/(180) C(0)] A(0, 1)

/* ---- Each day ---- */

A(age, node) --> A(age + dd, node)
M(age, or, node) --> M(age + dd, or, node)
S(age, or, node, fails) --> S(age + dd, or, node, fails)
P(age, or, node) --> P(age + dd, or, node)

B(age, or, node) : or == 0 && Fbranch(age, node) == VEGETATIVE { monopodial[node] = 1; }
    --> M(0, node, 1)
B(age, or, node) : or == 0 && Fbranch(age, node) == FRUITING { fruiting = 1; }
    --> S(0, node, 1, 0)
B(age, or, node) --> B(age + dd, or, node)

C(age) : age > 700 --> *
C(age) : * { ps = PHYSIOLOGY * Fphotosynthesis(age + 100, 25); produced += ps; inflow[1] += ps; }
    --> C(age + dd)

I(age, or, node, size, mass) : age < 400 && node > 0 {
    FEED(INTERNODES, INTERNODES, or && !monopodial[or] ? INTERNODE_COST : STEM_COST,
         Fint_growth(age, or, node), Fint_growth(age + dd, or, node), Fint_growth(age + 2*dd, or, node));
} --> I(age + dd, or, node, size, mass)
I(age, or, node, size, mass) --> I(age + dd, or, node, node ? size : min(7, size + dd/15), mass)

L(age, or, node, size, mass) : cut[PLACE] == step || age > MAX_AGE_LEAF
    { used -= mass; lost += mass; } --> *
L(age, or, node, size, mass) : * {
    if (age < 400) {
        FEED(LEAVES, LEAVES, LEAF_COST, Fleaf_growth(age, or, node),
             Fleaf_growth(age + dd, or, node), Fleaf_growth(age + 2*dd, or, node));
    }
    ps = PHYSIOLOGY * max(0, Fphotosynthesis(age, size)); produced += ps;
    prop_brch = or ? ps : ps * clamp(Fproportion_brch(node), 0, 1);
    pool[NODE, 1] += prop_brch; pool[NODE, 0] += ps - prop_brch;
} --> L(age + dd, or, node, size, mass)

R(age, or, node, size, mass) : Fshed(age, or, node) { used -= mass; lost += mass; } --> *
R(age, or, node, size, mass) : * {
    FEED(sink(age), sink(age + dd), 1, Fboll_growth(age), Fboll_growth(age + dd), Fboll_growth(age + 2*dd));
    load += size * (age > FLOWERING);
} --> R(age + dd, or, node, size, mass)

/* What a node has left over moves up and down the stem, and from node 1 into the roots. */
N(num) : pool[num, 0] > 0 {
    res_up = num < height ? pool[num, 0] * clamp(Fpropn_up(num), 0, 1) : 0;
    res_dn = min(pool[num, 0] - res_up, pool[num, 0] * clamp(Fpropn_down(num), 0, 1));
    pool[num, 0] = pool[num, 0] - res_up - res_dn;
    inflow[num + 1] += res_up;
    if (num > 1) { inflow[num - 1] += res_dn; } else { roots += res_dn; used += res_dn; }
} --> N(num)

/* ---- New metamers ---- */

decomposition
A(age, node) : age >= Fplasto(age, node) { n_age = age - Fplasto(age, node); }
    --> P(n_age, 0, node) A(n_age, node + 1)
M(age, or, node) : age >= Fm_plasto(age, node) { n_age = age - Fm_plasto(age, node); }
    --> P(n_age, or, node) M(n_age, or, node + 1)

/* Without primordia, P gives its metamer at once. */
P(age, or, node) : { n_age = age - PRIMORDIA * Fprimordium(node); } n_age >= 0
    { appeared[PLACE] = step; if (or == 0) { height = max(height, node); } }
    --> I(n_age, or, node, 0, 0) [L(n_age, or, node, 0, 0)] [B(n_age, or, node)] N(or ? 0 : node)

S(age, or, node, fails) : age >= Fs_plasto(age, node) && (node == 1 || Fextend(or, node))
    { n_age = age - Fs_plasto(age, node); appeared[PLACE] = step; }
    --> I(n_age, or, node, 0, 0) [L(n_age, or, node, 0, 0)] [R(n_age, or, node, 0, 0)]
        S(n_age, or, node + 1, 0)
S(age, or, node, fails) : age >= Fs_plasto(age, node) && fails + 1 >= MAX_FAILURES --> *
S(age, or, node, fails) : age >= Fs_plasto(age, node)
    --> S(age - Fs_plasto(age, node), or, node, fails + 1)
N(num) : num == 0 --> *

/* ---- Drawing, in cm ---- */

tropism: 0, 1, 0, 0
function level(or, node) = sqrt(pool[POOL] / 4)

homomorphism
I(age, or, node, size, mass) : or == 0 --> /(135) T(or, node, 0, 0.36, 0.42, 0.22)
    !(0.25 + 0.05*(height - node) + age/4000) F(size)
I(age, or, node, size, mass) : monopodial[or] --> &(node == 1 ? 62 : 0) /(node == 1 ? 0 : 135)
    T(or, node, 0, 0.38, 0.46, 0.22) !(0.22 + age/2500) @Ts(1, 0.2) F(size)
I(age, or, node, size, mass) --> &(node == 1 ? 68 : 4) +(node == 1 ? 0 : node % 2 ? 44 : -44)
    T(or, node, 0, 0.50, 0.42, 0.24) !(0.2 + age/4000) F(BRANCH_SCALE * size)
C(age) --> &(80) ;(1) !(0.15) F(2) ~p(3*rising(age/90 + 0.3), 4.5*rising(age/90 + 0.3), 20)
L(age, or, node, size, mass) --> +(or && !monopodial[or] ? (node % 2 ? -65 : 65) : 0)
    &(or && !monopodial[or] ? -40 : 20 + 35*rising(age/200))
    T(or, node, 0, 0.50, 0.50, 0.26) !(0.16) F(0.85*sqrt(size))
    T(or, node, rising((age - 650)/300), 0.42 - 0.22*rising(age/250), 0.68 - 0.2*rising(age/250), 0.24)
    ~k(0.82*sqrt(size), or ? 3 : node < 4 ? 1 : 5)
R(age, or, node, size, mass) --> +(node % 2 ? 40 : -40) &(-25) ;(0) !(0.18) F(1 + 2*rising(age/300))
    W(age, (size/5)^(1/3))
W(age, d) : age < FLOWERING --> ~s(1 + 2.2*age/FLOWERING)
W(age, d) : age < FLOWERING + 33 --> ~s(2.6) ;(age < FLOWERING + 16 ? 10 : 7) ~f(5)
W(age, d) : age < OPENING --> ~s(2.2) ~b(4.6*d)
W(age, d) --> ~o(6*d)
A(age, node) --> ;(2) @O(0.5)
P(age, or, node) --> ;(2) F(0.15) @O(0.45)
T(or, node, old, r, g, b) : BY_POOL --> ;(level(or, node) < 1 ? 12 + 4*level(or, node) : 16)
T(or, node, old, r, g, b) --> ;(r + old*(0.72 - r), g + old*(0.62 - g), b)
