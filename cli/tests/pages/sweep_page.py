"""Uses the pages of sweeps by mouse and keyboard, and holds what they show to the JSON.

    sweep_page.py CHECK...

Each check reads CHECK/sweep.html and CHECK/sweep.json.
"""

import json
import math
import sys
from pathlib import Path

from browser import Browser


def described(entry):
    return " ".join(f"{key}={value}" for key, value in entry["values"].items())


def check_table(page, entries):
    """The table has these entries of the ranking, or the first hundred, each with a bar that is its CPI stack."""
    headings = page.each("#ranking th", "node.textContent")
    rows = page.rows("#ranking")
    assert len(rows) == min(len(entries), 100) > 0, (len(rows), len(entries))
    bars = page.each("#ranking .bar", "[...node.children].map((part) => parseFloat(part.style.width))")
    for row, bar, entry in zip(rows, bars, entries):
        expected = {"rank": f"{entry['rank']:,}", "speed-up": f"{entry['speedup']:.3f}", "CPI": f"{entry['cpi']:.3f}"}
        if "pareto" in entry:
            expected["speed-up in time"] = f"{entry['time_speedup']:.3f}"
            expected["area, mm²"] = f"{entry['area_um2'] / 1e6:.3f}"
        assert (expected | entry["values"]).items() <= dict(zip(headings, row)).items(), (row, entry)
        for width, part in zip(bar, entry["cpi_stack"].values(), strict=True):
            assert abs(width / sum(bars[0]) - part / entries[0]["cpi"]) < 1e-3, (bar, entry)


def check_chosen(page, entry):
    assert page.text("#chosen-title") == described(entry), (page.text("#chosen-title"), entry)
    assert [row[4] for row in page.rows("#programs")] == [f"{each:.3f}" for each in entry["speedups"]]
    assert page.value("""{
        const row = document.querySelector("tr.chosen").getBoundingClientRect();
        const box = document.querySelector("#ranking-box").getBoundingClientRect();
        row.top >= box.top && row.bottom <= box.bottom + 1;
    }"""), "the chosen row is out of sight"


def check_effects(page, sweep):
    shown = [row[:6] for row in page.rows("#effects")]
    assert shown and shown == [
        [each["key"], each["from"], each["to"], *(f"{each[name]:.3f}" for name in ("speedup", "least", "most"))]
        for each in sweep["effects"]]


def read_off(page, axis, selector):
    """What the plot's labels make of each circle's place along "x" or "y"."""
    ticks = page.each(f"#plot text.{axis}", f"[Number(node.getAttribute('{axis}')), Number(node.textContent)]")
    (first, low), (last, high) = ticks[0], ticks[-1]
    places = page.each(selector, f"Number(node.getAttribute('c{axis}'))")
    return [low + (high - low) * (place - first) / (last - first) for place in places]


def pick(page, menu, *keys):
    page.value(f"document.getElementById('{menu}').focus()")
    page.press(*keys)


def many(page, sweep):
    ranking = sweep["ranking"]
    assert len(ranking) == 5000 and 100 < len({entry["rank"] for entry in ranking}) < 5000
    check_table(page, ranking)
    check_effects(page, sweep)
    page.click("#next")
    check_table(page, ranking[100:])
    page.click("#ranking tbody tr", 7)
    page.press("ArrowDown")
    check_chosen(page, ranking[108])
    page.press("End")
    check_table(page, ranking[4900:])
    check_chosen(page, ranking[-1])
    assert page.text("#shown") == "4,901 to 5,000 of 5,000"
    assert abs(read_off(page, "y", "#chosen-dot")[0] - ranking[-1]["speedup"]) < 1e-6

    first, second, _ = ranking[0]["values"]
    page.click("#ranking th button", 2)
    check_table(page, sorted(ranking, key=lambda entry: int(entry["values"][second])))
    page.call("Input.dispatchKeyEvent", type="keyDown", key="Enter", text="\r", windowsVirtualKeyCode=13)
    descending = sorted(ranking, key=lambda entry: -int(entry["values"][second]))
    check_table(page, descending)
    pick(page, "filter-0", "End")
    kept = [entry for entry in descending if entry["values"][first] == "10"]
    check_table(page, kept)
    assert page.text("#shown") == "1 to 100 of 500, filtered from 5,000"

    mouse = page.point("#plot circle.other", 0)
    page.click_at(*mouse)
    [clicked] = [entry for entry in kept if described(entry) == page.text("#chosen-title")]
    check_chosen(page, clicked)
    # Dots lie closer than a pixel here, and a click tells only its pixel.
    [ring] = page.each("#chosen-dot", "node.getBoundingClientRect().toJSON()")
    assert math.dist(mouse, (ring["x"] + ring["width"] / 2, ring["y"] + ring["height"] / 2)) < 3, (mouse, ring)
    assert abs(read_off(page, "y", "#chosen-dot")[0] - clicked["speedup"]) < 1e-6
    assert described(clicked) in page.text("#tooltip")
    pick(page, "across", "ArrowDown")
    assert page.each("#plot text", "node.textContent").count(second) == 1


def pareto(page, sweep):
    ranking = sweep["ranking"]
    check_table(page, ranking)
    check_effects(page, sweep)
    front = sorted((entry for entry in ranking if entry["pareto"]), key=lambda entry: entry["area_um2"])
    assert 2 < len(front) < len(ranking)
    assert page.each("#ranking tbody tr", "node.classList.contains('front')") == [each["pareto"] for each in ranking]
    places = zip(read_off(page, "x", "#plot circle.front"), read_off(page, "y", "#plot circle.front"))
    for index, (entry, (area, speedup)) in enumerate(zip(front, places, strict=True)):
        assert abs(area - entry["area_um2"] / 1e6) < 1e-6 and abs(speedup - entry["time_speedup"]) < 1e-6, entry
        page.click("#plot circle.front", index)
        check_chosen(page, entry)
    page.press("Home", "ArrowRight")
    check_chosen(page, ranking[1])

    pick(page, "view", "End")
    name = sweep["programs"][-1]["name"]
    assert "<" in name and page.rows("#programs")[-1][0] == name and not page.each("img", "true")
    points = sorted((point for point in sweep["points"] if point["program"] == name), key=lambda it: it["time_us"])
    assert [row[3] for row in page.rows("#ranking")] == [f"{point['cycles']:,}" for point in points]
    assert len(page.each("#plot circle.front", "true")) == sum(point["pareto"] for point in points)


def main():
    with Browser() as page:
        for name in sys.argv[1:]:
            page.open(f"{name}/sweep.html")
            {"many": many, "pareto": pareto}[name](page, json.loads(Path(name, "sweep.json").read_text()))
            assert not any(word in page.text("body") for word in ("NaN", "undefined", "Infinity"))


if __name__ == "__main__":
    main()
