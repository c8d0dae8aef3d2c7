/* A step is a day. Ages are in degree-days, dd of them a day; carbon is in grams of dry matter.
   `or` is the main-stem node that a branch comes from, and 0 on the main stem itself. `node` counts
   along an organ's own axis. On a fruiting branch that a vegetative branch bears, `side` is the
   node that bears it; elsewhere it is 0. The other names in capitals come from the parameters. */

#define DORMANT 0
#define VEGETATIVE 1
#define FRUITING 2
/* Sinks, in the order in which they are served */
#define BOLLS 0
#define SQUARES 1
#define FLOWERS 2
#define LEAVES 3
#define INTERNODES 4

/* Pools are indexed by main-stem node, then 0 for the stem or 1 for its branch. Each vegetative
   branch is given SIDES rows after those, from sides[or] + 1 on, for its own fruiting branches.
   A row of `cuts` is a day, a main-stem node, a position and a side; the rows are in order of day. */
#define NODES 80
#define SITES 40
#define SIDES 8
#define ROWS 129
#define CUTS 8
Define: { array pool[ROWS, 2], income[ROWS, 2], demand[ROWS, 2, 5], share[ROWS, 2, 5];
          array supply[ROWS, 5], spare[ROWS], monopodial[81], sides[81], cuts[CUTS, 4]; }

/* ---- The F functions: each can be replaced without touching a rule ---- */

function rising(x) = clamp(x, 0, 1)^2 * (3 - 2*clamp(x, 0, 1))
#define BASE 15.6
function Fdegree_days(day) = max(0, TEMPERATURE - BASE)
function Fplasto(age, node) = cutout ? 1e6 : PLASTOCHRON * (1 + 0.012*node)
function Fm_plasto(age, node) = node > 5 ? 1e6 : PLASTOCHRON * (1 + 0.25*node)
function Fs_plasto(age, node) = 2 * PLASTOCHRON
function Fprimordium(node) = 3 * PLASTOCHRON
function Fbranch(age, node) = node >= FIRST_FRUITING_NODE ? (age >= 130 ? FRUITING : DORMANT)
    : (fruiting && node >= FIRST_FRUITING_NODE - 3 ? VEGETATIVE : DORMANT)

/* `row` is the pool of the branch in hand, and `fed` how well the fruit in hand has been fed of late.
   `spare` is what its leaves could make in a day of full sun, less what its bolls ask for, and it
   must keep every site. Stored carbon does not count, so a branch gains nothing by stalling. */
function Fextend(or, node) = PHYSIOLOGY
    ? pool[row, 1] > THRESHOLD && spare[row] > SITE_INCOME * (node - 1) * dd/11
    : node <= (aside ? 2 : 4) && !cutout
function Fshed(age, or, node) = age > 60 && age < FLOWERING + 150
    && (PHYSIOLOGY ? fed < SHED_BELOW || age > FLOWERING && lot(or, node) >= fertility(dd + BASE)
        : ran(1) < 0.008*node)
/* Heat sterilises a share of the flowers. Each site has its own lot, which no cut can change. */
#define HOT 28
function fertility(temperature) = points (HOT, 1) (31, 0.6) (33, 0.1) (34, 0)
function lot(or, node) = (0.618*or + 0.414*node + 0.732*aside) % 1

/* What an organ would reach by this age, if well fed: cm, cm² and g */
function Fint_growth(age, or, node) = or == 0 ? rising(age/150) * (6.5 - 0.015*(min(node, 24) - 10)^2)
    : monopodial[or] && !aside ? rising(age/150) * 9
    : rising(age/100) * INTERNODE_LENGTH * INTERNODE_TAPER^(node - 1) * (aside ? 0.6 : 1)
function Fleaf_growth(age, or, node) = rising(age/200)
    * (or == 0 ? LEAF_AREA * leaf_size(node) : monopodial[or] && !aside ? BRANCH_LEAF_AREA * 0.85^(node - 1)
        : BRANCH_LEAF_AREA * LEAF_TAPER^(node - 1) * (aside ? 0.6 : leaf_size(max(or, 8))))
function leaf_size(node) = points (1, 0.2) (8, 1) (18, 1) (22, 0.12)
function Fboll_growth(age) = 0.15*rising(age/FLOWERING) + (BOLL_MASS - 0.15)*filled(age - FLOWERING)
function filled(age) = points (0, 0) (50, 0.12) (280, 0.85) (400, 1)

