// Shows one frame at a time. Whatever comes from a pattern or the input is set as text, never as HTML.

const byId = (id) => document.getElementById(id);
const machine = JSON.parse(byId("machine").textContent);
let lexed;
let current = 0;

function element(tag, className, text) {
  return Object.assign(document.createElement(tag), { className, textContent: text });
}

function textOf(start, end) {
  const shown = (unit) =>
    machine.readsBytes && unit > 0x7f ? `\\x${unit.toString(16)}` : String.fromCodePoint(unit);
  return lexed.units.slice(start, end).map(shown).join("");
}

const quoted = (start, end) => JSON.stringify(textOf(start, end));

function whyItStopped({ at, state, best, isKnownFailure }) {
  let why = `State ${state} has no edge for ${quoted(at, at + 1)}.`;
  if (state === DEAD) why = "No rule can start here.";
  if (at === lexed.units.length) why = "The input ends.";
  if (isKnownFailure) why = `State ${state} has failed from here before.`;
  return best && best.at < at ? `${why} Back up over ${quoted(best.at, at)} to state ${best.state}.` : why;
}

function sentence({ item, stopped, from, at, state, rule, mode }) {
  if (item) {
    const what = item.error ? `Error (${item.error}) on` : item.isSkip ? "Skip" : `Emit ${item.kind}`;
    const standIn = item.error && item.kind ? `, which becomes ${item.kind}` : "";
    return `${stopped ? whyItStopped(stopped) : "The input has ended."} ${what} ${quoted(item.start, item.end)}${standIn}.`;
  }
  if (from === undefined) {
    const where = state === DEAD ? "the dead state" : `state ${state}`;
    return `Start in ${where}${machine.modes.length > 1 ? `, in mode ${machine.modes[mode]}` : ""}.`;
  }
  return `Read ${quoted(at - 1, at)}: state ${from} → ${state}${rule ? `, which accepts ${rule.name}` : ""}.`;
}

/** Scrolls the pane around a node, but never the page. */
function reveal(node) {
  const pane = node.closest(".pane");
  const [inner, outer] = [node.getBoundingClientRect(), pane.getBoundingClientRect()];
  if (inner.top < outer.top || inner.bottom > outer.bottom) pane.scrollTop += inner.top - outer.top - outer.height / 2;
  if (inner.left < outer.left || inner.left > outer.right - 60) pane.scrollLeft += inner.left - outer.left - outer.width / 2;
}

function light(frame) {
  const [from, state, best] = [frame.from, frame.state, frame.best?.state].map((id) => machine.shownAs[id] ?? id);
  const mark = (selector, name) => {
    document.querySelectorAll(`#mdd .${name}`).forEach((node) => node.classList.remove(name));
    document.querySelectorAll(`#mdd ${selector}`).forEach((node) => node.classList.add(name));
  };
  mark(`[data-state="${best}"]`, "last-accepting");
  mark(`[data-edge="${from}-${state}"]`, "taken");
  mark(`[data-state="${state}"]`, "lit");
  document.querySelectorAll("#mdd .lit").forEach(reveal);
}

function showTape({ start, at, best, item }) {
  const accepted = item ? at : (best?.at ?? start);
  const head = element("span", "head", "");
  byId("tape").replaceChildren(
    element("span", "done", textOf(0, start)),
    element("span", item?.error ? "error" : "accepted", textOf(start, accepted)),
    element("span", "pending", textOf(accepted, at)),
    head,
    textOf(at),
  );
  reveal(head);
}

function tokenNode({ kind, start, end, error, isSkip }) {
  const node = element("li", isSkip ? "skip" : kind ? "token" : "error", "");
  node.append(element("b", "", kind ?? error), element("code", "", textOf(start, end)));
  Object.assign(node.dataset, { start: lexed.offsets[start], end: lexed.offsets[end] });
  node.title = `bytes ${node.dataset.start}..${node.dataset.end}`;
  return node;
}

function showTokens(count) {
  const list = byId("tokens");
  while (list.childElementCount > count) list.lastChild.remove();
  lexed.items.slice(list.childElementCount, count).forEach((item) => list.append(tokenNode(item)));
  if (count > 0) reveal(list.lastChild);
}

function show(index) {
  const last = Math.max(lexed.frames.length - 1, 0);
  current = Math.min(Math.max(index, 0), last);
  const frame = lexed.frames[current] ?? { start: 0, at: 0, items: 0 };
  byId("status").textContent = lexed.frames.length > 0 ? sentence(frame) : "Type an input.";
  for (const id of ["reset", "back"]) byId(id).disabled = current === 0;
  for (const id of ["step", "next-token", "finish"]) byId(id).disabled = current === last;
  showTape(frame);
  showTokens(frame.items);
  light(frame);
}

function restart() {
  const input = unitsOf(machine, byId("input").value);
  lexed = { ...input, ...munch(machine, input) };
  if (machine.isRegex) byId("acceptance").textContent = lexed.isOneMatch ? "Accepted" : "Rejected";
  showTokens(0);
  show(0);
}

byId("input").addEventListener("input", restart);
byId("reset").addEventListener("click", () => show(0));
byId("back").addEventListener("click", () => show(current - 1));
byId("step").addEventListener("click", () => show(current + 1));
byId("next-token").addEventListener("click", () => show(lexed.frames.findIndex((frame, index) => index > current && frame.item)));
byId("finish").addEventListener("click", () => show(Infinity));
byId("input").value = machine.input;
restart();
