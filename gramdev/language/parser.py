"""Lark's parser for cascade.lark.

Working out its tables takes longer than compiling a small grammar, so they are shipped in
cascade.json. `python -m gramdev.language.parser` writes that file again.
"""

import json
from functools import cache
from pathlib import Path
from typing import Any
from zlib import crc32

import lark
from lark.grammar import Rule
from lark.lexer import TerminalDef

from gramdev.language.statements import KEYWORDS, NAME, WORD_END

TABLES = Path(__file__).with_name("cascade.json")
_STARTS = ["pattern", "expression", "query", *KEYWORDS]


@cache
def parser() -> lark.Lark:
    stored = json.loads(TABLES.read_bytes(), object_hook=_with_numbers_as_keys)
    # Only the version of Lark that wrote the tables is sure to read them.
    if (stored["lark"], stored["rules"]) != (lark.__version__, checksum()):
        return built_parser()
    return lark.Lark.load(stored)


def _with_numbers_as_keys(record: dict[str, Any]) -> dict[str | int, Any]:
    return {int(key) if key.isdigit() else key: value for key, value in record.items()}


def built_parser() -> lark.Lark:
    return lark.Lark(_rules(), parser="lalr", start=_STARTS, propagate_positions=True)


def checksum() -> int:
    return crc32(f"{_rules()}{_STARTS}".encode())


def _rules() -> str:
    rules = Path(__file__).with_name("cascade.lark").read_text(encoding="utf-8")
    return f"{rules}\nNAME: /{NAME}/\nWORD_END: /{WORD_END}/\n"


def _stored_form() -> dict[str, Any]:
    data, memo = built_parser().memo_serialize([TerminalDef, Rule])
    return {"lark": lark.__version__, "rules": checksum(), "data": data, "memo": memo}


if __name__ == "__main__":
    TABLES.write_text(json.dumps(_stored_form(), separators=(",", ":")) + "\n", encoding="ascii")
