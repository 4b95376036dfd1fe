-- Defaults, given sites, natural mistakes, wrong units, and the picture's further arguments.
CREATE TEMP TABLE oslo AS
SELECT g, ST_Transform(g::geometry, 25832) AS utm, 1 + i % 3 AS weight
FROM generate_series(1, 300) i, ST_Project('POINT(10.75 59.91)'::geography, 100 * sqrt(i), mod(2.4 * i, 6.28)::float8) g;
SELECT maxcov_collect(g, weight) AS round, maxcov_collect(utm, weight) AS flat INTO TEMP sets FROM oslo;
\set disk maxcov_circle(500)

SELECT maxcov_collect(g)::text = maxcov_collect(g, 1)::text AS geography,
       maxcov_collect(utm)::text = maxcov_collect(utm, 1)::text AS geometry FROM oslo;
SELECT (SELECT count(*) FROM maxcov_place(round, 2.0, shape => :disk)) AS geography,
       (SELECT count(*) FROM maxcov_curve(flat, 2.0, shape => :disk)) AS geometry FROM sets;
SELECT cardinality(max_coverage(g, weight, 2.0, 0.1, :disk)) AS spheroid,
       cardinality(max_coverage(g, weight, 2.0, 0.1, :disk, false)) AS sphere,
       cardinality(max_coverage(utm, weight, 2.0, 0.1, :disk)) AS geometry,
       cardinality(max_coverage(utm, weight, 2.0, 0.1)) AS squares FROM oslo;
SELECT max_coverage(g, weight, 2, 0.1, maxcov_box(1, 1)) FROM oslo;
SELECT max_coverage(g, weight, 2, 0.1) FROM oslo;
SELECT max_coverage(g, weight, 2, 0.1, 500) FROM oslo;

-- Released calls that leave arguments untyped still find one function.
SELECT cardinality(max_coverage(g, '1', '2', '0.1', '<(0,0),500>')) AS geography,
       cardinality(max_coverage(g, 1, 2, 0.1, '<(0,0),500>', 'f')) AS sphere,
       cardinality(max_coverage(utm, '1', '2', '0.1')) AS squares,
       cardinality(max_coverage(ST_AsEWKB(utm), 1, 2::int2, 0.1, maxcov_box(9, 9))) AS binary FROM oslo;
SELECT (SELECT count(*) FROM maxcov_place(NULL, 1, 0.1, '<(0,0),500>', use_spheroid => true)) AS place,
       (SELECT count(*) FROM maxcov_fewest(NULL, 1, 0.1, '<(0,0),500>', use_spheroid => true)) AS fewest,
       (SELECT count(*) FROM maxcov_curve(NULL, '1', '0.1', :disk)) AS curve,
       (SELECT count(*) FROM maxcov_place(NULL, '1', '0.1', :disk)) AS plain,
       (SELECT count(*) FROM maxcov_fewest(round, '0', '0.1', '<(0,0),500>')) AS circle,
       maxcov_svg(flat, '{}') ~ 'No shapes' AS svg, maxcov_svg(round, NULL, 600) IS NULL AS no_shapes,
       maxcov_svg(NULL, '{}'::geometry[]) IS NULL AS no_points FROM sets;

-- Given sites agree with ST_DWithin.
SELECT count(*) AS sites, bool_and((e.weight, sole_weight) = (
           SELECT sum(weight), coalesce(sum(weight) FILTER (WHERE 1 = (
                      SELECT count(*) FROM unnest(shops) shop WHERE ST_DWithin(shop, g, 500))), 0)
           FROM oslo WHERE ST_DWithin(center, g, 500))) AS geography
FROM sets, (SELECT ARRAY(SELECT g FROM oslo LIMIT 9 OFFSET 30)) s (shops), maxcov_evaluate(round, shops, :disk) e;
SELECT count(*) AS sites, bool_and(covered = (SELECT sum(weight) FROM oslo WHERE ST_DWithin(ST_Collect(shops), utm, 500))) AS geometry
FROM sets, (SELECT ARRAY(SELECT utm FROM oslo LIMIT 9 OFFSET 30)) s (shops), maxcov_evaluate(flat, shops, :disk);
SELECT maxcov_evaluate(flat, '{POINT(0 0)}', :disk) FROM sets;

-- Wrong units: one notice for a statement, and none for UTM, above, or for Web Mercator at the equator.
SELECT max_coverage(ST_Transform(utm, 3857), 1, 1, 0.1, :disk) IS NOT NULL AS placed FROM oslo GROUP BY weight;
SELECT max_coverage(ST_Transform(utm, 900913), 1, 1, 0.1, :disk) IS NOT NULL AS placed FROM oslo;
SELECT max_coverage(ST_SetSRID(g::geometry, 0), 1, 1, 0.1, :disk) IS NOT NULL AS placed FROM oslo GROUP BY weight;
SELECT max_coverage(ST_SetSRID(ST_Point(weight, 9), 3857), 1, 1, 0.1, :disk) IS NOT NULL AS placed FROM oslo;

