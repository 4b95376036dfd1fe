"""docs/reference.md has the catalog's signatures, all of them, and its examples' results."""

import json
import re

import page

FUNCTIONS = """
    SELECT json_agg(json_build_object(
        'name', proname, 'arguments', pg_get_function_arguments(p.oid),
        'result', pg_get_function_result(p.oid)))
    FROM pg_proc p JOIN pg_depend ON objid = p.oid AND deptype = 'e'
    JOIN pg_extension e ON e.oid = refobjid AND extname = 'maxcov'
    WHERE obj_description(p.oid, 'pg_proc') !~ '^only gives a hint'
    AND 'internal'::regtype <> ALL (proargtypes) AND NOT EXISTS (
        SELECT FROM pg_type WHERE p.oid IN (typinput, typoutput, typsend))"""

# The catalog's types that take whatever the reference names.
GENERAL = {"maxcov_number": {"float8", "bigint"}, "float8": {"bigint"}}
POLYMORPHIC = ("anyelement", "anycompatible", "anyarray", '"any"')


def split(arguments):
    return re.findall(r"\s*((?:'[^']*'|[^,])+)", arguments)


def parameters(arguments):
    """(name, types, default) for each input. What is not written is None."""
    found = []
    for argument in split(re.sub(r"\s+", " ", arguments).replace("double precision", "float8")):
        if not argument.startswith("OUT "):
            name, types, default = re.fullmatch(
                r"(\w+) ?(.*?)(?: ?(?:=|DEFAULT) (.*))?", argument.strip()).groups()
            found.append((name, types.split(" | ") if types else None,
                          default and re.sub(r"::.*|[()]", "", default)))
    return found


def documented(text):
    """(name, parameters, result) for each signature, with and without what may be left out."""
    for language, block in re.findall(r"^```(\w*)\n(.*?)^```", text, re.M | re.S):
        pattern = r"^(max\w+)\(([^)]*)\)(?: *→ (.*))?"
        for name, arguments, result in re.findall(pattern, block * (not language), re.M):
            for form in {re.sub(r" \[(,[^]]*)\]", kept, arguments) for kept in ("", r"\1")}:
                yield name, parameters(form), result


def accepts(declared, written):
    return declared == written or declared in POLYMORPHIC or written in GENERAL.get(declared, ())


def declares(function, written, result):
    """Whether it takes those arguments by position. Any more of its own must have defaults."""
    own = parameters(function["arguments"])
    return (len(own) >= len(written) and all(default for *_, default in own[len(written):])
            and (not result or accepts(function["result"], result))
            and all(name == own_name and (not types or accepts(own_types[0], types[0]))
                    and default in (None, own_default)
                    for (name, types, default), (own_name, own_types, own_default)
                    in zip(written, own)))


def variants(written):
    """One list of parameters for each type of a parameter that has several."""
    for i in range(max(len(types or [0]) for _, types, _ in written)):
        yield [(name, types and [types[i % len(types)]], default)
               for name, types, default in written]


class Reference(page.PageTest):
    page = "docs/reference.md"

    def setUp(self):
        self.text = (page.ROOT / self.page).read_text(encoding="utf-8")
        self.functions = json.loads(self.value(FUNCTIONS))

    def undeclared(self, text):
        return [(name, form) for name, written, result in documented(text)
                for form in variants(written)
                if not any(function["name"] == name and declares(function, form, result)
                           for function in self.functions)]

    def test_the_results_shown(self):
        self.check_shown_results()

    def test_each_signature_is_declared(self):
        self.assertEqual(self.undeclared(self.text), [])

    def test_a_wrong_signature_is_found(self):
        for right, wrong in [("effort float8 = 1", "effort float8 = 2"), ("→ box[]", "→ text"),
                             ("existing point[]", "existing box[]"), ("max_m bigint", "m bigint")]:
            with self.subTest(wrong):
                self.assertTrue(self.undeclared(self.text.replace(right, wrong)))

    def test_each_function_has_a_signature(self):
        self.assertEqual({function["name"] for function in self.functions},
                         {name for name, *_ in documented(self.text)})

    def test_each_argument_and_column_is_named(self):
        code = set(re.findall(r"\w+", " ".join(re.findall(r"`+([^`]*)`+", self.text))))
        for function in self.functions:
            columns = "".join(re.findall(r"TABLE\((.*)\)", function["result"]))
            for item in split(function["arguments"]) + split(columns):
                self.assertIn(item.removeprefix("OUT ").split()[0], code, function["name"])
