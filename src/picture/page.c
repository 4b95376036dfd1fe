/*
 * page.c
 *    The text of an SVG document, and how numbers are written in it.
 */
#include "picture/page.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Room kept free at the end of the text, so that nearly every write is formatted only once. */
#define SPARE_BYTES 256

/* Operations that printf spends on a character. */
#define CHARACTER_COST 30

void
mc_page_write(McPage *page, const char *format, ...)
{
    size_t needed = SPARE_BYTES;

    for (;;)
    {
        va_list arguments;

        MC_RESERVE(page->context, page->text, page->capacity, page->length + needed);

        size_t room = page->capacity - page->length;

        va_start(arguments, format);
        needed = (size_t) vsnprintf(page->text + page->length, room, format, arguments) + 1;
        va_end(arguments);
        if (needed <= room)
            break;
    }
    page->length += needed - 1;
    mc_work(page->context, needed * CHARACTER_COST);
}

void
mc_page_vertex(McPage *page, McVertex pixel, bool first)
{
    mc_page_write(page, "%c%.1f %.1f", first ? 'M' : ' ', pixel.x, pixel.y);
}

/* Two elements rather than paint-order, which office programs ignore. */
void
mc_page_label(McPage *page, McVertex pixel, const char *text)
{
    mc_page_write(page,
                  "<text x=\"%.1f\" y=\"%.1f\" stroke=\"#fff\" stroke-width=\"3\" "
                  "stroke-linejoin=\"round\">%s</text><text x=\"%.1f\" y=\"%.1f\">%s</text>\n",
                  pixel.x, pixel.y, text, pixel.x, pixel.y, text);
}

McPhrase
mc_phrase(const char *format, ...)
{
    McPhrase phrase;
    va_list arguments;

    va_start(arguments, format);
    (void) vsnprintf(phrase.text, sizeof phrase.text, format, arguments);
    va_end(arguments);
    return phrase;
}

McPhrase
mc_phrase_number(double value)
{
    if (value < 999.5 || value >= 1e15)
        return mc_phrase("%.4g", value);

    McPhrase plain = mc_phrase("%.0f", value), grouped = {{0}};
    int digits = (int) strlen(plain.text);

    for (int from = 0, to = 0; from < digits; from++)
    {
        if (from > 0 && (digits - from) % 3 == 0)
            grouped.text[to++] = ',';
        grouped.text[to++] = plain.text[from];
    }
    return grouped;
}

McPhrase
mc_phrase_brief(double value)
{
    static const char *const suffixes[] = {"", "k", "M", "G", "T"};
    int thousands = 0;

    while (value >= 999.5 && value < 1e14)
    {
        value /= 1000;
        thousands++;
    }
    return mc_phrase("%.*g%s", value >= 99.5 ? 3 : 2, value, suffixes[thousands]);
}

McPhrase
mc_phrase_length(double length, bool in_metres)
{
    bool in_kilometres = in_metres && length >= 999.5;
    const char *unit = in_kilometres ? " km" : " m";

    return mc_phrase("%.40s%s", mc_phrase_number(in_kilometres ? length / 1000 : length).text,
                     in_metres ? unit : "");
}

double
mc_round_number(double value)
{
    double power = pow(10, floor(log10(value)));

    if (value >= 5 * power)
        return 5 * power;
    return value >= 2 * power ? 2 * power : power;
}

static int
compare(const void *left, const void *right)
{
    double a = *(const double *) left, b = *(const double *) right;

    return (a > b) - (a < b);
}

void
mc_sort_few(double *values, size_t count)
{
    qsort(values, count, sizeof(double), compare);
}