function Fphotosynthesis(age, size) = PHOTOSYNTHESIS * size * dd/11 * efficiency(age)
function efficiency(age) = points (50, 0) (110, 1) (500, 1) (950, 0)
/* The leaves of a branch shade one another, by Beer's law. This is what is left of their output. */
function Fshading(ps) = full_sun(BRANCH_CANOPY) * (1 - exp(-ps / full_sun(BRANCH_CANOPY)))
function full_sun(area) = max(1e-9, PHOTOSYNTHESIS * area * dd/11)
function Fproportion_brch(node) = node >= FIRST_FRUITING_NODE ? BRANCH_SHARE : 0
function Fpropn_up(num) = cutout ? 0.1 : 0.6
function Fpropn_down(num) = cutout ? 0.9 * min(1, (height - num + 1)/8) : 0.05 + 0.2 * (1 - num/height)^2

/* ---- Carbon ---- */

#define MAX_AGE_LEAF 950
#define LEAF_COST 0.004
#define STEM_COST 0.02
#define CATCHING_UP 150
/* Degree-days from flowering until the flower is a boll, and until that boll opens */
#define FLOWER_LIFE 33
#define BOLL_PERIOD 569
#define OPENING (FLOWERING + BOLL_PERIOD)
#define NODE (or ? or : node)
#define LOCATE row = side ? sides[or] + side : NODE; unit = or > 0; aside = side
#define OBLIGATE (monopodial[or] && !side)
function sink(age) = age < FLOWERING ? SQUARES : age < FLOWERING + FLOWER_LIFE ? FLOWERS : BOLLS

/* Take the share that was granted overnight, and ask for as much tomorrow.
   A vegetative branch grows regardless of carbon, but less in the shade of neighbours. */
#define FEED(kind, cost, growth) \
    wanted = (growth) * (cost) * (OBLIGATE ? openness : 1); taken = 0; \
    if (wanted > 0) { \
        demand[row, unit, kind] += wanted; \
        taken = clamp(wanted * share[row, unit, kind], 0, pool[row, unit]); \
        pool[row, unit] -= taken; used += taken; mass += taken; \
        size += (PHYSIOLOGY && !OBLIGATE ? taken : wanted) / (cost); \
    }

Start: { produced = PHYSIOLOGY ? 0.12 : 0; pool[1, 0] = produced; used = 0; roots = 0; lost = 0;
         height = 1; rows = NODES; fruiting = 0; cutout = 0; load = 0; dd = 0;
         row = 0; unit = 0; aside = 0; fed = 1; first_cut = 0; last_cut = 0;
         light = 1; openness = 1; light_sum = 0; sensors = 0; }
StartEach: {
    dd = Fdegree_days(step); load = 0; first_cut = last_cut;
    openness = sensors ? light_sum / sensors : 1; light = 1; light_sum = 0; sensors = 0;
    while (last_cut < CUTS && cuts[last_cut, 0] == step) { last_cut += 1; }
}
EndEach: {
    cutout = cutout || load > CUTOUT_LOAD;
    n = 1;
    while (n <= rows) {
        spare[n] = income[n, 1] - demand[n, 1, BOLLS] - demand[n, 1, FLOWERS];
        if (income[n, 1] > 0) {
            net = Fshading(income[n, 1]); produced -= income[n, 1] - net; income[n, 1] = net;
        }
        u = n > NODES;
        while (u < 2) {
            fresh = income[n, u]; income[n, u] = 0; left = pool[n, u] + fresh; pool[n, u] = left; k = 0;
            while (k < 5) {
                asked = demand[n, u, k]; met = 1; earned = 1;
                if (asked) {
                    met = clamp(left / asked, 0, 1); earned = clamp(fresh / asked, 0, 1);
                    left -= met * asked; fresh -= asked; demand[n, u, k] = 0;
                }
                share[n, u, k] = met; supply[n, k] = earned;
                k += 1;
            }
            /* What the sinks leave is stored, and part of the store goes to the roots each day. */
            if (u && left > 0) {
                left *= min(1, TURNOVER * dd/11); pool[n, 1] -= left; roots += left; used += left;
            }
            u += 1;
        }
        n = n == height ? NODES + 1 : n + 1;
    }
}

/* With primordia, the seedling emerges with its first ones made. */
Axiom: I(60, 0, 0, 1, 0, 0) [C(0)] [/(180) C(0)] A(PRIMORDIA * Fprimordium(1), 1)

/* ---- Each day ---- */

