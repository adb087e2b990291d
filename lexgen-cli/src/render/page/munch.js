// Maximal munch over the MDD, with a frame for each step. A test in a browser holds it to the runtime.

const DEAD = 0;

/** The characters of a text, or its bytes, and the byte offset of each and of the end. */
function unitsOf(machine, text) {
  const encoder = new TextEncoder();
  const units = machine.readsBytes ? [...encoder.encode(text)] : [...text].map((c) => c.codePointAt(0));
  const offsets = [0];
  for (const unit of units) {
    const length = machine.readsBytes ? 1 : encoder.encode(String.fromCodePoint(unit)).length;
    offsets.push(offsets.at(-1) + length);
  }
  return { units, offsets };
}

/**
 * Lexes `units`. Places count units. A frame has the token's `start`, the place `at`, the `state`,
 * the last accepting step `best`, and how many `items` are done; one that ends an item has `item`.
 */
function munch(machine, { units, offsets }) {
  const { classCount, messages } = machine;
  const classes = units.map((unit) => machine.ranges.findLast(([first]) => first <= unit)[1]);
  const column = (place) => classes[place] ?? classCount;
  const [frames, items, pushed] = [[], [], []];
  // The runtime's guard, without its trail: the states that find no match from one place.
  const guard = { at: 0, states: [] };
  // The last token adds `startOffset` to the mode, to pick the start.
  let [mode, startOffset] = [machine.firstMode, 0];

  const startAt = (place) => machine.starts[mode + startOffset][column(place - 1)];

  function winner(state, place) {
    let verdict = machine.verdicts[state];
    while ("probe" in verdict) verdict = machine.probes[verdict.probe][column(place++)];
    return machine.rules[verdict.rule];
  }

  function advance(failed, to) {
    for (; failed.at < to; failed.at++) {
      const next = failed.states.map((state) => machine.next[state * classCount + classes[failed.at]]);
      failed.states = [...new Set(next)].filter((state) => state !== DEAD);
    }
    return failed;
  }

  function walk(start) {
    const first = startAt(start);
    const empty = !machine.isRegex && winner(first, start);
    let frame = { start, at: start, state: first, mode, items: items.length };
    if (empty) frame.best = { rule: empty, state: first, at: start };
    frames.push(frame);
    let isGuarded = advance(guard, start).states.length > 0;
    while (frame.at < units.length && !frame.isKnownFailure) {
      const [from, at] = [frame.state, frame.at + 1];
      const state = machine.next[from * classCount + classes[frame.at]];
      if (state === DEAD) break;
      const rule = winner(state, at);
      frame = { ...frame, from, at, state, rule, best: rule ? { rule, state, at } : frame.best };
      frames.push(frame);
      if (!isGuarded || !frame.best) continue;
      frame.isKnownFailure = advance(guard, at).at === at && guard.states.includes(state);
      isGuarded = guard.states.length > 0 && offsets[at] < offsets[frame.best.at] + machine.verdicts.length;
    }
    const { best, at, isKnownFailure } = frame;
    if (best && !isKnownFailure && offsets[at] - offsets[best.at] > machine.maxUnguardedBackup) {
      if (advance(guard, best.at).states.length === 0) guard.at = best.at;
      guard.states.push(...advance({ at: best.at, states: [best.state] }, guard.at).states);
    }
    return frame;
  }

  /** Whether logos, which reads bytes, would have gone on into the character that stopped a walk. */
  function couldStart({ state, at }) {
    const [lead] = new TextEncoder().encode(String.fromCodePoint(units[at] ?? 0));
    return machine.leadBytes.some((leads, of) => leads.includes(lead) && machine.next[state * classCount + of] !== DEAD);
  }

  /** Changes the mode, or returns why it cannot. */
  function act(action, start, end) {
    if ("push" in action) {
      if (pushed.length === machine.maxModeDepth) return messages.modeTooDeep;
      pushed.push({ mode, start, end });
    } else if ("popTo" in action && mode !== action.popTo) {
      const depth = pushed.findLastIndex((frame) => frame.mode === action.popTo);
      if (depth < 0) return messages.nothingToPop;
      pushed.length = depth;
    } else if (action.pop && pushed.length === 0) {
      return messages.nothingToPop;
    }
    mode = action.push ?? action.switch ?? action.popTo ?? (action.pop ? pushed.pop().mode : mode);
  }

  function emit(item, stopped) {
    if (item.error) Object.assign(item, { kind: machine.fallback, isSkip: false });
    items.push(item);
    const { start, end } = item;
    frames.push({ start, at: end, state: stopped?.best?.state, mode, items: items.length, item, stopped });
  }

  function accept(rule, start, matchEnd, stopped) {
    const refusal = act(rule.action, start, matchEnd);
    // An empty match that cannot pop takes in the next character, so that lexing moves on.
    const end = refusal && matchEnd === start ? Math.min(start + 1, units.length) : matchEnd;
    const error = refusal ?? rule.rejection;
    startOffset = rule.mark ?? (error ? null : rule.startOffset) ?? startOffset;
    emit({ kind: rule.name, isSkip: rule.isSkip, start, end, error }, stopped);
  }

  for (let start = 0; start < units.length; start = items.at(-1).end) {
    const stopped = walk(start);
    if (stopped.best) {
      accept(stopped.best.rule, start, stopped.best.at, stopped);
    } else {
      const [atEnd, atChar] = messages.noMatch[stopped.at > start ? (machine.unfinished[stopped.state] ?? 0) : 0];
      const error = stopped.at === units.length ? atEnd : atChar;
      emit({ start, end: Math.max(stopped.at + couldStart(stopped), start + 1), error }, stopped);
    }
  }
  const atEnd = { start: units.length, end: units.length };
  for (let goesOn = !machine.isRegex; goesOn; ) {
    const [emptyMatch, depth] = [winner(startAt(units.length), units.length), pushed.length];
    if (emptyMatch) accept(emptyMatch, units.length, units.length);
    goesOn = emptyMatch?.popsOnEmpty && pushed.length < depth;
  }
  if (pushed.length > 0) {
    const { start, end } = machine.fallback ? atEnd : pushed.at(-1);
    emit({ start, end, error: messages.unclosedMode });
  }
  if (machine.eof) emit({ kind: machine.eof, ...atEnd });
  const last = classes.reduce((state, of) => machine.next[state * classCount + of], machine.starts[0][classCount]);
  return { frames, items, isOneMatch: winner(last, units.length) !== undefined };
}
