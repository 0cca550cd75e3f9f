"""What a solve found. These classes are parts of result.json, field for field."""

from dataclasses import dataclass, field
from typing import Literal

Vector = tuple[float, float, float]

UNLIMITED = 1e9
"""Stands for a factor that has no finite value, which JSON cannot hold."""


@dataclass(frozen=True)
class Quantity:
    value: float
    error: float | None
    """Absolute. Zero for a parameter; None where there was only one mesh."""
    unit: str
    at: Vector | None = None
    basis: Literal["peak", "structural"] | None = None
    published: float | None = None
    note: str | None = None
    assumed: bool = False
    """A parameter that the source does not give."""
    formula: str | None = None
    """A parameter as typed."""
    low: float | None = None
    high: float | None = None
    """The ends of a bar whose two sides differ. `error` is then the longer side, but at most the value."""

    @property
    def sides(self) -> tuple[float, float]:
        """How far the bar reaches below the value, and above it."""
        error = abs(self.error or 0)
        return (
            error if self.low is None else self.value - self.low,
            error if self.high is None else self.high - self.value,
        )

    def toward(self, sign: int) -> float:
        """How far the bar reaches toward a floor (+1) or a ceiling (-1)."""
        return self.sides[sign < 0]


@dataclass(frozen=True)
class MeshSummary:
    elements: int
    dofs: int
    bodies: int
    size: Vector
    """Extent along x, y and z."""


@dataclass(frozen=True)
class Step:
    """One mesh of the refinement."""

    elements: int
    dofs: int
    solver: str
    iterations: int
    values: dict[str, float]
    errors: dict[str, float | None]


@dataclass(frozen=True)
class SingularPlace:
    """Where linear elasticity has no finite stress, and the structural stress that stands in for it."""

    kind: str
    at: Vector
    structural_stress: float
    load_case: str
    advice: str


@dataclass(frozen=True)
class Condition:
    """A support or load, for tables and arrows. For a support, `force` and `moment` are its reaction."""

    role: Literal["support", "load"]
    type: str
    region: str | None
    load_case: str
    at: Vector
    """The region's centroid, or the part's; `moment` is taken about it."""
    force: Vector
    moment: Vector
    value: tuple[float, ...] = ()
    """A load's `value` as stated, in `unit`."""
    unit: str = ""


@dataclass(frozen=True)
class Evidence:
    """What the solve measured for a doubt. It is not kept in result.json."""

    figures: dict[str, float]
    load_case: str = ""
    subject: str = ""
    """The regions, bodies or quantity that it is about."""
    at: Vector | None = None

    def __getitem__(self, name: str) -> float:
        return self.figures[name]


@dataclass(frozen=True)
class Findings:
    mesh: MeshSummary
    quantities: dict[str, Quantity]
    history: list[Step] = field(default_factory=list)
    singular_places: list[SingularPlace] = field(default_factory=list)
    conditions: list[Condition] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    evidence: dict[str, list[Evidence]] = field(default_factory=dict)
    """By the kind of doubt."""
