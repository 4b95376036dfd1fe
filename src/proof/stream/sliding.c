/*
 * sliding.c
 *    Branch and bound over the parts of a pixel, for a run of positions at once.
 *
 * A square of centres touches a pixel only if the shape meets that pixel widened by the square. For
 * a whole pixel of centres, those are a span in each row, which two running sums weigh. Each
 * quarter of a square touches a few pixels less than the square, and only those are subtracted.
 */
#include "proof/stream/sliding.h"

/* A pixel of centres is quartered so many times. The last squares then add an eighth of a pixel. */
#define LEVELS 3
#define PARTS ((1 << 2 * (LEVELS + 1)) / 3)

/* The positions of a run are two vectors. */
#define WIDTH 4
#define RUN (2 * WIDTH)

/* Pixels that are so far inside the shape are touched from anywhere in a pixel. */
#define RIM_PIXELS 2

typedef int32_t Lanes __attribute__((vector_size(WIDTH * sizeof(int32_t))));

typedef struct Run
{
    Lanes low, high;
} Run;

/* Offsets in the image, from the position: of the first pixel, and of the one after the last. */
typedef struct McSpan
{
    int32_t first, end;
} McSpan;

/* A square of centres within a pixel, whose side is 1. Part p has the quarters 4 p + 1 to 4 p + 4.
 */
typedef struct Part
{
    double x, y, half;
} Part;

static Part
part_at(int number)
{
    if (number == 0)
        return (Part){0.5, 0.5, 0.5};

    Part parent = part_at((number - 1) / 4);
    double half = parent.half / 2;

    return (Part){parent.x + ((number - 1) & 1 ? half : -half),
                  parent.y + ((number - 1) & 2 ? half : -half), half};
}

typedef struct Builder
{
    McSlider *slider;
    const McMetric *metric;
    double pixel, margin;
} Builder;

/* How far the pixel at an offset is from being touched. It is never too high. */
static double
gap_of(const Builder *builder, Part part, int x, int y)
{
    double across = (x + 0.5 - part.x) * builder->pixel, up = (y + 0.5 - part.y) * builder->pixel;
    double half = (0.5 + part.half) * builder->pixel + builder->margin;

    /* The normals of straight sides are scaled so that a square moves each by its half side. */
    if (builder->metric->gauge != MC_GAUGE_DISK)
        return mc_metric_gap(builder->metric, across, up, 0) - half;
    return mc_metric_gap(builder->metric, fmax(fabs(across) - half, 0), fmax(fabs(up) - half, 0),
                         0);
}

/* Lists the spans, and returns the pixels in them that are near the rim. */
static McSpan *
list_spans(const Builder *builder, size_t *count)
{
    McSlider *slider = builder->slider;
    int reach = (int) slider->reach, side = (int) slider->side;
    McSpan *rim = NULL; /* as x and y */
    size_t capacity = 0;

    slider->spans = MC_NEW(slider->context, McSpan, 2 * slider->reach + 1);
    for (int y = -reach; y <= reach; y++)
    {
        int first = reach + 1, last = -reach - 1;

        for (int x = -reach; x <= reach; x++)
        {
            double gap = gap_of(builder, part_at(0), x, y);

            if (gap > 0)
                continue;
            first = MC_MIN(first, x);
            last = x;
            MC_RESERVE(slider->context, rim, capacity, *count + 1);
            rim[*count] = (McSpan){x, y};
            *count += gap > -RIM_PIXELS * builder->pixel;
        }
        if (first <= last)
            slider->spans[slider->span_count++] = (McSpan){y * side + first, y * side + last + 1};
        mc_work(slider->context, (10 + builder->metric->edge_count) * (uint64_t) side);
    }
    return rim;
}

/* A pixel is subtracted at the first part on the way down that does not touch it. */
static void
list_untouched(const Builder *builder, const McSpan *rim, size_t count)
{
    McSlider *slider = builder->slider;
    bool *touched = MC_NEW(slider->context, bool, PARTS *count);

    memset(touched, true, count);
    slider->starts = MC_NEW_ZERO(slider->context, size_t, PARTS + 1);
    MC_RESERVE(slider->context, slider->untouched, slider->capacity, 1);
    for (size_t number = 1, end = 0; number < PARTS; number++)
    {
        const bool *before = touched + (number - 1) / 4 * count;
        Part part = part_at((int) number);

        for (size_t i = 0; i < count; i++)
        {
            touched[number * count + i] =
                before[i] && gap_of(builder, part, rim[i].first, rim[i].end) <= 0;
            MC_RESERVE(slider->context, slider->untouched, slider->capacity, end + 1);
            slider->untouched[end] = rim[i].end * (int) slider->side + rim[i].first;
            end += before[i] && !touched[number * count + i];
        }
        slider->starts[number + 1] = end;
        mc_work(slider->context, (10 + builder->metric->edge_count) * count);
    }
    mc_release(slider->context, touched);
}

