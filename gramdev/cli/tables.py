"""Text tables."""

from gramdev.evaluation.scores import Score, Scores


def score_table(scores: Scores, before: Scores | None = None) -> str:
    header = ["", "precision", "recall", "F1", "gold", "found"]
    header += ["unlabelled P", "unlabelled R"] * bool(scores.dependencies) + ["F1 change"] * bool(
        before
    )

    def row(
        name: str, score: Score, unlabelled: tuple[float, ...], earlier: Score | None
    ) -> list[str]:
        rates = [f"{rate:.2f}" for rate in (score.precision, score.recall, score.f1)]
        cells = [name, *rates, str(score.gold), str(score.found)]
        if scores.dependencies:
            cells += [f"{rate:.2f}" for rate in unlabelled] or ["", ""]
        return cells + ([f"{score.f1 - earlier.f1:+.2f}"] if earlier else [])

    rows = [header, row("all", scores.overall, (), before.overall if before else None)]
    rows += [row(name, score, (), None) for name, score in scores.summaries()]
    for name, score in scores.commonest_first():
        earlier = before.categories.get(name, Score()) if before else None
        rows.append(row(name, score, scores.unlabelled_rates(name), earlier))
    return aligned(rows)


def aligned(rows: list[list[str]]) -> str:
    """The first column to the left and the others to the right."""
    widths = [max(len(r[n]) for r in rows if n < len(r)) for n in range(len(rows[0]))]
    return "\n".join(
        "  ".join([name.ljust(widths[0]), *map(str.rjust, cells, widths[1:])]).rstrip()
        for name, *cells in rows
    )
