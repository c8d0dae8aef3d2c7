/* Cotton, after Hanan, Thornby & Adkins, in layers. Part 1 is the template of their section 2, and
   part 2 the carbon of their section 4. Part 3 has our additions, and part 4 makes the plant a crop.
   Each addition has a parameter that switches it off. Part 5 only draws.

   A step is a day, ages are in degree-days, and carbon is in grams of dry matter. A name in capitals
   with no #define is one of the model's parameters.

   `or` is the main-stem node that a branch comes from, and 0 on the main stem itself. `node` counts
   along an organ's own axis. `side` is 0, except on a fruiting branch that a vegetative branch
   bears, where it is the node that bears it. */

module A(age, node)                            /* the apex of the main stem */
module M(age, or, node)                        /* the apex of a vegetative (monopodial) branch */
module S(age, or, node, fails, side)           /* the apex of a fruiting (sympodial) branch */
module B(age, or, node)                        /* an axillary bud */
module P(age, or, node)                        /* a primordium */
module C(age)                                  /* a cotyledon */
module I(age, or, node, size, mass, side)      /* an internode, in cm */
module L(age, or, node, size, mass, side)      /* a leaf, in cm² */
module R(age, or, node, size, mass, side, fed) /* a square, a flower or a boll, in g */
module N(num)                                  /* a main-stem node, through which carbon moves */

/* ==== 1. The paper's template ==== */

/* The F functions say when and how much. Each can be replaced without touching a rule. */
#define BASE 15.6
function Fdegree_days(day) = max(0, (HAS_WEATHER ? weather[min(day, 365)] : TEMPERATURE) - BASE)
function Fplasto(age, node) = cutout ? 1e6 : PLASTOCHRON * (1 + 0.012*node)
function Fm_plasto(age, node) = node > 5 ? 1e6 : PLASTOCHRON * (1 + 0.25*node)
function Fs_plasto(age, node) = 2 * PLASTOCHRON
function Fprimordium(node) = 3 * PLASTOCHRON

#define DORMANT 0
#define VEGETATIVE 1
#define FRUITING 2
function Fbranch(age, node) = node >= FIRST_FRUITING_NODE ? (age >= 130 ? FRUITING : DORMANT)
    : (fruiting && node >= FIRST_FRUITING_NODE - 3 ? VEGETATIVE : DORMANT)

/* Without physiology a branch has a fixed number of nodes, and its fruits fall by chance. */
function Fextend(or, node) = PHYSIOLOGY ? can_afford(node) : node <= (aside ? 2 : 4) && !cutout
function Fshed(age, or, node) = age > 60 && age < FLOWERING + 150
    && (PHYSIOLOGY ? fails_to_set(age, or, node) : ran(1) < 0.008*node)

/* What an organ would reach by this age, if well fed. `aside` is the side of the organ in hand. */
function Fint_growth(age, or, node) = or == 0 ? rising(age/150) * (6.5 - 0.015*(min(node, 24) - 10)^2)
    : is_vegetative(or, aside) ? rising(age/150) * 9
    : rising(age/100) * INTERNODE_LENGTH * INTERNODE_TAPER^(node - 1) * (aside ? 0.6 : 1)
function Fleaf_growth(age, or, node) = rising(age/200) * (or == 0 ? LEAF_AREA * leaf_size(node)
    : is_vegetative(or, aside) ? BRANCH_LEAF_AREA * 0.85^(node - 1)
    : BRANCH_LEAF_AREA * LEAF_TAPER^(node - 1) * (aside ? 0.6 : leaf_size(max(or, 8))))
function Fboll_growth(age) = 0.15*rising(age/FLOWERING) + (BOLL_MASS - 0.15)*filled(age - FLOWERING)
function rising(x) = clamp(x, 0, 1)^2 * (3 - 2*clamp(x, 0, 1))
function leaf_size(node) = points (1, 0.2) (8, 1) (18, 1) (22, 0.12)
function filled(age) = points (0, 0) (50, 0.12) (280, 0.85) (400, 1)
function is_vegetative(or, side) = monopodial[or] && !side

