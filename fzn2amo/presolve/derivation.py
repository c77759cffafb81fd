"""Runs the rules that keep every solution, in an order that lets each feed the next."""

from collections.abc import Callable, Iterator
from contextlib import suppress

from fzn2amo import parameters
from fzn2amo.engine import Engine
from fzn2amo.engine.variables import TooWideError, rising_variable
from fzn2amo.native._core import is_integer, shave
from fzn2amo.presolve.columns import add_column_capacities
from fzn2amo.presolve.congruences import Congruences, contradicting_prime
from fzn2amo.presolve.gaps import total_of_gaps
from fzn2amo.presolve.groups import Group, find_capacities, find_demands, probe_groups
from fzn2amo.presolve.loads import name_loads
from fzn2amo.presolve.networks import (
    Network,
    NetworkFinder,
    heaviest_part,
    post_network,
    restricted,
)
from fzn2amo.presolve.products import add_product_demands
from fzn2amo.presolve.shares import Share, bound_shares
from fzn2amo.presolve.substitution import substitute
from fzn2amo.presolve.switches import Switches
from fzn2amo.presolve.tallies import Tallies, Tally
from fzn2amo.presolve.totals import Totals
from fzn2amo.presolve.tuples import add_key_groups, find_choices

_MOST_SWITCHED = 3
_MOST_STATED_TOTALS = 2


