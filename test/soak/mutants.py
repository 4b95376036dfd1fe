"""Plants one unsound change at a time in a copy of the sources, and has the tests look for it.

Usage: mutants.py DIRECTORY. Each change makes some bound too low, or some verdict too good.
"""

import os
import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

JOBS = int(os.environ.get("JOBS", 2))
TIME_LIMIT = 300

# What goes wrong, the file, a piece of its text, and what replaces that.
MUTANTS = [
    ("the search's shape is smaller than an outline", "shapes/covers.h",
     "#define MC_SEARCH_SLACKS 3", "#define MC_SEARCH_SLACKS 1"),
    ("the slack ignores the ulps of the coordinates", "shapes/box.c",
     "2 * DBL_EPSILON / shape->template.height", "0"),
    ("a fat point does not reach all its members", "points/grid/coarse.c",
     "(range.high - range.low) / 2;", "(range.high - range.low) / 4;"),
    ("a block is taken to be inside when it is only touched", "oracle/scan.c",
     "probe.spread_sign = MC_INSIDE;", "probe.spread_sign = MC_TOUCH;"),
    ("the raster forgets where in its pixel a point is", "oracle/raster.c",
     "limit * raster->side + 1 -", "limit * raster->side -"),
    ("a square of centres forgets its corners", "oracle/tile_tree.c",
     "(frame->round ? DIAGONAL : 1)", "1"),
    ("a polygon's table shrinks fat points", "oracle/simd/kernels_body.h",
     "(metric->least_limit + spread)", "(metric->least_limit - spread)"),
    ("the box partition forgets the weight between its lines", "oracle/boxes/partition.c",
     "2 * (columns.heaviest_slab + rows.heaviest_slab)", "columns.heaviest_slab"),
    ("tiles are dropped as if one shape covered a whole cell", "points/grid/tiles.c",
     "cell->weight / filter.pieces", "cell->weight"),
    ("a point in reach is left out", "proof/reach.c",
     "weights[point] <= bounds[cell]", "weights[point] < bounds[cell]"),
    ("the bound forgets the tiles that were pruned", "proof/record.c",
     "pruned > 0 && outside <= m", "pruned > 0 && outside < 1"),
    ("the bound keeps a tenth of the weight that it scales away", "proof/bounds/multipliers.c",
     "let_go += rate *", "let_go += 0.9 * rate *"),
    ("reduced costs rule out too many columns", "proof/listed/lagrangian.c",
     "last - reduced_load(lagrangian, column)", "last - reduced_load(lagrangian, column) / 2"),
    ("the bound pays for only part of the budget", "proof/listed/lagrangian.c",
     "price * (1 + PRICE_SAFETY) *", "price * 0.95 *"),
    ("presolve drops a column for one that costs more", "proof/listed/reduction.c",
     "other->site) > mc_site_cost", "other->site) / 2 > mc_site_cost"),
    ("a sample is taken to lose one point more than it does", "proof/bounds/sample.c",
     "count - sample->record->bounds[k] / sample->unit",
     "MC_MIN(count, count + 1 - sample->record->bounds[k] / sample->unit)"),
    ("too few columns are listed for branching", "proof/bounds/column_list.c",
     "m - 1, price)", "m - 2, price)"),
    ("the shifted grids forget what they cut", "proof/bounds/shifting.c",
     "dimensions / 2.0", "dimensions / 8.0"),
    ("a square that a border cuts is taken for forbidden", "rules/region_rule.c",
     "double half = square.half + noise_of", "double half = square.half / 2 + noise_of"),
    ("a column joins a clique that it does not clash with", "proof/listed/cliques.c",
     "return member == END;", "return member == END || next[member] == END;"),
    ("a pixel does not reach its corners", "proof/stream/pixel_frame.c",
     "half * sqrt(2) : half", "half : half"),
    ("subpixels are laid out too close together", "proof/stream/pixel_tile.c",
     "(float) x * step", "(float) x * step / 2"),
    ("sliding sums take a square of centres for its middle", "proof/stream/sliding.c",
     "(0.5 + part.half) * builder->pixel", "0.5 * builder->pixel"),
    ("sliding sums stop short of a tile's far side", "proof/stream/pixel_tile.c",
     "(size_t) (1 / pixel) + 4", "(size_t) (1 / pixel) - 1"),
    ("cells have no room for the pixels", "shapes/kinds.c", "= shape->view->blur;", "= 0;"),
    ("a repair of pixels is not paid for", "proof/stream/pixel_bound.c",
     "bound->rest += less;", "bound->rest += less / 2;"),
    ("the bound on pixels keeps some weight that it scales away", "proof/stream/pixel_bound.c",
     "let_go += rate *", "let_go += 0.8 * rate *"),
    ("the bound on pixels forgets the rows that were left out", "proof/stream/stream.c",
     "stream->m, whole_above(scale, stream->outside))", "stream->m, 0)"),
    ("the bound on rows forgets those that were left out", "proof/stream/stream.c",
     "stream->outside > 0 && k <= inside", "stream->outside > 0 && k == m && k <= inside"),
    ("a pass rounds weights down", "passes/plan.h",
     "((double) whole != scaled || (whole == 0 && weight > 0))", "(whole == 0 && weight > 0)"),
    ("a census keeps a scale that is too large", "proof/stream/stream.c",
     "units >= 0x1p61", "units >= INFINITY"),
    ("a recount misses the sites in the last buckets", "passes/faces.c",
     "x <= high[0]", "x < high[0]"),
    ("passes do not compare their hashes", "proof/stream/stream.c",
     "pass->signature.hash != stream->signature.hash", "false"),
    ("a clique of centres reaches past the circle that it is inscribed in", "rules/clique.c",
     "distance * direction_of(0.5).x", "distance"),
    ("a clique of polygons reaches past their touch", "rules/clique.c",
     "a.x * b.y - a.y * b.x", "1.02 * (a.x * b.y - a.y * b.x)"),
    ("a clique on the Earth is wider than the chord", "rules/clique.c",
     "chord * cos(tilt)", "chord * 1.01 * cos(tilt)"),
    ("a tile has room for too few centres", "rules/clique.c",
     "1.5 / pieces * sqrt(dimensions)", "0.9 / pieces * sqrt(dimensions)"),
    ("a square pays for a clique that holds only its middle", "oracle/charges.c",
     "depths[lane] >= reach[lane];", "depths[lane] >= reach[lane] / 4;"),
    ("the bound adds too little for the cliques' prices", "proof/bounds/multipliers.c",
     "multipliers->charges->total", "multipliers->charges->total / 20 * 19"),
    ("a site earns too little from a trip", "proof/trips/bound.c",
     "weight * (offer - distances[trip])", "weight * (offer - distances[trip]) * 0.98"),
    ("a demand that needs several sites keeps its discounts", "proof/trips/bound.c",
     "ask -= discount_of(bound, multipliers, trip);", "ask -= 0;"),
    ("busy sites are worth too little", "proof/trips/bound.c",
     "worth *= busy;", "worth *= busy * 0.9;"),
    ("the share spares too little", "proof/trips/bound.c",
     "count, instance->spare, whole)", "count, instance->spare / 2, false)"),
    ("a bound is rounded past the next multiple", "proof/trips/plan.c",
     "ceil(count - 4 * MC_DECIMAL_ROUNDING * fabs(count))", "ceil(count + 0.5)"),
    ("a knapsack pays for only part of its room", "proof/trips/knapsack.c",
     "{price * (double) room, price}", "{price * (double) room * 0.95, price}"),
    ("the search for whole items forgets the last part", "proof/trips/knapsack.c",
     "bound += search->items[end].ratio *", "bound += 0.1 * search->items[end].ratio *"),
    ("closing a site forgets the one that takes its place", "proof/listed/lagrangian.c",
     "column) - lagrangian->next, 0)", "column), 0)"),
    ("a quota's least is priced as if it were one more", "proof/listed/lagrangian.c",
     "prices[i] > 0 ? row->most : row->least", "prices[i] > 0 ? row->most : row->least + 1"),
    ("a node is cut off though it may leave some weight out", "proof/trips/branching.c",
     "return spare < 0;", "return spare < instance->spare;"),
    ("the longest trip is taken to pass one distance more", "proof/trips/answer.c",
     "mc_trip_raise_least(record, next);",
     "mc_trip_raise_least(record, fmin(1.1 * next, record->cost));"),
    ("the least count of sites forgets the existing ones", "proof/trips/instance.c",
     "*sites += order[i].key > 0;", "*sites += 1;"),
    ("a bottleneck forgets half its capacity", "proof/trips/obstacles.c",
     "size - capacity > instance->spare", "size - capacity / 2 > instance->spare"),
    ("a radius is ruled out for one circle too few", "proof/radius/record.c",
     "mc_record_bound(circles, record->m) <", "mc_record_bound(circles, record->m / 2) <"),
    ("the least radius is above the one that was ruled out", "proof/radius/record.c",
     "fmax(record->least, instance->request->shape.radius)",
     "fmin(record->radius, 1.002 * instance->request->shape.radius)"),
    ("the least radius forgets the cells that existing circles touch", "proof/radius/record.c",
     "target - instance->presolve.doubt", "target"),
    ("a piece of an area forgets the corners of its cell", "areas/cutter.c",
     "MC_MIN(extent->low_y, y)", "extent->low_y"),
    ("an edge on the Earth is taken to keep within its ends' latitudes", "areas/rings.c",
     "first_climb * last_climb < 0", "first_climb * last_climb < -1"),
]