/* The most nodes on the main stem, sites on a branch, sides on a vegetative branch, and rows of pools */
#define NODES 80
#define SITES 40
#define SIDES 8
#define ROWS 129
Define: { array weather[366], monopodial[81]; }
Start: { height = 1; fruiting = 0; cutout = 0; load = 0; dd = 0; aside = 0; }

/* Today adds dd degree-days. Once the bolls weigh enough, the main stem stops: that is cutout. */
StartEach: { dd = Fdegree_days(step); load = 0; }
EndEach: { cutout = cutout || load > CUTOUT_LOAD; }

/* With primordia, the seedling emerges with its first ones made. */
Axiom: I(60, 0, 0, 1, 0, 0) [C(0)] [/(180) C(0)] A(PRIMORDIA * Fprimordium(1), 1)

/* Each day every apex grows older. `openness` is 1, except in a stand (part 4). */
A(age, node) --> A(age + dd, node)
M(age, or, node) --> M(age + dd*openness, or, node)
S(age, or, node, fails, side) --> S(age + dd, or, node, fails, side)
P(age, or, node) --> P(age + dd, or, node)

/* A bud grows out as one of the two kinds of branch, or waits. */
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

/* An apex that is old enough makes a metamer on the same day. */
decomposition
A(age, node) : age >= Fplasto(age, node) && node <= NODES { n_age = age - Fplasto(age, node); }
    --> P(n_age, 0, node) A(n_age, node + 1)
M(age, or, node) : age >= Fm_plasto(age, node) && node <= SITES { n_age = age - Fm_plasto(age, node); }
    --> P(n_age, or, node) M(n_age, or, node + 1)

/* Without primordia, P gives its metamer at once. E is a place for a sensor (part 4). */
P(age, or, node) : { n_age = age - PRIMORDIA * Fprimordium(node); } n_age >= 0
    { if (or == 0) { height = max(height, node); } }
    --> I(n_age, or, node, 0, 0, 0) [E L(n_age, or, node, 0, 0, 0)] [B(n_age, or, node)] N(or ? 0 : node)
N(num) : num == 0 --> *

/* A fruiting branch ends in a square, and a bud carries it on. One that fails too often stops. */
S(age, or, node, fails, side) : { n_age = age - Fs_plasto(age, node); row = row_of(or, node, side); aside = side; }
    n_age >= 0 && node <= SITES && (node == 1 || Fextend(or, node))
    --> I(n_age, or, node, 0, 0, side) [E L(n_age, or, node, 0, 0, side)]
        [R(n_age, or, node, 0, 0, side, 1)] S(n_age, or, node + 1, 0, side)
S(age, or, node, fails, side) : age >= Fs_plasto(age, node) && fails + 1 >= MAX_FAILURES --> *
S(age, or, node, fails, side) : age >= Fs_plasto(age, node)
    --> S(age - Fs_plasto(age, node), or, node, fails + 1, side)

/* ==== 2. The paper's carbon ==== */

/* A function that this part calls and does not define belongs to a later one. */

/* Each main-stem node has a row of two pools: unit 0 is the stem's, and unit 1 its branch's.
   The sides of a vegetative branch have further rows, from sides[or] + 1 on. */
Define: { array pool[ROWS, 2], income[ROWS, 2], demand[ROWS, 2, 5], share[ROWS, 2, 5];
          array supply[ROWS, 5], unspent[ROWS], sides[81]; }
function row_of(or, node, side) = side ? sides[or] + side : or ? or : node
function next_row(row) = row == height ? NODES + 1 : row + 1
Start: { produced = PHYSIOLOGY ? 0.12 : 0; pool[1, 0] = produced; used = 0; roots = 0; lost = 0;
         rows = NODES; row = 0; unit = 0; fed = 1; sent_down = 0; }

/* ---- Sources ---- */

