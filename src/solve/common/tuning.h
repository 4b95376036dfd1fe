/*
 * tuning.h
 *    The constants that steer the search, each with its reason.
 *
 * A wrong value costs time or quality, and cannot make a bound false.
 */
#ifndef MAXCOV_SOLVE_COMMON_TUNING_H
#define MAXCOV_SOLVE_COMMON_TUNING_H

/* --- The budget: call.c --- */

/*
 * The work allowed at an effort of 1: about five seconds for a few points, and a minute for a
 * million. It grows as the root of the rows, since beyond that the search runs on merged points.
 */
#define BASE_WORK 5e9
#define WORK_FOR_A_MILLION 55e9

/* Ten million pairs get the minute that a million points do. */
#define PAIRS_A_POINT 10

/* --- Scheduling: scheduler.c --- */

/* With no more points than this, listing every column and branching is the quickest way. */
#define TINY_POINTS 40

/* With a gap this wide, the first sketch can be coarse. */
#define WIDE_GAP 0.03

/* With a narrower gap than this the relaxation's own usually decides, so branching starts early. */
#define NARROW_GAP 2e-3

/* The factors, by how likely the turn is to be what the proof lacks. */
#define FACTOR_LIKELY 2
#define FACTOR_POSSIBLE 5
#define FACTOR_UNLIKELY 14

/* Numbers of shapes within a twentieth are close by. A few first attempts are cheap to repeat. */
#define CLOSE_BY 20
#define CHEAP_ATTEMPTS 4

/* The complete methods look at every point, so they wait until the search has cost about as much.
 */
#define COMPLETE_WORK_A_POINT 2000
#define CHEAP_WORK 100000000

/* They and the lattices wait so many times longer while multipliers may yet prove the placement. */
#define PATIENCE 20

/* Their first allowance: enough for most tiny problems, and for a look at each point. */
#define FIRST_ALLOWANCE 4000000
#define FIRST_ALLOWANCE_A_POINT 1000

/* The first turn of the method 'shifting'; each is twice the last, and its findings are kept. */
#define FIRST_SHIFTING_TURN 10000000

/* Rounds of column generation before its amounts are worth rounding, and before it has stalled. */
#define ROUNDS_BEFORE_PRIMAL 4
#define ROUNDS_BEFORE_COMPLETE 24

/* Candidates are listed after so many. Most requests are proven by then. */
#define ROUNDS_BEFORE_LISTING 8

/* Attempts and rounds after which extents that stand in the way of the goal are taken to be the
 * cause. */
#define ATTEMPTS_WITH_EXTENTS 8
#define ROUNDS_WITH_EXTENTS 12

/* Attempts at a placement that keeps its spacing, once the bound can fall no further. */
#define ATTEMPTS_WITH_SPACING 16

/* --- Milestones: common/milestones.h --- */

/* The values of eps that people try in turn. Each costs the smaller ones a certifying pass. */
#define MILESTONES 0.05, 0.02, 0.01

/* --- Placing: place.c --- */

/* Fewer rows are sorted too quickly to risk it twice. */
#define PRUNING_ROWS 50000

/* In towns the m-th shape adds about what it would cover of the m-th cell, and seldom under this.
 */
#define PRUNING_FRACTION 0.9

/* Annealing can strand a shape or two where they add little: up to one in so many. */
#define SHAPES_A_STRAGGLER 20

/* The method 'greedy' finds each shape to a quarter of the gap, and no worse than this. */
#define CLASSIC_GREEDY_TOLERANCE 0.01

/* --- Curves: curve.c --- */

/* The first turn: enough for most requests, with the work a point that certifying takes. */
#define CURVE_TURN 200000000
#define CURVE_TURN_A_POINT 1000

/* A bound serves numbers on both sides of its own, so it is sought this part below the next one. */
#define CURVE_AHEAD 8

/* --- Fewest shapes: fewest.c --- */

/*
 * Once the request is proven, the hunt for fewer shapes may take this much work, and this many
 * times the work so far. Both grow with the effort, up to a point, since infinite effort must still
 * end.
 */
#define EXTRA_WORK 3e8
#define EXTRA_WORK_FACTOR 2
#define EXTRA_EFFORT_MOST 30

