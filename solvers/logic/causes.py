"""One scenario in words: what is lost, and the chain of causes behind each loss."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from typing import NamedTuple

from solvers.logic.algebra import BOOLEANS
from solvers.logic.network import Network
from solvers.logic.works import WhatWorks
from solvers.model import rules
from solvers.model.advice import warnings
from solvers.model.dependencies import finished_capabilities, reachable
from solvers.model.problems import Problem, Severity
from solvers.model.project import Project, by_id
from solvers.model.readiness import unfinished
from solvers.model.refs import Kind, Ref
from solvers.model.systems import Concept


class Cause(NamedTuple):
    """Why an item is out, and the items whose loss explains that. Following `because` always ends."""

    text: str
    because: tuple[Ref, ...] = ()


class WhatIf:
    """The state of a concept after some compartments, components or connections are lost."""

    def __init__(self, project: Project, concept: Concept, lost: Collection[Ref]) -> None:
        self._concept, self._network = concept, Network(concept)
        self._labels = {Ref(Kind.COMPARTMENT, item.id): item.label for item in project.compartments}
        # Every item that is out, in the order in which it went.
        self.causes: dict[Ref, Cause] = {}
        self._components = self._refs(Kind.COMPONENT)
        self._connections = self._refs(Kind.CONNECTION)
        self._direct_damage(set(lost))
        self._state = WhatWorks(
            self._network,
            BOOLEANS,
            [ref not in self.causes for ref in self._components],
            [ref not in self.causes for ref in self._connections],
        )
        self._shortages()
        self._capabilities()

    def label(self, ref: Ref) -> str:
        return self._labels[ref]

    def chain(self, ref: Ref) -> str:
        """One line from an item down to a direct cause: "radar: no cooling; chiller: no power; cable: cut in …"."""
        links = []
        following: tuple[Ref, ...] = (ref,)
        while following:
            cause = self.causes[following[0]]
            links.append(f"{self.label(following[0])}: {cause.text}")
            following = cause.because
        return "; ".join(links)

    def _refs(self, kind: Kind) -> list[Ref]:
        labels = {Ref(kind, item.id, self._concept.id): item.label for item in getattr(self._concept, kind.value)}
        self._labels.update(labels)
        return list(labels)

    def _direct_damage(self, lost: set[Ref]) -> None:
        places = [[item.compartment] for item in self._concept.components]
        places += [list(item.route) for item in self._concept.connections]
        for ref, names in zip([*self._components, *self._connections], places, strict=True):
            hit = [self._labels[place] for name in names if (place := Ref(Kind.COMPARTMENT, name or "")) in lost]
            if hit:
                verb = "destroyed" if ref.kind is Kind.COMPONENT else "cut"
                self.causes[ref] = Cause(f"{verb} in {' and '.join(dict.fromkeys(hit))}")
            elif ref in lost:
                self.causes[ref] = Cause("failed")

    def _shortages(self) -> None:
        """Explain stopped components in waves, each only by losses of earlier waves, so no chain runs in a circle."""
        feeds = defaultdict(list)
        for number, connection in enumerate(self._concept.connections):
            for sender, receiver in connection.directions:
                feeds[self._network.index[receiver], connection.resource].append((number, self._network.index[sender]))
        waiting = [n for n, ref in enumerate(self._components) if not self._state.works[n] and ref not in self.causes]
        while waiting:
            wave = {self._components[n]: cause for n in waiting if (cause := self._shortage(n, feeds)) is not None}
            self.causes.update(wave)
            waiting = [number for number in waiting if self._components[number] not in wave]

    def _shortage(self, component: int, feeds: dict[tuple[int, str], list[tuple[int, int]]]) -> Cause | None:
        """The first need that the losses known so far cut off from every supplier."""
        item = self._concept.components[component]
        for resource in item.needs:
            breaks: list[Ref] = []

            def upstream(receiver: int, resource: str = resource, breaks: list[Ref] = breaks) -> Iterator[int]:
                for connection, sender in feeds.get((receiver, resource), ()):
                    out = [r for r in (self._components[sender], self._connections[connection]) if r in self.causes]
                    breaks.extend(out[:1])
                    if not out:
                        yield sender

            if self._network.grids[resource].suppliers.isdisjoint(reachable([component], upstream)):
                text = f"no {resource}" if breaks else f"no {resource}, since it is connected to no supplier"
                return Cause(text, tuple(dict.fromkeys(breaks)))
        return None

    def _capabilities(self) -> None:
        self._refs(Kind.CAPABILITY)
        known = by_id(self._concept.capabilities)
        for name, holds in self._state.capabilities():
            if not holds:
                named = (
                    Ref(Kind.CAPABILITY if operand in known else Kind.COMPONENT, operand, self._concept.id)
                    for operand in rules.mentioned(known[name].rule)
                )
                because = tuple(ref for ref in named if ref in self.causes)
                self.causes[Ref(Kind.CAPABILITY, name, self._concept.id)] = Cause(
                    "lost" if because else "no rule", because
                )


def review(project: Project) -> list[Problem]:
    """All that is unfinished or doubtful in a project that has no errors, most serious first."""
    found = [*unfinished(project)]
    for concept in project.concepts:
        undamaged = WhatIf(project, concept, ())
        for capability in finished_capabilities(concept):
            if (ref := Ref(Kind.CAPABILITY, capability.id, concept.id)) in undamaged.causes:
                chain = undamaged.chain(undamaged.causes[ref].because[0])
                found.append(Problem(Severity.WARNING, ref, f"it is lost even with no damage ({chain})"))
    return [*found, *warnings(project)]
