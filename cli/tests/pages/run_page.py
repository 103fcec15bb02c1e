"""Uses the pages of runs as a reader would, and holds them to the runs' JSON and text.

    run_page.py NAME...

Each NAME is one of the checks below. It reads NAME.html, NAME.json and NAME.txt in the working folder.
"""

import json
import re
import sys
from pathlib import Path

from browser import Browser

# Whether the chosen row is in the diagram's view, with something drawn in it to the right of the labels.
CHOSEN_IS_DRAWN = """(() => {
    const view = document.getElementById("diagram-view");
    const frame = view.getBoundingClientRect();
    const band = view.querySelector(".chosen").getBoundingClientRect();
    const isInBand = (box) => box.top >= band.top && box.bottom <= band.bottom;
    return band.top > frame.top && band.bottom <= frame.bottom + 1 && [...view.querySelectorAll("rect[rx]")]
        .map((shape) => shape.getBoundingClientRect())
        .some((box) => isInBand(box) && box.right > frame.left + Diagram.labelWidth && box.left < frame.right);
})()"""


def same(got, expected):
    assert got == expected, f"{got!r} is not {expected!r}"


def has(text, part):
    assert part in text, f"{part!r} is not in {text!r}"


def chosen(page, *parts):
    for part in parts:
        has(page.text("#diagram-status"), part)
    assert page.value(CHOSEN_IS_DRAWN), page.text("#diagram-status")


def chart_point(page, cycle, run):
    page.point("#activity", 0)
    box = page.value("document.getElementById('activity').getBoundingClientRect().toJSON()")
    left = box["left"] + page.value("Activity.left")
    return left + (box["right"] - left) * (cycle + 0.5) / run["cycles"], box["top"] + 40


def figures(page, run, text):
    """What holds for every page."""
    same(page.each("#figures dd", "node.innerText")[:3],
         [f"{run['cycles']:,}", f"{run['instructions']:,}", f"{run['ipc']:.3f}"])
    causes = {"total": run["cycles"], run["counted_at"]: run["issue_cycles"], **run["stalls"]}
    same({row[0]: row[2] for row in page.rows("#causes")}, {name: f"{n:,}" for name, n in causes.items() if n})
    same([row[:2] for row in page.rows("#functions")], [[f["name"], f"{f['cycles']:,}"] for f in run["functions"]])
    table = text.split("Stalls by instruction\n")[1].split("\n\n")[0].splitlines()[1:]
    worst = [line.split()[:2] for line in table]
    assert worst
    same([row[:2] for row in page.rows("#hot")[:len(worst)]], worst)
    assert not re.search(r"undefined|NaN(?! was)", page.text("#figures, #facts, #hot, #causes, #diagram-status"))


def hot_rows_lead_to_their_stalls(page, indices):
    rows = page.rows("#hot")
    for index in indices:
        page.click("#hot tr.link", index)
        _, _, place, instruction, *_, reason = rows[index]
        chosen(page, f" at {place},", instruction, reason.split(" on ")[0])


def short(page, run, _):
    """normalize.s for three iterations, whose square root issues in cycle 18."""
    use = []
    for cycle in range(13, 20):
        page.move(*chart_point(page, cycle, run))
        has(page.text("#tooltip"), f"Cycle {cycle}\n")
        use.append(re.search(r"div (\S+)", page.text("#tooltip"))[1])
    same(use, 5 * ["0.0%"] + 2 * ["100.0%"])
    page.click_at(*chart_point(page, 15, run))
    chosen(page, "Cycle 15.", "fsqrt.s", "Issued in cycle 18")

    page.press("Home", "ArrowRight", "Enter")
    chosen(page, "Cycle 1.", "#1 at")
    page.press("Tab", "Tab", "Tab", *25 * ["ArrowDown"], "ArrowUp")
    chosen(page, "#25 at")
    page.press(*6 * ["+"])
    chosen(page, "#25 at")
    page.click("#zoom-out")
    chosen(page, "#25 at")


def long(page, run, _):
    """numerics.c, whose hot instructions and numerical events are in short phases of a long run."""
    hot_rows_lead_to_their_stalls(page, [*range(8), 60, 200])
    page.value("document.querySelector('#hot tr.link').focus()")
    page.press("Tab", "Enter")
    chosen(page, f" at {page.rows('#hot')[1][2]},")

    sites = [site for name, event in run["numerics"]["events"].items() if name != "inexact"
             for site in event["instructions"]]
    same(page.each("#numerics tr.link", "node.cells[1].innerText"), [f"{site['count']:,}" for site in sites])
    page.click("#numerics tr.link")
    chosen(page, f" at {sites[0]['place']},")

    changes = [row for row in run["what_if"] if row["saved"]]
    assert changes
    same([row[:2] for row in page.rows("#what-if")], [[row["change"], f"{row['cycles']:,}"] for row in changes])


def region(page, run, _):
    """Calls of a function on the preset c910, which are too long to be drawn whole."""
    has(page.text("#facts"), f"calls of kick · Not timed: {run['skipped_instructions']:,} instructions")
    has(page.text("#facts"), "c910")
    hot_rows_lead_to_their_stalls(page, range(4))
    for index, row in enumerate(page.rows("#marked")[:4]):
        page.click("#marked tr.link", index)
        chosen(page, row[0], f" at {row[4]},")
    page.click_at(*chart_point(page, 0.999 * run["cycles"], run))
    chosen(page, "was not kept", "earlier; --window-start")


def trapped(page, run, _):
    """Two functions whose long names differ only in the middle, 120 instructions that overflow, and a trap."""
    has(page.text("#alerts"), run["trap"])
    assert all(page.each("#functions td.name", "node.scrollWidth <= node.clientWidth"))
    for name in ("first", "second"):
        page.click("#hot tr.link", next(i for i, row in enumerate(page.rows("#hot")) if name in row[2]))
        chosen(page, f"a_very_long_name_of_which_the_{name}_differs")
        has(page.value("document.getElementById('diagram-view').textContent"), name)
    has(page.text("#numerics"), "20\t\t\tat other instructions")


def log(page, run, _):
    """A log with a wrong result."""
    has(page.text("#alerts"), run["log"]["first_mismatches"][0]["message"].strip())
    has(page.text("#alerts"), f"1 mismatch in {run['log']['checked']:,} FP instructions checked")
    hot_rows_lead_to_their_stalls(page, range(2))
    page.press("ArrowDown", "-")
    chosen(page)


def untimed(page, run, _):
    """A co-simulation whose mismatch came before any instruction was timed."""
    mismatch = run["mismatch"]
    has(page.text("#facts"), "stopped at a mismatch · cosim engine")
    for part in (f"cycle {mismatch['cycle']}:", mismatch["expected"]["value"], mismatch["got"]["value"],
                 mismatch["instruction"], mismatch["command"]):
        has(page.text("#alerts"), part)


def cosim(page, run, text):
    """A co-simulation with faulty RTL."""
    untimed(page, run, text)
    page.click_at(*chart_point(page, run["cycles"] // 2, run))
    chosen(page, "Cycle ")
    page.press("End", "Enter")
    chosen(page, "Cycle ")


def main():
    checks = {check.__name__: check for check in (short, long, region, trapped, log, untimed, cosim)}
    with Browser() as page:
        for name in sys.argv[1:]:
            run = json.loads(Path(f"{name}.json").read_text())
            text = Path(f"{name}.txt").read_text()
            page.open(f"{name}.html")
            if name != "untimed":
                figures(page, run, text)
            checks[name](page, run, text)


if __name__ == "__main__":
    main()
