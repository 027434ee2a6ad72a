"""What the vibration check needs to know of a pipe, and of what shakes it."""

from solvers.model.base import Record


class Pipe(Record, frozen=True, kw_only=True):
    """One span between simple supports. Lengths are in metres, stresses and pressures in MPa, densities in kg/m³."""

    diameter: float = 0.1143
    wall: float = 0.006
    span: float = 2.5
    modulus: float = 205_000.0
    density: float = 7850.0
    contents_density: float = 1025.0
    pressure: float = 1.0
    pulsation: float = 0.0
    tensile_strength: float = 415.0
    fatigue_strength: float = 165.0
    permissible_stress: float = 140.0
    # Nakamura's β, k and n.
    surface_factor: float = 0.8
    concentration_factor: float = 1.0
    safety_factor: float = 2.0
    # As a share of critical damping.
    damping: float = 0.02
    # Root mean square, in mm/s.
    measured_velocity: float | None = None


class Accelerogram(Record, frozen=True):
    """The acceleration of a pipe's supports in m/s², sampled every `interval` seconds."""

    interval: float
    values: tuple[float, ...]


class VibrationSettings(Record, frozen=True, kw_only=True):
    # The range of revolutions a minute at which the shafts run for long. With none, resonance is not checked.
    shaft_rpm: tuple[float, ...] = ()
    blades: int = 5
    # A natural frequency must lie this share away from an exciting one.
    margin: float = 0.2
    # In mm/s.
    warning_velocity: float = 18.0
    emergency_velocity: float = 41.0
