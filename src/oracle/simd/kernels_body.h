/*
 * kernels_body.h
 *    The kernels, written once for every vector width.
 *
 * The including file defines WIDTH, KERNEL (the attributes of a function), the types Floats,
 * Integers and Mask, and at_most(), add_where(), bits_of(), larger(), root() and look_up().
 */
#include <string.h>

#define GROUPS (MC_LANES / WIDTH)
#define SPECIALISED static inline __attribute__((always_inline)) KERNEL

/* Calls a specialised function with its first argument constant, so that its tests fold away. */
#define FOR_GAUGE(gauge, call, ...)                                                                \
    ((gauge) == MC_GAUGE_DISK       ? call(MC_GAUGE_DISK, __VA_ARGS__)                             \
     : (gauge) == MC_GAUGE_BOX      ? call(MC_GAUGE_BOX, __VA_ARGS__)                              \
     : (gauge) == MC_GAUGE_BALL     ? call(MC_GAUGE_BALL, __VA_ARGS__)                             \
     : (gauge) == MC_GAUGE_FAT_DISK ? call(MC_GAUGE_FAT_DISK, __VA_ARGS__)                         \
     : (gauge) == MC_GAUGE_SECTORS  ? call(MC_GAUGE_SECTORS, __VA_ARGS__)                          \
     : (gauge) == MC_GAUGE_FAT_BALL ? call(MC_GAUGE_FAT_BALL, __VA_ARGS__)                         \
                                    : call(MC_GAUGE_POLYGON, __VA_ARGS__))

SPECIALISED Floats
load(const float *numbers)
{
    Floats vector;

    memcpy(&vector, numbers, sizeof vector);
    return vector;
}

SPECIALISED Floats
repeat(float number)
{
    return number - (Floats){0};
}

SPECIALISED Floats
magnitude(Floats vector)
{
    return (Floats) ((Integers) vector & 0x7fffffff);
}

SPECIALISED bool
has_depth(McGauge gauge)
{
    return gauge == MC_GAUGE_BALL || gauge == MC_GAUGE_FAT_BALL;
}

/* A plain circle is measured by squared distance, which saves a root. */
SPECIALISED bool
is_squared(McGauge gauge)
{
    return gauge == MC_GAUGE_DISK || gauge == MC_GAUGE_BALL;
}

/* What measure() gives for a point with this gap. */
SPECIALISED Floats
threshold(McGauge gauge, const McMetric *metric, Floats gap)
{
    Floats distance = gap + metric->size[0];

    return is_squared(gauge) ? distance * magnitude(distance) : gap;
}

/* Adding 2^23 leaves the nearest whole number in the low bits. Any offset, even NaN, finds a
 * sector. */
SPECIALISED Floats
measure_by_sector(const McMetric *metric, Floats x, Floats y, const Floats size[2])
{
    int half = metric->half_sectors;
    Floats rise = y / (magnitude(x) + magnitude(y) + FLT_MIN), normals[4];
    Integers sector = (Integers) ((rise + 1) * (0.5F * (float) (half - 1)) + 0x1p23F) & (half - 1);
    Floats spread =
        larger(larger(size[0], size[1]), repeat(0)) - larger(larger(-size[0], -size[1]), repeat(0));

    look_up(metric->sectors, sector | ((Integers) x >> 31 & half), normals);
    return larger(normals[0] * x + normals[1] * y, normals[2] * x + normals[3] * y) -
           (metric->least_limit + spread);
}

SPECIALISED Floats
measure(McGauge gauge, const McMetric *metric, const Floats offset[3], const Floats size[2])
{
    if (gauge == MC_GAUGE_SECTORS)
        return measure_by_sector(metric, offset[0], offset[1], size);
    if (gauge == MC_GAUGE_BOX)
        return larger(magnitude(offset[0]) - size[0], magnitude(offset[1]) - size[1]);
    if (gauge == MC_GAUGE_POLYGON)
    {
        Floats gap = repeat(-INFINITY);

        for (size_t i = 0; i < metric->edge_count; i++)
        {
            const McEdge *edge = &metric->edges[i];
            Floats limit = edge->limit + fabsf(edge->x) * size[0] + fabsf(edge->y) * size[1];

            gap = larger(gap, edge->x * offset[0] + edge->y * offset[1] - limit);
        }
        return gap;
    }

    Floats square = offset[0] * offset[0] + offset[1] * offset[1];

    if (has_depth(gauge))
        square += offset[2] * offset[2];
    return is_squared(gauge) ? square : root(square) - size[0];
}

SPECIALISED Floats
measure_spot(McGauge gauge, const McMetric *metric, const McSpot *spot, const Floats center[3])
{
    Floats offset[3] = {spot->at[0] - center[0], spot->at[1] - center[1], spot->at[2] - center[2]};
    Floats size[2] = {repeat(spot->size[0]), repeat(spot->size[1])};

    return measure(gauge, metric, offset, size);
}

SPECIALISED void
load_centers(const McLanes *lanes, Floats centers[GROUPS][3])
{
    for (size_t group = 0; group < GROUPS; group++)
        for (int axis = 0; axis < 3; axis++)
            centers[group][axis] = load(lanes->at[axis] + group * WIDTH);
}