/* Once no more than this fraction of the weight may be left out, the steps for covers are taken
 * too. */
#define NEARLY_ALL 0.02

/* With more points, the usual search seldom helps to cover everything. */
#define EXACT_COVER_POINTS 400

/* A turn of the usual search lasts for this part of the work so far, since changing its aim costs.
 */
#define SLICES 8

/* The cover bound has settled once it is this close to its LP. Such a turn is charged this factor.
 */
#define SETTLED_COVER_GAP 0.005
#define FACTOR_SETTLED 40

/* With more points the hunt is unlikely to prove its number the least, and only places. */
#define PROVABLE_POINTS 2000

/* --- Covers: cover/ --- */

/* The bound's first sample has a point in each square of this depth, and is made denser at this
 * gap. */
#define FIRST_BOUND_DEPTH 2
#define RESAMPLING_GAP 0.03

/* Each review adds to the sample one missed point from each square of this depth. */
#define SAMPLE_GROWTH_DEPTH 3

/* Between reviews, row weighting takes so many times their work, and at least this much. */
#define SWAP_WORK_A_REVIEW 4
#define SWAP_WORK_LEAST 1000000

/* A step adds 1 to a penalty, which starts at this. */
#define SWAP_FIRST_PENALTY 10

/* A step tries so many of the shapes within so many cells, and finds each one's place to this
 * tolerance. */
#define SWAP_NEAREST 3
#define SWAP_REACH 1.2
#define SWAP_TOLERANCE 0.0

/* A shape that has moved rests for the first and up to the second more steps, so steps do not
 * cycle. */
#define SWAP_TENURE 2
#define SWAP_TENURE_RANDOM 3

/* Tilings are tried with about so many widths, each at so many offsets within an uneven shape. */
#define TILE_WIDTHS 64
#define TILE_OFFSETS 8

/* --- Lattices: primal/lattice.c --- */

/* A lattice is laid only over points whose box has at most so many cells for each that they occupy.
 */
#define FIELD_EMPTINESS 4

/* On the Earth, nor if a point is so far round that its cosine from the middle is under this. */
#define FIELD_HEIGHT_LEAST 0.9

/* Lattices are tried for so many shapes or more, once the search has cost about what that does. */
#define PACKING_SHAPES 16
#define PACKING_WORK 100000000
#define PACKING_WORK_A_POINT 300

/* Before each attempt they get this part of the work so far: on uneven points they are in vain. */
#define PACKING_PART 4

/* They are compared on so many points, from at least so many cells. */
#define PATCH_POINTS 512
#define PATCH_CELLS 25

/* Their vectors are multiples of a step of at least this many cells, and the longest is so many
 * steps. */
#define FINEST_STEP 0.04
#define PACKING_PITCH_MOST 64

/* The area for each shape, in cells, goes down from the first by the second, so many times. */
#define PACKING_AREA_MOST 2.3
#define PACKING_AREA_RATIO 0.95
#define PACKING_DENSITIES 30

/* A lattice that covers less of the patch than this is no packing. */
#define PACKING_COVER_LEAST 0.8

/* One shape in so many is placed greedily. */
#define PACKING_REFILL 50

/* The metric is in single precision, and a tiling that fits exactly must not be refused for that.
 */
#define LATTICE_ROUNDING 1e-6

/* --- Certificates: certificate.c --- */

/* The fraction of a certificate's work that the usual search may take. */
#define CERTIFICATE_SEARCH_PART 0.5

/* Column generation has stalled when so many passes in a row close under 2% of the gap. */
#define STALLED_PASSES 6
#define PROGRESS_LEAST 0.02

/* A pass over the exact points comes after this many rounds at the latest. */
#define ROUNDS_A_PASS 8

/* A pass's tolerance is this part of what there is to spare. */
#define PART_OF_SPARE 0.5

/* --- Levels: common/levels.c --- */

/* A sketch with more than this fraction of the exact points saves less than its errors cost. */
#define SKETCH_FRACTION 0.6

/* Fat points serve for a pass or two, so they must be at most this fraction of the exact points. */
#define FAT_FRACTION 0.35

