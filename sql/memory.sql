-- Memory stays flat over many calls, and a group's state is small.
\i sql/helpers.psql

-- The argument makes the call wait for the value that is being measured.
CREATE FUNCTION kilobytes(after anyelement) RETURNS numeric LANGUAGE sql VOLATILE AS $$
    SELECT sum(total_bytes) / 1024 FROM pg_backend_memory_contexts
$$;
CREATE TABLE stream AS
SELECT i, point(9 * noise(i, 1), 9 * noise(i, 2)) AS p FROM generate_series(1, 5000) i;
CREATE TABLE small AS SELECT maxcov_collect(p, 1) AS points FROM stream WHERE i <= 10;
CREATE INDEX ON stream (i);
SET enable_sort = off;
SET work_mem = '64kB';

-- Each query is measured while it runs, at its 1,000th and 5,000th row: 32 bytes a row would show.
SELECT name, growth < 100 AS flat
FROM (SELECT 'moving frame' AS name, max(used) - min(used) AS growth
      FROM (SELECT CASE WHEN i IN (1000, 5000) THEN kilobytes(shapes::text || cells::text) END AS used
            FROM (SELECT i, max_coverage(p, 1, 1, 0.5, hexagon(1)) OVER w AS shapes,
                         maxcov_collect(p, 1, 2) OVER w AS cells
                  FROM stream WINDOW w AS (ORDER BY i ROWS 3 PRECEDING)) a) b
      UNION ALL
      SELECT 'calls', max(used) - min(used)
      FROM (SELECT CASE WHEN i IN (1000, 5000) THEN kilobytes(rank) END AS used
            FROM stream, small, maxcov_place(points, 1, 0.5, maxcov_circle(1), ARRAY[p])) a
      UNION ALL
      SELECT 'abandoned calls', max(used) - min(used)
      FROM (SELECT CASE WHEN (SELECT maxcov_curve(points, i + 1, 0.5, maxcov_box(20, 20)) LIMIT 1) IS NOT NULL
                             AND i IN (1000, 5000) THEN kilobytes(i) END AS used
            FROM stream, small) a
      UNION ALL
      SELECT 'errors', max(used) - min(used)
      FROM (SELECT CASE WHEN i IN (1000, 5000) THEN kilobytes(code) END AS used
            FROM stream, failure(format('SELECT maxcov_fewest(points, 1, 0.5, maxcov_circle(%s),
                                         candidates => ''{}'') FROM small', i))
            WHERE code IS NOT NULL) a) measured;

-- A hash table of groups of 20 points takes little more than the declared SSPACE for each.
SET work_mem = '64MB';
CREATE FUNCTION peak_kilobytes(query text) RETURNS numeric LANGUAGE plpgsql AS $$
DECLARE
    plan jsonb;
BEGIN
    EXECUTE 'EXPLAIN (ANALYZE, FORMAT json) ' || query INTO plan;
    RETURN plan #> '{0,Plan,Peak Memory Usage}';
END $$;
SELECT peak_kilobytes('SELECT max_coverage(p, 1, 0, 0.5) FROM stream, generate_series(1, 20) GROUP BY i')
       / 5000 < 2 AS small;
