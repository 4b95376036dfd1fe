"""The SQL in README.md runs on the demo's table, without a warning."""

import re
import unittest

import page


class Readme(page.PageTest):
    page = "README.md"

    @staticmethod
    def adapt(sql):
        """The demo has already created the extensions."""
        return re.sub(r"CREATE EXTENSION (?!IF)", "CREATE EXTENSION IF NOT EXISTS ", sql)

    def test_every_query_has_an_answer(self):
        answers = [(sql, output) for sql, output in self.outputs if output]
        self.assertTrue(answers, "the README shows no query")
        for sql, output in answers:
            with self.subTest(sql):
                _, first_row, *_ = output.splitlines() + [""]
                self.assertTrue(first_row.strip(","), "no rows, or only NULL")

    def test_the_shops_and_the_next_five(self):
        self.assertEqual(self.value("SELECT max(covered) FROM today"),
                         self.population_near("SELECT center FROM today", 500000))
        self.assertEqual(self.value("""SELECT count(*) FROM next, land
                                       WHERE ST_Distance(area, center) = 0"""), 5)
        self.assertIn("5 new and 5 existing circles", self.outputs[-1][1])

    def test_answers_are_proven(self):
        for sql, output in self.outputs:
            if "proven" in output.partition("\n")[0].split(",") and "greedy" not in sql:
                with self.subTest(sql):
                    self.assertNotIn("f", [row["proven"] for row in page.parse(output)])


if __name__ == "__main__":
    unittest.main()