/* Few points cost nothing to take as they are. */
#define MERGING_LEAST 256

/* --- Attempts: primal/primal.c --- */

/* Greedy is rough, since annealing follows: see McQuery. */
#define GREEDY_TOLERANCE_LEAST 0.002
#define GREEDY_TOLERANCE_MOST 0.04
#define GREEDY_OPTIMISM 0.3

/* Sweeps after greedy, in the first attempt, and the factor from one attempt to the next. */
#define GREEDY_SWEEPS 12
#define FIRST_SWEEPS 10
#define SWEEP_GROWTH 1.4

/* Under a spacing, an attempt tries a displacement for every so many sweeps. */
#define SWEEPS_A_DISPLACEMENT 8

/* A packing melts near the first temperature. Reheating to the second keeps its outline. */
#define MELTING_HEAT 0.022
#define SOFTENING_HEAT 0.013
#define COLDEST_HEAT 0.0005

/*
 * Two thirds of the sweeps cool by this factor, on a sketch no finer than this: heat blurs detail.
 */
#define HOT_COOLING 5
#define HOT_DEPTH 4

/* An exchange tries one more shape for every so many. */
#define SHAPES_AN_EXCHANGE 20

/* A sketch may overstate a placement by this part of the gap. */
#define FLATTERY_PART (1.0 / 6)

/* Towns are compared on the exact points, unless those are this many times the sketch's. */
#define CROSSOVER_FACTOR 3

/* Once the search has cost this much a point, sketches also grow finer as a matter of course. */
#define FINER_WORK_A_POINT 1000

/* Exact polishing costs as much as a few dozen sweeps, so the first attempts go without. */
#define POLISHING_FROM 4

/* --- Greedy: primal/greedy.c --- */

/* A search gives up on a tile that cannot come this close to the runner-up, and saves its time. */
#define GREEDY_FLOOR_FRACTION 0.75

/* --- Annealing: primal/anneal.c --- */

/* A step's reach, in cells. A shape's thermal wandering grows as the root of the temperature. */
#define REACH_LEAST 0.06
#define REACH_A_ROOT_HEAT 2.4

/* --- Its moves: primal/nudge.c --- */

/* More rounds spread the cost of gathering, but the neighbours stand still meanwhile. */
#define NUDGE_ROUNDS 3

/* Each round's steps against the last's: the first explores, and the others home in. */
#define NUDGE_SHRINK 0.4

/* Now and then a shape looks this far for candidates, in cells, in case none is near. */
#define FAR_REACH 0.9F

/* Of a tile's candidates, about this many are looked at in one step. */
#define CANDIDATES_A_TILE 96

/* --- Rounding: primal/rounding.c --- */

/* Columns are paired within squares of this side, in cells, and then of ROUNDING_GROWTH times the
 * last. */
#define ROUNDING_FIRST_SIDE 0.125
#define ROUNDING_GROWTH 1.3

/* Beyond this side no shape joins the columns, and haste is harmless. */
#define ROUNDING_NEAR_SIDE 16.0

/* --- Centring: primal/centering.c, primal/outermost.c --- */

/* A rim's first skin, in cells, is this over the covered points, and well above their rounding. */
#define RIM_FIRST_SKIN 12.0
#define RIM_BANDS 16.0

/* A rim that does not pin the shape is widened, until it would be no quicker than the hull. */
#define RIM_GROWTH 4
#define RIM_TRIES 3
#define RIM_SKIN_MOST 0.1

/* A fit that loses merged points is repeated with their far sides, up to this often. */
#define FITS_MOST 8

/* Projections onto the sides that points are outside. An exact fit takes one or two. */
#define TIGHTENING_ROUNDS 8

/* The steps towards a forbidden centre: half of the way, and then each a quarter of the last. */
#define APPROACHES 8

/* In cells, how far a site slides along a border; the part of that in a short slide; and the most
 * edges. */
#define SLIDING_REACH 1e-3
#define SLIDING_SHORT 0.02
#define SLIDING_EDGES 16

/* Of evenly spread points in a circle, under a hundredth lie outside a polygon of so many sides. */
#define HULL_DIRECTIONS 32

