-- The text and binary forms of maxcov_points, as docs/format.md describes them.
\i sql/helpers.psql

-- Version 1, frozen. Every later release must read these values: never change them.
CREATE TABLE frozen (name text, bytes bytea);
INSERT INTO frozen VALUES ('points', decode('
    4d430100 f1df6a59f2dec6d3 00000000 04000000 0000000000000000
    000000000000d0bf 00000000000000c0 0000000000000040 000000a2941a6d42
    66660c0000000000 6666666600000000 0000006800000000 2100 0100 04000000
    000000000000d0bf 000000a2941a6d42 9a9999999999b93f
    000000000000f83f 00000000000000c0 0000000000000000
    000000000000f83f 00000000000000c0 0000000000000840
    0000000000000040 000000000000f8bf a0c2ebfe4b48b439', 'hex')),
('cells', decode('
    4d430100 202d33ff618dd761 00000000 02000000 0000000000000040
    00000000000008c0 000000000000d03f 000000000000f83f 0000000000001c40
    6666140000000000 6666666600000000 0000006800000000 2100 0100 04000000
    000000000000e03f 000000000000d03f 000000000000f83f 000000000000f03f
    66660c0000000000 6666666600000000 0000006800000000 2100 0100 03000000
    00000000000008c0 0000000000001c40 00000000000008c0 0000000000001c40
    0000080000000000 0000000000000000 0000000000000000 2100 0000 01000000', 'hex'));
SELECT name, info.* FROM frozen, maxcov_info(bytes::text::maxcov_points) info;
SELECT name, center, round(covered::numeric, 9) AS covered
FROM frozen, maxcov_place(bytes::text::maxcov_points, 1, 0.1, maxcov_box(2, 2),
                          candidates => '{"(1,0.5)","(1,-2.5)"}');

-- They are also what this release writes.
SELECT maxcov_points_send(maxcov_collect(p, weight)) = (SELECT bytes FROM frozen WHERE name = 'points')
    AS points
FROM (VALUES (point(1.5, -2), 3), ('(-0.25,1e12)', 0.1), ('(1.5,-2)', 0), ('(2,-1.5)', 1e-30)) v(p, weight);
SELECT maxcov_points_send(maxcov_collect(p, weight, 2)) = (SELECT bytes FROM frozen WHERE name = 'cells')
    AS cells
FROM (VALUES (point(0.5, 0.25), 3), ('(1.5,1)', 0.1), ('(-3,7)', 2), ('(1,1)', 1e-30)) v(p, weight);

-- Values with a short header, in line and out of line, through text and binary COPY.
CREATE TABLE stored (pad "char", points maxcov_points);
INSERT INTO stored
SELECT 'x', maxcov_collect(point(noise(i, 1), noise(i, 2)), i)
FROM unnest('{1,20,30000}'::int[]) size, generate_series(1, size) i GROUP BY size;
SELECT rows_collected, pg_column_size(points) - octet_length(maxcov_points_send(points)) AS overhead,
       points::text = maxcov_points_send(points)::text AS as_bytea,
       (SELECT covered FROM maxcov_place(points, 1, 0, maxcov_box(2, 2))) = total_weight AS solved
FROM stored, maxcov_info(points) ORDER BY 1;
CREATE TABLE copied (LIKE stored);
\copy stored TO 'results/stored.copy'
\copy copied FROM 'results/stored.copy'
\copy stored TO 'results/stored.copy' (FORMAT binary)
\copy copied FROM 'results/stored.copy' (FORMAT binary)
SELECT count(*) FROM copied JOIN stored ON copied.points::text = stored.points::text;
SELECT octet_length(array_send(array_agg(points))) > 24 * 30000 AS sent_in_array FROM stored;

-- Every change of one bit, every truncation and any extra byte is refused.
CREATE FUNCTION refusal(bytes bytea, OUT code text, OUT message text) LANGUAGE sql
RETURN (SELECT ROW(code, message) FROM failure(format('SELECT %L::maxcov_points', bytes)));
SELECT code, count(*)
FROM (SELECT set_bit(bytes, i, 1 - get_bit(bytes, i)) FROM frozen, generate_series(0, 8 * length(bytes) - 1) i
      UNION ALL
      SELECT substr(bytes, 1, i) FROM frozen, generate_series(0, length(bytes) - 1) i
      UNION ALL
      SELECT bytes || '\x00'::bytea FROM frozen) v(damaged), refusal(damaged)
GROUP BY 1;
\copy (SELECT 'x'::"char", set_byte(bytes, 100, 1) FROM frozen) TO 'results/stored.copy' (FORMAT binary)
\set VERBOSITY terse
\copy copied FROM 'results/stored.copy' (FORMAT binary)
\set VERBOSITY default
SELECT input, code FROM unnest(ARRAY['', '4d43', '\x4d4', '\x4g43', '\x4d  43']) input,
                        failure(format('SELECT %L::maxcov_points', input));

-- A correct checksum does not get a wrong value in.
CREATE FUNCTION word(bytes bytea, start int, size int) RETURNS numeric LANGUAGE sql
RETURN (SELECT sum(get_byte(bytes, start + i) * 256::numeric ^ i) FROM generate_series(0, size - 1) i);
CREATE FUNCTION fold(word numeric) RETURNS numeric LANGUAGE sql
RETURN word - word % 4294967296 + (div(word, 4294967296)::bigint # (word % 4294967296)::bigint);
CREATE FUNCTION seal(bytes bytea) RETURNS bytea LANGUAGE sql
RETURN (SELECT overlay(bytes PLACING string_agg(set_byte('\x00', 0, (div(total, 256::numeric ^ j) % 256)::int),
                                                '' ORDER BY j) FROM 5)
        FROM (SELECT word(bytes, 0, 4) + sum(fold(fold(word(bytes, 12 + 8 * i, 8))
                     * (11400714819323198485 + 2 * i) % 18446744073709551616)) AS total
              FROM generate_series(0, (length(bytes) - 12) / 8 - 1) i) a, generate_series(0, 7) j);
SELECT name, seal(bytes) = bytes AS sealed FROM frozen;
SELECT change, message
FROM (VALUES ('points', 'version', 2, '02'), ('points', 'space', 3, '07'),
             ('points', 'other type', 3, '01'), ('points', 'SRID', 12, 'e610'),
             ('points', 'huge count', 16, 'ffffffff'), ('points', 'cell size -0', 27, '80'),
             ('points', 'wider extent', 51, '41'), ('points', 'total', 60, '67'),
             ('points', 'place', 84, '42'), ('points', 'overflow', 60, 'ffffffff'
              || '00000000666666660000000000000068000000004100'),
             ('points', 'rows', 88, '05'), ('points', 'NaN', 98, 'f87f'),
             ('points', 'negative weight', 115, 'bf'), ('points', 'weight -0', 139, '80'),
             ('points', 'order', 123, '40'), ('cells', 'smaller cells', 26, 'f03f'),
             ('cells', 'inverted extent', 99, '40'), ('cells', 'huge digit', 131, 'ff'),
             ('cells', 'flag', 150, '02'), ('cells', 'no rows', 152, '00'),
             ('cells', 'too many rows', 152, 'ffffffff'),
             ('cells', 'same cell twice', 156, repeat('000000000000f03f', 4))) v(name, change, start, hex)
     JOIN frozen USING (name), refusal(seal(overlay(bytes PLACING decode(hex, 'hex') FROM start + 1)))
ORDER BY name DESC, start, change;
