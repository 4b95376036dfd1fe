/*
 * text.c
 *    The user's text: how wide it is, where it breaks, and how it is written.
 *
 * It is written as ASCII and character references, so it is never markup, and reads the same
 * whatever encoding the document is saved in.
 */
#include <string.h>

#include "picture/parts.h"

#define REPLACEMENT_CHARACTER 0xfffd

/* From here on most characters are as wide as they are high. */
#define FIRST_SQUARE_CHARACTER 0x2e80

/* Controls, which XML forbids, become spaces. */
static uint32_t
next_character(const char **text)
{
    uint32_t code = (uint8_t) * (*text)++;
    int more = (code >= 0xc0) + (code >= 0xe0) + (code >= 0xf0);

    for (code &= more ? 0x3f >> more : 0x7f; more > 0 && **text; more--)
        code = code << 6 | (*(*text)++ & 0x3f);
    if (code < ' ' || (code >= 0x7f && code < 0xa0))
        return ' ';
    return code == 0xfffe || code == 0xffff ? REPLACEMENT_CHARACTER : code;
}

void
mc_write_text(McPage *page, const char *text, const char *end)
{
    while (text < end)
    {
        uint32_t code = next_character(&text);

        if (code > '~' || strchr("<>&\"'", (int) code))
            mc_page_write(page, "&#%u;", (unsigned) code);
        else
            mc_page_write(page, "%c", (int) code);
    }
}

/* In ems, and no less than in a bold Helvetica. */
static double
width_of(uint32_t code)
{
    if (code > '~')
        return code >= FIRST_SQUARE_CHARACTER ? 1.25 : 0.8;
    if (strchr("MWmw@%", (int) code))
        return 1;
    if (strchr(" .,:;!'|()-fijlrt", (int) code))
        return 0.39;
    return (code >= 'A' && code <= 'Z') || code == '&' ? 0.78 : 0.62;
}

double
mc_text_width(const char *text, const char *end)
{
    double ems = 0;

    while (text < end)
        ems += width_of(next_character(&text));
    return ems;
}

const char *
mc_text_prefix(const char *text, double ems)
{
    for (const char *next = text; *next; text = next)
        if ((ems -= width_of(next_character(&next))) < 0)
            break;
    return text;
}

const char *
mc_text_line(const char *text, double ems)
{
    const char *end = mc_text_prefix(text, ems);

    for (const char *space = end; *end && space > text; space--)
        if ((uint8_t) *space <= ' ')
            return space;
    return end;
}
