"""At DEBUG1 a solve says where its work went, and on request how far it has come."""

import re

import support

STEP = re.compile(r"([a-z ]+): calls (\d+), work ([\d.]+)%, covered \+(\S+), bound -(\S+)")
POINTS = """(SELECT maxcov_collect(point(sin(i) * 6, cos(i * i) * 6), 1)
             FROM generate_series(1, 900) i)"""


class Statistics(support.DatabaseTest):
    def messages(self, level, query):
        session = self.connect()
        session.run(f"SET client_min_messages = {level}")
        rows = session.run(query)
        return rows, [text for text in session.connection.notices if "maxcov took" in text]

    def test_the_steps_add_up_to_the_answer(self):
        rows, (message,) = self.messages("debug1", support.placement(POINTS, 12, 0.02))
        steps = {name.strip(): list(map(float, rest)) for name, *rest in STEP.findall(message)}
        self.assertLessEqual({"greedy", "column generation"}, steps.keys())
        self.assertAlmostEqual(sum(step[1] for step in steps.values()), 100, delta=0.5)
        self.assertEqual(sum(step[2] for step in steps.values()), rows[-1][6])
        self.assertEqual(900 - sum(step[3] for step in steps.values()), rows[-1][8])

    def test_they_are_quiet_and_change_nothing_by_default(self):
        query = support.placement(POINTS, 12, 0.02)
        self.assertEqual(self.messages("notice", query), (self.messages("debug1", query)[0], []))

    def test_progress_on_trips_is_in_the_objective(self):
        session = self.connect()
        session.run("SET maxcov.progress_interval = '1ms'")
        objective, bound = session.run("""SELECT objective, bound FROM maxcov_locate(
            (SELECT maxcov_collect_trips(s, d, 1, abs(sin(s * 1000 + d * d)))
             FROM generate_series(1, 100) s, generate_series(1, 200) d),
            'median', 8, eps => 0, effort => 0.01)""")[0]
        notices = "".join(session.connection.notices)
        reports = re.findall(r"s: objective (\S+), bound (\S+)", notices)
        self.assertTrue(reports)
        for so_far, least in reports:
            self.assertGreaterEqual(float(so_far), objective * (1 - 1e-5))
            self.assertLessEqual(float(least), bound * (1 + 1e-5))
