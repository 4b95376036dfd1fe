"""Files of travel times: every form gives the same trips, and errors use the user's ids."""

import json
import subprocess
import sys
import unittest

from harness import ROOT, CommandTest

REACHED = "clinic,block,pop,minutes\nEast,mill,30,4\nEast,quay,20,7\nWest,mill,30,40\n"
TIMES = {("East", "mill"): 4, ("East", "quay"): 7.5, ("East", "rock"): 31,
         ("West", "mill"): 40, ("West", "quay"): 9, ("West", "rock"): 2}
MATRIX = "area,East,West\nmill,4,40\nquay,7.5,9\nrock,31,2\n"
PEOPLE = "tract,residents\nrock,450\nmill,30\nquay,20\n"


def listing(header, row):
    return header + "\n" + "".join(
        row.format(site=site, demand=demand, time=time, n=n, s=n // 3 + 1, d=n % 3 + 1) + "\n"
        for n, ((site, demand), time) in enumerate(TIMES.items()))


class Trips(CommandTest):
    def read(self, content, *options):
        return self.case(self.write("trips.csv", content), *options)

    def times(self, content, *options):
        case = self.read(content, "--within", "99", *options)
        return {(case.sites[site - 1].id, case.demands.ids[demand - 1]): time for site, demand, time
                in zip(case.links.sites, case.links.demands, case.links.distances)}

    def served(self, content, *options):
        """The weight that each site reaches, and under "all" that of every demand."""
        case = self.read(content, "--within", "10", *options)
        sums = {"all": sum(case.demands.weights)}
        for site, demand in zip(case.links.sites, case.links.demands):
            name = case.sites[site - 1].id
            sums[name] = sums.get(name, 0) + case.demands.weights[demand - 1]
        return sums

    def test_lists_as_routers_write_them(self):
        for header, row in (
                ("ObjectID,OriginOID,OriginName,DestinationOID,DestinationName,DestinationRank,"
                 "Total_Time,Total_Distance,Shape_Length",
                 "{n},{s},{site},{d},{demand},1,{time},3,0"),
                ("FacilityID,IncidentID,Total_Minutes,Total_Miles", "{site},{demand},{time},3"),
                ("InputID,TargetID,Distance", "{demand},{site},{time}"),
                ("origin_id,destination_id,entry_cost,network_cost,exit_cost,total_cost",
                 "{site},{demand},1,1,1,{time}"),
                ("FROM_ID,TO_ID,DURATION_H,DIST_KM", "{site},{demand},{time},3"),
                ("source,destination,duration", "{site},{demand},{time}"),
                ("from_id,to_id,travel_time_p25,travel_time_p50", "{demand},{site},1,{time}"),
                ("fromId,toId,travel_time", "{demand},{site},{time}"),
                ("start_vid,end_vid,agg_cost", "{site},{demand},{time}"),
                ("origin,clinic,drive_time_min", "{demand},{site},{time}")):
            with self.subTest(header):
                self.assertEqual(self.times(listing(header, row)), TIMES)

    def test_which_end_is_the_site(self):
        content = listing("from,to,minutes", "{site},{demand},{time}")
        reverse = {(demand, site): time for (site, demand), time in TIMES.items()}
        self.assertEqual(self.times(content), TIMES)
        self.assertIn("'from' is taken for the site", self.notes)
        self.assertEqual(self.times(content, "--column", "site=to"), reverse)
        self.write("towns.csv", "id,pop\nEast,1\nWest,2\n")
        self.assertEqual(self.times(content, "--demands", "towns.csv"), reverse)
        self.assertIn("'to' is taken for the site", self.notes)
        self.assertEqual(self.served("from,to,time,pop\nA,p,1,5\nA,q,1,5\nB,p,1,7\nB,r,1,7\n"),
                         {"all": 12, "p": 12, "q": 5, "r": 7})

    def test_ways_to_save_a_matrix(self):
        lines = MATRIX.splitlines()
        for content in (
                MATRIX, MATRIX.removeprefix("area"), MATRIX.removeprefix("area,"),
                MATRIX.replace(",", ";").replace(".", ","), MATRIX.replace(",", "\t"),
                "Minutes by car,,\n\n" + MATRIX + "Total,42.5,51\n", MATRIX.replace("\n", ",,\n"),
                MATRIX + "Total,1,1\nSource: a survey\n", MATRIX + ",,\nIn minutes,,\n",
                "".join(",".join(line.split(",")[::-1]) + "\n" for line in lines),
                "".join(f"{code},{line}\n" for code, line in zip(["zip", 77, 78, 79], lines)),
                "".join(f"{number},{line}\n" for number, line in zip(["", 0, 1, 2], lines)),
                "".join(f"{line},{total}\n" for total, line in zip(["Total", 4, 5, 6], lines))):
            with self.subTest(content):
                self.assertEqual(self.times(content), TIMES)

    def test_a_matrix_with_a_row_for_each_site(self):
        content = "clinic,mill,quay,rock\nEast,4,7.5,31\nWest,40,9,2\n"
        self.assertEqual(self.times(content, "--matrix", "sites"), TIMES)
        self.assertEqual(self.times(content, "--demands", self.write("people.csv", PEOPLE)), TIMES)

    def test_a_matrix_with_weights_and_gaps(self):
        self.assertEqual(self.served("id,Population,1,2\n7,30,4,NA\n8,20,,Inf\n9,5,3,3\n"),
                         {"all": 55, "1": 35, "2": 5})

    def test_a_table_from_osrm_is_matched_by_order(self):
        content = json.dumps({"code": "Ok", "durations": [[4, None], [7.5, 9], [31, 2]]})
        self.write("people.csv", "id,pop\n1,30\n2,20\n3,450\n")
        self.assertEqual(self.served(content, "--demands", "people.csv"),
                         {"all": 500, "0": 50, "1": 470})

    def test_what_is_no_matrix(self):
        for content, cause in (("i,j,t\n1,1,5\n1,2,6\n", "'1' has several. If this is a list"),
                               ("Var1,Var2,value\na,P,1\na,Q,2\n", "--column site=HEADING"),
                               ("1,2\n3,4\n", "begins with the number 1"),
                               ("area,P,P\na,1,2\n", "2 columns are headed 'P'"),
                               (MATRIX.replace("31", "3l"), "line 4: distance '3l' is not a"),
                               (MATRIX.replace("31", "-1"), "negative; leave it blank"),
                               ("name,lon,lat\na,1,2\n", "this has points")):
            self.refused(cause, self.write("trips.csv", content), "--within", "9")
        self.refused("If it is a matrix of travel times, give --within", self.write("m", MATRIX))

    def test_weights_in_a_file_of_their_own(self):
        for content in (PEOPLE, PEOPLE.replace("residents", "Households").replace("tract", "Where"),
                        "fid;demand;Name\n1;450;ROCK\n2;30;Mill\n3;20;quay\n"):
            with self.subTest(content):
                self.assertEqual(self.served(MATRIX, "--demands", self.write("people", content)),
                                 {"all": 500, "East": 50, "West": 470})
        self.write("people", PEOPLE + "isle,100\n")
        self.assertEqual(self.served(MATRIX, "--demands", "people")["all"], 600)
        self.write("people", "GEOID,pop\n6075,2\n6081,3\n")
        self.assertEqual(self.served("id,P\n06075,1\n06081,11\n", "--demands", "people"),
                         {"all": 5, "P": 2})

    def test_rosters_that_do_not_fit(self):
        self.write("trips.csv", MATRIX)
        for content, cause in ((PEOPLE.replace("quay", "key"), "demand 'quay', but has 'key'"),
                               (PEOPLE + "mill,1\n", "more than one row is for demand 'mill'"),
                               ("id,pop\n1,2\n", "no column has the demands"),
                               (PEOPLE.partition("\n")[2], "it has no header"),
                               ("id,men,women\nrock,1,2\nmill,3,4\nquay,5,6\n", "which of 'men'")):
            self.refused(cause, "trips.csv", "--within", "9", "--demands", self.write("d", content))
        self.refused("'maybe' is neither yes nor no", "trips.csv", "--within", "9", "--sites",
                     self.write("s", "site,open\nEast,maybe\nWest,no\n"))

    def test_a_demand_that_no_site_reaches_stays_in_the_total(self):
        gaps = ["", "NA", "NaN", "nan", "Inf", "inf", "Infinity", "#N/A", "NULL", "None"]
        for row in [*(f"East,rock,450,{gap}" for gap in gaps), ",rock,450,", "NA,rock,450,NA",
                    ",rock,450,3", "East,rock,450", "East,rock,,\nWest,rock,450,"]:
            with self.subTest(row):
                self.assertEqual(self.served(REACHED + row), {"all": 500, "East": 50})

    def test_ids_that_nearly_agree_are_pointed_out(self):
        self.served(REACHED + "EAST,rock,450,2")
        self.assertIn("'EAST' and 'East' are taken for two sites", self.notes)

    def test_a_site_may_be_called_na(self):
        self.assertEqual(self.served(REACHED + "NA,rock,450,2"),
                         {"all": 500, "East": 50, "NA": 450})

    def test_a_named_column_beats_a_guess(self):
        rows = "\nP,a,2\nP,b,3\nQ,c,4\nP,c,50\n"
        for header in ("from,to,total_cost", "from,to,value", "from,to,weight", "demand,site,cost",
                       "population,cost,count", "Var2,Var1,value"):
            with self.subTest(header):
                columns = zip(("site", "demand", "distance"), header.split(","))
                self.assertEqual(self.served(header + rows, *(f"--column={role}={heading}"
                                                              for role, heading in columns)),
                                 {"all": 3, "P": 2, "Q": 1})
        self.refused("cannot be both", self.write("trips.csv", REACHED), "--column=site=clinic",
                     "--column=demand=clinic")

    def test_ids_that_look_like_weights_get_a_question(self):
        content = "facility,tract_name,demand,time\nP,a,70,1\nP,b,70,1\nQ,c,9,1\nQ,d,8,1\n"
        for text in (content, content.replace("tract_name", "Who"), content.replace("b,70", "b,6")):
            self.refused("ids or their weights", "--within", "10", self.write(
                "trips.csv", text.replace("facility", "site").replace("tract_name", "Where")))
        self.assertEqual(self.served(content, "--column", "demand=tract_name"),
                         {"all": 157, "P": 140, "Q": 17})
        self.assertEqual(self.served("site,demand,time\nP,17,1\nP,4,1\n"), {"all": 2, "P": 2})

    def test_the_benchmark_reads_every_trip_of_each_file(self):
        done = subprocess.run([sys.executable, ROOT / "bench/reading.py", "3000"], text=True,
                              capture_output=True)
        self.assertEqual((done.stderr, done.stdout.count(" s |")), ("", 3))

    def test_errors_name_the_users_ids(self):
        for content, options, cause in (
                ("site,demand,time\nP,100,1\nP,7,11\nP,20,1\nP,3,1\n", "--within 10 --cover-all",
                 "no site reaches demand '7'$"),
                (REACHED + "East,rock,450,\n", "--within 10 --cover-all", "reaches demand 'rock'"),
                ("site,demand,cost\n10,a,5\n9,a,\n", "--budget 3", "the cost of site '9';"),
                ("site,demand,cost\n10,a,5\n9,a,1\n9,b,2\n", "", "site '9' has more than one cost"),
                (REACHED, "", "say with --within how much 'minutes'")):
            self.refused(cause, self.write("trips.csv", content), *options.split())


if __name__ == "__main__":
    unittest.main()
