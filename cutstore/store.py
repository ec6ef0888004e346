"""An open store: the public face of every question."""

import copy
import os
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cached_property, partial
from pathlib import Path
from typing import TYPE_CHECKING, Any, Self, Unpack, cast

import numpy as np

from cutstore import analysis, export, storage
from cutstore.analysis.clusters import clusters
from cutstore.analysis.critical import CriticalEdge, edge_table, edges_of_cuts, ranked
from cutstore.build_options import DEFAULT_MAX_CUTS, ByName, ProbabilityOptions
from cutstore.errors import DamagedStoreError, InputError, flag
from cutstore.export.cuts import cut_table
from cutstore.export.in_memory import frame, incidence
from cutstore.export.ranking import Ranking
from cutstore.export.table import Table
from cutstore.failures import outages, reinforce, risk, shortfall
from cutstore.failures.outages.outage import Outage, OutageFinder
from cutstore.failures.outages.results import Outages
from cutstore.failures.reinforce.results import Reinforcement
from cutstore.failures.risk.chances import chances_of, either_name
from cutstore.failures.risk.results import Risk
from cutstore.formats.options import ReadOptions
from cutstore.model.arrays import Array
from cutstore.model.graph import edges_at, value_of
from cutstore.model.labels import Label, as_list, pick
from cutstore.model.notes import Note, raise_warnings, warning
from cutstore.model.phrases import plural
from cutstore.model.weights import Number, Quantity, to_count, to_fraction
from cutstore.query.cut import Cut, StoreHandle, as_cuts
from cutstore.query.element_finder import ElementFinder
from cutstore.query.elements import checked_kinds
from cutstore.query.lookup import CutFinder
from cutstore.query.lookup_many import find_many, in_groups
from cutstore.query.scope import NO_LIMITS, unrecorded_stranded
from cutstore.query.selection import Filters, Selection
from cutstore.query.stored_graph import StoredGraph
from cutstore.runtime.workers import Progress, Workers
from cutstore.solver.options import thread_count
from cutstore.storage.contents import Contents
from cutstore.storage.destination import StoreDestination
from cutstore.storage.reader import StoreFile

if TYPE_CHECKING:
    from cutstore.analysis.connectivity import VertexConnectivity
    from cutstore.failures.outages.listing import Question

_FEW_SETS = 32  # are quicker one by one


