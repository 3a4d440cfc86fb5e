"""Clamped B-splines on [0, 1], and their fit to the patches of a wall."""

from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from gearsolid.errors import ComputationError
from gearsolid.geometry.arrays import Floats, lengths
from gearsolid.geometry.body import Patch

_DEGREE = 5
_MOST_SPANS = 200


@dataclass(frozen=True)
class Basis:
    """The splines of one degree with simple knots at `breaks`, which run from 0 to 1."""

    degree: int
    breaks: tuple[float, ...]

    @cached_property
    def _knots(self) -> Floats:
        return np.array([0.0] * self.degree + list(self.breaks) + [1.0] * self.degree)

    @cached_property
    def sites(self) -> Floats:
        """Where to sample a function to interpolate it: the Greville abscissae, but for the second from
        each end. Those nearly coincide with the ends, so that faces that should be tangent are, to within
        a few microradians; the kernel's fillets and chamfers fail on less."""
        sites = np.asarray(np.convolve(self._knots[1:-1], np.ones(self.degree), mode="valid") / self.degree, float)
        if self.degree > 1:
            sites[[1, -2]] = sites[1] / 1000, 1 - (1 - sites[-2]) / 1000
        return sites

    @cached_property
    def probes(self) -> Floats:
        """Where to measure the error: the sites and three points between each two."""
        return np.interp(np.arange(4 * len(self.sites) - 3) / 4, np.arange(len(self.sites)), self.sites)

    @cached_property
    def to_poles(self) -> Floats:
        """The matrix from values at the sites to poles."""
        return np.asarray(np.linalg.inv(self.values(self.sites)), dtype=float)

    @cached_property
    def to_probes(self) -> Floats:
        """The matrix from values at the sites to the spline's values at the probes."""
        return self.values(self.probes) @ self.to_poles

    def values(self, t: Floats) -> Floats:
        """Every basis function at every t, as (len(t), poles)."""
        knots, at = self._knots, np.minimum(t, 1 - 1e-16)[:, None]
        values = ((knots[:-1] <= at) & (at < knots[1:])).astype(float)
        for order in range(1, self.degree + 1):
            spans = knots[order:] - knots[:-order]
            rising = (at - knots[:-order]) / np.where(spans > 0, spans, 1)
            values = rising[:, :-1] * values[:, :-1] + (1 - rising[:, 1:]) * values[:, 1:]
        return values

    def refined(self, errors: Floats, limit: float) -> "Basis":
        """A richer basis, given the error at each probe: a higher degree first, then more knots."""
        if self.degree < _DEGREE:
            return _basis(self.degree + 2, self.breaks)
        if len(self.breaks) > _MOST_SPANS:
            raise ComputationError("A tooth surface could not be fitted to the required accuracy.")
        # The density of knots goes with the error's root of the order of convergence.
        spans = np.searchsorted(self.breaks, self.probes[:-1], side="right") - 1
        worst = np.zeros(len(self.breaks) - 1)
        np.maximum.at(worst, spans, errors[:-1])
        need = np.clip((worst / limit) ** (1 / (_DEGREE + 1)), 0.7, 4)
        total = np.concatenate([[0], np.cumsum(need)])
        count = max(len(self.breaks), int(np.ceil(total[-1])))
        breaks = np.interp(np.linspace(0, total[-1], count + 1), total, self.breaks)
        return _basis(_DEGREE, tuple(breaks.tolist()))


@lru_cache(maxsize=256)
def _basis(degree: int, breaks: tuple[float, ...]) -> Basis:
    return Basis(degree, breaks)


@dataclass(frozen=True)
class Net:
    """Splines through a grid of patches, `samples[row][column]` being (u sites, v sites, 3).

    A column shares its u basis and a row its v basis, so neighbours share their boundary curve exactly.
    """

    u_bases: list[Basis]
    v_bases: list[Basis]
    samples: list[list[Floats]]

    def poles(self, row: int, column: int) -> Floats:
        along_v = self.v_bases[row].to_poles @ self.samples[row][column]
        return np.asarray(np.tensordot(self.u_bases[column].to_poles, along_v, 1), dtype=float)


def fit_net(rows: list[list[Patch]], u_limit: float, v_limit: float) -> Net:
    """Interpolate patches so that curves along u stray less than `u_limit`, and along v than `v_limit`."""
    u_bases = [_fit_direction([row[i] for row in rows], 0, u_limit) for i in range(len(rows[0]))]
    v_bases: list[Basis] = []
    for row in rows:
        v_bases.append(_fit_direction(row, 1, v_limit, v_bases[-1] if v_bases else None))
    samples = [
        [patch.points(u.sites[:, None], v.sites[None, :]) for patch, u in zip(row, u_bases, strict=True)]
        for row, v in zip(rows, v_bases, strict=True)
    ]
    return Net(u_bases, v_bases, samples)


def _fit_direction(patches: list[Patch], axis: int, limit: float, start: Basis | None = None) -> Basis:
    basis = start or _basis(1, (0.0, 1.0))
    across = np.linspace(0, 1, 5)[None, :]
    while True:
        along = basis.probes[:, None]
        grids = [patch.points(*((along, across) if axis == 0 else (across, along))) for patch in patches]
        true = np.concatenate(grids, axis=1)
        errors = lengths(np.tensordot(basis.to_probes, true[::4], 1) - true).max(axis=1)
        if errors.max() <= limit:
            return basis
        basis = basis.refined(errors, limit)
