"""A dot plot of ratios on a logarithmic axis, as SVG: a row for each ontology, a mark for each peer."""
import math
from html import escape

# By panel, by peer, by ontology.
Ratios = dict[str, dict[str, dict[str, float | None]]]

MARKS = [("#0072b2", "M-4 0a4 4 0 1 0 8 0a4 4 0 1 0-8 0"), ("#d55e00", "M-4-4h8v8h-8z"), ("#009e73", "M0-5l5 9h-10z")]
LEFT, TOP, PANEL, GAP, ROW = 170, 66, 320, 40, 17


def text(x: float, y: float, content: str, anchor: str = "middle") -> str:
    return f'<text x="{x:.1f}" y="{y}" text-anchor="{anchor}">{escape(content)}</text>'


def line(x1: float, y1: float, x2: float, y2: float, colour: str) -> str:
    return f'<path d="M{x1:.1f} {y1}L{x2:.1f} {y2}" stroke="{colour}"/>'


def mark(x: float, y: float, index: int) -> str:
    colour, shape = MARKS[index]
    return f'<path transform="translate({x:.1f} {y})" d="{shape}" fill="{colour}"/>'


def panel(left: int, title: str, by_peer: dict[str, dict[str, float | None]], names: list[str]) -> list[str]:
    powers = [math.log10(ratio) for ratios in by_peer.values() for ratio in ratios.values() if ratio]
    low, high = math.floor(min([-1.0, *powers])), math.ceil(max([1.0, *powers]))
    bottom = TOP + ROW * len(names)

    def across(power: float) -> float:
        return left + PANEL * (power - low) / (high - low)

    parts = [text(left + PANEL / 2, TOP - 22, f"{title}: finowl / peer (left of 1 is better)")]
    parts += [line(left, TOP + ROW * row, left + PANEL, TOP + ROW * row, "#eee") for row in range(len(names))]
    for power in range(low, high + 1):
        parts.append(line(across(power), TOP - 12, across(power), bottom - 5, "#ccc" if power else "#222"))
        parts.append(text(across(power), bottom + 10, f"{10**power:g}"))
    for index, ratios in enumerate(by_peer.values()):
        parts += [mark(across(math.log10(ratio)), TOP + ROW * row, index)
                  for row, name in enumerate(names) if (ratio := ratios[name])]
    return parts


def ratios(panels: Ratios) -> str:
    first = next(iter(panels.values()))
    leading = next(iter(first.values()))
    names = sorted(leading, key=lambda name: leading[name] or math.inf)
    parts = [text(LEFT - 10, TOP + ROW * row + 4, name, "end") for row, name in enumerate(names)]
    for index, peer in enumerate(first):
        parts += [mark(LEFT + 100 * index, 16, index), text(LEFT + 100 * index + 10, 20, peer, "start")]
    for index, (title, by_peer) in enumerate(panels.items()):
        parts += panel(LEFT + index * (PANEL + GAP), title, by_peer, names)
    width, height = LEFT + len(panels) * (PANEL + GAP), TOP + ROW * len(names) + 22
    return "\n".join([
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}"'
        ' font-family="sans-serif" font-size="12">', '<rect width="100%" height="100%" fill="white"/>',
        *parts, "</svg>\n"])
