"""The drawings of one wheel's manufacturing sheet."""

import cmath
import math

import numpy as np

from catalog.geometry.outline import tooth
from catalog.publish.drawings.drawing import AXIS, CHAIN, DASHED, GRAY, INK, OUTLINE, THIN, WHITE, Drawing, Pen
from catalog.publish.drawings.gears import POINTS_PER_MM, Shapes, scale_words, standard_scale, wheel_rings
from catalog.publish.drawings.marks import datum, diameter_words
from catalog.publish.language import Language
from catalog.text import Text
from catalog.trains.assembly import helix_hand

_STEEL = "#eef0f2"
_HIDDEN = Pen(INK, 0.4, dash=DASHED)
_STUB = 8.0  # points of a shaft that is in one piece with its sun


def wheel_views(shapes: Shapes, number: int, say: Language, width: float, height: float) -> Drawing:
    """Return the front view and the view from above, with the main sizes and the datums."""
    wheel, rim, bore = shapes.geometry.wheels[number], shapes.rim(number), shapes.stage.bore_fit(number)
    outside, face, neck = rim or wheel.d_a, wheel.width, shapes.seats[number].neck
    sizes = {
        key: (size, f"{say.symbol(f'{key}N')} Ø{say.value(f'{key}N', size)}")
        for key, size in (("d_a", wheel.d_a), ("d", wheel.d), ("d_f", wheel.d_f))
    }
    if bore:
        sizes["A"] = bore.size, diameter_words(say, bore.size, bore.fit)
    elif neck or rim:
        sizes["A"] = (neck, diameter_words(say, neck)) if neck else (outside, f"≥ Ø{say.value('rim_diameterN', rim)}")
    in_front = number == shapes.topology.parts[0]  # the side on which a sun has its shaft
    stub = _STUB if neck and in_front else 0.0
    around = 41 + 15 * len(sizes) + stub
    scale = min(standard_scale(outside, width - 56), standard_scale(outside + face, height - around))
    unit = scale * POINTS_PER_MM
    radius, length = outside * unit / 2, face * unit
    drawing = Drawing(width, 2 * radius + length + around)
    center, steel = complex(width / 2, radius + 6), Pen(INK, OUTLINE.width, _STEEL)
    drawing.shape(*(center + unit * ring.conj() for ring in wheel_rings(shapes, number)), pen=Pen(INK, 0.45, _STEEL))
    drawing.circle(center, wheel.d * unit / 2, AXIS)
    top, depth = center + 1j * (radius + 16), 1j * length
    drawing.box(top - radius, 2 * radius + depth, steel)
    if bore:
        drawing.circle(center, bore.size * unit / 2, Pen(INK, OUTLINE.width, WHITE))
        drawing.box(top - bore.size * unit / 2, bore.size * unit + depth, _HIDDEN)
    elif neck:
        drawing.circle(center, neck * unit / 2, OUTLINE if in_front else _HIDDEN)
        drawing.box(top - neck * unit / 2 + (depth if in_front else -1j * _STUB), complex(neck * unit, _STUB), steel)
    drawing.cross(center, radius + 4)
    drawing.line(top - 4j, top + depth + 1j * (stub + 4), pen=AXIS)

    for index, (key, (size, text)) in enumerate(sorted(sizes.items(), key=lambda item: item[1][0])):
        half, down = size * unit / 2, 1j * (stub + 15 * (index + 1))
        drawing.dimension(top + depth - half, top + depth + half, down, text)
        if key == "A":
            # On the line of its dimension, a datum is the axis; it stands clear of the longer dimensions.
            datum(drawing, top + depth + down - half, -1, "A", stem=radius - half + 8)
            continue
        for edge in (top + half, top - half):
            drawing.line(edge, edge + depth, pen=AXIS if key == "d" else THIN)
    drawing.dimension(top - radius, top - radius + depth, -11, f"b = {say(face)}")
    if "A" in sizes and number not in shapes.topology.steps[1:]:  # the satellite's front face is on its first step
        drawing.line(top + depth + radius, top + depth + radius + 20)
        datum(drawing, top + depth + radius + 14, 1j, "B")
    if (hand := helix_hand(shapes.train, number)) and not rim:
        # With the axis upright, a right-hand tooth rises to the right.
        slope = complex(hand * abs(math.tan(shapes.train.rack.helix_angle)), -1) * min(length, radius) * 0.45
        for step in (-4, 0, 4):
            drawing.line(top + depth / 2 + step - slope, top + depth / 2 + step + slope)
    caption = Text("{scale}. The toothing from the front and from above.", scale=scale_words(scale))
    drawing.text(complex(width / 2, drawing.height - 6), say(caption), 6.5, GRAY, align=0.5)
    return drawing


