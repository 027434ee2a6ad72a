"""A concept's topology as GraphML, for graph tools such as yEd, Gephi and networkx."""

import io
import re
from pathlib import Path

from solvers.files.atomic import write_atomically
from solvers.files.tables.cells import join_list
from solvers.model import rules
from solvers.model.systems import Concept

_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def write_graphml(concept: Concept, path: Path) -> None:
    """Components and capabilities are nodes. Connections are edges, as is each mention in a rule."""
    import networkx as nx

    def clean(text: str) -> str:
        return _NOT_IN_XML.sub(lambda control: f"\\x{ord(control[0]):02x}", text)

    def details(**texts: str | None) -> dict[str, str]:
        return {name: clean(text) for name, text in texts.items() if text}

    graph: nx.MultiDiGraph[str] = nx.MultiDiGraph(name=clean(concept.label))
    for item in concept.components:
        resources = {role: join_list(getattr(item, role)) for role in ("supplies", "needs", "carries")}
        graph.add_node(
            clean(item.id),
            **details(type="component", label=item.label, kind=item.kind, compartment=item.compartment, **resources),
        )
    for link in concept.connections:
        texts = details(type="connection", label=link.label, resource=link.resource, route=join_list(link.route))
        graph.add_edge(clean(link.source), clean(link.target), clean(link.id), two_way=link.two_way, **texts)
    for capability in concept.capabilities:
        graph.add_node(clean(capability.id), **details(type="capability", label=capability.label, rule=capability.rule))
        for name in rules.mentioned(capability.rule):
            graph.add_edge(clean(name), clean(capability.id), clean(f"{name} in {capability.id}"), type="rule")
    stream = io.BytesIO()
    nx.write_graphml_xml(graph, stream, named_key_ids=True)
    write_atomically(path, stream.getvalue())
