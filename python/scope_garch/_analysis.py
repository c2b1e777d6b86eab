"""A series with its settings, and the region that they give."""

from __future__ import annotations

from dataclasses import dataclass, replace

from . import _native
from ._options import Options, RiskOptions
from ._progress import Progress, watching
from ._sample import Sample


@dataclass
class Analysis:
    sample: Sample
    options: Options
    found: _native.Region | None = None
    """A backtest and the test of one fit need no region until they are asked for a report."""

    def region(self, progress: Progress = False) -> _native.Region:
        if self.found is None:
            options = replace(self.options, name=self.sample.name)
            with watching(progress, "Testing cells") as callback:
                self.found = _native.Region(self.sample.series, options, callback)
        return self.found

    def with_risk(self, risk: RiskOptions, progress: Progress) -> Analysis:
        options = replace(self.options, risk=risk)
        return Analysis(self.sample, options, self.region(progress).with_risk(options))

    def __reduce__(self) -> tuple[type[Analysis], tuple[Sample, Options]]:
        """The region is not pickled, since the same settings give it again."""
        return Analysis, (self.sample, self.options)
