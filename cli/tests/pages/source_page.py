"""Uses a run's annotated source and a comparison's page as a reader would, and holds them to their JSON.

It reads run.html, run.json, comparison.html and comparison.json in the working folder.
"""

import json
from pathlib import Path

from browser import Browser
from run_page import has, same

MARKUP = "</script><img src=x>"


def position(line):
    return f"{Path(line['file']).name}:{line['line']}"


def signed(change):
    return f"{change:+,}" if change else "0"


def is_clean(page):
    has(page.text("body"), MARKUP)
    same(page.each("img", "1"), [])
    for word in ("NaN%", "undefined", "null"):
        assert word not in page.text("main"), word


def shows_line(page, line):
    cycles, _, _, _, number, text = page.each("#source tr.chosen td", "node.innerText")
    same((cycles or "0", number, text.strip()), (f"{line['cycles']:,}", str(line["line"]), line["text"]))
    has(page.text("#line-note"), position(line))
    listed = sum(int(row[3].replace(",", "")) for row in page.rows("#line-instructions"))
    same(listed, line["cycles"] + line["inlined_cycles"])


def source(page, run):
    is_clean(page)
    lines = [line for line in run["lines"] if line["cycles"]]
    same([row[0] for row in page.rows("#lines")], [position(line) for line in lines])
    shows_line(page, lines[0])
    for index, line in enumerate(lines):
        page.click("#lines tr.link", index)
        shows_line(page, line)
    page.click("#lines tr.link", 0)
    page.press("Tab", "Enter")
    shows_line(page, lines[1])

    loop = run["loops"][0]
    row = page.rows("#loops")[0]
    same(row[4:7], [f"{loop['passes']:,}", f"{loop['cycles_per_pass']:.2f}",
                    f"{loop['bounds']['recurrence']['cycles']:.2f}"])
    same(row[-1], "fdiv.d → fadd.d")
    has(page.text("#loops-note"), f"{run['flop_per_cycle']:.3f} FLOP a cycle")
    by_position = {position(line): line for line in run["lines"]}
    page.click("#loops tr.link")
    shows_line(page, by_position[position(loop)])
    page.click("#source tr.chosen")
    page.press("Tab", "Enter")
    shows_line(page, by_position[position({**loop, "line": loop["line"] + 1})])

    page.value("document.getElementById('source-file').focus()")
    page.press("ArrowDown")
    has(page.text("#source-note"), "step.h")
    has(page.text("#source"), "return y / x;")


def cells(item):
    return [f"{item['a']['cycles']:,}", f"{item['b']['cycles']:,}", signed(item["cycles"])]


def shows_causes(page, item):
    *causes, total = page.rows("#causes")
    same(total[1:4], cells(item))
    changes = {"issue": item["issue_cycles"], **item["stalls"]}
    same({row[0]: row[3] for row in causes if row[3] != "0"},
         {cause: signed(change) for cause, change in changes.items() if change})


def comparison(page, result):
    is_clean(page)
    difference = result["difference"]
    whole = {**difference, "a": result["a"], "b": result["b"]}
    has(page.text("#verdict"), f"{result['ratio']:.3f} times")
    shows_causes(page, whole)
    same([row[:4] for row in page.rows("#functions")],
         [[item["name"], *cells(item)] for item in difference["functions"]])
    same([row[:4] for row in page.rows("#lines")], [[position(item), *cells(item)] for item in difference["lines"]])
    same(page.rows("#design"), [["div.bits_per_cycle", "2", "4"]])
    page.click("#functions tr.link")
    shows_causes(page, difference["functions"][0])
    page.click("#lines tr.link")
    page.press("Tab", "Enter")
    shows_causes(page, difference["lines"][1])
    page.press("Enter")
    shows_causes(page, whole)
    page.click("#in-order")
    same([row[0] for row in page.rows("#lines")],
         [position(line) for line in sorted(difference["lines"], key=lambda line: (line["file"], line["line"]))])


def main():
    with Browser() as page:
        for name, check in (("run", source), ("comparison", comparison)):
            page.open(f"{name}.html")
            check(page, json.loads(Path(f"{name}.json").read_text()))


if __name__ == "__main__":
    main()
