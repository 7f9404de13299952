"""gramdev profile"""

import json
from argparse import ArgumentParser, Namespace
from collections.abc import Iterable, Sequence
from typing import Any

from gramdev.cli.arguments import add_grammar, add_switches, amount
from gramdev.cli.corpora import add_corpus, read_argument, warn_of_unknown_tags
from gramdev.cli.progress import with_bar
from gramdev.cli.tables import aligned
from gramdev.compiler.pipeline import load_grammar
from gramdev.evaluation.yardstick import Yardstick
from gramdev.runtime.driver import run_cascade
from gramdev.runtime.warmup import engine_now
from gramdev.survey.confusion import axes, confusion
from gramdev.survey.mistakes import Case, Ranking, error_cases, rank, stranded_cases
from gramdev.survey.patterns import PatternProfile, profile_patterns


def configure(parser: ArgumentParser) -> None:
    add_grammar(parser)
    add_corpus(parser, "corpus", None, "tagged text, best with gold annotation")
    parser.add_argument(
        "--top", type=amount, default=15, metavar="N", help="groups to list (default: 15)"
    )
    parser.add_argument(
        "--sample", type=amount, metavar="N", help="explain only N errors, at random"
    )
    parser.add_argument("--json", action="store_true", help="print the profile as JSON")
    add_switches(parser)


def run(options: Namespace) -> int:
    grammar = load_grammar(options.grammar).switching_on(options.with_levels)
    stick = Yardstick(read_argument(options.corpus, options))
    warn_of_unknown_tags(grammar.tables, stick.corpus)
    parses = run_cascade(grammar.tables, stick.corpus, engine_now(stick.corpus.word_count))
    now = stick.measure(parses)
    cells = confusion(now)
    rows, columns = axes(cells)
    report: dict[str, Any] = {
        "patterns": list(map(_pattern, profile_patterns(grammar, parses, stick))),
        "confusion": {
            gold: {found: len(cells[gold, found]) for found in columns if (gold, found) in cells}
            for gold in rows
        },
    }
    for name, cases in (("errors", error_cases(now)), ("stranded", stranded_cases(parses, now))):
        report[name] = _ranking(
            rank(grammar, parses, now, cases, options.sample, _bar), options.top
        )
    if options.json:
        print(json.dumps(report, ensure_ascii=False, indent=2))
        return 0

    table = [["pattern", "level", "line", "won", "scored", "precision"]]
    for row in report["patterns"]:
        precision = "" if row["precision"] is None else f"{row['precision']:.1f}"
        table.append([*(str(row[column]) for column in table[0][:-1]), precision])
    print(aligned(table))
    _print_ranking("Errors", report["errors"])
    _print_ranking("Stranded words", report["stranded"])
    if cells:
        table = [
            [gold, *(str(counts.get(c, "")) for c in columns)]
            for gold, counts in report["confusion"].items()
        ]
        print("\n" + aligned([["gold \\ found", *columns], *table]))
    return 0


def _bar(cases: Sequence[Case]) -> Iterable[Case]:
    return with_bar(cases, len(cases), "explaining", "cases")


def _pattern(profile: PatternProfile) -> dict[str, Any]:
    place = profile.pattern.place
    where = {"level": profile.level.name, "file": place.source.name, "line": place.line}
    return {
        "pattern": profile.pattern.category,
        **where,
        "won": len(profile.won),
        "scored": profile.scored,
        "precision": profile.precision,
    }


def _ranking(ranking: Ranking, top: int) -> dict[str, Any]:
    groups = []
    for group in ranking.groups[:top]:
        root, line = group.finding.to_dict(), group.hits.lines(0, 1)[0]
        groups.append(
            {"count": len(group.cases), "kind": group.kind, "category": group.category}
            | {key: root[key] for key in ("cause", "level", "line")}
            | {
                "summary": group.finding.gist,
                "example": f"{line.left} [{line.match}] {line.right}".strip(),
            }
        )
    return {"total": ranking.total, "explained": ranking.explained, "groups": groups}


def _print_ranking(title: str, ranking: dict[str, Any]) -> None:
    if ranking["total"]:
        is_sample = ranking["explained"] < ranking["total"]
        print(
            f"\n{title}: {ranking['total']:,}"
            + f", of which a sample of {ranking['explained']:,}" * is_sample
        )
    for group in ranking["groups"]:
        print("{count:7}  {kind} {category}, {cause}: {summary}".format_map(group))
        print(f"{'':11}{group['example']}")
