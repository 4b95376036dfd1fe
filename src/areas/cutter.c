/*
 * cutter.c
 *    Cutting a polygon along the lines between cells, and finding its area in each cell.
 *
 * Which cells are full, and which corners are inside, is decided by whole winding numbers along the
 * bottom and the top of a row. Rounding can therefore change an area a little, but lose no cell.
 */
#include "areas/cutter.h"

#include "base/digits.h"
#include "base/sort.h"
#include "points/grid/frame.h"

/* An area that is out of range by more than this part of a cell is not due to rounding. */
#define AREA_TOLERANCE 1e-3

/* The pieces of edges in one slot of a row. */
typedef struct McCut
{
    int64_t row;
    int64_t slot; /* twice the column for those along a cell's left side, and one more within it */
    McExtent extent;
    double cover;    /* what they add, to their right, to the polygon's part of the row's height */
    double moment;   /* the same, with each bit times its distance from extent.low_x */
    int bottom, top; /* what they add to the winding number there */
} McCut;

typedef struct Row
{
    int64_t number;
    double bottom, top;
    McRuler columns;
} Row;

static inline double
clamp(double value, double low, double high)
{
    return MC_MIN(MC_MAX(value, low), high);
}

static inline double
line_at(const McRuler *ruler, int64_t index)
{
    return clamp(ruler->origin + (double) index * ruler->step, -ruler->limit, ruler->limit);
}

/* The last line that is not beyond a value. */
static int64_t
line_before(const McRuler *ruler, double value)
{
    int64_t index = mc_floor((value - ruler->origin) / ruler->step);

    while (line_at(ruler, index) > value)
        index--;
    while (line_at(ruler, index + 1) <= value && line_at(ruler, index) < ruler->limit)
        index++;
    return index;
}

static bool
is_on_earth(const McCutter *cutter)
{
    return cutter->layout.space == MC_SPACE_GEOGRAPHY;
}

static Row
row_at(const McCutter *cutter, int64_t number)
{
    double width = mc_layout_cell_width(&cutter->layout, (double) number);

    return (Row){number, line_at(&cutter->rows, number), line_at(&cutter->rows, number + 1),
                 is_on_earth(cutter) ? (McRuler){-180, fmin(width, 360), 180} : cutter->rows};
}

McCutter
mc_cutter_create(McContext *context, McLayout layout, double eccentricity_squared)
{
    McRuler rows = {0, mc_layout_cell_height(&layout),
                    layout.space == MC_SPACE_GEOGRAPHY ? 90 : DBL_MAX};

    return (McCutter){context, layout, rows, eccentricity_squared, NULL, 0, 0, NULL, 0, 0};
}

void
mc_cutter_release(McCutter *cutter)
{
    mc_release(cutter->context, cutter->cuts);
    mc_release(cutter->context, cutter->patches);
}

/* On a spheroid, area is the integral of 1 / (1 - e^2 s^2)^2 over s, the sine of the latitude. */
double
mc_cutter_band(const McCutter *cutter, double from, double to)
{
    static const double nodes[] = {-0.7745966692414834, 0, 0.7745966692414834};
    static const double weights[] = {5.0 / 9, 8.0 / 9, 5.0 / 9}; /* Gauss and Legendre's */

    if (!is_on_earth(cutter))
        return (to - from) / cutter->rows.step;

    double middle = (to + from) / 2 * MC_RADIANS, half = (to - from) / 2 * MC_RADIANS;
    double mean_sine = sin(middle) * cos(half), half_rise = cos(middle) * sin(half), sum = 0;

    for (int i = 0; i < 3; i++)
    {
        double sine = mean_sine + nodes[i] * half_rise;
        double root = 1 - cutter->eccentricity_squared * sine * sine;

        sum += weights[i] / (root * root);
    }
    return sum * half_rise / (cutter->rows.step * MC_RADIANS);
}

bool
mc_cutter_in_one_cell(const McCutter *cutter, McVertex a, McVertex b)
{
    Row row = row_at(cutter, line_before(&cutter->rows, MC_MIN(a.y, b.y)));

    return MC_MAX(a.y, b.y) <= row.top &&
           MC_MAX(a.x, b.x) <=
               line_at(&row.columns, line_before(&row.columns, MC_MIN(a.x, b.x)) + 1);
}

static void
join(const McCutter *cutter, McCut *cut, const McCut *other)
{
    McExtent a = cut->extent, b = other->extent;
    double low_x = MC_MIN(a.low_x, b.low_x), step = cutter->rows.step;

    cut->moment += other->moment + cut->cover * ((a.low_x - low_x) / step) +
                   other->cover * ((b.low_x - low_x) / step);
    cut->extent = (McExtent){low_x, MC_MIN(a.low_y, b.low_y), MC_MAX(a.high_x, b.high_x),
                             MC_MAX(a.high_y, b.high_y)};
    cut->cover += other->cover;
    cut->bottom += other->bottom;
    cut->top += other->top;
}

