-- What the extension puts in the catalog.
\i sql/helpers.psql

CREATE VIEW members AS
SELECT classid, objid FROM pg_depend
WHERE refobjid = (SELECT oid FROM pg_extension WHERE extname = 'maxcov')
  AND refclassid = 'pg_extension'::regclass AND deptype = 'e';

-- Everything but the array types has a comment.
SELECT pg_describe_object(classid, objid, 0) AS uncommented FROM members
WHERE obj_description(objid, classid::regclass::name) IS NULL
  AND objid NOT IN (SELECT typarray FROM pg_type);

-- Nothing borrows privileges. All but maxcov_scan, which runs SQL, may run in a worker or on a shard.
SELECT DISTINCT prokind, lanname, prosecdef, provolatile, proparallel
FROM members JOIN pg_proc p ON p.oid = objid JOIN pg_language l ON l.oid = prolang
WHERE classid = 'pg_proc'::regclass ORDER BY 1;

SELECT aggfnoid::regprocedure AS aggregate, aggtransspace, aggfinalmodify, aggcombinefn
FROM members JOIN pg_aggregate ON aggfnoid = objid WHERE classid = 'pg_proc'::regclass
ORDER BY aggfnoid::regprocedure::text COLLATE "C";

-- It works from another schema, with nothing on the search path.
BEGIN;
CREATE SCHEMA elsewhere;
ALTER EXTENSION maxcov SET SCHEMA elsewhere;
SET LOCAL search_path = '';
SELECT covered FROM elsewhere.maxcov_place((SELECT elsewhere.maxcov_collect(point(0, 0), 2)), 1, 0,
                                           elsewhere.maxcov_circle(1));
ROLLBACK;

-- A user who may create in the database can install it, but owns none of its objects, and cannot
-- have an object of their own taken for one.
BEGIN;
SET LOCAL client_min_messages = warning;
DROP EXTENSION maxcov CASCADE;
CREATE ROLE regress_maxcov_user;
GRANT CREATE ON DATABASE :"DBNAME" TO regress_maxcov_user;
GRANT USAGE ON SCHEMA scratch TO regress_maxcov_user;
SET LOCAL ROLE regress_maxcov_user;
CREATE SCHEMA own;
SELECT code FROM unnest(ARRAY['DOMAIN own.maxcov_points AS int',
                              'FUNCTION own.maxcov_circle(float8) RETURNS circle RETURN NULL::circle']) trap,
                 failure(format('CREATE %s; CREATE EXTENSION maxcov SCHEMA own', trap));
CREATE DOMAIN own.point AS text;
CREATE DOMAIN own.float8 AS text;
CREATE EXTENSION maxcov SCHEMA own;
SELECT own.max_coverage(point(0, 0), 1, 1, 0);
SELECT code FROM failure('ALTER FUNCTION own.maxcov_circle SECURITY DEFINER');
ROLLBACK;
