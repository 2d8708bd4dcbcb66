"""Charts as drawings that need no script."""

import altair as alt
import vl_convert

_DESK_PX, _PHONE_PX = 860, 290


def svg(chart: alt.Chart | alt.LayerChart, desk_px: int = _DESK_PX) -> str:
    """Return a chart as HTML with two SVG drawings, for a desk and for a phone.

    Text that is scaled down to a phone cannot be read. Vega escapes the text.
    """
    drawings = []
    with alt.data_transformers.disable_max_rows():
        spec = chart.configure_view(stroke=None).to_dict()
    for screen, width in (("on-desk", desk_px), ("on-phone", _PHONE_PX)):
        drawing = vl_convert.vegalite_to_svg(spec | {"width": width}, allowed_base_urls=[])
        drawings.append(f'<div class="{screen}">{drawing}</div>')
    return "".join(drawings)
