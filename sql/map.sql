-- maxcov_map: named sites, and lines from the demands that they serve.
CREATE SCHEMA map;
SET search_path = map, public;

CREATE FUNCTION matches(picture text, pattern text) RETURNS text[]
    RETURN ARRAY(SELECT (regexp_matches(picture, pattern, 'g'))[1]);
CREATE FUNCTION headline(picture text) RETURNS text RETURN (matches(picture, '<title>([^<]*)'))[1];
CREATE FUNCTION labels(picture text) RETURNS text[]
    RETURN matches(substring(picture FROM '<g font-size="11" font-weight="bold".*'), 'round">([^<]*)');
CREATE FUNCTION line_ends(picture text) RETURNS text[]
    RETURN matches(substring(picture FROM 'class="lines"[^>]* d="([^"]*)'), 'M\S+ \S+ (\S+ [^M]+)');

\set sites 'ARRAY[point(0, 0), NULL, point(10, 0), point(5, 9)]'
\set demands 'ARRAY[point(1, 1), point(9, 1), NULL, point(9, 1), point(10, 1)]'

-- A split demand has two lines, and each ends at its site's mark. Names stay text.
CREATE TABLE drawing AS
SELECT maxcov_map(:sites, ARRAY['<a>&', 'gone', repeat('long', 50), NULL], '{t,f,f,NULL}',
                  demands => :demands, served_by => '{1,3,1,1,NULL}', amounts => '{4,2,99,1,3}')
       AS picture;
SELECT headline(picture), substring(picture FROM 'Weight [^<]*<[^>]*>[^<]*') AS shares FROM drawing;
SELECT right(label, 20) AS label FROM drawing, unnest(labels(picture)) AS label;
SELECT cardinality(line_ends(picture)) AS lines,
       (line_ends(picture))[1] = (line_ends(picture))[3] AS same_site,
       (line_ends(picture))[2] = array_to_string(regexp_match(
           picture, '<circle cx="(\S+)" cy="(\S+)" r="[\d.]+"><title>long'), ' ') AS at_the_mark
FROM drawing;

-- Without served_by the shapes decide what is covered, and with it they do not.
\set shapes 'ARRAY[circle ''<(0,0),2>'', NULL, NULL, ''<(5,9),2>'']'
SELECT headline(maxcov_map(:sites, shapes => :shapes, demands => :demands))
UNION ALL
SELECT headline(maxcov_map(:sites, shapes => :shapes, points => maxcov_collect(p)))
FROM unnest(:demands) AS p
UNION ALL
SELECT headline(maxcov_map(:sites, shapes => :shapes, demands => :demands,
                           served_by => '{NULL,4,4,4,4}'))
UNION ALL SELECT headline(maxcov_map('{}'::point[], demands => :demands))
UNION ALL SELECT headline(maxcov_map(:sites));

-- The size is bounded however many demands there are.
SELECT length(picture) < 400000 AS small, cardinality(line_ends(picture)) BETWEEN 100 AND 5000 AS few,
       substring(picture FROM 'Of [^<]*') AS note
FROM (SELECT maxcov_map(:sites, demands => array_agg(point(i % 200, i / 200)),
                        served_by => array_agg(3 + i % 2)) AS picture
      FROM generate_series(1, 40000) AS i) AS drawing;

-- Bad input.
SELECT maxcov_map(:sites, '{a}', demands => :demands);
SELECT maxcov_map(:sites, shapes => :shapes || :shapes, demands => :demands);
SELECT maxcov_map(:sites, demands => :demands, served_by => '{1,2,1,1,1}');
SELECT maxcov_map(:sites, demands => :demands, served_by => '{1,1,1,1,-2147483648}');
SELECT maxcov_map(:sites, demands => :demands, amounts => '{1,NaN,1,1,1}');
SELECT maxcov_map(:sites, demands => :demands, amounts => '{1e308,1e308,1,1,1}');
SELECT maxcov_map(:sites, demands => ARRAY[NULL::point]);
SELECT maxcov_map(ARRAY[point('Infinity', 0)], demands => :demands);
SELECT maxcov_map(:sites, demands => :demands, points => maxcov_collect(point(0, 0)));

SET client_min_messages = warning;
DROP SCHEMA map CASCADE;