/* A detailed border has many edges in a row within one cell. They take the room of one. */
static void
keep_cut(McCutter *cutter, const McCut *cut)
{
    McCut *last = cutter->cut_count > 0 ? &cutter->cuts[cutter->cut_count - 1] : NULL;

    if (last && last->row == cut->row && last->slot == cut->slot)
        join(cutter, last, cut);
    else
    {
        MC_RESERVE(cutter->context, cutter->cuts, cutter->cut_capacity, cutter->cut_count + 1);
        cutter->cuts[cutter->cut_count++] = *cut;
    }
    mc_work(cutter->context, 60);
}

/* The value that goes with `at`, on the way from (from, start) to (to, end). */
static double
interpolate(double at, double from, double to, double start, double end)
{
    return clamp(start + (at - from) / (to - from) * (end - start), MC_MIN(start, end),
                 MC_MAX(start, end));
}

/* Cuts the part of an edge that is in one row. `winding` is what it adds to its right. */
static void
cut_in_row(McCutter *cutter, const Row *row, McVertex lower, McVertex upper, int winding,
           double bulge)
{
    bool rightwards = lower.x <= upper.x;
    McVertex left = rightwards ? lower : upper, right = rightwards ? upper : lower, from = left;
    int64_t first = line_before(&row->columns, left.x);
    bool along_side = right.x == line_at(&row->columns, first), last = false;

    for (int64_t column = first; !last; column++)
    {
        double side = line_at(&row->columns, column + 1);

        last = right.x <= side;

        McVertex to =
            last ? right : (McVertex){side, interpolate(side, left.x, right.x, left.y, right.y)};
        McExtent extent = {from.x, MC_MIN(from.y, to.y), to.x, MC_MAX(from.y, to.y)};
        double cover = winding * mc_cutter_band(cutter, extent.low_y, extent.high_y);
        bool has_lower = rightwards ? column == first : last;
        bool has_upper = rightwards ? last : column == first;

        keep_cut(cutter, &(McCut){row->number, 2 * column + !along_side, extent, cover,
                                  cover * ((to.x - from.x) / cutter->rows.step) / 2 - bulge,
                                  has_lower && lower.y == row->bottom ? winding : 0,
                                  has_upper && upper.y == row->top ? winding : 0});
        from = to;
    }
}

/* Edges are always followed upwards, so that two polygons cut a shared one at the same places. */
void
mc_cutter_add(McCutter *cutter, McVertex from, McVertex to, int sign, double bulge)
{
    bool rises = from.y < to.y;
    McVertex lower = rises ? from : to, upper = rises ? to : from, start = lower;

    for (int64_t number = line_before(&cutter->rows, lower.y);
         line_at(&cutter->rows, number) < upper.y; number++)
    {
        Row row = row_at(cutter, number);
        McVertex end = upper;

        if (row.top < upper.y)
            end = (McVertex){interpolate(row.top, lower.y, upper.y, lower.x, upper.x), row.top};
        cut_in_row(cutter, &row, start, end, rises ? -sign : sign, sign * bulge);
        start = end;
    }
}

/* The cuts' numbers, by row and then by slot. */
static McPair *
order_cuts(const McCutter *cutter)
{
    McPair *order = MC_NEW(cutter->context, McPair, cutter->cut_count);

    for (int pass = 0; pass < 2; pass++)
    {
        for (size_t i = 0; i < cutter->cut_count; i++)
        {
            size_t number = pass == 0 ? i : order[i].value;
            const McCut *cut = &cutter->cuts[number];

            order[i] = (McPair){mc_key_of_integer(pass == 0 ? cut->slot : cut->row), number};
            mc_work_at(cutter->context, i, 5);
        }
        mc_sort_pairs(cutter->context, order, cutter->cut_count);
    }
    return order;
}

/* A sweep along a row. It has passed all the cells before `column`. */
typedef struct Sweep
{
    Row row;
    double height;
    int64_t column;
    double cover;
    int bottom, top;
} Sweep;

static void
keep_patch(McCutter *cutter, const Sweep *sweep, int64_t count, McExtent extent, double area)
{
    double full = sweep->height * (sweep->row.columns.step / cutter->rows.step);
    double tolerance = AREA_TOLERANCE * fmin(full, 1);

    if (area < -tolerance || area > full + tolerance)
    {
        McVertex place = mc_extent_middle(extent);

        mc_fail(cutter->context, MC_FAULT_ARGUMENT, "Mend it with PostGIS's ST_MakeValid.",
                "area crosses itself, or has a hole outside it, near (%s,%s)", MC_DIGITS(place.x),
                MC_DIGITS(place.y));
    }
    MC_RESERVE(cutter->context, cutter->patches, cutter->patch_capacity, cutter->patch_count + 1);
    cutter->patches[cutter->patch_count++] =
        (McPatch){sweep->row.number, sweep->column, count, extent, area};
}

