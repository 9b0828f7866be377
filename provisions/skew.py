"""The resistance of a rectangle whose concrete law is lower where the compression zone narrows to a corner."""

import numpy as np
from attrs import evolve, field, frozen
from numpy.typing import ArrayLike

from colcheck.core import Array, RayCheck, Resistance, Solution


@frozen(eq=False, slots=False)
class SkewResistance(Resistance):
    """Its own model holds under one moment, and `narrowed` under two.

    So that a trace of a second moment changes nothing, it goes from one to the other as the lesser relative moment
    grows to a tenth of the greater, or to a hundredth of N if that is more.
    """

    narrowed: Resistance = field(kw_only=True)

    def along_ray(self, N: ArrayLike, Mx: ArrayLike, My: ArrayLike) -> RayCheck:
        square, skew = Resistance.along_ray(self, N, Mx, My), self.narrowed.along_ray(N, Mx, My)
        share = self._skewness(square.surface)
        with np.errstate(all="ignore"):
            uncapped = np.nan_to_num(1 / ((1 - share) / square.uncapped + share / skew.uncapped))
        return RayCheck(np.maximum(uncapped, square.utilisation), uncapped, self._between(square.surface, skew.surface))

    def moment_at(self, N: ArrayLike, Mx: ArrayLike, My: ArrayLike) -> Solution:
        return self._between(Resistance.moment_at(self, N, Mx, My), self.narrowed.moment_at(N, Mx, My))

    def in_plane(self, slope: Array, Mx: ArrayLike, My: ArrayLike) -> Solution:
        return self._between(Resistance.in_plane(self, slope, Mx, My), self.narrowed.in_plane(slope, Mx, My))

    def _skewness(self, solution: Solution) -> Array:
        section, (N, Mx, My) = self.model.section, np.abs(solution.nominal)
        lesser, greater = np.sort([Mx / section.h, My / section.b], axis=0)
        return np.asarray(np.minimum(lesser / np.maximum(np.maximum(0.1 * greater, 0.01 * N), 1e-9), 1))

    def _between(self, square: Solution, skew: Solution) -> Solution:
        share = self._skewness(square)
        planes = {
            name: np.where(share > 0.5, getattr(skew, name), getattr(square, name))
            for name in ("tension_strain", "angle", "stage")
        }
        return evolve(square, nominal=square.nominal + share * (skew.nominal - square.nominal), **planes)