/* In a stand, a sensor before each leaf is told the share of its light that the neighbours leave.
   `openness` is yesterday's mean of those. Up to the density below, the light is read on
   simpler shapes. The yield of a denser stand is too sensitive for that. */
#define QUICK_LIGHT_UP_TO 14
?E(share_left) : * { light = share_left; light_sum += light; sensors += 1; } --> ?E(share_left)

A(age, node) --> A(age + dd, node)
M(age, or, node) --> M(age + dd*openness, or, node)
S(age, or, node, fails, side) --> S(age + dd, or, node, fails, side)
P(age, or, node) --> P(age + dd, or, node)

B(age, or, node) : or == 0 && Fbranch(age, node) == VEGETATIVE {
    monopodial[node] = 1;
    if (rows + SIDES < ROWS) { sides[node] = rows; rows += SIDES; }
} --> M(PRIMORDIA * Fprimordium(1), node, 1)
B(age, or, node) : or == 0 && Fbranch(age, node) == FRUITING { fruiting = 1; }
    --> S(0, node, 1, 0, 0)
/* A vegetative branch repeats the main stem, counting its nodes on from the one that bears it. */
B(age, or, node) : sides[or] && node <= SIDES && Fbranch(age, or + node) == FRUITING
    --> S(0, or, 1, 0, node)
B(age, or, node) --> B(age + dd, or, node)

C(age) : age > 700 --> *
C(age) : * { ps = PHYSIOLOGY * max(0, Fphotosynthesis(age + 100, 25)); produced += ps; income[1, 0] += ps; }
    --> C(age + dd)

I(age, or, node, size, mass, side) : age < 400 && node > 0 {
    LOCATE;
    FEED(INTERNODES, or && !OBLIGATE ? INTERNODE_COST : STEM_COST,
         Fint_growth(age + dd, or, node) - Fint_growth(age, or, node));
} --> I(age + dd, or, node, size, mass, side)
I(age, or, node, size, mass, side) --> I(age + dd, or, node, node ? size : min(7, size + dd/15), mass, side)

L(age, or, node, size, mass, side) : {
    gone = age > MAX_AGE_LEAF; k = first_cut;
    while (k < last_cut) {
        if (cuts[k, 1] == NODE && cuts[k, 2] == (or ? node : 0) && cuts[k, 3] == side) { gone = 1; }
        k += 1;
    }
} gone { used -= mass; lost += mass; } --> *
L(age, or, node, size, mass, side) : * {
    LOCATE;
    if (age < 400) {
        FEED(LEAVES, LEAF_COST, Fleaf_growth(age + dd, or, node) - Fleaf_growth(age, or, node));
    }
    ps = PHYSIOLOGY * light * max(0, Fphotosynthesis(age, size)); produced += ps;
    /* A leaf on the main stem, or on a vegetative branch, shares with the branch in its axil. */
    if (or == 0 || OBLIGATE && sides[or] && node <= SIDES) {
        prop_brch = ps * clamp(Fproportion_brch(or + node), 0, 1);
        income[or ? sides[or] + node : node, 1] += prop_brch; ps -= prop_brch;
    }
    income[row, unit] += ps;
} --> L(age + dd, or, node, size, mass, side)

R(age, or, node, size, mass, side, fed_of_late) : { LOCATE; fed = fed_of_late; } Fshed(age, or, node)
    { used -= mass; lost += mass; } --> *
R(age, or, node, size, mass, side, fed_of_late) : * {
    if (age < OPENING) {
        /* A boll that has fallen behind makes up for it while it is still closed. */
        due = Fboll_growth(age); kind = sink(age);
        FEED(kind, 1, Fboll_growth(age + dd) - due + (kind == BOLLS) * (due - size) * min(1, dd/CATCHING_UP));
        fed_of_late += (supply[row, kind] - fed_of_late) * min(1, dd/40);
    }
    load += size * (age > FLOWERING);
} --> R(age + dd, or, node, size, mass, side, fed_of_late)

/* What a node has left over moves up and down the stem, and from node 1 into the roots. */
N(num) : pool[num, 0] > 0 {
    res_up = num < height ? pool[num, 0] * clamp(Fpropn_up(num), 0, 1) : 0;
    res_dn = min(pool[num, 0] - res_up, pool[num, 0] * clamp(Fpropn_down(num), 0, 1));
    pool[num, 0] = pool[num, 0] - res_up - res_dn;
    income[num + 1, 0] += res_up;
    if (num > 1) { income[num - 1, 0] += res_dn; } else { roots += res_dn; used += res_dn; }
} --> N(num)