/* Passes cells that no edge enters. On the Earth a row's last cell is narrower than the others. */
static void
pass_to(McCutter *cutter, Sweep *sweep, int64_t end)
{
    const McRuler *columns = &sweep->row.columns;

    while (sweep->column < end)
    {
        bool ends_row = line_at(columns, end) == columns->limit;
        int64_t count =
            ends_row && end - sweep->column > 1 ? end - sweep->column - 1 : end - sweep->column;
        McExtent extent = {line_at(columns, sweep->column), sweep->row.bottom,
                           line_at(columns, sweep->column + count), sweep->row.top};
        double width = count == 1 && ends_row ? extent.high_x - extent.low_x : columns->step;

        MC_ASSERT(cutter->context, sweep->bottom == sweep->top);
        sweep->cover = sweep->bottom * sweep->height;
        if (sweep->bottom != 0)
            keep_patch(cutter, sweep, count, extent, sweep->cover * (width / cutter->rows.step));
        sweep->column += count;
    }
}

static void
widen(McExtent *extent, bool is_inside, double x, double y)
{
    if (is_inside)
        *extent = (McExtent){MC_MIN(extent->low_x, x), MC_MIN(extent->low_y, y),
                             MC_MAX(extent->high_x, x), MC_MAX(extent->high_y, y)};
}

/* The polygon's extent in a cell is that of the edges there and of the corners that are inside. */
static void
pass_border_cell(McCutter *cutter, Sweep *sweep, const McCut *cut)
{
    const Row *row = &sweep->row;
    double left = line_at(&row->columns, sweep->column);
    double right = line_at(&row->columns, sweep->column + 1), step = cutter->rows.step;
    McExtent extent = cut->extent;

    widen(&extent, sweep->bottom != 0, left, row->bottom);
    widen(&extent, sweep->top != 0, left, row->top);
    widen(&extent, sweep->bottom + cut->bottom != 0, right, row->bottom);
    widen(&extent, sweep->top + cut->top != 0, right, row->top);
    keep_patch(cutter, sweep, 1, extent,
               sweep->cover * ((extent.high_x - extent.low_x) / step) +
                   cut->cover * ((extent.high_x - cut->extent.low_x) / step) - cut->moment);
    sweep->column++;
}

void
mc_cutter_sweep(McCutter *cutter)
{
    McPair *order = order_cuts(cutter);
    Sweep sweep = {0};

    for (size_t i = 0; i < cutter->cut_count;)
    {
        bool is_first = i == 0;
        McCut cut = cutter->cuts[order[i++].value];
        int64_t column = (cut.slot - (cut.slot & 1)) / 2;

        for (; i < cutter->cut_count; i++)
        {
            const McCut *next = &cutter->cuts[order[i].value];

            if (next->row != cut.row || next->slot != cut.slot)
                break;
            join(cutter, &cut, next);
            mc_work(cutter->context, 20);
        }
        if (is_first || cut.row != sweep.row.number)
        {
            Row row = row_at(cutter, cut.row);

            MC_ASSERT(cutter->context, sweep.bottom == 0 && sweep.top == 0);
            sweep = (Sweep){row, mc_cutter_band(cutter, row.bottom, row.top), column, 0, 0, 0};
        }
        pass_to(cutter, &sweep, column);
        if (cut.slot & 1)
            pass_border_cell(cutter, &sweep, &cut);
        sweep.cover += cut.cover;
        sweep.bottom += cut.bottom;
        sweep.top += cut.top;
        mc_work(cutter->context, 80);
    }
    mc_release(cutter->context, order);
    cutter->cut_count = 0;
}

/* Holds a value a few ulps within two lines, where mc_layout_cell() cannot round it across them. */
static inline double
hold_within(const McRuler *ruler, double low, double high, double value)
{
    double origin = fabs(ruler->origin);

    return clamp(value, low + 4 * DBL_EPSILON * (fabs(low) + origin),
                 high - 4 * DBL_EPSILON * (fabs(high) + origin) - (ruler->step + 1) * DBL_MIN) +
           0.0;
}

void
mc_cutter_extents(const McCutter *cutter, const McPatch *patch, int64_t first, size_t count,
                  McExtent *extents)
{
    Row row = row_at(cutter, patch->row);
    double low_y = hold_within(&cutter->rows, row.bottom, row.top, patch->extent.low_y);
    double high_y = hold_within(&cutter->rows, row.bottom, row.top, patch->extent.high_y);

    for (size_t i = 0; i < count; i++)
    {
        int64_t column = patch->column + first + (int64_t) i;
        double left = line_at(&row.columns, column), right = line_at(&row.columns, column + 1);

        extents[i] =
            (McExtent){hold_within(&row.columns, left, right, patch->extent.low_x), low_y,
                       hold_within(&row.columns, left, right, patch->extent.high_x), high_y};
    }
}
