-- A newcomer's first queries, on a fresh install. Any error fails the test.

CREATE EXTENSION maxcov;
CREATE EXTENSION maxcov_postgis CASCADE;

CREATE TABLE blocks (location point, population float8);
INSERT INTO blocks VALUES ('(0, 0)', 3), ('(600, 0)', 4), ('(5000, 0)', 5), ('(9000, 0)', 1);
CREATE TABLE answer AS
SELECT unnest(max_coverage(location, population, 2, 0.05, maxcov_circle(500))) AS shape FROM blocks;

-- Two islands, 11 km apart across the antimeridian.
CREATE TABLE islands (location geography, population float8);
INSERT INTO islands VALUES ('POINT(179.95 0)', 3), ('POINT(-179.95 0)', 4), ('POINT(0 0)', 5);

DO $$
BEGIN
    ASSERT (SELECT sum(population) FROM blocks WHERE location <@ ANY (TABLE answer)) = 12;
    ASSERT (SELECT covered
            FROM maxcov_place((SELECT maxcov_collect(location, population) FROM islands),
                              1, 0.05, maxcov_circle(6000))) = 7;
END
$$;
