"""The errors in laws, in the upkeep of an item, and in the numbers of a mission."""

from solvers.model.laws import Law, Wear
from solvers.model.number_checks import Causes, count, not_negative, number_check, positive, probability, rank, sized
from solvers.model.operations import Mission
from solvers.model.systems import Connection, Equipment

_form = number_check(lambda value: 0.01 <= value <= 1000, "between 0.01 and 1,000")
_factor = number_check(lambda value: 1 <= value <= 1000, "between 1 and 1,000")
_PARAMETERS = {"probability": probability, "shape": _form, "sigma": _form}
_PARAMETERS |= dict.fromkeys(("rate", "hours", "location"), not_negative)


def law_faults(field: str, law: Law | None) -> Causes:
    if isinstance(law, Wear):
        if not law.parameters:
            yield f"{field}: wear needs a parameter, with its growth, variance and limit"
        for parameter in law.parameters:
            for name, value in zip(("growth", "variance", "limit"), parameter, strict=True):
                yield from sized(f"{field} {name}", value)
    elif law is not None:
        for name in law.__struct_fields__:
            yield from _PARAMETERS.get(name, sized)(f"{field} {name}", getattr(law, name))


def upkeep_faults(item: Equipment | Connection) -> Causes:
    yield from law_faults("failure", item.failure)
    yield from law_faults("repair", item.repair)
    yield from not_negative("exchange_hours", item.exchange_hours)
    yield from rank("priority", item.priority)


def mission_faults(item: Mission) -> Causes:
    yield from positive("hours", item.hours)
    yield from probability("required_availability", item.required_availability)
    if attack := item.attack:
        if (attack.probability is None) == (attack.rate is None):
            yield "attack needs either a probability or a rate"
        yield from probability("attack probability", attack.probability or 0)
        yield from not_negative("attack rate", attack.rate or 0)
    for number, phase in enumerate(item.phases, 1):
        yield from positive(f"phase {number}: hours", phase.hours)
    if (total := sum(phase.hours for phase in item.phases)) > item.hours * (1 + 1e-9) > 0:
        yield f"the phases take {total:g} h, which is more than the mission's {item.hours:g} h"
    yield from count("crews", item.crews or 0)
    for name, carried in item.spares.items():
        yield from count(f"spares of '{name}'", carried)
    yield from _factor("escalation", item.escalation)
    yield from law_faults("deadline", item.deadline)
    if diagnosis := item.diagnosis:
        yield from sized("diagnosis interval", diagnosis.interval)
        for name in ("always_unfit", "always_fit", "reversed", "learning"):
            yield from probability(f"diagnosis {name}", getattr(diagnosis, name))
        if diagnosis.always_unfit + diagnosis.always_fit + diagnosis.reversed > 1 + 1e-9:
            yield "diagnosis: always_unfit, always_fit and reversed add up to more than 1"