class CutStore:
    """The cuts of one graph up to a bound. Get one from `cutstore.open` or `cutstore.build`.

    Threads may share it. It pickles as its path, or whole if it is in memory, so it can be
    passed to worker processes.
    """

    def __init__(self, file: Contents) -> None:
        self._file, self._facts = file, file.facts
        self._stored = StoredGraph(file)
        self._table = self._stored.table
        self._names = ElementFinder(self._stored)

    @property
    def path(self) -> Path | None:
        """The store's file, or None if it is in memory."""
        return self._file.path

    @property
    def min_cut_value(self) -> Number:
        """λ, the value of a minimum cut."""
        return self._facts["min_cut_value"]

    @property
    def max_value(self) -> Number:
        """The bound: αλ, or the `max_value` of the build."""
        return self._facts["max_value"]

    @property
    def alpha(self) -> float:
        """The bound as a multiple of λ."""
        return self._facts["alpha"]

    @property
    def certified(self) -> bool:
        """Whether the store is proved complete, and not merely complete with high probability."""
        return self._facts["certified"]

    @property
    def failure_probability(self) -> float:
        """The proved bound on the chance that sampling made the store wrong; 0 if certified."""
        return self._facts["failure_probability"]

    @property
    def minimal(self) -> bool:
        """Whether it holds only the cuts whose sides are both connected."""
        return self._facts["minimal"]

    @property
    def families(self) -> bool:
        """Whether each record stands for a family of cuts, by which `len`, ids and lists go."""
        return self._facts["families"]

    @property
    def vertices(self) -> tuple[Label, ...]:
        """The labels of the graph's vertices."""
        return tuple(as_list(self._stored.labels))

    @property
    def supply(self) -> frozenset[Label]:
        """The labels of the supply; empty if the store was built with none."""
        flags = self._stored.graph.supply if self._stored.has_supply else None
        return frozenset(() if flags is None else pick(self._stored.labels, np.flatnonzero(flags)))

    @property
    def stranded(self) -> frozenset[Label]:
        """The vertices that have no service as the network stands. No other answer counts them.

        They are those that the build dropped as disconnected, those whose edges are all out of
        service, rows of the vertex table that have demand and no edge, and those that one-way links
        keep supply from. A vertex that the input itself switches off is not stranded.
        """
        if doubt := unrecorded_stranded(self._stored):
            raise_warnings([warning(doubt)])
        return frozenset(self._stored.graph.stranded.labels)

    @property
    def separating(self) -> tuple[Label, ...] | None:
        """The two vertices that every stored cut parts, or None if the store has all cuts."""
        pair = self._stored.pair_of_store
        return None if pair is None else tuple(pick(self._stored.labels, np.array(pair)))

    def info(self) -> dict[str, Any]:
        """What was read and how the store was built, as plain JSON values."""
        return copy.deepcopy(dict(self._facts))

    def counts(self) -> dict[Number, int]:
        """The number of cuts of each value, by rising value."""
        return self._table.counts()

    def lookup(self, vertices: Iterable[Label]) -> Cut | None:
        """The stored cut that has these vertices as either side, or None. Linear in the set.

        If the store has `separating`, a set that does not part those two is never stored. If it
        has `families`, every member is found, with its own side and the id of its family.

        Raises InputError for an unknown vertex, and for an empty or full set.
        """
        self._file.check_open()
        if self.families:
            return self._member(self._stored.side(vertices))
        found = self._finder.find(self._stored.side(vertices))
        if found is None:
            return None
        cut_id, row = found
        return Cut(StoreHandle(self._stored), cut_id, self._table.value(cut_id), row)

    def lookup_many(self, sets: Iterable[Iterable[Label]]) -> list[Cut | None]:
        """The result of `lookup` for each set."""
        self._file.check_open()
        results: list[Cut | None] = []
        for group in in_groups(sets):
            in_bulk = len(group) >= _FEW_SETS and not self.families
            found = find_many(self._stored, group) if in_bulk else None
            if found is None:
                results += map(self.lookup, group)
            else:
                is_stored, batch = found
                cuts = as_cuts(self._stored, [batch])
                results += [next(cuts) if each else None for each in is_stored.tolist()]
        return results

    def cut(self, id: int) -> Cut:
        """The cut with this id, as every listing prints it. Raises InputError if there is none."""
        self._file.check_open()
        if (number := to_count(id, "id", 1)) > len(self):
            ids = f"Its ids go from 1 to {len(self)}." if len(self) else "It has no cuts."
            raise InputError(f"The store has no cut with the id {number}. {ids}")
        return next(as_cuts(self._stored, self._table.at(np.array([number]))))

    def cut_value(self, vertices: Iterable[Label]) -> Number:
        """The weight of the edges that leave these vertices, stored or not. O(edges)."""
        inside = np.zeros(self._stored.vertex_count, bool)
        inside[list(self._stored.side(vertices))] = True
        return value_of(self._stored.graph, inside)

    def cuts(
        self, *, order: str = "value", limit: int | None = None, **filters: Unpack[Filters]
    ) -> Iterator[Cut]:
        """The cuts that pass all the filters, lazily.

        Args:
            order: "value" rises, with larger sides first among equals. "balance" starts with the
                most even cut, and "lost" with the one whose side has most demand.
            limit: At most this many.
            max_value: Only cuts up to this value.
            min_side: Only cuts with at least this many vertices on each side.
            min_lost: Only cuts whose side has at least this demand.
            separating: Only cuts that part these two vertices.
            through: Only cuts that hold this edge, named as for `outage`.
            distinct: Skip a cut whose side mostly repeats an earlier one's of no greater value.

        A store with `families` gives one member of each family, and refuses an order or a filter
        on which members can differ.
        """
        return as_cuts(self._stored, self._select(filters).batches(order, limit))

    def count(self, **filters: Unpack[Filters]) -> int:
        """The number of cuts that pass the filters of `cuts`."""
        return self._select(filters).count()

    def to_pandas(
        self,
        *,
        order: str = "value",
        limit: int | None = None,
        sides: bool = True,
        **filters: Unpack[Filters],
    ) -> Any:
        """`cuts` as a DataFrame of id, value, size, lost, side (if `sides`) and edges.

        If the store has probabilities for its edges, there is also a column `probability`.
        """
        return frame(table_of_cuts(self, order, limit, filters, sides))

    def incidence(
        self,
        kind: str = "edges",
        *,
        order: str = "value",
        limit: int | None = None,
        **filters: Unpack[Filters],
    ) -> Any:
        """`cuts` as a SciPy CSR array, with a 1 for each of their "edges" or sides' "vertices".

        Its columns are the store's edges or `vertices`, in input order.
        """
        self._stored.refuse_families("A matrix of cuts")
        return incidence(table_of_cuts(self, order, limit, filters, kind == "vertices"), kind)

    def export(
        self,
        path: str | os.PathLike[str],
        *,
        order: str = "value",
        limit: int | None = None,
        sides: bool = True,
        overwrite: bool = False,
        progress: Progress | None = None,
        **filters: Unpack[Filters],
    ) -> int:
        """Writes `cuts` as .csv, .xlsx, .parquet, .sqlite or .geojson, and returns their number.

        The file appears whole or not at all. Sides can be huge, and `sides=False` leaves them out.
        """
        if Path(path).suffix.lower() == ".geojson":
            self._stored.refuse_families("A map of the edges in cuts")
            sides = False
        table = table_of_cuts(self, order, limit, filters, sides)
        as_edges = partial(edges_of_cuts, self._stored)
        return export.files.write(table, path, overwrite, progress, as_edges)

    def outage(
        self,
        edges: Iterable[Any] = (),
        vertices: Iterable[Label] = (),
        groups: Iterable[Label] = (),
        *,
        breaks: Iterable[Any] = (),
    ) -> Outage:
        """What is cut off if all these fail at once. Exact for any set, whatever the bound.

        Each edge is an id, an `Edge`, (u, v, id), or (u, v) for all the edges between u and v.
        A vertex or a group takes its edges with it. In a store with valves, each of the `breaks` is
        an edge that takes its whole segment with it.
        """
        find = self._names.elements
        failed = find("edge", edges) + find("vertex", vertices) + find("group", groups)
        return Outage(self._outages, list(dict.fromkeys(failed + self._names.segments(breaks))))

    def outages(
        self,
        kind: str | Iterable[str],
        *,
        limit: int | None = None,
        up_to: int | None = None,
        separating: tuple[Label, Label] | None = None,
        own_demand: bool = False,
        distinct: bool = False,
        max_outages: int = DEFAULT_MAX_CUTS,
        threads: int | None = None,
        executor: Any = None,
        progress: Progress | None = None,
    ) -> Sequence[Outage]:
        """Every minimal outage of up to `up_to` elements, worst loss first, whatever the bound.

        An outage is minimal if it cuts off some surviving vertex that no part of it cuts off.

        Args:
            kind: What may fail: "edge", "vertex", "group", or a list of them.
            limit: Return only this many of the worst.
            up_to: The most elements that fail together. The default is 1.
            separating: Only the sets that part these two vertices, which do not fail themselves.
                A store that was built with `separating` takes its own pair by default.
            own_demand: Also list each vertex whose failure loses only its own demand.
            distinct: Skip an outage that mostly cuts off the same vertices as an earlier one with
                no more failures.
            max_outages: Raise TooManyCutsError if there are more than this.
            threads, executor, progress: As for `build`.

        Returns:
            An `Outages`. For one kind with neither `up_to` nor `separating`, it is a plain list.
        """
        most = 1 if up_to is None else to_count(up_to, "up_to", 1)
        question = self._question(kind, most, limit, distinct, max_outages)
        question = question._replace(pair=self._pair(separating), own_demand=bool(own_demand))
        with Workers(thread_count(threads), executor, progress) as workers:
            table = outages.listing.list_outages(self._stored, question, workers)
        found = Outages(self._outages, table)
        raise_warnings(table.notes)
        simple = isinstance(kind, str) and up_to is None and question.pair is None
        return list(found) if simple else found

    def worst(self, max_value: Quantity | None = None) -> Outage:
        """The edges of at most this total weight that cut off the most demand, at any places.

        The default is the store's bound, and more is refused. Only edges fail here.
        """
        self._file.check_open()
        return outages.worst_table.worst_outage(self._outages, self._stored, max_value)

    def shortfalls(
        self,
        kind: str | Iterable[str] = "edge",
        *,
        up_to: int = 1,
        limit: int | None = None,
        distinct: bool = False,
        max_outages: int = DEFAULT_MAX_CUTS,
        threads: int | None = None,
        executor: Any = None,
        progress: Progress | None = None,
    ) -> Outages:
        """The failures that leave demand unserved, given supply limits and ratings, worst first.

        It lists every single failure that adds to the intact network's shortfall. With `up_to=2`
        it also lists every pair that adds more than its two members do separately. `distinct` goes
        by their pockets, or for a pocket that spans most of the network by what fails and the edges
        that are full. The other arguments are as for `outages`.
        """
        if (capacity := self._outages.capacity) is None:
            raise InputError(NO_LIMITS)
        if (most := to_count(up_to, "up_to", 1)) > 2:
            raise InputError(
                f"{flag('up_to')} is {most}, but shortfalls are listed for at most 2 failures "
                "together. For a given set of any size, ask `outage`."
            )
        question = self._question(kind, most, limit, distinct, max_outages)
        with Workers(thread_count(threads), executor, progress) as workers:
            table = shortfall.listing.list_shortfalls(self._stored, capacity, question, workers)
        raise_warnings(table.notes)
        return Outages(self._outages, table)

    def critical_edges(
        self, *, order: str = "value", limit: int | None = None
    ) -> Ranking[CriticalEdge]:
        """The edges that lie in stored cuts, as a list that has `to_pandas` and `export`.

        By "value" they go by their smallest cut, then by how many; by "lost", by their worst cut.
        """
        self._stored.refuse_families("The ranking of edges")
        totals = ranked(self._stored, order, None if limit is None else to_count(limit, "limit", 0))
        rows, firsts, counts, worsts, _ = totals
        cuts = {
            cut.id: cut for cut in as_cuts(self._stored, self._table.at(np.union1d(firsts, worsts)))
        }
        smallest, worst = (map(cuts.__getitem__, ids.tolist()) for ids in (firsts, worsts))
        edges = edges_at(self._stored.graph, rows)
        contents = f"Edges that lie in stored cuts, by {order}, one in each row."
        table = edge_table(self._stored, totals, contents, by_loss=order == "lost")
        return Ranking(map(CriticalEdge, edges, smallest, counts.tolist(), worst), table)

    def risk(
        self,
        unavailability: Quantity | Mapping[Any, Quantity] | None = None,
        *,
        vertices: ByName | None = None,
        groups: ByName | None = None,
        vertex_unavailability: ByName | None = None,
        group_unavailability: ByName | None = None,
        availability: Quantity | Mapping[str, Any] | None = None,
        failure_rate: Quantity | Mapping[str, Quantity] | None = None,
        repair_hours: Quantity | Mapping[str, Quantity] | None = None,
        separating: tuple[Label, Label] | None = None,
        precision: float = 0.01,
        seed: int = 0,
        threads: int | None = None,
        progress: Progress | None = None,
    ) -> Risk:
        """How likely the network is to split, and the demand that it is expected to lose.

        It works from the stored graph, so the store's bound does not matter.

        Args:
            unavailability: The probability that an edge is down, for all or by edge (named as for
                `outage`). By default it is what the store was built with.
            vertices, groups: The same for those. One that has no probability never fails.
            vertex_unavailability, group_unavailability: The names that `build` has for those two.
            availability, failure_rate, repair_hours: The other ways that `build` has to give them.
                They cannot name a column, since a store keeps none.
            separating: Ask instead how likely it is that these two cannot reach each other.
                A store that was built with `separating` takes its own pair by default.
            precision: Half the 99% interval, as a share of the value. If that takes too much
                work, the wider interval comes with a warning.
            seed, threads: The same seed gives the same figures on any number of threads.
            progress: As for `build`.
        """
        self._file.check_open()
        for_vertices, vertices = either_name(
            vertices=vertices, vertex_unavailability=vertex_unavailability
        )
        for_groups, groups = either_name(groups=groups, group_unavailability=group_unavailability)
        given = ProbabilityOptions(
            unavailability=cast(Any, unavailability),  # unlike a build, this takes one by edge
            vertex_unavailability=vertices,
            group_unavailability=groups,
            availability=availability,
            failure_rate=failure_rate,
            repair_hours=repair_hours,
        )
        aliases = {"vertex_unavailability": for_vertices, "group_unavailability": for_groups}
        chances = chances_of(self._stored, self._names, given, **aliases)
        pair = self._pair(separating)
        if not 0 < (share := float(to_fraction(precision, "precision"))) <= 1:
            raise InputError(
                f"{flag('precision')} is {precision}. Give a share such as 0.01, above 0."
            )
        with Workers(thread_count(threads), progress=progress) as workers:
            return risk.assessment.assess_risk(
                self._stored, chances, pair, share, to_count(seed, "seed", 0), workers
            )

    def reinforce(
        self,
        candidates: Any = None,
        *,
        budget: Quantity | None = None,
        cost: str | None = None,
        time_limit: float = 20,
        coordinate_unit: str | None = None,
        progress: Progress | None = None,
        **reading: Unpack[ReadOptions],
    ) -> Reinforcement:
        """The cheapest new links that cross every stored cut, or the most gain within a budget.

        If vertices, groups or segments can fail, the links are chosen against their outages too.

        Args:
            candidates: Rows of (u, v) or (u, v, cost), or a table as a file or a DataFrame. By
                default each vertex is offered links to the nearest ones, which cost their length.
            budget: The most that the links may cost together.
            cost: The table's column of costs, if it is not called cost. `reading` is for it too.
            time_limit: The seconds that HiGHS may take. With 0 the choice is the greedy one.
            coordinate_unit: With no candidates: "degrees", "m", "km", "ft", "mi" or "drawing".
            progress: As for `build`.
        """
        self._file.check_open()
        self._stored.refuse_families("Choosing new links")
        most = None if budget is None else float(to_fraction(budget, "budget"))
        seconds = float(to_fraction(time_limit, "time_limit"))
        if min(most or 0, seconds) < 0:
            name = "time_limit" if seconds < 0 else "budget"
            raise InputError(f"{flag(name)} is negative. Give 0 or more.")
        stored = self._stored
        offers = reinforce.candidates.candidates_of(
            stored, candidates, cost, coordinate_unit, reading
        )
        chances = chances_of(stored, self._names) if stored.has_probabilities else None
        request = reinforce.planning.Request(offers, most, seconds, chances)
        with Workers(thread_count(None), progress=progress) as workers:
            links = reinforce.planning.plan(stored, request, workers)
        raise_warnings(notes_of(links))
        return links

    def connectivity(self, *, progress: Progress | None = None) -> "Ranking[VertexConnectivity]":
        """For each vertex, a smallest set of edges that cuts it off, whatever the bound.

        That is from the supply, or from a pair's first vertex, or else from the vertex of highest
        degree. The rows have `vertex`, `value` and `edges`, weakest first. A stranded vertex has
        the value 0, and the supply itself inf. The list has `to_pandas` and `export`.
        """
        self._file.check_open()
        found = analysis.connectivity.strengths(self._stored.graph, progress)
        raise_warnings(found.notes)
        return analysis.connectivity.ranking_of(self._stored, found)

    def changed(
        self,
        path: str | os.PathLike[str] | None = None,
        *,
        down: Iterable[Any] | Outage = (),
        add: Any = None,
        close: Iterable[Any] = (),
        stuck: Iterable[Any] = (),
        progress: Progress | None = None,
        **options: Any,
    ) -> "CutStore":
        """A new store of this network with some changes. This one is not touched.

        Args:
            path: As for `build`.
            down: Edges, named as for `outage`, or an `Outage`. What loses service is `stranded`.
            add: New edges, as rows, a table or a `Reinforcement`. The columns id, weight, rating,
                unavailability and group give their attributes.
            close: Open edges, by their ids. They return with their own attributes.
            stuck: Valves that cannot be closed, each by its id or as (link, node).
            options: Those of `build` for the search, such as `max_value` and `overwrite`, which
                otherwise stay as they were. Also those for reading a table in `add`.
        """
        from cutstore.changing import Changes, changed_store  # a look-up needs no solver

        self._file.check_open()
        changes = Changes(down, add, close, stuck)
        return CutStore(changed_store(self._stored, path, changes, options, progress))

    def clusters(self) -> list[frozenset[Label]]:
        """The groups of vertices that no stored cut separates, largest first."""
        self._stored.refuse_families("Finding the clusters")
        return clusters(self._stored)

    def verify(self, *, deep: bool = False) -> None:
        """Checks every checksum, each cut's value against the stored graph, and the hash.

        `deep` also enumerates the cuts again, by the other method if that is in reach, and
        compares. Raises DamagedStoreError.
        """
        verified = analysis.verify.verify(self._file)
        if deep:
            analysis.recheck.recheck(verified)

    def save(self, path: str | os.PathLike[str], *, overwrite: bool = False) -> None:
        """Writes the store to a file, whole or not at all, for `cutstore.open`."""
        self._file.check_open()
        storage.writer.write(self._file, StoreDestination(path, overwrite, self.path)).close()

    def close(self) -> None:
        """Releases the file. Cuts already handed out stay usable."""
        try:
            if not self._file.closed and self._stored.handles:
                self._stored.load()
        except DamagedStoreError:
            pass  # a cut that asks for the missing part gets an error then
        finally:
            self._file.close()

    def __len__(self) -> int:
        return self._facts["cuts"]

    def __iter__(self) -> Iterator[Cut]:
        return self.cuts()

    def __contains__(self, vertices: Iterable[Label]) -> bool:
        return self.lookup(vertices) is not None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def __reduce__(self) -> tuple[Any, ...]:
        return CutStore, (self._file,)

    def __repr__(self) -> str:
        cuts = plural(len(self), "minimal cut" if self.minimal else "cut")
        if self.families:
            cuts = f"{plural(len(self), 'family')} of minimal cuts"
        where = "in memory" if self.path is None else repr(self.path.name)
        cuts += " between {} and {}".format(*self.separating) if self.separating else ""
        return (
            f"<CutStore {where}: {cuts} up to {self.max_value}, "
            f"minimum {self.min_cut_value}, {self._facts['vertices']:,} vertices, "
            f"{'certified' if self.certified else 'not certified'}>"
        )

    @cached_property
    def _finder(self) -> CutFinder:
        return CutFinder(self._stored)

    @cached_property
    def _outages(self) -> OutageFinder:
        return OutageFinder(self._stored.elements)

    def _question(
        self, kind: str | Iterable[str], up_to: int, limit: int | None, distinct: bool, most: int
    ) -> "Question":
        if "group" in (kinds := checked_kinds(kind)):
            self._names.require_groups()
        limit = None if limit is None else to_count(limit, "limit", 0)
        most = to_count(most, "max_outages", 0)
        return outages.listing.Question(
            kinds,
            up_to,
            pair=None,
            own_demand=False,
            limit=limit,
            distinct=bool(distinct),
            max_outages=most,
        )

    def _member(self, side: set[int] | Array) -> Cut | None:
        if (found := self._finder.find_member(side)) is None:
            return None
        cut_id, row, units = found
        value, lost = self._table.value(cut_id), self._stored.scale.amount(units)
        return Cut(StoreHandle(self._stored), cut_id, value, row, lost)

    def _pair(self, separating: tuple[Label, Label] | None) -> tuple[int, int] | None:
        """A store of the cuts between two vertices is asked about those two by default."""
        return self._stored.pair_of_store if separating is None else self._stored.pair(separating)

    def _select(self, filters: Filters) -> Selection:
        self._file.check_open()
        return Selection(self._stored, self._names, filters)