def enlarged_tooth(shapes: Shapes, number: int, say: Language, width: float, height: float) -> Drawing:
    """Return a tooth between its neighbors, with its circles, its flanks' names and the measured chord."""
    sizes, wheel = shapes.geometry.wheels[number], shapes.wheels[number]
    one = tooth(wheel, 0.002)
    assert one is not None
    teeth, module, depth = int(sizes.z), shapes.stage.module_of(number), sizes.h
    window = Drawing(width - 34, height - 16)
    scale = min(
        standard_scale(4.6 * module / wheel.rack.cos_beta, window.width), standard_scale(depth, window.height - 44)
    )
    unit = scale * POINTS_PER_MM
    middle = (sizes.d_a + sizes.d_f) / 4
    origin = complex(window.width / 2, window.height / 2 + 4 + middle * unit)

    def at(radius: float, angle: float) -> complex:
        return origin + unit * cmath.rect(radius, -math.pi / 2 - angle)

    around = range(-min(3, teeth // 2), min(3, (teeth - 1) // 2) + 1)
    points = np.concatenate([one * cmath.rect(1, 2 * math.pi * step / teeth) for step in around])
    edge = origin + unit * (1j * points).conj()
    solid = -1j * window.height if wheel.internal else 2j * window.height
    window.shape(np.append(edge, [edge[-1].real + solid, edge[0].real + solid]), pen=Pen(None, fill=_STEEL))
    window.line(*edge, pen=Pen(INK, 0.9))
    window.line(window.width / 2, window.width / 2 + 1j * window.height, pen=AXIS)

    drawing = Drawing(width, height)
    # Root and form circle are those of the wheel as drawn, at mid-tolerance.
    radii = {"d_a": wheel.r_a[0], "d": wheel.r[0], "d_form": wheel.r_form[0, 0], "d_f": wheel.r_f[0]}
    taken = -math.inf
    for index, (key, signed) in enumerate(sorted(radii.items(), key=lambda item: -abs(item[1])), 1):
        radius = abs(float(signed))
        reach = math.asin(min(window.width / 2 / unit / radius, 0.9))
        dash = {"d": CHAIN, "d_form": DASHED}.get(key, ())
        window.line(*(at(radius, angle) for angle in np.linspace(reach, -reach, 25)), pen=Pen(GRAY, 0.3, dash=dash))
        end = at(radius, -reach)
        taken = max(min(end.imag, window.height - 9 * (len(radii) - index)), taken + 9, 6)
        drawing.line(
            complex(end.real, min(max(end.imag, 0), window.height)),
            complex(window.width + 8, taken),
            pen=Pen(GRAY, 0.3),
        )
        drawing.text(complex(window.width + 10, taken + 2), say.symbol(f"{key}N"), 7.5)
    drawing.place(0, window, clipped=True)

    half = math.pi / (2 * teeth)
    gauged = shapes.shop.wheels[number].inspection
    if gauged.chord and gauged.chord_diameter and wheel.rack.symmetric and not wheel.rack.helix_angle:
        level, chord = at(gauged.chord_diameter / 2, 0), gauged.chord * unit / 2
        drawing.dimension(level - chord, level + chord, 0, "")
        drawing.text(level + 3 + 9j, say.symbol("chordN"), 7.5)
    if not wheel.rack.symmetric:
        for side, name, angle in zip((1, -1), ("α", "α*"), wheel.rack.pressure_angles, strict=True):
            where = at(middle + wheel.sign * 0.3 * depth, 1.75 * half * side * wheel.sign)
            drawing.text(where, f"{name} {say(round(math.degrees(angle), 2))}°", 8, bold=True, align=0.5)
    caption = Text("{scale}. Transverse section seen from the front, at mid-tolerance.", scale=scale_words(scale))
    drawing.text(complex(width / 2, height - 4), say(caption), 6.5, GRAY, align=0.5)
    return drawing
