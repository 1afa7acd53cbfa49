"""The refinement of the last update, which the panel would otherwise compute a second time."""

from typing import NamedTuple

from bpy.types import ID, Depsgraph, Object

from ..pipeline.refinements import Refinement
from .result import Result


class Inputs(NamedTuple):
    """The data-blocks that went into a refinement, by `session_uid`."""

    shapes: tuple[int, ...]
    surface: int | None  # whose transform counts too

    @classmethod
    def of(cls, source: Object, surface: Object | None) -> "Inputs":
        blocks = source, source.data, surface, surface and surface.data
        shapes = tuple(block.session_uid for block in blocks if block)
        return cls(shapes, surface.session_uid if surface else None)

    def are_changed_by(self, block: ID, is_reshaped: bool) -> bool:
        return block.session_uid in (self.shapes if is_reshaped else (self.surface,))


class _Offer(NamedTuple):
    result: int  # by `session_uid`
    inputs: Inputs
    refinement: Refinement


_offers: list[_Offer] = []


def offer(result: Result, refinement: Refinement, depsgraph: Depsgraph | None) -> None:
    if depsgraph is not None and depsgraph.mode == "VIEWPORT":
        inputs = Inputs.of(result.source, result.link.surface)
        _offers[:] = [_Offer(result.obj.session_uid, inputs, refinement)]


def refinement_of(result: Result, depsgraph: Depsgraph) -> Refinement:
    """The one on offer if that is still current, or else a new one."""
    for each in _offers[:]:
        is_ours = each.result == result.obj.session_uid and not (
            result.obstacle or result.link.problem
        )
        if is_ours and each.refinement.settings == result.settings:
            _offers.clear()
            return each.refinement
    return result.refinement(depsgraph)


def withdraw(changed: ID | None = None, is_reshaped: bool = True) -> None:
    """If this data-block went into the offer, or in any case."""
    for each in _offers[:]:
        if changed is None or each.inputs.are_changed_by(changed, is_reshaped):
            _offers.clear()
