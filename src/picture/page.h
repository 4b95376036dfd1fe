/*
 * page.h
 *    The text of an SVG document, and how numbers are written in it.
 */
#ifndef MAXCOV_PICTURE_PAGE_H
#define MAXCOV_PICTURE_PAGE_H

#include "shapes/template.h"

#define MC_INK "#1f2933"
#define MC_FAINT_INK "#66737f"
#define MC_RULE_INK "#d5dce3"
#define MC_SHAPE_INK "#d1410c"
#define MC_EXISTING_INK "#0b7a6b"

/* The caller zeroes it and sets the context. */
typedef struct McPage
{
    McContext *context;
    char *text;
    size_t length, capacity;
} McPage;

/* A few words, returned by value so that they can be passed straight to mc_page_write(). */
typedef struct McPhrase
{
    char text[64];
} McPhrase;

extern void mc_page_write(McPage *page, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

/* Adds a vertex to a path's data. */
extern void mc_page_vertex(McPage *page, McVertex pixel, bool first);

/* Writes text on a white halo, so that it can be read over anything. */
extern void mc_page_label(McPage *page, McVertex pixel, const char *text);

static inline const char *
mc_plural(double count)
{
    return count == 1 ? "" : "s";
}

extern McPhrase mc_phrase(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* In full, as 1,234,567 or 0.25, unless it is enormous. */
extern McPhrase mc_phrase_number(double value);

/* To two or three digits, as 1.2M. */
extern McPhrase mc_phrase_brief(double value);

extern McPhrase mc_phrase_length(double length, bool in_metres);

/* The largest of 1, 2 or 5 times a power of ten that is not above a positive value. */
extern double mc_round_number(double value);

/* For a sample of a few thousand, which needs no polling. */
extern void mc_sort_few(double *values, size_t count);

#endif