#define MAX_AGE_LEAF 950
function Fphotosynthesis(age, size) = PHOTOSYNTHESIS * size * dd/11 * efficiency(age)
function efficiency(age) = points (50, 0) (110, 1) (500, 1) (950, 0)
function Fproportion_brch(node) = node >= FIRST_FRUITING_NODE ? BRANCH_SHARE : 0

/* From here on, the rules apply once a day again. */
table each_day
C(age) : age > 700 --> *
C(age) : * { ps = PHYSIOLOGY * max(0, Fphotosynthesis(age + 100, 25)); produced += ps; income[1, 0] += ps; }
    --> C(age + dd)

/* A leaf falls when it is old, or is cut. A row of `cuts` is a day, a main-stem node, a position
   and a side. Today's are those from first_cut up to last_cut. */
#define CUTS 8
Define: { array cuts[CUTS, 4]; }
Start: { first_cut = 0; last_cut = 0; }
StartEach: { first_cut = last_cut; while (last_cut < CUTS && cuts[last_cut, 0] == step) { last_cut += 1; } }
L(age, or, node, size, mass, side) : {
    gone = age > MAX_AGE_LEAF; k = first_cut;
    while (k < last_cut) {
        if (cuts[k, 1] == (or ? or : node) && cuts[k, 2] == (or ? node : 0) && cuts[k, 3] == side) { gone = 1; }
        k += 1;
    }
} gone { used -= mass; lost += mass; } --> *

/* ---- Sinks, in the order in which they are served ---- */

#define BOLLS 0
#define SQUARES 1
#define FLOWERS 2
#define LEAVES 3
#define INTERNODES 4

/* A growing organ wants some carbon. It is granted the share that its kind of sink was given last
   night, and asks for as much again tomorrow. It grows by what it gets. But a vegetative branch
   grows regardless of carbon. */
function granted(sink, wanted) = clamp(wanted * share[row, unit, sink], 0, pool[row, unit])
function grown(wanted, taken, regardless) = PHYSIOLOGY && !regardless ? taken : wanted

#define LEAF_COST 0.004
L(age, or, node, size, mass, side) : * {
    row = row_of(or, node, side); unit = or > 0; aside = side; vegetative = is_vegetative(or, side);
    /* It is a sink while it is young. */
    wanted = age >= 400 ? 0 : (Fleaf_growth(age + dd, or, node) - Fleaf_growth(age, or, node))
        * LEAF_COST * (vegetative ? openness : 1);
    if (wanted > 0) {
        taken = granted(LEAVES, wanted); demand[row, unit, LEAVES] += wanted;
        pool[row, unit] -= taken; used += taken;
        mass += taken; size += grown(wanted, taken, vegetative) / LEAF_COST;
    }
    /* It is a source too, and `light` is 1 for a lone plant. On the main stem or a vegetative branch,
       it shares with the branch in its axil. */
    ps = PHYSIOLOGY * light * max(0, Fphotosynthesis(age, size)); produced += ps;
    if (or == 0 || vegetative && sides[or] && node <= SIDES) {
        prop_brch = ps * clamp(Fproportion_brch(or + node), 0, 1);
        income[or ? sides[or] + node : node, 1] += prop_brch; ps -= prop_brch;
    }
    income[row, unit] += ps;
} --> L(age + dd, or, node, size, mass, side)

I(age, or, node, size, mass, side) : age < 400 && node > 0 {
    row = row_of(or, node, side); unit = or > 0; aside = side; vegetative = is_vegetative(or, side);
    cost = or && !vegetative ? INTERNODE_COST : STEM_COST;
    wanted = (Fint_growth(age + dd, or, node) - Fint_growth(age, or, node)) * cost * (vegetative ? openness : 1);
    if (wanted > 0) {
        taken = granted(INTERNODES, wanted); demand[row, unit, INTERNODES] += wanted;
        pool[row, unit] -= taken; used += taken;
        mass += taken; size += grown(wanted, taken, vegetative || is_free(or)) / cost;
    }
} --> I(age + dd, or, node, size, mass, side)
/* Node 0 is the seedling's own stalk, which lives on the seed. */
I(age, or, node, size, mass, side) --> I(age + dd, or, node, node ? size : min(7, size + dd/15), mass, side)

