-- Pictures of geometry and geography.
CREATE FUNCTION pg_temp.says(picture text) RETURNS text
    RETURN (regexp_match(picture, '<title>([^<]*)</title>'))[1] || '; '
           || substring(picture FROM 'v-6"/><text[^>]*>([^<]*)');

-- A circle around a given centre, as maxcov_place returns it.
CREATE FUNCTION pg_temp.circle(center geography, radius float8, spheroid boolean DEFAULT true)
RETURNS geography
    RETURN (SELECT shape FROM maxcov_place((SELECT maxcov_collect(center, 1)), 1, 0,
                maxcov_circle(radius), candidates => ARRAY[center], use_spheroid => spheroid));

-- Points just inside a circle count, and those between it and its polygon's corners do not.
CREATE TEMP TABLE rim AS
SELECT radians(i) AS bearing, CASE WHEN i % 4 = 0 THEN 1000 ELSE 1000.01 END AS distance
FROM generate_series(1, 360) i;
SELECT pg_temp.says(maxcov_svg(maxcov_collect(ST_Project(center, distance, bearing), 1),
                               ARRAY[pg_temp.circle(center, 1000)]))
FROM rim, unnest(ARRAY['POINT(10 50)', 'POINT(180 0)']::geography[]) AS center GROUP BY center;
SELECT pg_temp.says(maxcov_svg(
           maxcov_collect(ST_MakePoint(distance * sin(bearing), distance * cos(bearing)), 1),
           ARRAY(SELECT shape FROM maxcov_place((SELECT maxcov_collect(ST_MakePoint(0, 0), 1)),
                                                1, 0, maxcov_circle(1000)))))
FROM rim;

-- The world, with circles over a pole and across the antimeridian, and a polygon of the user's.
CREATE TEMP TABLE world AS
SELECT ST_MakePoint(longitude, latitude)::geography AS p
FROM generate_series(-165, 165, 10) longitude, generate_series(-85, 85, 10) latitude;
\set triangle '''POLYGON((-40 -30, 30 -20, 1 33, -40 -30))''::geography'
SELECT maxcov_svg(maxcov_collect(p, 1), ARRAY[pg_temp.circle('POINT(30 80)', 2e6),
                                              pg_temp.circle('POINT(179 0)', 2e6, false),
                                              'POLYGON EMPTY', :triangle]) AS picture
FROM world \gset
SELECT pg_temp.says(:'picture'),
       round(100.0 * count(*) FILTER (WHERE ST_DWithin(p, 'POINT(30 80)', 2e6)
                                      OR ST_DWithin(p, 'POINT(179 0)', 2e6, false)
                                      OR ST_Intersects(p, :triangle)) / count(*), 1) AS recount
FROM world;
SELECT outline[2] AS number, length(outline[1]) - length(replace(outline[1], 'M', '')) AS pieces,
       outline[1] LIKE '%V%' AS around_a_pole
FROM regexp_matches(:'picture', '<path d="([^"]*)"><title>(\d+)', 'g') AS outline;

-- A town is drawn as one, whether it lies on the antimeridian or has a stray point at (0, 0).
SELECT pg_temp.says(picture), substring(picture FROM 'Far away[^<]*') AS note
FROM (SELECT maxcov_svg(maxcov_collect(p, 1), '{}') AS picture
      FROM (SELECT ST_Project('POINT(180 -17)'::geography, distance, bearing) FROM rim
            UNION ALL SELECT 'POINT(0 0)') AS town (p)) AS drawing;

-- What cannot be drawn.
\set one 'maxcov_collect(ST_MakePoint(0, 0), 1)'
SELECT maxcov_svg(:one, ARRAY[ST_MakePoint(0, 0)]);
SELECT maxcov_svg(:one, ARRAY['POLYGON((0 0, 9 0, 0 9, 0 0), (1 1, 2 1, 1 2, 1 1))'::geometry]);
SELECT maxcov_svg(:one, ARRAY[ST_MakeEnvelope(0, 0, 1, 1, 3857)]);
SELECT maxcov_svg(maxcov_collect(p, 1), ARRAY['POLYGON((0 1, 120 1, -120 1, 0 1))'::geography])
FROM world;
