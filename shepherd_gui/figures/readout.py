"""The values under the pointer."""

import numpy as np

from shepherd_gui.figures.spec import Curve, Figure


def nearest_point(
    curves: list[Curve], x: float, y: float, scale: tuple[float, float]
) -> tuple[Curve, int] | None:
    """The closest data point, with distances measured in units of `scale` along x and y."""
    best, nearest = np.inf, None
    for curve in curves:
        if curve.x.size:
            distances = np.hypot((curve.x - x) / scale[0], (curve.y - y) / scale[1])
            index = int(np.nan_to_num(distances, nan=np.inf).argmin())
            if distances[index] < best:
                best, nearest = distances[index], (curve, index)
    return nearest


def describe(figure: Figure, x: float, y: float, scale: tuple[float, float]) -> str:
    image = figure.image
    if image and (cell := image.cell_at(x, y)):
        value = image.values[cell]
        parts = [f"{figure.x.label} = {image.x[cell[1]]:.6g}"]
        parts.append(f"{figure.y.label} = {image.y[cell[0]]:.6g}")
        if image.pending is not None and image.pending[cell]:
            return ",  ".join([*parts, "not computed yet"])
        if image.categories:
            parts += [image.categories[value].label] if value >= 0 else []
        numbers = (
            image.details if image.categories else {image.label: image.values, **image.details}
        )
        parts += [f"{name} = {a[cell]:.4g}" for name, a in numbers.items() if np.isfinite(a[cell])]
        return ",  ".join(parts)
    if nearest := nearest_point(
        [c for c in figure.curves if c.names] or figure.curves, x, y, scale
    ):
        curve, index = nearest
        text = f"{figure.x.label} = {curve.x[index]:.6g},  {figure.y.label} = {curve.y[index]:.6g}"
        name = curve.names[index] if curve.names else curve.label
        return f"{name}:  {text}" if name else text
    return ""