def build(tree):
    subprocess.run(["make", "--silent", f"-j{JOBS}", "-f", "test/Makefile", "engine", "property"],
                   cwd=tree, check=True)


def first_failure(tree):
    """Runs the engine's and the property tests until one fails, and returns its name."""
    failed = []

    def run(program):
        if not failed and subprocess.run([program], capture_output=True,
                                         timeout=TIME_LIMIT).returncode != 0:
            failed.append(f"{program.parent.name}/{program.name}")

    programs = sorted([*tree.glob("build/engine/*/*"), *tree.glob("build/property/*")])
    with ThreadPoolExecutor(JOBS) as pool:
        list(pool.map(run, programs))
    return failed[0] if failed else None


def main():
    tree, caught = Path(sys.argv[1]), 0
    build(tree)
    if failure := first_failure(tree):
        sys.exit(f"{failure} fails with no change planted")
    for fault, name, old, new in MUTANTS:
        path = tree / "src" / name
        source = path.read_text()
        changed, count = re.subn(r"\s+".join(map(re.escape, old.split())), new, source)
        if count != 1:
            sys.exit(f"{name} has {old!r} {count} times")
        path.write_text(changed)
        build(tree)
        failure = first_failure(tree)
        path.write_text(source)
        caught += failure is not None
        print(f"= {fault}: {f'caught by {failure}' if failure else 'MISSED'}", flush=True)
    print(f"{caught} passed, {len(MUTANTS) - caught} failed")
    sys.exit(caught < len(MUTANTS))


if __name__ == "__main__":
    main()
