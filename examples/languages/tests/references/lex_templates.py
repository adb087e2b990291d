"""Copies the Jinja templates of the installed packages into a folder, adds random ones, and prints Jinja's tokens.

Jinja drops the blanks that a `-` trims, or gives them to the tag. Here all that lies between two tags is text.
"""

import itertools
import pathlib
import random
import sys

import jinja2

KINDS = {
    "variable_begin": "ExpressionStart",
    "variable_end": "ExpressionEnd",
    "block_begin": "StatementStart",
    "block_end": "StatementEnd",
    "raw_begin": "RawStart",
    "raw_end": "RawEnd",
}
TEXTS = ["a", "é", " ", "\n", "{", "}", "%", "#", "}}", "%}", "#}", "{ {", "endraw", "-", "'"]
CODE = ["x", " ", "1", "1_0.5e-3", ".x", ".0.1", "0x1F", "'}}'", '"\\"%}"', "{1:{}}", "[x%2]", "(-1)", "-", "%", "**", "//", "|"]


def tokens_of(text):
    """Yields the kind, the start and the end of each token, in characters."""
    at = tag_end = comment_start = 0
    for _, kind, value in jinja2.Environment(keep_trailing_newline=True).lex(text):
        start = text.index(value, at)
        at = start + len(value)
        if kind in ("data", "whitespace", "comment"):
            continue
        if (kind.endswith("_begin") or kind == "raw_end") and start > tag_end:
            yield "Text", tag_end, start
        tag_end = start + len(value.rstrip())
        if kind == "comment_begin":
            comment_start = start
        elif kind == "comment_end":
            yield "Comment", comment_start, tag_end
        else:
            yield f"`{value}`" if kind == "operator" else KINDS.get(kind, kind.title()), start, tag_end
    if tag_end < len(text):
        yield "Text", tag_end, len(text)


def real_templates():
    paths = (path for ending in ("html", "j2", "jinja") for path in pathlib.Path(sys.prefix).rglob(f"*.{ending}"))
    texts = [path.read_text(encoding="utf-8") for path in sorted(paths)]
    with_tags = [text for text in texts if "{%" in text]
    assert len(with_tags) > 100, "install the packages that `.ci/run` names"
    return with_tags


def random_templates():
    rng = random.Random(26)

    def some(pieces):
        return "".join(rng.choices(pieces, k=rng.randint(0, 5)))

    def tag(opener, inside, closer):
        return opener + rng.choice(["", "-", "+"]) + inside + rng.choice(["", "-", " "]) + closer

    def part():
        raw = tag("{%", " raw", "%}") + some([*TEXTS, "{{", "{%", "{% end %}"]) + tag("{%", "endraw\n", "%}")
        return rng.choice([tag("{{", some(CODE), "}}"), tag("{%", some(CODE), "%}"), tag("{#", some(TEXTS), "#}"), raw])

    return ("".join(some(TEXTS) + part() for _ in range(4)) + some(TEXTS) for _ in range(2000))


for index, text in enumerate([*real_templates(), *random_templates()]):
    try:
        tokens = list(tokens_of(text))
    except jinja2.TemplateSyntaxError:
        continue
    # Jinja's lexer leaves a tag that is not closed to its parser.
    if sum(kind.endswith("Start") - kind.endswith("End") for kind, _, _ in tokens) > 0:
        continue
    # The example takes `{{` and `{%` inside a tag for the next tag.
    if any(kind == "`{`" and text[end : end + 1] in ("{", "%") for kind, _, end in tokens):
        continue
    offsets = [0, *itertools.accumulate(len(character.encode()) for character in text)]
    copy = pathlib.Path(sys.argv[1]) / f"{index}.jinja"
    copy.write_bytes(text.encode())
    print(copy, *(f"{kind} {offsets[start]} {offsets[end]}" for kind, start, end in tokens), sep="\t")
