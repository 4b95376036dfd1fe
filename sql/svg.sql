-- maxcov_svg: what the picture says, and that its size is bounded.
CREATE SCHEMA svg;
SET search_path = svg, public;

CREATE FUNCTION headline(picture text) RETURNS text
    RETURN (regexp_match(picture, '<title>([^<]*)</title>'))[1];
CREATE FUNCTION note(picture text) RETURNS text
    RETURN substring(picture FROM 'Far away[^<]*');
CREATE FUNCTION scale_bar(picture text) RETURNS text
    RETURN substring(picture FROM 'v-6"/><text[^>]*>([^<]*)');
CREATE FUNCTION matches(picture text, pattern text) RETURNS text[]
    RETURN ARRAY(SELECT (regexp_matches(picture, pattern, 'g'))[1]);
CREATE FUNCTION drawn(picture text) RETURNS text[]
    RETURN matches(picture, '<title>(\d+)</title>');
CREATE FUNCTION numbered(picture text) RETURNS text[]
    RETURN matches(substring(picture FROM '<g font-size="11" font-weight="bold".*?</g>'),
                   'round">(\d+)<');
CREATE FUNCTION is_sound(picture text) RETURNS boolean
    RETURN picture ~ '^<svg .*</svg>\n$' AND picture !~* '[^a-z](nan|inf)';

CREATE TABLE town AS
SELECT point(x, y) AS p, (1 + (x * y) % 5)::float8 AS weight
FROM generate_series(0, 19) x, generate_series(0, 19) y;
CREATE VIEW collected AS SELECT maxcov_collect(p, weight) AS points FROM town;

-- The share is that of the server's own recount, with points on edges and shapes that overlap.
\set boxes 'ARRAY[box ''(0,0),(5,5)'', ''(3,3),(9,12)'']'
\set circles 'ARRAY[circle ''<(5,5),5>'', ''<(12,9),5>'']'
\set polygons 'ARRAY[polygon ''((0,0),(9,0),(0,9))'', ''((10,10),(19,10),(14,14),(10,19),(9,9))'']'
SELECT headline(maxcov_svg(maxcov_collect(p, weight), :boxes)),
       round((100 * sum(weight) FILTER (WHERE p <@ ANY (:boxes)) / sum(weight))::numeric, 1)
FROM town
UNION ALL
SELECT headline(maxcov_svg(maxcov_collect(p, weight), :circles)),
       round((100 * sum(weight) FILTER (WHERE p <@ ANY (:circles)) / sum(weight))::numeric, 1)
FROM town
UNION ALL
SELECT headline(maxcov_svg(maxcov_collect(p, weight), :polygons)),
       round((100 * sum(weight) FILTER (WHERE p <@ ANY (:polygons)) / sum(weight))::numeric, 1)
FROM town;

-- Rounding does not turn most into all, or some into none. Cells give only an estimate.
SELECT headline(maxcov_svg(maxcov_collect(p, weight), ARRAY[circle '<(0,0),1>'])) AS most,
       headline(maxcov_svg(maxcov_collect(p, weight), ARRAY[circle '<(9,0),1>'])) AS some
FROM (VALUES (point(0, 0), 1e6), (point(9, 0), 1)) AS given (p, weight);
SELECT headline(maxcov_svg(maxcov_collect(p, weight, 4), ARRAY[box '(0,0),(19,19)'])) FROM town;

-- Shapes are numbered by their position in the array.
SELECT drawn(picture), numbered(picture), scale_bar(picture)
FROM collected, maxcov_svg(points, ARRAY[circle '<(3,3),2>', NULL, '<(15,9),3>']) AS picture;

-- The scale bar is true: the circle's radius is 3.
SELECT abs(substring(picture FROM 'v6h([\d.]+)')::float8 / scale_bar(picture)::float8
           - substring(picture FROM 'r="([\d.]+)"><title>')::float8 / 3) < 0.1 AS true_to_scale
FROM collected, maxcov_svg(points, ARRAY[circle '<(15,9),3>']) AS picture;

-- Far outliers are left off the map, but are counted and mentioned.
SELECT headline(picture), scale_bar(picture), drawn(picture), note(picture)
FROM (SELECT maxcov_svg(maxcov_collect(p, weight),
                        ARRAY[circle '<(1e12,1e12),3>', '<(15,9),3>']) AS picture
      FROM (TABLE town UNION ALL VALUES (point(1e12, 1e12), 1040), (point(-500, 0), 1)) AS all_rows
     ) AS drawing;

