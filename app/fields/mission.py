"""The fields of a mission."""

from app.fields import rows
from app.fields.field import Field, part, plain
from app.fields.forms import Choice, Number, Reference
from app.fields.laws import law_fields
from solvers.model.operations import Attack, Diagnosis, Mission
from solvers.model.refs import Kind

_ATTACKS = {None: None, "probability": Attack(probability=1.0), "rate": Attack(rate=0.01)}


def _attack_kind(mission: Mission) -> str | None:
    return None if mission.attack is None else "probability" if mission.attack.rate is None else "rate"


MISSION = [
    plain("hours", "Duration", Number(), unit="h"),
    plain("capability", "Capability", Reference(Kind.CAPABILITY, any_concept=True), help="Required after any phases"),
    plain("required_availability", "Available for", Number(), unit="0–1", help="The share of the time required"),
    plain("threat", "Threat", Reference(Kind.THREAT, optional=True)),
    Field(
        "attack",
        "Attack",
        Choice({None: "None", "probability": "At most one", "rate": "At a rate"}),
        _attack_kind,
        lambda mission, kind: {"attack": _ATTACKS[kind]},
    ),
    part("attack", "probability", "Its chance", "0–1", applies=lambda item: _attack_kind(item) == "probability"),
    part("attack", "rate", "Attack rate", "1/h", applies=lambda item: _attack_kind(item) == "rate"),
    plain("crews", "Crews", Number(whole=True, optional=True), help="Blank means as many as are needed"),
    plain("escalation", "Escalation", Number(), unit="×", help="How much longer a job takes in or next to a hit"),
    *law_fields("deadline", "Mean deadline"),
    Field(
        "diagnosis",
        "Diagnosis",
        Choice({False: "Perfect", True: "Makes errors"}),
        lambda mission: mission.diagnosis is not None,
        lambda mission, errs: {"diagnosis": Diagnosis(24.0, 0.001, 0.05) if errs else None},
    ),
    part("diagnosis", "interval", "Check every", "h"),
    part("diagnosis", "always_unfit", "Says unfit", "0–1", "The chance that it says unfit, whatever the truth"),
    part("diagnosis", "always_fit", "Says fit", "0–1", "The chance that it says fit, whatever the truth"),
    part("diagnosis", "reversed", "Reverses", "0–1", "The chance that it says the opposite of the truth"),
    part("diagnosis", "learning", "Learning", "0–1", "Each check multiplies an error e by 1 − e × this"),
    plain("phases", "Phases, from the start", rows.PHASES),
    plain("spares", "Spares carried", rows.SPARES, help="Parts are named under Spare part, on each item"),
]
