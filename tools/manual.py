"""Prints a manual page, made from the program's own help: manual.py PROGRAM orple|orple-editor"""

import os
import re
import subprocess
import sys

ENVIRONMENT = {
    "ORPLE_PATH": "Folders of presets, separated by colons. They are searched first.",
    "TMPDIR": "Where decoded pictures go that do not fit in memory.",
}
FILES = {"~/.local/share/orple/presets": "Your own presets. XDG_DATA_HOME moves it."}


def ask(*arguments: str) -> list[str]:
    """The paragraphs of an answer, in English and without the presets of whoever builds."""
    plain = {**os.environ, "LC_ALL": "C", "ORPLE_PATH": "", "XDG_DATA_HOME": os.devnull}
    answer = subprocess.check_output([sys.argv[1], *arguments], env=plain, encoding="utf-8")
    return answer.strip("\n").split("\n\n")


def escape(text: str) -> str:
    for plain, roff in {"\\": r"\e", "-": r"\-", "'": r"\(aq", "~": r"\(ti", "^": r"\(ha"}.items():
        text = text.replace(plain, roff)
    return re.sub(r"(?m)^\.", r"\\&.", text)


def entries(paragraph: str) -> dict[str, str]:
    """The terms under a heading, each with the text beside and below it."""
    found = {}
    for entry in re.split(r"\n {2,6}(?=\S)", paragraph)[1:]:
        term, *text = re.split(r"\s{2,}", entry)
        found[term] = " ".join(text)
    return found


def print_terms(terms: dict[str, str]) -> None:
    for term, text in terms.items():
        print(f".TP\n\\fB{escape(term)}\\fR\n{escape(text)}")


def print_paragraph(paragraph: str) -> None:
    heading, _, body = paragraph.partition("\n")
    if heading.startswith("Usage: "):
        print(f".PP\n\\fB{escape(paragraph.removeprefix('Usage: '))}\\fR")
    elif heading in ("Examples:", "Try:"):
        print(f".PP\n{heading}\n.PP\n.EX\n{escape(body)}\n.EE")
    elif heading.endswith(":") and body.startswith("  "):
        print_terms(entries(paragraph))
    else:
        print(f".PP\n{escape(paragraph)}")


def print_head(name: str, summary: str, synopsis: str) -> None:
    print(f'.TH {escape(name.upper())} 1 "" "{ask("--version")[0]}" "User Commands"\n.nh\n.ad l')
    print(f".SH NAME\n{escape(name)} \\- {summary}\n.SH SYNOPSIS")
    print_paragraph(synopsis)
    print(".SH DESCRIPTION")


def print_tail(other: str) -> None:
    print(".SH ENVIRONMENT")
    print_terms(ENVIRONMENT)
    print(".SH FILES")
    print_terms(FILES)
    print(f".SH SEE ALSO\n.BR {escape(other)} (1)")


def print_command_line() -> None:
    usage, *overview = ask("--help")
    print_head("orple", "blend and shape images with graphs of nodes", usage)
    for paragraph in overview:
        print_paragraph(paragraph)
    for command in entries(next(p for p in overview if p.startswith("Commands:"))):
        print(f".SH ORPLE {command.upper()}")
        for paragraph in ask(command, "--help"):
            print_paragraph(paragraph)
    print(".SH PRESETS")
    for paragraph in ask("presets"):
        print_paragraph(paragraph)
    print_tail("orple-editor")


def print_editor() -> None:
    usage, *details = (p.replace("orple edit", "orple-editor") for p in ask("edit", "--help"))
    print_head("orple-editor", "edit graphs of image nodes in a window", usage)
    for paragraph in details:
        print_paragraph(paragraph)
    print_tail("orple")


if __name__ == "__main__":
    {"orple": print_command_line, "orple-editor": print_editor}[sys.argv[2]]()