/* ---- New metamers ---- */

decomposition
A(age, node) : age >= Fplasto(age, node) && node <= NODES { n_age = age - Fplasto(age, node); }
    --> P(n_age, 0, node) A(n_age, node + 1)
M(age, or, node) : age >= Fm_plasto(age, node) && node <= SITES { n_age = age - Fm_plasto(age, node); }
    --> P(n_age, or, node) M(n_age, or, node + 1)

/* Without primordia, P gives its metamer at once. */
P(age, or, node) : { n_age = age - PRIMORDIA * Fprimordium(node); } n_age >= 0
    { if (or == 0) { height = max(height, node); } }
    --> I(n_age, or, node, 0, 0, 0) [E L(n_age, or, node, 0, 0, 0)] [B(n_age, or, node)] N(or ? 0 : node)

S(age, or, node, fails, side) : { LOCATE; n_age = age - Fs_plasto(age, node); }
    n_age >= 0 && node <= SITES && (node == 1 || Fextend(or, node))
    --> I(n_age, or, node, 0, 0, side) [E L(n_age, or, node, 0, 0, side)]
        [R(n_age, or, node, 0, 0, side, 1)] S(n_age, or, node + 1, 0, side)
S(age, or, node, fails, side) : age >= Fs_plasto(age, node) && fails + 1 >= MAX_FAILURES --> *
S(age, or, node, fails, side) : age >= Fs_plasto(age, node)
    --> S(age - Fs_plasto(age, node), or, node, fails + 1, side)
N(num) : num == 0 --> *
E : DENSITY > 0 --> ?E(1)
E --> *

/* ---- Drawing, in cm ---- */

tropism: 0, 1, 0, 0
/* The grams at the top of the colour scale */
#define FULL_POOL 4

homomorphism
I(age, or, node, size, mass, side) : or == 0 --> /(135) T(or, node, 0, 0, 0.36, 0.42, 0.22)
    !(0.25 + 0.05*(height - node) + age/4000) F(size)
I(age, or, node, size, mass, side) : OBLIGATE --> &(node == 1 ? 72 : 0) /(node == 1 ? 0 : 135)
    T(or, node, 0, 0, 0.38, 0.46, 0.22) !(0.22 + age/2500) @Ts(1, 0.16) F(size)
I(age, or, node, size, mass, side) --> &(node == 1 ? 68 : 4) +(node == 1 ? 0 : node % 2 ? 44 : -44)
    T(or, node, side, 0, 0.50, 0.42, 0.24) !(0.2 + age/4000) @Ts(1, 0) F(BRANCH_SCALE * size)
C(age) --> &(80) ;(1) !(0.15) F(2) ~p(3*rising(age/90 + 0.3), 4.5*rising(age/90 + 0.3), 20)
L(age, or, node, size, mass, side) --> +(or && !OBLIGATE ? (node % 2 ? -65 : 65) : 0)
    &(or && !OBLIGATE ? -40 : 20 + 35*rising(age/200))
    T(or, node, side, 0, 0.50, 0.50, 0.26) !(0.16) F(0.85*sqrt(size))
    T(or, node, side, rising((age - 650)/300), 0.42 - 0.22*rising(age/250), 0.68 - 0.2*rising(age/250), 0.24)
    ~k(0.82*sqrt(size), or ? 3 : node < 4 ? 1 : 5)
R(age, or, node, size, mass, side, fed_of_late) --> +(node % 2 ? 40 : -40) &(-25) ;(0) !(0.18)
    F(1 + 2*rising(age/300)) W(age, (size/5)^(1/3))
W(age, d) : age < FLOWERING --> ~s(1 + 2.2*age/FLOWERING)
W(age, d) : age < FLOWERING + FLOWER_LIFE --> ~s(2.6) ;(age < FLOWERING + 16 ? 10 : 7) ~f(5)
W(age, d) : age < OPENING --> ~s(2.2) ~b(4.6*d)
W(age, d) --> ~o(6*d)
A(age, node) --> ;(2) @O(0.5)
P(age, or, node) --> ;(2) F(0.15) @O(0.45)
T(or, node, side, old, r, g, b) : BY_POOL { LOCATE; } --> ;(12 + 4*min(1, sqrt(pool[row, unit] / FULL_POOL)))
T(or, node, side, old, r, g, b) --> ;(r + old*(0.72 - r), g + old*(0.62 - g), b)