def open_store(path: str | os.PathLike[str]) -> CutStore:
    """Opens a store for reading. It never creates or changes a file.

    Raises StoreNotFoundError, NotAStoreError, DamagedStoreError or NewerStoreError.
    """
    return CutStore(StoreFile(path))


def stored_graph(store: CutStore) -> StoredGraph:
    """The graph and trees behind a store. This is for the layers above, and is not public."""
    return store._stored


def table_of_cuts(
    store: CutStore, order: str, limit: int | None, filters: Filters, sides: bool = True
) -> Table:
    """`store.cuts` as a table. It is not public."""
    selection = store._select(filters)
    batches = partial(selection.batches, order, limit)
    count = partial(selection.count, order, limit)
    batches()  # checks both before anything is written
    by_loss = order == "lost" or filters.get("min_lost") is not None
    distinct = bool(filters.get("distinct"))
    return cut_table(store._stored, batches, count, sides=sides, by_loss=by_loss, distinct=distinct)


def outage_by_number(store: CutStore, elements: Iterable[int]) -> Outage:
    """`store.outage` of numbered elements, since ids need not be unique. It is not public.

    An edge's number is its row.
    """
    return Outage(store._outages, sorted(set(elements)))


def notes_of(result: "Outages | Reinforcement") -> tuple[Note, ...]:
    """`result.notes` before they are made into text. It is not public."""
    return result._listed.notes if isinstance(result, Outages) else result._notes
