// Types each of `inputs` into the page, presses its buttons, and reports what the page then shows.
{
  const one = (selector) => document.querySelector(selector);
  const chips = (kind) =>
    [...document.querySelectorAll(`#tokens .${kind}`)].map(({ firstChild, dataset }) => ({
      kind: firstChild.textContent,
      start: Number(dataset.start),
      end: Number(dataset.end),
    }));

  const run = (input) => {
    one("#input").value = input;
    one("#input").dispatchEvent(new Event("input"));
    const lit = [];
    while (!one("#step").disabled) {
      one("#step").click();
      if (one("#status").textContent.startsWith("Read")) lit.push(Number(one("#mdd svg .lit").dataset.state));
    }
    const [tokens, errors] = [chips("token"), chips("error")];
    one("#reset").click();
    const tape = one("#tape").textContent;
    one("#next-token").click();
    one("#back").click();
    one("#finish").click();
    return { lit, tokens, errors, tape, finished: chips("token"), acceptance: one("#acceptance").textContent };
  };

  const report = { initial: one("#input").value };
  addEventListener("error", (event) => (report.failure = event.message));
  try {
    report.runs = inputs.map(run);
    report.widths = [...document.querySelectorAll("#mdd .zoom button")].map((button) => {
      button.click();
      return one("#mdd svg").getBoundingClientRect().width;
    });
  } catch (error) {
    report.failure = String(error);
  }
  Object.assign(report, { title: document.title, images: document.images.length });
  const textContent = JSON.stringify(report).replaceAll("<", "\\u003c");
  document.body.append(Object.assign(document.createElement("script"), { id: "report", type: "application/json", textContent }));
}
