"""Writes seeded random f-strings, and keeps those that Python compiles."""

import io
import random
import sys
import tokenize

QUOTES = ["'", '"', "'" * 3, '"' * 3]
PREFIXES = ["f", "f", "F", "rf", "fR"] + (["t", "rt"] if sys.version_info >= (3, 14) else [])
TEXTS = ["a", " ", "'", '"', "''", '""', "{{", "}}", "\\", "\\\\", "\\N", "\\N{BULLET}", "\\\n", "\n", "#", ":", "!", "if"]
SPECS = [">", "10", "=", "!", "#", ":", " ", "\\\\", "\\N{BULLET}", "\\N"]
CODE = ["x", " x ", "x\n", "x # }\n", "x!=y", "x[1:]", "(x:=1)", " {1:2} ", "(lambda:0)", "'}'", '"{"', "x=", "x==y"]


def some(rng, piece, most):
    return "".join(piece() for _ in range(rng.randint(0, most)))


def hole(rng, depth):
    code = f_string(rng, depth - 1) if depth > 0 and rng.random() < 0.3 else rng.choice(CODE)
    spec = some(rng, lambda: hole(rng, depth - 1) if depth > 0 and rng.random() < 0.3 else rng.choice(SPECS), 3)
    return "{" + code + rng.choice(["", "", "!r"]) + rng.choice(["", ":" + spec]) + "}"


def f_string(rng, depth):
    quote = rng.choice(QUOTES)
    inside = some(rng, lambda: hole(rng, depth) if rng.random() < 0.4 else rng.choice(TEXTS), 5)
    return rng.choice(PREFIXES) + quote + inside + quote


def random_files():
    rng = random.Random(26)
    for index in range(100):
        lines = []
        while len(lines) < 50:
            line = f_string(rng, 2) + "\n"
            try:
                compile(line, "random", "exec", dont_inherit=True)
                # On a few lines that compile, the `tokenize` of 3.12 has an internal error.
                list(tokenize.generate_tokens(io.StringIO(line).readline))
            except (SyntaxError, ValueError, SystemError):
                continue
            lines.append(line)
        yield f"random-{index}.py", "".join(lines)
