"""A figure with controls: live where ipywidgets can run, and a picture everywhere else."""

import io
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from matplotlib.figure import Figure

from ..plots.style import WIDTH

PIXELS_PER_INCH = 100
HEIGHT = 3.2


@dataclass(frozen=True)
class Slider:
    label: str
    value: float
    low: float
    high: float
    step: float


@dataclass(frozen=True)
class Choice:
    label: str
    options: tuple[str, ...]

    @property
    def value(self) -> str:
        return self.options[0]


class Explorer:
    """A scene and its controls. Leave one as the last line of a cell to show it."""

    def __init__(self, scene: Callable[..., None], **controls: Slider | Choice) -> None:
        self._scene, self._controls = scene, controls

    def figure(self, **settings: Any) -> Figure:
        """The scene as a Matplotlib figure, with any controls set by name."""
        if unknown := settings.keys() - self._controls.keys():
            raise ValueError(f"no control {min(unknown)!r}; there are {', '.join(self._controls)}")
        defaults: dict[str, Any] = {name: each.value for name, each in self._controls.items()}
        values = defaults | settings
        for name, control in self._controls.items():
            if isinstance(control, Choice) and values[name] not in control.options:
                raise ValueError(f"{name} must be one of {control.options}; got {values[name]!r}")
            if isinstance(control, Slider) and not control.low <= values[name] <= control.high:
                raise ValueError(f"{name} must be from {control.low} to {control.high}")
        figure = Figure(figsize=(WIDTH, HEIGHT), layout="constrained")
        self._scene(figure, **values)
        return figure

    def widget(self) -> Any:
        """The controls above a picture that follows them, as an ipywidgets box."""
        import ipywidgets

        look = {"style": {"description_width": "initial"}, "layout": {"width": "24em"}}
        inputs = {
            name: ipywidgets.Dropdown(description=c.label, options=c.options, **look)
            if isinstance(c, Choice)
            else ipywidgets.FloatSlider(
                description=c.label,
                value=c.value,
                min=c.low,
                max=c.high,
                step=c.step,
                continuous_update=False,
                **look,
            )
            for name, c in self._controls.items()
        }
        layout = {"max_width": f"{WIDTH * PIXELS_PER_INCH:.0f}px"}
        picture = ipywidgets.Image(value=self._png(), format="png", layout=layout)

        def redraw(change: Any) -> None:
            picture.value = self._png(**{name: box.value for name, box in inputs.items()})

        for box in inputs.values():
            box.observe(redraw, "value")
        return ipywidgets.VBox([*inputs.values(), picture])

    def _png(self, **settings: Any) -> bytes:
        buffer = io.BytesIO()
        self.figure(**settings).savefig(buffer, format="png", dpi=2 * PIXELS_PER_INCH)
        return buffer.getvalue()

    def __repr__(self) -> str:
        return f"<Explorer with controls: {', '.join(self._controls)}>"

    def _repr_mimebundle_(self, **_: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        data: dict[str, Any] = {"text/plain": repr(self)}
        try:
            box = self.widget()
        except ImportError:
            print("Install ipywidgets to move this figure's controls.")
            data["image/png"] = self._png()
        else:
            data["image/png"] = bytes(box.children[-1].value)
            view = {"version_major": 2, "version_minor": 0, "model_id": box.model_id}
            data["application/vnd.jupyter.widget-view+json"] = view
        size = {"width": round(WIDTH * PIXELS_PER_INCH), "height": round(HEIGHT * PIXELS_PER_INCH)}
        return data, {"image/png": size}
