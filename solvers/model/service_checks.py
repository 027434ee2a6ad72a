"""The errors in capacities, isolation, surges, protection and pipes."""

from collections.abc import Mapping

from solvers import limits
from solvers.model.number_checks import Causes, count, number_check, probability, rank, sized
from solvers.model.pipes import Accelerogram, Pipe, VibrationSettings
from solvers.model.systems import Connection, Equipment

amount = number_check(lambda value: 0 <= value <= 1e12, "between 0 and 1e12")
_damping = number_check(lambda value: 0.0001 <= value < 1, "at least 0.0001 and less than 1")
_acceleration = number_check(lambda value: abs(value) <= 1e6, "within ±1,000,000 m/s²")
_PIPE = {"damping": _damping} | dict.fromkeys(
    ("contents_density", "pressure", "pulsation", "measured_velocity"), amount
)


def _amounts(item: object, *names: str) -> Causes:
    for name in names:
        if value := getattr(item, name):
            yield from amount(name, value)


def protection_faults(protection: Mapping[str, float]) -> Causes:
    for place, chance in protection.items():
        yield from probability(f"protection in '{place}'", chance)


def equipment_faults(item: Equipment) -> Causes:
    for field, amounts in (("capacity", item.capacity), ("demand", item.demand)):
        for resource, value in amounts.items():
            yield from amount(f"{field} for {resource}", value)
    yield from rank("load_priority", item.load_priority)
    yield from _amounts(
        item, "voltage_rating", "current_rating", "power_rating", "clamp_voltage", "current_limit", "cost"
    )


def connection_faults(item: Connection) -> Causes:
    yield from _amounts(item, "limit", "surge_voltage", "surge_current")
    yield from probability("isolation", item.isolation)
    yield from protection_faults(item.protection)
    if item.pipe:
        yield from _pipe_faults(item.pipe)
    if item.acceleration:
        yield from record_faults(item.acceleration)


def _pipe_faults(pipe: Pipe) -> Causes:
    for name in pipe.__struct_fields__:
        yield from _PIPE.get(name, sized)(f"pipe {name}", getattr(pipe, name) or 0)
    if not 1e-6 * pipe.diameter <= 2 * pipe.wall <= pipe.diameter:
        yield f"pipe wall: {pipe.wall:g} m does not suit a diameter of {pipe.diameter:g} m"


def record_faults(record: Accelerogram) -> Causes:
    yield from sized("acceleration interval", record.interval)
    if not 2 <= len(record.values) <= limits.RECORD_SAMPLES:
        yield f"acceleration needs from 2 to {limits.RECORD_SAMPLES:,} values, not {len(record.values):,}"
    elif not sum(map(abs, record.values)) <= 1e6:
        yield from _acceleration("acceleration", next((v for v in record.values if not abs(v) <= 1e6), 0))


def vibration_faults(settings: VibrationSettings) -> Causes:
    if len(settings.shaft_rpm) > 2:
        yield "vibration: shaft_rpm is one speed, or the lowest and the highest"
    for speed in settings.shaft_rpm:
        yield from sized("vibration: shaft_rpm", speed)
    yield from count("vibration: blades", settings.blades)
    yield from probability("vibration: margin", settings.margin)
    yield from _amounts(settings, "warning_velocity", "emergency_velocity")
    if settings.warning_velocity > settings.emergency_velocity:
        yield "vibration: the warning velocity must not exceed the emergency velocity"
