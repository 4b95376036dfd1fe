"""Every example in docs/locate.md shows its result, and that is the best of all choices."""

import itertools
import math

import numpy as np
from scipy import optimize

import page


class Locate(page.PageTest):
    page = "docs/locate.md"

    def setUp(self):
        self.people = {row["id"]: row["population"] for row in self.table("blocks")}
        self.clinics = {row["id"]: row for row in self.table("clinics")}
        self.minutes = {(row["clinic"], row["block"]): row["minutes"]
                        for row in self.table("travel")}

    def table(self, name):
        return page.parse(page.psql(f"TABLE {name}", self.database))

    def choices(self, *sizes):
        return [set(sites) for size in sizes or range(1, 7)
                for sites in itertools.combinations(self.clinics, size)]

    def nearest(self, sites, block):
        return min(self.minutes[site, block] for site in sites)

    def travel(self, sites):
        return sum(people * self.nearest(sites, block) for block, people in self.people.items())

    def served(self, sites, within, share=lambda count: count > 0):
        """`share` is the part of a block that is served if so many sites reach it."""
        return sum(people * share(sum(self.minutes[site, block] <= within for site in sites))
                   for block, people in self.people.items())

    def flow(self, capacities, within=math.inf):
        """With split demands: the most served, or if there is no `within`, the least travel."""
        trips = [(site, block) for site in capacities for block in self.people
                 if self.minutes[site, block] <= within]
        sums = np.array([[name in trip for trip in trips] for name in [*capacities, *self.people]])
        limits, count = [*capacities.values(), *self.people.values()], len(capacities)
        if within < math.inf:
            return round(-optimize.linprog(-np.ones(len(trips)), sums, limits).fun) if trips else 0
        result = optimize.linprog([self.minutes[trip] for trip in trips], sums[:count],
                                  limits[:count], sums[count:], limits[count:])
        return round(result.fun) if result.success else math.inf

    def places(self, sites):
        return {site: self.clinics[site]["places"] for site in sites}

    def cost(self, sites):
        return sum(self.clinics[site]["cost"] for site in sites)

    def column(self, heading, name):
        return [row[name] for row in self.rows(heading)]

    def assert_best(self, heading, choices, value):
        (row,) = self.rows(heading)
        best = min(choices, key=value)
        self.assertEqual((set(row["clinics"].split(", ")), row["objective"]), (best, value(best)))

    def test_the_results_shown(self):
        self.check_shown_results()

    def test_coverage(self):
        self.assertEqual(self.value("SELECT sum(amount) FROM plan WHERE site IS NOT NULL"),
                         max(self.served(sites, 13) for sites in self.choices(2)))

    def test_medians(self):
        today = {site for site, row in self.clinics.items() if row["is_open"] == "t"}
        self.assert_best("Least travel", self.choices(3), self.travel)
        self.assert_best("Opening costs against travel", self.choices(),
                         lambda sites: self.travel(sites) + self.cost(sites))
        self.assert_best("One in each county",
                         [sites for sites in self.choices(3)
                          if len({self.clinics[site]["county"] for site in sites}) == 3],
                         self.travel)
        self.assert_best("Move two", [sites for sites in self.choices(3) if sites & today],
                         self.travel)
        self.assertEqual(self.column("Which to close", "to_close"),
                         [min(today, key=lambda site: self.travel(today - {site}))])

    def test_the_worst_trip(self):
        total = sum(self.people.values())
        self.assertEqual(self.column("The worst trip", "minutes"), [
            min(limit for limit in self.minutes.values() for sites in self.choices(3)
                if self.served(sites, limit) >= share * total) for share in (0.9, 1)])

    def test_backup(self):
        total = sum(self.people.values())
        self.assertEqual(self.column("Reached twice", "clinics"), [
            min(len(sites) for sites in self.choices()
                if self.served(sites, 20, lambda count: count >= times) == total)
            for times in (1, 2)])
        self.assertEqual(self.column("Busy ambulances", "expected")[0], round(max(
            self.served(bases, 13, lambda count: 1 - 0.4 ** count)
            for bases in itertools.combinations_with_replacement(self.clinics, 5)
            if max(map(bases.count, bases)) <= 3)))

    def test_competitors(self):
        rival = [site for site, row in self.clinics.items() if row["is_open"] == "t"]
        self.assertEqual(sum(self.column("Winning customers from competitors", "won")), max(
            sum(people for block, people in self.people.items()
                if self.nearest(sites, block) < self.nearest(rival, block))
            for sites in self.choices(2)))

    def test_split_demands(self):
        self.assertEqual(self.column("Clinics with a limit", "objective")[0],
                         max(self.flow(self.places(sites), 13) for sites in self.choices(2)))
        self.assertEqual(self.column("Warehouses", "objective")[0], min(
            self.flow(self.places(sites)) + 3 * self.cost(sites) for sites in self.choices()))

    def test_whole_demands(self):
        def travel(schools):
            loads = dict.fromkeys(schools, 0)
            for school, people in zip(schools, self.people.values()):
                loads[school] += people / 5
            return math.inf if max(loads.values()) > 480 else sum(
                people * self.minutes[school, block]
                for school, (block, people) in zip(schools, self.people.items()))

        school = {block: row["site"] for row in self.rows("School places")
                  for block in row["blocks"].split(", ")}
        self.assertEqual(tuple(map(school.get, self.people)), min(
            (schools for sites in self.choices(3)
             for schools in itertools.product(sites, repeat=len(self.people))), key=travel))

    def test_two_sizes(self):
        def cost(sizes):
            return sum(self.clinics[lot]["cost"] * {1500: 1, 3500: 1.6}[size]
                       for lot, size in sizes.items())

        plans = [{lot: size for lot, size in zip(self.clinics, sizes) if size}
                 for sizes in itertools.product((0, 1500, 3500), repeat=6) if sum(sizes) >= 6750]
        best = next(plan for plan in sorted(plans, key=cost) if self.flow(plan, 13) == 6750)
        self.assertEqual(self.column("Two sizes at each lot", "cost"), [cost(best)])