/* A box's sides fill one vector, and testing them takes an eighth of the time. */
#define FEW_SIDES 4

/* The polygon's corners are sought among about this many members. */
#define HULL_SAMPLE 1024

/* --- Certifying: dual/dual.c --- */

/* The first round that is certified whatever the estimate. Each later one is twice as late. */
#define FIRST_ROUTINE_ROUND 12

/* Nor is any before the search has cost this much a point, several times what a pass does. */
#define ROUTINE_WORK_A_POINT 1000

/*
 * Tolerances, as fractions of the price, below which a round and a routine pass cost more than they
 * can gain. The first decides how near the bound can come to the relaxation's.
 */
#define TOLERANCE_LEAST 2e-4
#define ROUTINE_TOLERANCE_LEAST 4e-3

/*
 * A round prices to a tenth of the relaxation's gap, and no worse than this, or it misses shapes.
 */
#define TOLERANCE_OF_GAP 0.1
#define TOLERANCE_MOST 0.03

/* Certifying uses most of what is to spare, and fat points may take about half of that. */
#define SPARE_USED 0.9
#define FAT_PART 0.55

/* Each pass that fails to end the search takes this part off what is thought to be spare. */
#define CARE_A_FAILURE 0.1

/* A pass costs about this much work a covered point, plus this much over its tolerance. */
#define PASS_WORK 20
#define PASS_WORK_BY_TOLERANCE 1

/* With this much to spare a pass is as cheap as it gets. */
#define SPARE_AMPLE 0.1

/* Rounds on one sketch before its gap says anything about the sketch. */
#define ROUNDS_BEFORE_REFINING 6

/* Lumps add about 2 / 4^depth to the price, and a finer level costs as much as eight rounds. */
#define SLOW_PROGRESS 0.25

/* A sketch is left once it cannot be expected to spare this part of the gap. */
#define SPARE_WANTED 0.1

/* --- Column generation: dual/column_generation.c --- */

/*
 * Each round admits at most this many columns a shape, those that hold most first, or this many in
 * all.
 */
#define ADMITTED_A_SHAPE 6
#define ADMITTED_LEAST 64

/* Steps in a round: few while the pool changes fast, then one more each round. */
#define ROUND_STEPS_LEAST 20
#define ROUND_STEPS_MOST 200

/* Repairs in one tile and pass. More are seldom called for. */
#define REPAIRS 4

/* Pricing on a sketch starts hasty, and takes more care each round: see McQuery. */
#define FIRST_OPTIMISM 0.3
#define OPTIMISM_A_ROUND 0.02

/* A round repairs the shapes that exceed the price by this part of its tolerance. */
#define FLOOR_PART 0.9

/* --- Gain bounds: dual/gain_bound.c --- */

/* A placement that has run out of shapes to add leaves so little that any tolerance will do. */
#define LEFTOVER_TOLERANCE 0.1

/* --- One shape: exact/single.c --- */

/* Fat points pay only where a cell has more points than this. */
#define DENSE_CELL 100000

/* The part of the gap that the search may use, on fat points and on exact ones. */
#define SINGLE_FAT_PART 0.3
#define SINGLE_EXACT_PART 0.8

/* The last of these leaves all but a thirteenth of the gap to rounding. */
#define SINGLE_TRIES 3

/* --- Listing columns: exact/exact.c --- */

/* What the pass before listing may add to the price. It widens the list by m times as much. */
#define LISTING_TOLERANCE 1e-3

/* What a candidate's column costs for each cell around it, beside one operation a point. */
#define LISTING_WORK_A_CELL 100

/* --- Parts: decompose/table.c --- */

/* A part's first turn, in work a point. Turns grow by half, since its number of shapes may change.
 */
#define PART_TURN_A_POINT 4000

/* A part's first row is sought to this gap, which most goals then find good enough. */
#define FIRST_ROW_GAP 0.01

/* Of the gap, this much goes to each of the two knapsacks, and this much to the parts. */
#define KNAPSACK_PART 0.1
#define PARTS_PART 0.7

/* Until then an entry is sought to this part of the table's present gap, and no worse than this. */
#define ROUGH_PART 0.7
#define ROUGH_GAP_MOST 0.2

#endif