class Derivation:
    """What it finds is added to the engine, and kept here for `--explain`.

    Without `detects`, it uses no groups: that leaves parallel rows, substitution and congruences.
    """

    def __init__(self, engine: Engine, detects: bool) -> None:
        assert engine.is_whole  # or its stand-ins for wide integers would pass for constants
        self.engine = engine
        self.tallies = Tallies(engine)
        self.congruences = Congruences(self.tallies)
        self.conjunctions: dict[int, list[int]] = {}
        self.products: list[tuple[set[int], int]] = []
        self.networks: list[Network] = []
        self.totals: list[Tally] = []
        self.shares: dict[frozenset[int], Share] = {}  # by their costs
        self.prime: int | None = None  # modulo which the equations have no solution
        self._detects = detects
        self._work = parameters.presolve.budget(engine.size)
        self._visits = self._work // parameters.presolve.work_per_visit
        self._total_rows: list[Tally] = []  # derived or stated
        self._demands: list[Group] = []
        self._loose: list[Network] = []  # those that the search does not have

    def steps(self) -> Iterator[None]:
        """It pauses between rules, and stops early if there is no solution."""
        native = self.engine.native
        for rule, needs_groups in (
            (self.tallies.read_clauses, False),
            (self.tallies.read_sums, False),
            (self._rewrite, False),
            (self._add_totals, True),
            (self._use_totals, True),
            (self._bound_costs, False),
            (self._add_keys, True),
            (self._add_products, True),
            (self._probe, True),
            (self._add_networks, True),
            (self._eliminate, False),
        ):
            if (self._detects or not needs_groups) and native.settle():
                rule()
                native.work += parameters.presolve.work_per_visit * self.engine.size
                yield

    def run(self) -> None:
        for _ in self.steps():
            pass
        self.tighten()

    def _add_keys(self) -> None:
        self._demands = find_demands(self.tallies)
        choices = find_choices(self.tallies, self._demands)
        self.conjunctions = add_key_groups(self.tallies, choices, self._work)

    def _add_products(self) -> None:
        if self._fill_capacities(self._demands) or self.conjunctions:
            self._demands = find_demands(self.tallies)
        self.products = add_product_demands(self.tallies, self._demands)
        if self.products:
            self._demands = find_demands(self.tallies)

    def _probe(self) -> None:
        if probe_groups(self.tallies, self._demands, self._work):
            self._add_totals()
            self._use_totals()

    def _rewrite(self) -> None:
        substitute(self.tallies, [row for row in self.tallies if row.is_equality], self._visits)
        name_loads(self.tallies)
        self.congruences.derive()

    def _add_totals(self) -> None:
        self.totals = list(dict.fromkeys([*self.totals, *Totals(self.tallies).derive()]))

    def _use_totals(self) -> None:
        if self.totals:
            substitute(self.tallies, self.totals, self._visits)
            self.congruences.derive()
        stated = [row for row in self.tallies if _is_a_total(row) and row not in self.totals]
        stated.sort(key=lambda row: -len(row.cells))
        self._total_rows = [*filter(_is_a_total, self.totals), *stated[:_MOST_STATED_TOTALS]]

    def _eliminate(self) -> None:
        self.prime = contradicting_prime(self.tallies, self._work)
        if self.prime is not None:
            self.engine.native.add_clause(())

    def _find_networks(self, demands: list[Group], capacities: list[Group]) -> list[Network]:
        return list(NetworkFinder(self.engine, demands, capacities).networks(self._visits))

    def _fill_capacities(self, demands: list[Group]) -> bool:
        """Where the demands need all the room there is, each capacity is a demand too."""
        counts = [
            Group(members, bound, count)
            for members, bound, count in find_capacities(self.tallies, demands)
            if count > 1 and set(members.values()) == {1}
        ]
        filled = [
            self.tallies.add_count(capacity.members, capacity.quota, None)
            for network in self._find_networks(demands, counts)
            if network.need == network.room
            for capacity in network.capacities
        ]
        return any(filled)

    def _add_networks(self) -> None:
        tallies = self.tallies
        demands = find_demands(tallies)
        capacities = find_capacities(tallies, demands)
        if add_column_capacities(tallies, find_choices(tallies, demands), capacities, self._work):
            capacities = find_capacities(tallies, demands)
        self._loose = self._find_networks(demands, capacities)
        known = len(self.totals)
        if self._loose:
            switches = Switches(tallies)
            for network in sorted(self._loose, key=lambda x: -x.need)[:_MOST_SWITCHED]:
                for part in (network, heaviest_part(self.engine, network)):
                    self.totals += switches.derive(part)
        if len(self.totals) > known:
            self._use_totals()
        self._post_networks(checks_all=True)

    def tighten(self) -> None:
        """After a better solution, bins may hold fewer items, and the bound may rise."""
        if self.engine.native.settle():
            self._post_networks(checks_all=False)
        self._bound_costs()

    def _post_networks(self, checks_all: bool) -> None:
        """The tight ones join the search. The others can still show a crowded part at the root."""
        engine, loose, tight = self.engine, [], []
        for network in self._loose:
            engine.native.work += parameters.presolve.work_per_visit * network.size
            part = heaviest_part(engine, restricted(engine, *network))
            is_tight = part.need >= parameters.presolve.tightness * part.room
            if network.is_weighted or not is_tight:  # a better bound may pick other items
                loose.append(network)
            if is_tight:
                if checks_all or all(part.demands != old.demands for old in self.networks):
                    tight.append(part)
            elif checks_all:
                post_network(engine, part, 0.0)
                if not engine.native.settle():
                    self.networks.append(part)
                    return
        self._loose = loose
        for network in tight:
            post_network(engine, network, parameters.presolve.flow_share / len(tight))
            self.networks.append(network)
            if not engine.native.settle():
                self.networks = [network]
                return

    def _bound_costs(self) -> None:
        native = self.engine.native
        last_work = native.work + self._work
        for total in self._total_rows:
            self._share_out(total, last_work, int)
            if gaps := total_of_gaps(self.tallies, total, self.congruences):
                self._share_out(gaps, native.work + len(total.cells) // 2 * self._work, abs)
        if self.networks or self.totals or self._total_rows or self.congruences.derived:
            self._shave_objective()

    def _share_out(self, total: Tally, last_work: int, measure: Callable[[int], int]) -> None:
        native = self.engine.native
        for load in total.weights:
            for sign in (1, -1) if native.work < last_work else ():
                shave(native, rising_variable((load, sign, 0)))
        if native.work < last_work and native.settle():
            work = last_work - native.work
            bound_shares(self.engine, total, self.congruences, self.shares, work, measure)

    def _shave_objective(self) -> None:
        engine = self.engine
        if engine.cost is None:
            return
        last_work = engine.native.work + self._work
        with suppress(TooWideError):
            terms = engine.variables.terms(engine.spelled_objective()).weights
            for variable, weight in (*terms.items(), engine.cost[:2]):
                if is_integer(variable) and engine.native.work < last_work:
                    shave(engine.native, rising_variable((variable, weight, 0)))


def _is_a_total(row: Tally) -> bool:
    return not row.margin and len(row.cells) > 1 and all(map(is_integer, row.cells))
