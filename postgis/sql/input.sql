-- Which values count as points, and what a collected set keeps of them.

-- Every way to write the point (3, 4), in memory and as a table stores it.
CREATE TEMP TABLE forms AS
SELECT ST_SetSRID(form::geometry, 4326) AS p
FROM unnest(ARRAY['POINT(3 4)', 'POINT Z(3 4 5)', 'POINT M(3 4 5)', 'POINT ZM(3 4 5 6)',
                  'MULTIPOINT(3 4)', 'MULTIPOINT Z(3 4 5)', 'MULTIPOINT ZM(3 4 5 6)',
                  'MULTIPOINT(EMPTY, 3 4)', 'POINT EMPTY', 'MULTIPOINT EMPTY', 'POLYGON EMPTY',
                  'GEOMETRYCOLLECTION(POINT EMPTY, MULTIPOLYGON EMPTY)', NULL]) AS form;
SELECT info.*
FROM (SELECT maxcov_collect(p, 1) AS points FROM forms) AS collected, maxcov_info(points) AS info
UNION ALL
SELECT (maxcov_info(maxcov_collect(postgis_addbbox(p), 1))).* FROM forms
UNION ALL
SELECT (maxcov_info(maxcov_collect(p::geography, 1))).* FROM forms;

SELECT maxcov_collect(p, 1) IS NULL AS no_set,
       max_coverage(p::geography, 1, 1, 0.1, maxcov_circle(1)) IS NULL AS no_shapes
FROM forms WHERE ST_IsEmpty(p);

-- Other types, mixed SRIDs and bad numbers.
SELECT maxcov_collect('LINESTRING(0 0, 1 1)'::geometry, 1);
SELECT maxcov_collect('GEOMETRYCOLLECTION(POINT(1 1))'::geography, 1);
SELECT maxcov_collect('MULTIPOINT(0 0, 1 1)'::geometry, 1);
CREATE TEMP TABLE mixed AS
SELECT ST_SetSRID(ST_MakePoint(1, 2), srid) AS p FROM unnest(ARRAY[3857, 27700]) AS srid;
SELECT maxcov_collect(p, 1) FROM mixed;
\set VERBOSITY sqlstate
SELECT max_coverage(p, 1, 1, 0.1) FROM mixed;
SELECT maxcov_merge(points) FROM (SELECT maxcov_collect(p, 1) AS points FROM mixed GROUP BY p) sets;
SELECT * FROM maxcov_place((SELECT maxcov_collect(p, 1) FROM mixed WHERE ST_SRID(p) = 3857),
                           1, 0.1, maxcov_circle(1), existing => ARRAY(TABLE mixed));
SELECT maxcov_collect(ST_MakePoint('Infinity', 0), 1);
SELECT maxcov_collect('POINT(0 0)'::geography, -1);
SELECT max_coverage('POINT(0 0)'::geography, 1, 1, 0.1, maxcov_circle(2e7));
SELECT max_coverage('POINT(0 0)'::geography, 1, 1, 0.1, maxcov_circle(1), NULL);
SELECT max_coverage(p::geography, 1, 1, 0.1, maxcov_circle(1), ST_Zmflag(p) = 0) FROM forms;

-- A set of one type cannot be passed off as another.
SELECT maxcov_collect(p, 1)::text::maxcov_geography_points FROM forms;
SELECT maxcov_collect(p::geography, 1)::text::maxcov_points FROM forms;
\set VERBOSITY default

-- Sets survive text, and merging them equals collecting at once.
SELECT maxcov_merge(planar::text::maxcov_geometry_points)::text
           = (SELECT maxcov_collect(p, 1)::text FROM forms) AS geometry,
       maxcov_merge(round::text::maxcov_geography_points)::text
           = (SELECT maxcov_collect(p::geography, 1, 50)::text FROM forms) AS geography
FROM (SELECT maxcov_collect(p, 1) AS planar, maxcov_collect(p::geography, 1, 50) AS round
      FROM forms GROUP BY ST_Zmflag(p)) AS sets;

-- Geometry in degrees warns once for a statement, however many groups it has.
SELECT count(shapes)
FROM (SELECT max_coverage(p, 1, 1, 0.1) AS shapes FROM forms GROUP BY ST_Zmflag(p)) AS groups;
SELECT count(*)
FROM unnest(ARRAY[1, 2]) AS m,
     maxcov_place((SELECT maxcov_collect(ST_SetSRID(p, 4269), 1) FROM forms), m, 0.1,
                  maxcov_circle(1));
SELECT cardinality(max_coverage(p, 1, 1, 0.1)) FROM mixed GROUP BY ST_SRID(p);

-- Each type of point finds its own functions.
SELECT pg_typeof(max_coverage(point(0, 0), 1, 1, 0.1)) AS plain,
       pg_typeof(max_coverage('POINT(0 0)'::geometry, 1, 1, 0.1, maxcov_circle(1))) AS planar,
       pg_typeof(max_coverage('POINT(0 0)'::geography, 1, 1, 0.1, maxcov_circle(1))) AS round;
SELECT pg_typeof(center), pg_typeof(shape)
FROM maxcov_place((SELECT maxcov_collect(point(0, 0), 1)), 1, 0.1, maxcov_circle(1),
                  existing => NULL, candidates => '{"(0,0)"}');

-- Every object has a comment.
SELECT pg_describe_object(classid, objid, 0) AS uncommented
FROM pg_depend JOIN pg_extension ON refobjid = pg_extension.oid
WHERE extname = 'maxcov_postgis' AND deptype = 'e'
  AND obj_description(objid, classid::regclass::name) IS NULL
  AND pg_describe_object(classid, objid, 0) NOT LIKE '%[]';

-- An untyped set means the core type, although the companion has two of its own.
SELECT count(*) FROM maxcov_place(NULL, 1, 0.1, maxcov_circle(1));
