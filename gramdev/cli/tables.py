"""Scores as a text table."""

from gramdev.evaluation.scores import Score, Scores


def score_table(scores: Scores, before: Scores | None = None) -> str:
    rows = [("all", scores.overall, before and before.overall)]
    for name, score in scores.commonest_first():
        rows.append((name, score, before and before.categories.get(name, Score())))
    width = max(len(name) for name, _, _ in rows)
    header = f"{'':{width}}  precision  recall      F1    gold   found"
    lines = [header + ("  F1 change" if before else "")]
    for name, score, earlier in rows:
        line = f"{name:{width}}  {score.precision:9.2f}  {score.recall:6.2f}  {score.f1:6.2f}"
        line += f"  {score.gold:6}  {score.found:6}"
        lines.append(line + (f"  {score.f1 - earlier.f1:+9.2f}" if earlier else ""))
    return "\n".join(lines)
