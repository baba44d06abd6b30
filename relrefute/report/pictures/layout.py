"""From diagrams to scenes. Graphviz is told only sizes, so no user's text ever reaches it."""

import json
from collections import defaultdict
from functools import lru_cache
from typing import Any

from relrefute.report.pictures.document import HIGHLIGHT, Arrow, Diagram, Figure, Point, Tone
from relrefute.report.pictures.ranks import against_the_flow
from relrefute.report.pictures.scene import (
    WHITE,
    XY,
    Pen,
    Scene,
    Shape,
    arrowhead,
    column,
    line,
    padded,
    pointer,
    row,
    segment,
)

_PREAMBLE = (
    "digraph{rankdir=LR;ranksep=.26;nodesep=.16;"
    'node[fixedsize=true,label=""];edge[arrowsize=.45,dir=both];'
)
_END_MARK = 15
"""The length of the arrows that mark the input and the output."""
_SMALL_TYPE = 11


def figure_scene(figure: Figure) -> Scene:
    scenes = []
    for diagram in figure.diagrams:
        if scenes and figure.arrow:
            name = line(figure.arrow, style="italic")
            scenes.append(column([name, pointer(34, Tone.PLAIN.value), Scene(0, name.height)]))
        scene = _diagram(diagram)
        if diagram.title:
            scene = padded(_titled(scene, diagram.title), 9, 7, Pen("#c3c9d3"))
        scenes.append(scene)
    return padded(row(scenes, gap=14), 5, 5)


def _titled(scene: Scene, title: str) -> Scene:
    return column([line(title, Tone.FAINT, _SMALL_TYPE), scene], gap=4) if title else scene


def _point(point: Point) -> Scene:
    colour = point.tone.value
    if not point.name:
        return Scene(9, 9, (Shape("ellipse", ((2, 2), (7, 7)), Pen(fill=colour)),))
    name = line(point.name, point.tone, style="italic")
    width, height = max(20, name.width + 9), 20
    pen = Pen(colour, HIGHLIGHT if point.lit else WHITE, _pen(point.tone).width)
    ring = Shape("ellipse", ((0, 0), (width, height)), pen)
    return Scene(width, height, (ring,), (_centred(name, (width / 2, height / 2)),))


def _pen(tone: Tone) -> Pen:
    """Thicker where it is coloured, for those who do not see the colour."""
    width = 1 if tone in (Tone.PLAIN, Tone.FAINT) else 1.7
    return Pen(tone.value, width=width, dashed=tone is Tone.OFFENDING)


def _label(arrow: Arrow) -> Scene:
    """A complement is a bar, and a slice is a dashed box, as in the paper."""
    label, colour = arrow.label, arrow.tone.value
    if isinstance(label, Diagram):
        inside = _titled(_diagram(label), label.title)
        scene = padded(inside, 6, 6, Pen(colour, width=0.8, dashed=True))
    else:
        scene = column([line(text, arrow.tone) for text in label.split("\n")])
    if not arrow.barred:
        return scene
    bar = segment((0, 1), (scene.width, 1), Pen(colour))
    return column([Scene(scene.width, 5 if isinstance(label, Diagram) else 2, (bar,)), scene])


def _stacked(loops: list[Arrow]) -> Scene:
    """The labels of one loop that stands for all the loops at a node."""
    labels = [padded(_label(loop), 1, 0, _marker(loop)) for loop in loops]
    return column([row(labels[i : i + 3], gap=5) for i in range(0, len(labels), 3)], gap=2)


def _marker(loop: Arrow) -> Pen | None:
    return Pen(fill=HIGHLIGHT) if loop.lit and isinstance(loop.label, str) else None


def _edges(diagram: Diagram) -> list[tuple[Arrow, Scene]]:
    """The arrows to route, each with its label."""
    loops = defaultdict(list)
    edges = []
    for arrow in diagram.arrows:
        if arrow.tail == arrow.head and arrow.tone is not Tone.OFFENDING:
            loops[arrow.tail].append(arrow)
        else:
            edges.append((arrow, _label(arrow)))
    for group in loops.values():
        first = max(group, key=lambda loop: (loop.tone is Tone.ADDED, loop.tone is Tone.PLAIN))
        label = _stacked(group) if group[1:] else _label(first)
        edges.append((first._replace(lit=any(loop.lit for loop in group)), label))
    return [(arrow, padded(label, 2, 2)) for arrow, label in edges]