/* Degree-days from flowering until the flower is a boll, and until that boll opens */
#define FLOWER_LIFE 33
#define BOLL_PERIOD 569
#define OPENING (FLOWERING + BOLL_PERIOD)
R(age, or, node, size, mass, side, fed_of_late) : { row = row_of(or, node, side); unit = 1; aside = side; fed = fed_of_late; }
    Fshed(age, or, node) { used -= mass; lost += mass; } --> *
R(age, or, node, size, mass, side, fed_of_late) : * {
    if (age < OPENING) {
        sink = age < FLOWERING ? SQUARES : age < FLOWERING + FLOWER_LIFE ? FLOWERS : BOLLS;
        due = Fboll_growth(age);
        wanted = Fboll_growth(age + dd) - due + (sink == BOLLS) * made_up(due - size);
        if (wanted > 0) {
            taken = granted(sink, wanted); demand[row, unit, sink] += wanted;
            pool[row, unit] -= taken; used += taken;
            mass += taken; size += grown(wanted, taken, FALSE);
        }
        fed_of_late += (supply[row, sink] - fed_of_late) * min(1, dd/40);
    }
    load += size * (age > FLOWERING); bolls += age > FLOWERING + 60;
} --> R(age + dd, or, node, size, mass, side, fed_of_late)

/* ---- What carbon decides ---- */

/* A branch adds a node if its pool is over a threshold. A young fruit falls if it has gone hungry. */
function can_afford(node) = pool[row, 1] > THRESHOLD && has_income(node)
function fails_to_set(age, or, node) = fed < SHED_BELOW || flower_is_lost(age, or, node)

/* ---- Transport: what a node has left moves up and down the stem, and from node 1 into the roots ---- */

function Fpropn_up(num) = cutout ? 0.1 : 0.6
function Fpropn_down(num) = cutout ? 0.9 * min(1, (height - num + 1)/8) : 0.05 + 0.2 * (1 - num/height)^2
N(num) : pool[num, 0] > 0 {
    res_up = num < height ? pool[num, 0] * clamp(Fpropn_up(num), 0, 1) : 0;
    res_dn = min(pool[num, 0] - res_up, pool[num, 0] * clamp(Fpropn_down(num), 0, 1));
    pool[num, 0] = pool[num, 0] - res_up - res_dn;
    income[num + 1, 0] += res_up;
    if (num > 1) { income[num - 1, 0] += res_dn; }
    else { sent_down = res_dn; roots += res_dn; used += res_dn; }
} --> N(num)

/* ---- Each night, every pool takes in the day's income, and serves its sinks in order ---- */

function met(asked, left) = asked ? clamp(left / asked, 0, 1) : 1

/* The stem's pools serve leaves, and then internodes. */
EndEach: {
    num = 1;
    while (num <= height) {
        pool[num, 0] += income[num, 0]; income[num, 0] = 0;
        for_leaves = demand[num, 0, LEAVES]; demand[num, 0, LEAVES] = 0;
        for_stem = demand[num, 0, INTERNODES]; demand[num, 0, INTERNODES] = 0;
        share[num, 0, LEAVES] = met(for_leaves, pool[num, 0] - (INTERNODES < LEAVES) * for_stem);
        share[num, 0, INTERNODES] = met(for_stem, pool[num, 0] - (LEAVES < INTERNODES) * for_leaves);
        num += 1;
    }
}

