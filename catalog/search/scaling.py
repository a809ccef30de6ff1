"""A series' designs at another of its scales."""

from dataclasses import replace

from catalog.definition.preferred import MODULE_SETS, nearest_standard_module
from catalog.definition.series import Series
from catalog.geometry.arrays import take
from catalog.search.objectives import objective_of
from catalog.search.pipeline import Request, rank
from catalog.search.selection import Selection
from catalog.text import Text


def is_standard(series: Series, module: float) -> bool:
    return module == nearest_standard_module(module) or module in series.modules


def at_its_size(series: Series, selections: list[Selection]) -> list[Selection]:
    """Return the selections, of which `standard_modules` has those searched anew whose module would not be standard."""
    if not series.standard_modules or series.designs_a_line:
        return selections
    return [_on_a_standard_module(series, each) for each in selections]


def _on_a_standard_module(series: Series, selection: Selection) -> Selection:
    if not series.base or selection.design is None or selection.ranking is None:
        return selection
    design, spec = selection.design.scaled(series.scale), selection.spec
    if all(is_standard(series, float(module[0])) for module in design.modules) or not selection.nominal_ratio:
        return selection
    first, second = (width and width * series.scale for width in (spec.face_width, spec.face_width2))
    request = Request(
        selection.nominal_ratio, series.modules or MODULE_SETS["ISO 54"], face_width=first, face_width2=second
    )
    space = request.space(series, design.distance)
    # Failing that, the rules of thumb for the satellite's teeth yield, but not that for its shift.
    unbound = series.train_family.satellite_limits(series, rules_of_thumb=False)
    wider = replace(space, satellite=replace(unbound, shift=space.satellite.shift))
    rankings = (rank(objective_of(series), own) for own in (space, wider))
    if (ranking := next((ranking for ranking in rankings if len(ranking)), None)) is None:
        return selection
    note = Text(
        "Its teeth are not those in {base}, whose module would not be standard at this size.", base=series.base.name
    )
    return replace(selection, design=take(ranking.designs, [0]).scaled(1 / series.scale), filled_in=(note,))
