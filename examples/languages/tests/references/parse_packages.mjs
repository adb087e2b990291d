// Prints the tokens that acorn's parser takes from each valid file of the packages in `npm/`.
// Only the parser knows for certain where a regex starts, so its tokenizer alone is not used.

import { readdirSync, readFileSync } from "node:fs";
import { keywordTypes, parse, tokTypes } from "../../npm/node_modules/acorn/dist/acorn.mjs";

const KINDS = new Map([
  [tokTypes.string, "String"],
  [tokTypes.regexp, "Regex"],
  [tokTypes.privateId, "PrivateName"],
  [tokTypes.name, "Name"],
]);
// acorn leaves these words to its parser, where the example has a variant for each.
const CONTEXTUAL = new Set(["await", "let", "yield"]);

/** The tokens and the tree of a text, or nothing if it is not ES2023. */
function parsed(text) {
  for (const sourceType of ["module", "script"]) {
    const tokens = [];
    try {
      const options = { ecmaVersion: 2023, sourceType, onToken: tokens, allowReturnOutsideFunction: true };
      return { tree: parse(text, options), tokens };
    } catch (error) {
      if (!(error instanceof SyntaxError)) throw error;
    }
  }
}

/** Where the `of` of each loop starts. */
function loopWords(tree, tokens) {
  const variableEnds = new Set();
  for (const nodes = [tree]; nodes.length > 0; ) {
    const node = nodes.pop();
    if (node.type === "ForOfStatement") variableEnds.add(node.left.end);
    for (const child of Object.values(node).flat()) {
      if (child?.type) nodes.push(child);
    }
  }
  return new Set(tokens.filter((_, index) => variableEnds.has(tokens[index - 1]?.end)).map((token) => token.start));
}

/** The offset in UTF-8 of each offset in UTF-16. */
function byteOffsets(text) {
  const offsets = new Uint32Array(text.length + 1);
  for (let at = 0; at < text.length; at++) {
    const unit = text.charCodeAt(at);
    const isSurrogate = unit >= 0xd800 && unit < 0xe000;
    offsets[at + 1] = offsets[at] + (unit < 0x80 ? 1 : unit < 0x800 || isSurrogate ? 2 : 3);
  }
  return offsets;
}

function* records(text, { tree, tokens }) {
  const ofLoops = loopWords(tree, tokens);
  for (let index = 0; tokens[index].type !== tokTypes.eof; index++) {
    const { type, start, end, value } = tokens[index];
    const source = text.slice(start, end);
    // acorn cuts a piece of a template in three: its opener, its text and its closer.
    if ([tokTypes.template, tokTypes.invalidTemplate].includes(tokens[index + 1].type)) {
      const closer = tokens[(index += 2)];
      const names = type === tokTypes.backQuote ? ["Template", "TemplateHead"] : ["TemplateTail", "TemplateMiddle"];
      yield [names[closer.type === tokTypes.backQuote ? 0 : 1], start, closer.end];
    } else if (type === tokTypes.name || type.keyword) {
      const isProperty = [tokTypes.dot, tokTypes.questionDot].includes(tokens[index - 1]?.type);
      const isReserved = Object.hasOwn(keywordTypes, source) || CONTEXTUAL.has(source);
      const isKeyword = (isReserved && !isProperty) || ofLoops.has(start);
      yield [isKeyword ? `\`${source}\`` : "Name", start, end];
    } else if (type === tokTypes.num) {
      yield [typeof value === "bigint" ? "BigInt" : "Number", start, end];
    } else {
      yield [type === tokTypes.assign ? "Augmented" : (KINDS.get(type) ?? `\`${source}\``), start, end];
    }
  }
}

const folder = "npm/node_modules";
for (const name of readdirSync(folder, { recursive: true }).sort()) {
  if (!/\.[cm]?js$/.test(name)) continue;
  const text = readFileSync(`${folder}/${name}`, "utf8");
  const file = parsed(text);
  if (!file) continue;
  const offsets = byteOffsets(text);
  const fields = Array.from(records(text, file), ([kind, start, end]) => `${kind} ${offsets[start]} ${offsets[end]}`);
  console.log([`${folder}/${name}`, ...fields].join("\t"));
}