/* The branches' pools serve all five. `supply` is what today's income alone could have met. */
EndEach: {
    row = 1;
    while (row <= rows) {
        today = income[row, 1]; income[row, 1] = 0;
        pool[row, 1] += today; left = pool[row, 1];
        sink = 0;
        while (sink < 5) {
            asked = demand[row, 1, sink]; demand[row, 1, sink] = 0;
            share[row, 1, sink] = met(asked, left); supply[row, sink] = met(asked, today);
            left -= asked; today -= asked; sink += 1;
        }
        unspent[row] = left;
        row = next_row(row);
    }
}

/* ==== 3. Our additions ==== */

/* ---- SELF_SHADING: the leaves that feed one branch shade one another, by Beer's law ---- */

/* This is what is left of their output. */
function Fshading(ps) = full_sun(BRANCH_CANOPY) * (1 - exp(-ps / full_sun(BRANCH_CANOPY)))
function full_sun(area) = max(1e-9, PHOTOSYNTHESIS * area * dd/11)

/* ---- NEEDS_INCOME: for a new node, a branch's `spare` income must keep every site ---- */

/* Stored carbon does not count towards that, so a branch gains nothing by stalling. */
Define: { array spare[ROWS]; }
function has_income(node) = !NEEDS_INCOME || spare[row] > SITE_INCOME * (node - 1) * dd/11

/* Both are settled before the pools are served. With UNSHADED_INCOME, the branch counts its leaves'
   output as if they were unshaded. */
EndEach: first {
    row = 1;
    while (row <= rows) {
        today = income[row, 1];
        if (SELF_SHADING && today > 0) { income[row, 1] = Fshading(today); produced -= today - income[row, 1]; }
        spare[row] = (UNSHADED_INCOME ? today : income[row, 1]) - demand[row, 1, BOLLS] - demand[row, 1, FLOWERS];
        row = next_row(row);
    }
}

/* ---- TURNOVER: part of what a branch leaves unspent goes to the roots ---- */

EndEach: {
    row = 1;
    while (row <= rows) {
        if (unspent[row] > 0) {
            given = given_away(unspent[row]); spent = (unspent[row] - given) * min(1, TURNOVER * dd/11);
            pool[row, 1] -= given + spent; pool[0, 0] += given; roots += spent; used += spent;
        }
        row = next_row(row);
    }
}

/* ---- BOLLS_CATCH_UP: a boll that has fallen behind makes up for it while it is still closed ---- */

#define CATCHING_UP 150
function made_up(behind) = BOLLS_CATCH_UP * behind * min(1, dd/CATCHING_UP)

/* ---- HEAT_DAMAGE: fewer flowers set after a hot week ---- */

Start: { heat = 0; }
StartEach: { heat += (dd + BASE - heat) / min(step, 7); }
function fertility(temperature) = 1 - clamp((temperature - HEAT_LIMIT) / 5, 0, 1)
function chance_to_set(or) = (HEAT_DAMAGE ? fertility(heat) : 1) * chance_in_a_crop(or)

/* Each site has its own lot, a number from 0 to 1 that no cut can change. */
function lot(or, node) = (0.618*or + 0.414*node + 0.732*aside + 0.755*SEED) % 1
function flower_is_lost(age, or, node) = age > FLOWERING && age < FLOWERING + 60
    && lot(or, node) >= chance_to_set(or)

/* ==== 4. The crop ==== */

/* ---- WARMEST: a warmer day speeds growth no further ---- */

StartEach: { dd = min(dd, WARMEST - BASE); }

/* ---- SHARING: the plant keeps a reserve in pool[0, 0], for bolls that go hungry ---- */

/* In the paper no carbon moves between branches. Here the reserve takes a share of what each leaves
   unspent, and of what is sent to the roots. Each branch gets the same share of what its bolls lack. */
