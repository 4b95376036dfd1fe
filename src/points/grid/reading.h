/*
 * reading.h
 *    A source's row as a grid sees it: a cell, a place within it and a whole weight.
 */
#ifndef MAXCOV_POINTS_GRID_READING_H
#define MAXCOV_POINTS_GRID_READING_H

#include "points/grid/grid.h"

/* A copy of the source for a loop to keep in registers. */
typedef struct McReader
{
    McSource source;
    McFrame frame;
    const McPoint *points;
    double factors[2]; /* 2^scale, which may not fit in one double */
} McReader;

typedef struct McReading
{
    int64_t weight;
    McAddress cell;
    float at[3];
    uint32_t row;
    bool whole; /* the weight needed no rounding */
} McReading;

static inline McReader
mc_reader_of(const McSource *source)
{
    return (McReader){*source,
                      *source->frame,
                      source->view->points,
                      {ldexp(1, source->scale / 2), ldexp(1, source->scale - source->scale / 2)}};
}

/* For a source that has no rows or weights of its own. */
static inline McReader
mc_reader_of_view(const McSource *source)
{
    return mc_reader_of(
        &(McSource){source->view, source->frame, source->count, NULL, NULL, source->scale});
}

static inline __attribute__((always_inline)) void
mc_weigh_row(const McReader *reader, uint32_t row, McReading *reading)
{
    double weight = reader->points[row].weight,
           scaled = weight * reader->factors[0] * reader->factors[1];

    reading->row = row;
    reading->weight = (int64_t) scaled;
    reading->whole = (double) reading->weight == scaled && (scaled > 0 || weight == 0);
    reading->weight += !reading->whole;
}

typedef double McDoubles __attribute__((vector_size(16)));
typedef int64_t McWholes __attribute__((vector_size(16)));

/*
 * Both axes at once, as mc_frame_map_plane() and mc_floor() would. Adding 1.5 * 2^52 leaves the
 * nearest whole number in the low bits, and mc_shape_create() refuses rows beyond 2^49 cells.
 */
static inline __attribute__((always_inline)) void
mc_locate_in_plane(const McFrame *frame, const McPoint *point, McReading *reading)
{
    const McDoubles shifter = {0x1.8p52, 0x1.8p52};
    McDoubles at = (McDoubles){frame->forward[0][0], frame->forward[1][0]} * point->x +
                   (McDoubles){frame->forward[0][1], frame->forward[1][1]} * point->y;
    McDoubles nearest = at + shifter;
    McWholes below = (McWholes) nearest + (McWholes) (nearest - shifter > at);
    McWholes cell = below - (McWholes) shifter;
    McDoubles within = at - ((McDoubles) below - shifter);

    reading->cell = (McAddress){{cell[0], cell[1], 0}};
    reading->at[0] = (float) within[0];
    reading->at[1] = (float) within[1];
}

static inline __attribute__((always_inline)) void
mc_locate_row(const McReader *reader, int dimensions, McReading *reading)
{
    const McPoint *point = &reader->points[reading->row];
    double at[3];

    if (dimensions == 2)
    {
        mc_locate_in_plane(&reader->frame, point, reading);
        return;
    }
    mc_frame_map_earth(reader->source.frame, (McVertex){point->x, point->y}, at);
    for (int axis = 0; axis < 3; axis++)
    {
        reading->cell.at[axis] = mc_floor(at[axis]);
        reading->at[axis] = (float) (at[axis] - (double) reading->cell.at[axis]);
    }
}

static inline __attribute__((always_inline)) uint32_t
mc_source_row(const McReader *reader, size_t i)
{
    return reader->source.rows ? reader->source.rows[i] : (uint32_t) i;
}

/* A row without weight has no cell. */
static inline __attribute__((always_inline)) bool
mc_has_weight(const McReader *reader, size_t i)
{
    return reader->source.weights ? reader->source.weights[i] != 0
                                  : reader->points[mc_source_row(reader, i)].weight > 0;
}

/* For the source's i-th row. */
static inline __attribute__((always_inline)) void
mc_read_weight(const McReader *reader, size_t i, McReading *reading)
{
    if (!reader->source.weights)
    {
        mc_weigh_row(reader, mc_source_row(reader, i), reading);
        return;
    }
    reading->row = mc_source_row(reader, i);
    reading->weight = reader->source.weights[i];
    reading->whole = false;
}

static inline uint64_t
mc_reading_work(int dimensions)
{
    return dimensions == 2 ? 10 : 50;
}

#endif
