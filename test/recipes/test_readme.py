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

    def test_the_results_shown(self):
        self.check_shown_results()

    def test_the_squares_hold_what_no_other_two_can_beat(self):
        self.assertEqual(self.value("""SELECT sum(people) FROM homes WHERE location <@ ANY (
            (SELECT max_coverage(location, people, 2, 0.05) FROM homes)::box[])"""), 13)


if __name__ == "__main__":
    unittest.main()
