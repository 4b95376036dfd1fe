"""Eight pgbench clients at once get no error, and all the same answers."""

import os
import re
import tempfile

from distributions import create_points
from support import COLLECTED, DatabaseTest, figure, placement, postgres_program

QUERIES = [
    "SELECT max_coverage(location, weight, 5, 0.05, maxcov_box(4, 4)) FROM demand",
    placement(COLLECTED),
    placement("(SELECT maxcov_collect(location, weight, 0.1) FROM demand)", eps=0.2),
]


class Clients(DatabaseTest):
    def test_eight_clients(self):
        create_points(self.db, "towns", 5000)
        script = self.enterContext(tempfile.NamedTemporaryFile("w"))
        for query in QUERIES:
            digest = f"(SELECT md5(string_agg(answer::text, '')) FROM ({query}) AS answer)"

            # A different answer divides by zero, which aborts the client.
            print(f"SELECT 1 / ({digest} = '{self.db.value(f'SELECT {digest}')}')::int;",
                  file=script, flush=True)
        seconds = os.environ.get("CLIENT_SECONDS")
        length = ["--time", seconds] if seconds else ["--transactions", "5"]
        report = postgres_program("pgbench", "--no-vacuum", "--client", "8", "--protocol",
                                  "prepared", *length, "--file", script.name, self.database)
        transactions = int(re.search(r"actually processed: (\d+)", report)[1])
        self.assertGreaterEqual(transactions, 40)
        figure(f"8 clients got {transactions * len(QUERIES)} answers, each as expected")
