"""A coherent fault tree as a concept: basic events become components, and each gate's success a capability."""

import math
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from xml.etree.ElementTree import Element, ParseError

from msgspec.structs import replace

from solvers import limits
from solvers.errors import InputError, listing
from solvers.files.reading import read_bytes
from solvers.files.tables.options import AmbiguityError
from solvers.model import rules
from solvers.model.edits.lists import fresh_id
from solvers.model.laws import Constant, Exponential, Law
from solvers.model.problems import refuse
from solvers.model.project import Project
from solvers.model.systems import Capability, Component, Concept
from solvers.model.validation import errors

TOP = "top"
_CONTAINERS = ("define-fault-tree", "define-component", "model-data")
_DEFINITIONS = ("define-gate", "define-basic-event", "define-parameter")
_REFERENCES, _OPERATORS = ("gate", "basic-event", "event"), ("and", "or", "atleast")
_REMARKS = ("label", "attributes")


def import_fault_tree(project: Project, path: Path, top: str | None = None) -> tuple[Project, Concept]:
    """Adds a concept named after the file. `top` is needed if several gates lie under no other."""
    try:
        concept = _Tree(_parsed(read_bytes(path, limits.TABLE_BYTES))).concept(top)
        concept = replace(concept, id=fresh_id(path.stem, {item.id for item in project.concepts}))
        project = replace(project, concepts=(*project.concepts, concept))
        refuse(errors(project))
    except InputError as error:
        raise error.within(str(path)) from None
    return project, concept


def _parsed(content: bytes) -> Element:
    from defusedxml.ElementTree import fromstring

    try:
        root: Element = fromstring(content.lstrip())
    except (ParseError, ValueError, LookupError) as error:
        raise InputError(f"it is not plain, well-formed XML ({error})") from None
    for element in root.iter():
        element.tag = element.tag.rpartition("}")[2]
    if root.tag != "opsa-mef":
        raise InputError(f"an Open-PSA file begins with <opsa-mef>, not <{root.tag}>")
    return root


def _content(element: Element) -> list[Element]:
    return [child for child in element if child.tag not in _REMARKS]


def _label(element: Element) -> str:
    return " ".join(element.findtext("label", "").split())


def _definitions(root: Element) -> Iterator[Element]:
    pending = _content(root)[::-1]
    while pending:
        if (element := pending.pop()).tag in _CONTAINERS:
            pending += _content(element)[::-1]
        elif element.tag in _DEFINITIONS:
            yield element
        else:
            raise InputError(f"<{element.tag}> '{element.get('name', '')}' is not supported")


class _Tree:
    def __init__(self, root: Element) -> None:
        self._defined: dict[str, dict[str, Element]] = {tag: {} for tag in _DEFINITIONS}
        for element in _definitions(root):
            if (name := element.get("name", "")) in self._defined[element.tag]:
                raise InputError(f"{element.tag.removeprefix('define-')} '{name}' is defined twice")
            self._defined[element.tag][name] = element
        self._gates, self._events, self._parameters = self._defined.values()

    def concept(self, top: str | None) -> Concept:
        self._refuse_incoherence()
        texts = {name: rules.write(self._rule(self._only(gate), name, 0)) for name, gate in self._gates.items()}
        used = {name for text in texts.values() for name in rules.mentioned(text)}
        tops = [name for name in texts if name not in used]
        if not tops:
            raise InputError("the gates are circular: each lies under another" if texts else "it defines no gate")
        if top is None and len(tops) > 1:
            raise AmbiguityError(f"the gates {listing(tops, 8)} could each be the top", "top", tops)
        if (top := top or tops[0]) not in texts:
            raise InputError(f"there is no gate '{top}'")
        ids = {TOP: fresh_id(TOP, {TOP, *texts, *self._events}), top: TOP}
        capabilities = (
            Capability(id=ids.get(name, name), name=_label(self._gates[name]), rule=rules.renamed(texts[name], ids))
            for name in dict.fromkeys([top, *texts])
        )
        components = (
            Component(id=ids.get(name, name), name=_label(event), failure=self._law(event, f"basic event '{name}'"))
            for name, event in self._events.items()
        )
        return Concept(id="", components=tuple(components), capabilities=tuple(capabilities))

    def _refuse_incoherence(self) -> None:
        users = defaultdict(list)
        for name, gate in self._gates.items():
            for tag in {each.tag for each in self._only(gate).iter()}.difference(_REFERENCES, _OPERATORS):
                users[tag].append(name)
        if users:
            causes = (f"<{tag}>, in gate {listing(users[tag], 20)}, is not supported" for tag in sorted(users))
            raise InputError(*(f"{cause}: only and, or and atleast are" for cause in causes))

    def _only(self, definition: Element) -> Element:
        if len(content := _content(definition)) != 1:
            noun = definition.tag.removeprefix("define-").replace("-", " ")
            raise InputError(f"{noun} '{definition.get('name')}' must hold one formula or value, not {len(content)}")
        return content[0]

    def _rule(self, formula: Element, gate: str, depth: int) -> rules.Rule:
        """Success is the dual of failure: k of n failing is the loss of n − k + 1 of n."""
        if formula.tag in _REFERENCES:
            if (name := formula.get("name", "")) not in self._gates and name not in self._events:
                raise InputError(f"gate '{gate}': '{name}' is not defined")
            return name
        if not len(formula) or depth >= limits.RULE_NESTING:
            raise InputError(f"gate '{gate}': <{formula.tag}> is empty, or nested over {limits.RULE_NESTING} deep")
        operands = tuple(self._rule(child, gate, depth + 1) for child in formula)
        if formula.tag != "atleast":
            return rules.any_of(*operands) if formula.tag == "and" else rules.all_of(*operands)
        if (least := formula.get("min", "").strip()) not in map(str, range(1, len(operands) + 1)):
            raise InputError(f"gate '{gate}': atleast needs a min from 1 to {len(operands)}, not '{least}'")
        return rules.Gate("atleast", len(operands) - int(least) + 1, operands)

    def _law(self, event: Element, place: str) -> Law:
        if (expression := self._resolved(self._only(event), place)).tag != "exponential":
            return Constant(self._number(expression, place))
        if len(expression) != 2:
            raise InputError(f"{place}: <exponential> needs a rate and a time")
        rate = self._number(expression[0], place)
        if self._resolved(expression[1], place).tag == "system-mission-time":
            return Exponential(rate)
        exposure = rate * self._number(expression[1], place)
        return Constant(-math.expm1(-exposure) if exposure >= 0 else exposure)

    def _resolved(self, expression: Element, place: str) -> Element:
        for _ in range(limits.RULE_NESTING):
            if expression.tag != "parameter":
                return expression
            if (parameter := self._parameters.get(name := expression.get("name", ""))) is None:
                raise InputError(f"{place}: the parameter '{name}' is not defined")
            if (unit := parameter.get("unit", "float")) not in ("float", "int", "hours", "hours-1", "demands"):
                raise InputError(f"parameter '{name}': the unit '{unit}' is not supported; use hours")
            expression = self._only(parameter)
        raise InputError(f"{place}: its parameters are circular")

    def _number(self, expression: Element, place: str) -> float:
        if (expression := self._resolved(expression, place)).tag not in ("float", "int"):
            raise InputError(f"{place}: <{expression.tag}> is not supported, only constant and exponential events")
        try:
            return float(expression.get("value", ""))
        except ValueError:
            raise InputError(f"{place}: '{expression.get('value', '')}' is not a number") from None
