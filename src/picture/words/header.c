/*
 * header.c
 *    The words above the map: a title, and what the shapes or the sites cover.
 */
#include "picture/parts.h"

#include <string.h>

/* A longer title ends in an ellipsis. The document's <title> has all of it. */
#define MOST_LINES 3

/* Returns the last baseline, given that of the line above. */
static double
draw_lines(McPage *page, const char *text, int size, double baseline, double width)
{
    for (int line = 1; line <= MOST_LINES && *text; line++)
    {
        const char *end = mc_text_line(text, width / size - (line == MOST_LINES));

        mc_page_write(
            page, "<text x=\"%d\" y=\"%.0f\" font-size=\"%d\" font-weight=\"bold\" fill=\"%s\">",
            MC_MARGIN, baseline += size + 5, size, MC_INK);
        mc_write_text(page, text, end);
        mc_page_write(page, "%s</text>\n", line == MOST_LINES && *end ? "&#8230;" : "");
        text = end + (*end == ' ');
    }
    return baseline;
}

/* Rounding never turns some into none or most into all. */
static McPhrase
phrase_share(double part, double rest)
{
    double percent = 100 / (1 + rest / part);

    if (part == 0)
        return (McPhrase){"0%"};
    if (rest == 0)
        return (McPhrase){"100%"};
    if (percent < 0.05)
        return (McPhrase){"under 0.1%"};
    if (percent >= 99.95)
        return (McPhrase){"over 99.9%"};
    return mc_phrase("%.1f%%", percent);
}

/* Returns the figures' radius if they are all circles of one size, and otherwise 0. */
static double
common_radius(McContext *context, const McScene *scene)
{
    double radius = scene->figure_count > 0 ? scene->figures[0].radius : 0;

    for (size_t i = 0; i < scene->figure_count; i++)
    {
        const McFigure *figure = &scene->figures[i];

        if (figure->vertex_count > 0 || fabs(figure->radius - radius) > 1e-5 * radius)
            return 0;
        mc_work_at(context, i, 4);
    }
    return radius;
}

static void
write_headline(McPage *page, const McScene *scene, const McDensity *density)
{
    double count = (double) scene->figure_count, existing = (double) scene->existing_count;
    double radius = common_radius(page->context, scene);
    bool bare = scene->has_sites && !scene->has_shapes;
    const char *noun = radius > 0 ? "circle" : "shape";

    if (count == 0)
    {
        mc_page_write(page, "No %ss", bare ? "site" : noun);
        return;
    }
    if (count > existing)
        mc_page_write(page, "%s %s", mc_phrase_number(count - existing).text,
                      existing > 0 ? "new and " : "");
    if (existing > 0)
        mc_page_write(page, "%s existing ", mc_phrase_number(existing).text);
    mc_page_write(page, "%s%s", bare ? "site" : noun, mc_plural(count));
    if (radius > 0)
        mc_page_write(page, " of radius %s", mc_phrase_length(radius, scene->on_earth).text);

    /* A cell of merged rows counts as covered if its middle is. */
    mc_page_write(page, " %s%s %s%s of the weight", bare ? "serve" : "cover", count == 1 ? "s" : "",
                  scene->points.extents ? "about " : "",
                  phrase_share(density->covered, density->uncovered).text);
}

double
mc_draw_header(McPage *page, const McScene *scene, const McDensity *density, double width)
{
    McPage headline = {.context = page->context};
    bool titled = scene->title && *scene->title;
    double baseline = 8;

    write_headline(&headline, scene, density);

    const char *first = titled ? scene->title : headline.text;

    mc_page_write(page, "<title>");
    mc_write_text(page, first, first + strlen(first));
    mc_page_write(page, "</title>\n<rect width=\"100%%\" height=\"100%%\" fill=\"#fff\"/>\n");
    baseline = draw_lines(page, first, 17, baseline, width);
    if (titled)
        baseline = draw_lines(page, headline.text, 13, baseline + 2, width);
    mc_page_write(page, "<text x=\"%d\" y=\"%.0f\" font-size=\"12\">Weight %s of %s", MC_MARGIN,
                  baseline += 19, mc_phrase_number(density->covered).text,
                  mc_phrase_number(scene->points.total_weight).text);
    if (!scene->has_sites)
        mc_page_write(page, " &#183; %s point%s", mc_phrase_number((double) scene->rows).text,
                      mc_plural((double) scene->rows));
    if (scene->existing_count > 0 && scene->existing_count < scene->figure_count)
        mc_page_write(page, " &#183; <tspan fill=\"" MC_EXISTING_INK "\">existing %s: %s</tspan>",
                      scene->served_by ? "sites (squares) serve" : "(dashed) alone",
                      phrase_share(density->by_existing,
                                   density->covered - density->by_existing + density->uncovered)
                          .text);
    mc_page_write(page, "</text>\n");
    mc_release(page->context, headline.text);
    return baseline + 13;
}