SPECIALISED void
tally_as(McGauge gauge, bool all_bits, const McMetric *metric, const McSpot *spots,
         const uint32_t *list, size_t count, const McLanes *lanes, float band, McTally *result)
{
    Floats centers[GROUPS][3], outer[GROUPS], inner[GROUPS];
    Floats edge = threshold(gauge, metric, repeat(-band));
    Integers touched[GROUPS], sure[GROUPS], middle[GROUPS];
    uint16_t *touched_bits = result->touched_bits, *undecided_bits = result->undecided_bits;
    uint16_t *middle_bits = result->middle_bits;

    load_centers(lanes, centers);
    for (size_t group = 0; group < GROUPS; group++)
    {
        Floats reach = load(lanes->reach + group * WIDTH) + band;

        outer[group] = threshold(gauge, metric, reach);
        inner[group] = threshold(gauge, metric, -reach);
        touched[group] = sure[group] = middle[group] = (Integers){0};
    }
    for (size_t i = 0; i < count; i++)
    {
        const McSpot *spot = &spots[list[i]];
        Integers weight = spot->weight + (Integers){0};
        unsigned touching = 0, undecided = 0, amid = 0;

#pragma GCC unroll 4
        for (size_t group = 0; group < GROUPS; group++)
        {
            Floats gap = measure_spot(gauge, metric, spot, centers[group]);
            Mask touches = at_most(gap, outer[group]), is_sure = at_most(gap, inner[group]);
            Mask covers = at_most(gap, edge);

            touched[group] = add_where(touched[group], touches, weight);
            sure[group] = add_where(sure[group], is_sure, weight);
            middle[group] = add_where(middle[group], covers, weight);
            undecided |= bits_of(touches ^ is_sure) << group * WIDTH;
            touching |= bits_of(touches) << group * WIDTH;
            amid |= bits_of(covers) << group * WIDTH;
        }
        undecided_bits[i] = (uint16_t) undecided;
        if (all_bits)
        {
            touched_bits[i] = (uint16_t) touching;
            middle_bits[i] = (uint16_t) amid;
        }
    }
    memcpy(result->touched, touched, sizeof touched);
    memcpy(result->sure, sure, sizeof sure);
    memcpy(result->middle, middle, sizeof middle);
}

static KERNEL void
tally(const McMetric *metric, const McSpot *spots, const uint32_t *list, size_t count,
      const McLanes *lanes, float band, McTally *result)
{
    if (result->touched_bits)
        FOR_GAUGE(metric->gauge, tally_as, true, metric, spots, list, count, lanes, band, result);
    else
        FOR_GAUGE(metric->gauge, tally_as, false, metric, spots, list, count, lanes, band, result);
}

SPECIALISED void
weigh_as(McGauge gauge, const McMetric *metric, const McSpot *spots, size_t count,
         const McLanes *lanes, float gap, int32_t weights[MC_LANES])
{
    Floats centers[GROUPS][3], edge = threshold(gauge, metric, repeat(gap));
    Integers sums[GROUPS];

    load_centers(lanes, centers);
    memset(sums, 0, sizeof sums);
    for (size_t i = 0; i < count; i++)
    {
#pragma GCC unroll 4
        for (size_t group = 0; group < GROUPS; group++)
        {
            Mask covers = at_most(measure_spot(gauge, metric, &spots[i], centers[group]), edge);

            sums[group] = add_where(sums[group], covers, spots[i].weight + (Integers){0});
        }
    }
    memcpy(weights, sums, sizeof sums);
}

static KERNEL void
weigh(const McMetric *metric, const McSpot *spots, size_t count, const McLanes *lanes, float gap,
      int32_t weights[MC_LANES])
{
    FOR_GAUGE(metric->gauge, weigh_as, metric, spots, count, lanes, gap, weights);
}

SPECIALISED McSorting
sort_as(McGauge gauge, const McMetric *metric, const McLevel *level, size_t first, size_t count,
        const McProbe *probe)
{
    Floats inner = threshold(gauge, metric, repeat(-probe->band));
    Floats outer = threshold(gauge, metric, repeat(probe->band));
    Floats deep = threshold(gauge, metric, repeat(-probe->skin));
    Floats far = threshold(gauge, metric, repeat(probe->skin));
    uint64_t inside = 0, touched = 0, near = 0, valid = UINT64_MAX >> (64 - count);

    for (size_t i = 0; i < count; i += WIDTH)
    {
        Floats offset[3] = {{0}, {0}, {0}}, size[2];

        for (int axis = 0; axis < (has_depth(gauge) ? 3 : 2); axis++)
            offset[axis] = load(level->at[axis] + first + i) - probe->center[axis];
        for (int axis = 0; axis < 2; axis++)
        {
            size[axis] = repeat(metric->size[axis]);
            if (!is_squared(gauge) && level->spread[axis])
                size[axis] += probe->spread_sign * load(level->spread[axis] + first + i);
        }

        Floats gap = measure(gauge, metric, offset, size);

        inside |= (uint64_t) bits_of(at_most(gap, inner)) << i;
        touched |= (uint64_t) bits_of(at_most(gap, outer)) << i;
        near |= (uint64_t) (bits_of(at_most(gap, far)) ^ bits_of(at_most(gap, deep))) << i;
    }
    return (McSorting){inside & valid, (touched ^ inside) & valid, near & valid};
}

static KERNEL McSorting
sort(const McMetric *metric, const McLevel *level, size_t first, size_t count, const McProbe *probe)
{
    return FOR_GAUGE(metric->gauge, sort_as, metric, level, first, count, probe);
}