-- Little or nothing to draw, and the ends of the range of doubles.
SELECT headline(picture), is_sound(picture)
FROM (VALUES (ARRAY[point(3, 4)], 1, '{}'::box[]),
             (ARRAY[point(3, 4)], 1, ARRAY[box '(3,4),(3,4)']),
             (ARRAY[point(3, 4), point(5, 6)], 0, ARRAY[box '(0,0),(4,4)']),
             (ARRAY[point(3, 4)], 0, '{}'),
             (ARRAY[point(0, 0), point(0, 9)], 1e-320, ARRAY[box '(0,0),(1,1)']),
             (ARRAY[point(-1.7e308, -1.7e308), point(1.7e308, 1.7e308)], 8e307, '{}'),
             (ARRAY[point(0, 0)], 1, ARRAY[box '(-1.7e308,-1.7e308),(1.7e308,1.7e308)']),
             (ARRAY[point(0, 0), point(5e-324, 0)], 1, '{}'),
             (ARRAY[point(1e300, 1), point(1e300, 2)], 1, '{}')) AS cases (places, weight, shapes),
     LATERAL (SELECT maxcov_svg(maxcov_collect(p, weight), shapes) AS picture
              FROM unnest(places) AS p) AS drawing;

-- The size is bounded, even for noise in every cell, and the rows' order makes no difference.
CREATE TABLE noise AS
SELECT point(i % 400, i / 400) AS p, (hashint4(i) & 1023) / 7.0::float8 AS weight
FROM generate_series(0, 159999) i;
SELECT length(picture) < 400000 AS small, picture LIKE '%weight per cell%' AS shaded,
       picture = (SELECT maxcov_svg(maxcov_collect(p, weight ORDER BY weight), :circles)
                  FROM noise) AS same
FROM (SELECT maxcov_svg(maxcov_collect(p, weight), :circles) AS picture FROM noise) AS drawing;

-- Thousands of shapes are all drawn, and only the first are numbered.
SELECT headline(picture), cardinality(drawn(picture)) AS drawn,
       cardinality(numbered(picture)) AS numbered, substring(picture FROM 'Only[^<]*') AS note
FROM (SELECT maxcov_svg(maxcov_collect(p, 1),
                        ARRAY(SELECT box(point(x, y), point(x + 3, y + 3))
                              FROM generate_series(0, 399, 8) x, generate_series(0, 399, 8) y))
      FROM noise) AS drawing (picture);

-- No number is missing, even where the shapes are tiny, on top of each other, or in a corner.
SELECT count, numbered(picture) = drawn(picture) AS all_numbered,
       (SELECT count(DISTINCT place) FROM unnest(matches(picture, '<text (x="[^>]*round")>\d+<')) AS place)
           >= count AS apart
FROM collected, unnest(ARRAY[20, 60]) AS count,
     maxcov_svg(points, ARRAY(SELECT circle(point(i % 3 * 0.01, 0), 0.1)
                              FROM generate_series(1, count) AS i)) AS picture;

-- A dense map shades covered weight in blue and the rest in grey, each by its share of the cells.
SELECT red < blue AS is_blue, round(sum(run::int) / sum(sum(run::int)) OVER (), 1) AS share
FROM (SELECT maxcov_svg(maxcov_collect(p, weight), ARRAY[box '(0,0),(119,399)']) FROM noise)
         AS drawing (picture),
     regexp_matches(picture, '<path stroke="#(..)..(..)" d="([^"]*)', 'g') AS path,
     LATERAL (SELECT decode(path[1], 'hex'), decode(path[2], 'hex')) AS ink (red, blue),
     unnest(matches(path[3], 'h(\d+)')) AS run
GROUP BY 1 ORDER BY 1;

-- Cells of even weight look even, whatever their size in pixels: a row of them is one run.
SELECT cell_size, cardinality(matches(picture, '([Mm])[\d. ]+h\d')) < 2000 AS long_runs
FROM unnest(ARRAY[1.1, 3.7]) AS cell_size,
     LATERAL (SELECT maxcov_svg(maxcov_collect_areas(polygon(box '(0,0),(400,400)'), 1234567, size))
              FROM (SELECT cell_size) AS given (size)) AS drawing (picture);

-- Widths, and bad input.
SELECT width, substring(maxcov_svg(points, :boxes, width) FROM ' width="(\d+)"') AS drawn
FROM collected, unnest(ARRAY[1, 800, 2147483647]) AS width;
SELECT maxcov_svg(NULL::maxcov_points, :boxes) IS NULL AS no_points;
SELECT maxcov_svg(points, :boxes, width => 0) FROM collected;
SELECT maxcov_svg(points, ARRAY[box '(0,0),(1,1)', '(0,0),(Infinity,1)']) FROM collected;
SELECT maxcov_svg(points, ARRAY[circle '<(NaN,0),1>']) FROM collected;

SET client_min_messages = warning;
DROP SCHEMA svg CASCADE;