@lru_cache(maxsize=2048)
def _diagram(diagram: Diagram) -> Scene:
    points = [_point(point) for point in diagram.points]
    edges = _edges(diagram)
    turned = against_the_flow(diagram, [arrow for arrow, _ in edges])
    source = [
        f"{index}[width={point.width / 72:.3f},height={point.height / 72:.3f}];"
        for index, point in enumerate(points)
    ]
    source += [_edge_source(i, *edge, turned[i]) for i, edge in enumerate(edges)]
    nodes, routes = _graphviz("".join(source))
    parts = [_centred(point, nodes[index]) for index, point in enumerate(points)]
    shapes: list[Shape] = []
    for index, (arrow, label) in enumerate(edges):
        route, middle = routes[index]
        shapes += _arrow(arrow, route[::-1] if turned[index] else route)
        parts.append(_centred(label, middle))
    for end, side in ((diagram.input, -1), (diagram.output, 1)):
        if end is not None:
            x, y = nodes[end]
            away = side * ((points[end].width + _END_MARK) / 2 + 1)
            parts.append(_centred(pointer(_END_MARK, Tone.PLAIN.value), (x + away, y)))
    return _cropped(shapes, parts)


def _edge_source(index: int, arrow: Arrow, label: Scene, turned: bool) -> str:
    tail, head = (arrow.head, arrow.tail) if turned else (arrow.tail, arrow.head)
    room = f'fixedsize="true" width="{label.width:.0f}" height="{label.height:.0f}"'
    table = f'<table border="0" cellspacing="0" cellpadding="0" {room}><tr><td></td></tr></table>'
    return f"{tail}->{head}[id={index},label=<{table}>];"


@lru_cache(maxsize=2048)
def _graphviz(source: str) -> tuple[dict[int, XY], dict[int, tuple[list[XY], XY]]]:
    """Where each node is; and for each edge its route, tip to tip, and the middle of its label."""
    from pygraphviz import AGraph

    graph = AGraph(string=f"{_PREAMBLE}{source}}}")
    laid = json.loads(graph.draw(format="json0", prog="dot"))
    nodes = {int(node["name"]): _xy(node["pos"]) for node in laid["objects"]}
    return nodes, {int(e["id"]): (_route(e), _xy(e["lp"])) for e in laid.get("edges", ())}


def _route(edge: dict[str, Any]) -> list[XY]:
    places = edge["pos"].split()
    tips = {place[0]: _xy(place[2:]) for place in places[:2]}
    return [tips["s"], *map(_xy, places[2:]), tips["e"]]


def _xy(text: str) -> XY:
    x, y = text.split(",")
    return float(x), -float(y)


def _arrow(arrow: Arrow, route: list[XY]) -> list[Shape]:
    start, *curve, end = route
    pen = _pen(arrow.tone)
    shapes = [arrowhead(curve[-1], end, arrow.tone.value)]
    if arrow.both_ways:
        shapes.append(arrowhead(curve[0], start, arrow.tone.value))
    else:
        curve = [start, start, curve[0], *curve]
    shapes.append(Shape("curve", tuple(curve), pen))
    if arrow.lit:
        shapes.append(Shape("curve", (*curve, curve[-1], end, end), Pen(HIGHLIGHT, width=6)))
    return shapes


def _centred(scene: Scene, middle: XY) -> tuple[float, float, Scene]:
    return middle[0] - scene.width / 2, middle[1] - scene.height / 2, scene


def _cropped(shapes: list[Shape], parts: list[tuple[float, float, Scene]]) -> Scene:
    corners = [point for shape in shapes for point in shape.points]
    for x, y, part in parts:
        corners += [(x, y), (x + part.width, y + part.height)]
    xs, ys = zip(*corners, strict=True)
    inner = Scene(0, 0, tuple(shapes), tuple(parts))
    return Scene(max(xs) - min(xs), max(ys) - min(ys), (), ((-min(xs), -min(ys), inner),))
