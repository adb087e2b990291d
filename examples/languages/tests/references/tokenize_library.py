"""Copies each valid file of the standard library into a folder, with LF and with CRLF, and prints its tokens.

From Python 3.12 on, it adds files of random f-strings, since the library has few hard ones.
"""

import io
import itertools
import keyword
import os
import pathlib
import sys
import sysconfig
import tokenize
import warnings

from random_f_strings import random_files

warnings.simplefilter("ignore")
KINDS = {"ENDMARKER": "End", "ERRORTOKEN": "Error"}
KINDS |= {f"{sort}STRING_{part.upper()}": f"FString{part}" for sort in "FT" for part in ("Start", "Middle", "End")}
COMPARISONS = {"==", "!=", "<=", ">=", "=", ":="}


def kind_of(token):
    if token.type == tokenize.OP and token.string.endswith("=") and token.string not in COMPARISONS:
        return "Augmented"
    if token.type == tokenize.OP or token.type == tokenize.NAME and keyword.iskeyword(token.string):
        return f"`{token.string}`"
    name = tokenize.tok_name[token.type]
    return KINDS.get(name, name.title())


def tokens_of(text):
    lines = io.StringIO(text, newline="\n").readlines() + [""]
    starts = [0, *itertools.accumulate(len(line.encode()) for line in lines)]

    def offset(row, column):
        row = min(row, len(lines)) - 1
        return starts[row] + (column if lines[row].isascii() else len(lines[row][:column].encode()))

    for token in tokenize.generate_tokens(iter(lines).__next__):
        # It makes up line ends that the file lacks, and its indent covers the margin.
        if token.type == tokenize.NL and not token.string:
            continue
        end = offset(*token.end) if token.string else offset(*token.start)
        yield f"{kind_of(token)} {end if token.type == tokenize.INDENT else offset(*token.start)} {end}"


def library_files():
    library = pathlib.Path(sysconfig.get_path("stdlib"))
    for path in sorted(library.rglob("*.py")):
        parts = path.relative_to(library).parts
        if "site-packages" in parts or parts[0] == "test" and "LEXGEN_ALL_FILES" not in os.environ:
            continue
        try:
            compile(path.read_bytes(), path, "exec", dont_inherit=True)
        except (SyntaxError, ValueError):
            continue
        with tokenize.open(path) as file:
            yield "-".join(parts), file.read()


files = itertools.chain(library_files(), random_files() if sys.version_info >= (3, 12) else [])
for file_name, text in files:
    for name, line_end in ("lf", "\n"), ("crlf", "\r\n"):
        copy, copied = pathlib.Path(sys.argv[1]) / f"{name}-{file_name}", text.replace("\n", line_end)
        copy.write_bytes(copied.encode())
        print(copy, *tokens_of(copied), sep="\t")