-- An extent may be of any type that describes one.
\set area 'ST_MakeEnvelope(10.74, 59.905, 10.76, 59.915, 4326)'
SELECT count(DISTINCT svg) AS pictures, substring(min(svg) FROM 'Beyond[^:]*') AS note
FROM sets, unnest(ARRAY[maxcov_svg(round, extent => :area), maxcov_svg(round, extent => :area::geography),
                        maxcov_svg(round, extent => :area::box2d), maxcov_svg(round, extent => box '(10.74,59.905),(10.76,59.915)'),
                        maxcov_svg(round, extent => 'POLYGON((10.74 59.905, 10.76 59.915, 10.75 59.91, 10.74 59.905))')]) svg;
SELECT maxcov_svg(round, extent => ST_MakeEnvelope(170, 0, -170, 9)::geography) = maxcov_svg(round, extent => box '(-190,0),(-170,9)')
       AS across_the_antimeridian FROM sets;
SELECT maxcov_svg(flat, extent => :area) FROM sets;
SELECT maxcov_svg(flat, region => :area) FROM sets;
SELECT maxcov_svg(flat, extent => 5) FROM sets;
SELECT maxcov_svg(flat, extent => 'POLYGON EMPTY'::geometry) FROM sets;
SELECT maxcov_svg(round, extent => box '(0,0),(5,95)') FROM sets;
SELECT maxcov_svg(round, existing => ARRAY(SELECT g FROM oslo)) FROM sets;
SELECT substring(maxcov_svg(round, ARRAY(SELECT shape FROM maxcov_evaluate(round, '{POINT(10.75 59.91)}', :disk)),
                            existing => ARRAY(SELECT shape FROM maxcov_evaluate(round, '{POINT(10.76 59.91)}', :disk)),
                            region => :area) FROM '<title>([^<]*)') AS headline,
       (SELECT round((100 * max(covered / total_weight))::numeric, 1)
        FROM maxcov_evaluate(round, '{POINT(10.75 59.91):POINT(10.76 59.91)}', :disk)) AS percent FROM sets;

-- A message shows the user's number whole.
SELECT * FROM maxcov_place((SELECT maxcov_collect(ST_Point(0, 0)::geography)), 2, 0.05, maxcov_circle(3000001));

-- An existing site with the wrong sign gets a notice. One just across the antimeridian gets none.
SELECT covered FROM maxcov_place((SELECT maxcov_collect(ST_Point(-106.6, 35.1)::geography)), 1, 0.05,
    maxcov_circle(25000), existing => ARRAY[ST_Point(106.6, 35.1)::geography]);
SELECT covered FROM maxcov_place((SELECT maxcov_collect(ST_Point(179.5, 0)::geography)), 1, 0.05,
    maxcov_circle(25000), existing => ARRAY[ST_Point(-179.5, 0)::geography]);

-- Natural slips get a hint.
\set VERBOSITY terse
SELECT max_coverage(g, weight, 2, :disk) FROM oslo;
SELECT max_coverage(utm, weight, 2, :disk) FROM oslo;
SELECT center FROM sets, maxcov_place(round, 2, :disk);
SELECT center FROM sets, maxcov_place(round, m => 2, eps => 0.1, radius => 500);
SELECT center FROM sets, maxcov_fewest(round, 0.5, 0.1, radius => 500);
SELECT m FROM sets, maxcov_curve(flat, 2, radius => 500);
SELECT center FROM sets, maxcov_place(round, 2, 0.1);
SELECT center FROM sets, maxcov_place(round, 2, 0.1, 500);

-- On geometry, an array of polygons is a region, and each of them must have the points' SRID.
SELECT ARRAY(SELECT ST_Expand(utm, 50) FROM oslo LIMIT 4 OFFSET 250) || NULL::geometry AS lots INTO TEMP land;
SELECT ARRAY(SELECT center FROM maxcov_place(flat, 2, 0.1, :disk, inside => lots))
       = ARRAY(SELECT center FROM maxcov_place(flat, 2, 0.1, :disk, inside => ST_Collect(lots))) AS same,
       (SELECT bool_and(ST_DWithin(center, ST_Collect(lots), 1e-6))
        FROM maxcov_place(flat, 2, 0.1, :disk, inside => lots)) AS inside
FROM sets, land;
SELECT count(*) FROM sets, land, maxcov_curve(flat, 2, shape => :disk, outside => lots);
SELECT count(*) FROM sets, land, maxcov_fewest(flat, 0.1, shape => :disk, inside => ST_SetSRID(lots[1], 0) || lots);
