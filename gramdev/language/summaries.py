"""What a statement names, worked out once for each text."""

from typing import NamedTuple

from gramdev.language import syntax as s


class Summary(NamedTuple):
    """`names` leaves out the one that it defines.

    `built` are the categories that it makes, and `data_files` its word lists and lexicons.
    """

    names: tuple[str, ...]
    built: frozenset[str]
    data_files: tuple[str, ...]
    regexes: tuple[tuple[str, bool], ...]
    kinds: frozenset[type[s.Located]]


def summary_of(statement: s.Statement) -> Summary:
    """It is kept in the statement, and so in each copy that is `moved` from it."""
    fields = vars(statement)
    if "summary" not in fields:
        fields["summary"] = _summarize(statement)
    return fields["summary"]  # type: ignore[no-any-return]


def _summarize(statement: s.Statement) -> Summary:
    nodes, built, files, regexes = list(s.walk(statement)), set(), set(), set()
    defined = getattr(statement, "category" if isinstance(statement, s.Pattern) else "name", None)
    names = {node.text for node in nodes if isinstance(node, s.Name) and node is not defined}
    for node in nodes:
        match node:
            case s.Name():
                pass
            case s.Broken(kind="pattern"):
                built.add(node.name)
            case s.Pattern(is_relation=False) | s.InnerPhrase() | s.Mark() | s.Revision():
                built.update([node.category.text] if node.category else [])
            case s.TextRegex() | s.CategoryRegex():
                regexes.add((node.pattern, isinstance(node, s.TextRegex) and node.any_case))
            case s.TextFile() | s.Lexicon() if node.path:
                files.add(node.path.text)
    kinds = frozenset(map(type, nodes))
    return Summary(
        tuple(sorted(names)), frozenset(built), tuple(sorted(files)), tuple(sorted(regexes)), kinds
    )


def nodes_of(statements: list[s.Statement], *kinds: type[s.Located]) -> list[s.Located]:
    """Goes through only those statements that have such nodes."""
    having = (each for each in statements if not summary_of(each).kinds.isdisjoint(kinds))
    return [node for statement in having for node in s.walk(statement) if isinstance(node, kinds)]