McSlider *
mc_slider_create(const McShape *shape, double pixel, double margin, size_t positions)
{
    McSlider *slider = MC_NEW(shape->context, McSlider, 1);
    Builder builder = {slider, &shape->metric, pixel, margin};
    size_t reach = (size_t) ((shape->radius + margin) / pixel) + 2, count = 0;
    size_t side = (positions + RUN - 1) / RUN * RUN + 2 * reach + 1;

    *slider = (McSlider){shape->context,
                         positions,
                         reach,
                         side,
                         MC_NEW(shape->context, int32_t, side * side),
                         .sums = MC_NEW(shape->context, int32_t, side * side)};

    McSpan *rim = list_spans(&builder, &count);

    list_untouched(&builder, rim, count);
    mc_release(shape->context, rim);
    return slider;
}

void
mc_slider_destroy(McSlider *slider)
{
    if (!slider)
        return;
    mc_release(slider->context, slider->image);
    mc_release(slider->context, slider->sums);
    mc_release(slider->context, slider->spans);
    mc_release(slider->context, slider->untouched);
    mc_release(slider->context, slider->starts);
    mc_release(slider->context, slider);
}

static inline Run
load(const int32_t *first)
{
    Run run;

    memcpy(&run.low, first, sizeof run.low);
    memcpy(&run.high, first + WIDTH, sizeof run.high);
    return run;
}

static inline Run
less(Run run, Run other)
{
    return (Run){run.low - other.low, run.high - other.high};
}

typedef struct Search
{
    const McSlider *slider;
    double tolerance;
    int32_t above;         /* what a square must touch to be quartered */
    size_t x, y;           /* of the run's first position */
    const int32_t *pixels; /* at that position */
    uint64_t work;
    McSlid found;
} Search;

static void
visit(Search *search, int number, Run touched)
{
    const McSlider *slider = search->slider;
    int32_t lanes[RUN], most = 0;
    int best = 0;

    memcpy(lanes, &touched, sizeof lanes);
    for (int lane = 0; lane < RUN; lane++)
        most = MC_MAX(most, lanes[lane]);
    for (int own = 4 * number + 1; most > search->above && own <= 4 * number + 4 && own < PARTS;
         own++)
    {
        Run left = touched;

        for (size_t i = slider->starts[own]; i < slider->starts[own + 1]; i++)
            left = less(left, load(search->pixels + slider->untouched[i]));
        search->work += 10 + slider->starts[own + 1] - slider->starts[own];
        visit(search, own, left);
        if (own == 4 * number + 4)
            return;
    }

    /* The square is closed, perhaps after some of its quarters, or is too small to be quartered. */
    search->found.bound = MC_MAX(search->found.bound, most);
    if (most <= search->above)
        return;
    while (lanes[best] != most)
        best++;

    Part part = part_at(number);

    search->found = (McSlid){search->found.bound, most, (double) search->x + best + part.x,
                             (double) search->y + part.y};
    search->above = (int32_t) fmin(most * (1 + search->tolerance), INT32_MAX);
}

McSlid
mc_slider_search(McSlider *slider, int32_t floor, double tolerance)
{
    Search search = {slider, tolerance, .above = floor};
    size_t side = slider->side;

    for (size_t y = 0; y < side; y++)
    {
        int32_t sum = 0;

        for (size_t i = y * side; i < (y + 1) * side; sum += slider->image[i++])
            slider->sums[i] = sum;
    }
    for (search.y = 0; search.y < slider->positions; search.y++)
    {
        for (search.x = 0; search.x < slider->positions; search.x += RUN)
        {
            size_t at = (search.y + slider->reach) * side + search.x + slider->reach;
            const int32_t *sums = slider->sums + at;
            Run touched = {{0}, {0}};

            for (size_t i = 0; i < slider->span_count; i++)
                touched = less(touched, less(load(sums + slider->spans[i].first),
                                             load(sums + slider->spans[i].end)));
            search.pixels = slider->image + at;
            search.work += 2 * slider->span_count;
            visit(&search, 0, touched);
        }
        mc_work(slider->context, search.work + 2 * side);
        search.work = 0;
    }
    return search.found;
}
