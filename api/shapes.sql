-- Shape templates, and the domain by which the general forms take numbers.

CREATE FUNCTION maxcov_box(width float8, height float8) RETURNS box STRICT
    COMMENT 'a box template of the given size';

CREATE FUNCTION maxcov_circle(radius float8) RETURNS circle STRICT
    COMMENT 'a circle template of the given radius';

CREATE DOMAIN maxcov_number AS float8
    COMMENT 'a number of any type, as the general forms take it';
