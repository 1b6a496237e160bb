"""Scripts that say what overlaps, is cut off or scrolls. Each gives a list, which is empty if all is well."""

_TOOLS = """
const SLACK = 1.5;
const meet = (a, b) => Math.min(a.right, b.right) - Math.max(a.left, b.left) > SLACK
    && Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > SLACK;
const holds = (outer, inner) => inner.left >= outer.left - SLACK && inner.right <= outer.right + SLACK
    && inner.top >= outer.top - SLACK && inner.bottom <= outer.bottom + SLACK;
// A line's box is taller than its letters, by about a sixth at each side.
const letters = ({ left, right, top, bottom }, isUpright) => {
    const [across, down] = isUpright ? [(right - left) / 6, 0] : [0, (bottom - top) / 6];
    return { left: left + across, right: right - across, top: top + down, bottom: bottom - down };
};
const overlaps = (parts) => parts.flatMap((one, index) => parts.slice(0, index)
    .filter((other) => meet(one.box, other.box)).map((other) => `${one.name} lies on ${other.name}`));
const faultsOfWords = (plot) => {
    const shows = (text) => text.textContent.trim() && getComputedStyle(text).display !== "none";
    const words = [...plot.querySelectorAll("text")].filter(shows).map((text) => {
        const [box, { a, b }] = [text.getBoundingClientRect(), text.getScreenCTM()];
        const isOneLine = !text.querySelector(".line");
        return { name: text.textContent, box: isOneLine ? letters(box, Math.abs(b) > Math.abs(a)) : box };
    });
    const cut = words.filter(({ box }) => !holds(plot.getBoundingClientRect(), box));
    return [...cut.map(({ name }) => `${name} is cut off`), ...overlaps(words)];
};
"""

FAULTS_IN_PLOTS = f"(() => {{ {_TOOLS} return powerparts.plots.visible().flatMap(faultsOfWords); }})()"
FAULTS_IN_DRAWING = f"(() => {{ {_TOOLS} return faultsOfWords(document.querySelector('svg')); }})()"

FAULTS_ON_SCREEN = f"""(() => {{ {_TOOLS}
const shows = (element) => element.checkVisibility({{ visibilityProperty: true }});
const solid = "button, .button, input, .frame, progress";
const parts = [...document.querySelectorAll(`.shell :is(${{solid}})`)].filter(shows).map((element) => ({{
    element, name: element.textContent.slice(0, 20) || element.name, box: element.getBoundingClientRect(),
}}));
const faults = parts.filter(({{ element }}) => element.scrollWidth > element.clientWidth + 1)
    .map(({{ name }}) => `${{name}} is too narrow`);
const texts = document.createTreeWalker(document.querySelector(".shell"), NodeFilter.SHOW_TEXT);
while (texts.nextNode()) {{
    const [node, range] = [texts.currentNode, new Range()];
    if (node.parentElement.closest(`${{solid}}, dialog`) || !node.data.trim()) continue;
    range.selectNode(node);
    const name = node.data.slice(0, 20);
    for (const box of range.getClientRects()) parts.push({{ name, box: letters(box) }});
}}
const screen = {{ left: 0, top: 0, right: innerWidth, bottom: innerHeight }};
const scrolls = (box) => box.scrollHeight > box.clientHeight + 1 || box.scrollWidth > box.clientWidth + 1;
return [
    ...faults,
    ...parts.filter(({{ box }}) => !holds(screen, box)).map(({{ name }}) => `${{name}} is off the screen`),
    ...overlaps(parts),
    ...["html", ".stage", ".panel"].filter((name) => scrolls(document.querySelector(name))),
];
}})()"""

# In the pixels of the screen. Indices and exponents are smaller than their line, and do not count.
SMALLEST_TYPE = """Math.min(...[...document.querySelectorAll("svg text")]
    .filter((text) => text.getClientRects().length && !text.closest("#js-plotly-tester"))
    .map((text) => {
        const { a, b } = text.getScreenCTM();
        return parseFloat(getComputedStyle(text).fontSize) * Math.hypot(a, b);
    }))"""