function given_away(left) = SHARING * left
Start: { relief = 0; }
EndEach: first {
    if (SHARING) {
        kept = SHARING * sent_down; sent_down = 0;
        pool[0, 0] += kept; roots -= kept; used -= kept;
        lacking = 0; row = 1;
        while (row <= rows) {
            lack = max(0, demand[row, 1, BOLLS] + demand[row, 1, FLOWERS] - income[row, 1] - pool[row, 1]);
            given = min(relief * lack, pool[0, 0]);
            pool[row, 1] += given; pool[0, 0] -= given; lacking += lack;
            row = next_row(row);
        }
        spent = pool[0, 0] * min(1, TURNOVER * dd/11); pool[0, 0] -= spent; roots += spent; used += spent;
        relief = met(lacking, pool[0, 0]);
    }
}

/* ---- Three mechanisms that act only if CARRYING_DAYS is above 0 ---- */

/* BOLL_LIMIT: the plant can carry as many bolls as CARRYING_DAYS of its present income would fill.
   Fewer flowers set as it runs out of `room`. */
Start: { before = produced; bolls = 0; room = 1; }
StartEach: { bolls = 0; }
EndEach: {
    if (BOLL_LIMIT && CARRYING_DAYS && dd && produced > before) {
        capacity = CARRYING_DAYS * (produced - before) * 11/dd / BOLL_MASS;
        room = 1 - bolls / capacity;
    }
    before = produced;
}

/* LEAF_LIMIT: fewer flowers set where the main-stem leaf is small. */
function chance_in_a_crop(or) = room * (LEAF_LIMIT && CARRYING_DAYS ? leaf_size(or + aside)^3 : 1)

/* FREE_INTERNODES: a hungry fruiting branch is thinner, and no shorter. */
function is_free(or) = or && FREE_INTERNODES && CARRYING_DAYS

/* ---- DENSITY: neighbours take some of each leaf's light ---- */

/* A leaf's sensor is told the share of its light that they leave. `openness` is yesterday's mean of
   those, and slows the vegetative branches. Up to the density below, the light is read on simpler
   shapes. The yield of a denser stand is too sensitive for that. */
#define QUICK_LIGHT_UP_TO 14
Start: { light = 1; openness = 1; light_sum = 0; sensors = 0; }
StartEach: { openness = sensors ? light_sum / sensors : 1; light = 1; light_sum = 0; sensors = 0; }
?E(share_left) : * { light = share_left; light_sum += light; sensors += 1; } --> ?E(share_left)

decomposition
E : DENSITY > 0 --> ?E(1)
E --> *

/* ==== 5. The picture ==== */

/* ---- Drawing, in cm ---- */

tropism: 0, 1, 0, 0
/* The grams at the top of the colour scale */
#define FULL_POOL 4

homomorphism
I(age, or, node, size, mass, side) : or == 0 --> /(135) T(or, node, 0, 0, 0.36, 0.42, 0.22)
    !(0.25 + 0.05*(height - node) + age/4000) F(size)
I(age, or, node, size, mass, side) : is_vegetative(or, side) --> &(node == 1 ? 72 : 0) /(node == 1 ? 0 : 135)
    T(or, node, 0, 0, 0.38, 0.46, 0.22) !(0.22 + age/2500) @Ts(1, 0.16) F(size)
I(age, or, node, size, mass, side) --> &(node == 1 ? 68 : 4) +(node == 1 ? 0 : node % 2 ? 44 : -44)
    T(or, node, side, 0, 0.50, 0.42, 0.24) !(0.2 + age/4000) @Ts(1, 0) F(BRANCH_SCALE * size)
C(age) --> &(80) ;(1) !(0.15) F(2) ~p(3*rising(age/90 + 0.3), 4.5*rising(age/90 + 0.3), 20)
L(age, or, node, size, mass, side) --> +(or && !is_vegetative(or, side) ? (node % 2 ? -65 : 65) : 0)
    &(or && !is_vegetative(or, side) ? -40 : 20 + 35*rising(age/200))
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
T(or, node, side, old, r, g, b) : BY_POOL
    --> ;(12 + 4*min(1, sqrt(pool[row_of(or, node, side), or > 0] / FULL_POOL)))
T(or, node, side, old, r, g, b) --> ;(r + old*(0.72 - r), g + old*(0.62 - g), b)
