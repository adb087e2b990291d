// Gives each picture buttons that zoom it. Ctrl and the wheel, or a pinch, do so around the pointer.
"use strict";

for (const figure of document.querySelectorAll("figure")) {
  const [LEAST, GREATEST, STEP] = [0.05, 4, 1.25];
  const [pane, svg] = [figure.querySelector(".pane"), figure.querySelector("svg")];
  const { width, height } = svg.viewBox.baseVal;
  let scale = 1;

  /** The point at `x` and `y` in the pane stays where it is. */
  const zoom = (wanted, x = pane.clientWidth / 2, y = pane.clientHeight / 2) => {
    const [left, top] = [(pane.scrollLeft + x) / scale, (pane.scrollTop + y) / scale];
    scale = Math.min(Math.max(wanted, LEAST), GREATEST);
    Object.assign(svg.style, { width: `${width * scale}px`, height: `${height * scale}px` });
    pane.scrollTo(left * scale - x, top * scale - y);
  };
  const fit = () => zoom(Math.min(pane.clientWidth / width, parseFloat(getComputedStyle(pane).maxHeight) / height, 1));

  const bar = Object.assign(document.createElement("div"), { className: "zoom" });
  for (const [textContent, title, onclick] of [
    ["−", "Zoom out", () => zoom(scale / STEP)],
    ["+", "Zoom in", () => zoom(scale * STEP)],
    ["Fit", "Show all of it", fit],
    ["1:1", "Actual size", () => zoom(1)],
  ]) {
    bar.append(Object.assign(document.createElement("button"), { textContent, title, onclick }));
  }
  figure.prepend(bar);
  pane.addEventListener("wheel", (event) => {
    if (!event.ctrlKey) return;
    event.preventDefault();
    const { left, top } = pane.getBoundingClientRect();
    zoom(scale * STEP ** -Math.sign(event.deltaY), event.clientX - left, event.clientY - top);
  });
}
