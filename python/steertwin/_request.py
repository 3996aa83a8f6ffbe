from __future__ import annotations

import os
from dataclasses import dataclass, replace
from pathlib import Path

from . import _core
from ._arguments import Settings, StrPath, options_of, word_of

FILE_FIELDS = ("campaign", "scenario", "parameters", "firmware", "controller")


@dataclass(frozen=True, kw_only=True)
class Request:
    """All that decides a campaign's cases. With its files, it can be sent to another machine."""

    campaign: StrPath | None = None
    """A search has none."""
    scenario: StrPath | None = None
    """In place of the one that the campaign names."""
    runs: int = 1
    platform: str | None
    seed: int | None
    parameters: Settings | StrPath | None
    variables: Settings | None = None
    firmware: StrPath | None
    controller: StrPath | None

    def job(
        self, *, jobs: int | None, out: StrPath = "", shard: str = "1/1", restart: bool = False
    ) -> _core.Job:
        options = options_of(
            platform=self.platform,
            seed=self.seed,
            parameters=self.parameters,
            variables=self.variables,
            controller=self.controller,
            firmware=self.firmware,
        )
        return _core.Job(
            options,
            campaign=None if self.campaign is None else os.fsencode(self.campaign),
            scenario=None if self.scenario is None else os.fsencode(self.scenario),
            runs=word_of(self.runs),
            jobs=None if jobs is None else word_of(jobs),
            shard=word_of(shard),
            out=os.fsencode(out),
            restart=bool(restart),
        )

    def files(self) -> dict[str, bytes]:
        """What its files hold, by the names of their fields."""
        paths = {name: getattr(self, name) for name in FILE_FIELDS}
        return {
            name: Path(path).read_bytes()
            for name, path in paths.items()
            if isinstance(path, str | os.PathLike)
        }

    def unpacked(self, files: dict[str, bytes], folder: Path) -> Request:
        """The same request, with those files written into the folder."""
        request = self
        for name, content in files.items():
            (folder / name).write_bytes(content)
            request = replace(request, **{name: folder / name})  # type: ignore[arg-type]
        return request
