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

static inline __attribute__((always_inline)) void
mc_locate_row(const McReader *reader, int dimensions, McReading *reading)
{
    const McPoint *point = &reader->points[reading->row];
    double at[3];

    if (dimensions == 2)
        mc_frame_map_plane(&reader->frame, (McVertex){point->x, point->y}, at);
    else
        mc_frame_map_earth(reader->source.frame, (McVertex){point->x, point->y}, at);
    for (int axis = 0; axis < 3; axis++)
    {
        reading->cell.at[axis] = axis < dimensions ? mc_floor(at[axis]) : 0;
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
