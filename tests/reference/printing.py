"""Trees as grammar text, with no more brackets than precedence asks for."""

from tests.reference import syntax as s

EITHER, BOTH, SEQUENCE, COMPLEMENT, REPEAT, ACTION, NOT, TESTED, ATOM = range(9)


def grammar_text(grammar):
    macros = {part.name: part for part in s.walk(grammar) if isinstance(part, s.Macro)}
    lines = [f"feature {f.name} = {_dimensions(f)}" for f in grammar.features]
    lines += [f"let {name} = {expression_text(macro.body)}" for name, macro in macros.items()]
    for feature in grammar.features:
        if feature.lexicon:
            lines.append(f"lexicon {feature.name}")
            lines += [f"  {expression_text(x)} = {_value(value)}" for x, value in feature.lexicon]
    if frames := grammar.frames:
        lines.append(f"frames {frames.role} by {frames.feature.name}")
        lines += [f"  else = {' '.join(map(_slot, slots))}" for slots in frames.fallbacks]
        for value, slots in frames.entries:
            lines.append(f"  {_value(value)} = {' '.join(map(_slot, slots))}")
    for stage in grammar.stages:
        if isinstance(stage, s.Relation):
            lines.append(f"relation {stage.name} -> {_rule(stage)}")
        else:
            lines.append(f"level {stage.name}{_options(stage)}")
            lines += [f"  {pattern.category} -> {_rule(pattern)}" for pattern in stage.patterns]
    return "\n".join(lines) + "\n"


def expression_text(expression, at_least=EITHER):
    tightness, text = _written(expression)
    return text if tightness >= at_least else f"({text})"


def _written(expression):
    text = expression_text
    match expression:
        case s.Text(form, content, any_case):
            shape = {"quoted": '"{}"', "slashed": "/{}/", "angled": "<{}>", "bare": "{}"}[form]
            return ATOM, shape.format(content) + "i" * any_case
        case s.AnyElement():
            return ATOM, "ANY"
        case s.Macro(name) | s.Edge(name):
            return ATOM, name
        case s.Tested(body, tests):
            return TESTED, f"{text(body, TESTED)}{{{', '.join(map(_test, tests))}}}"
        case s.Not(body):
            return NOT, f"!{text(body, NOT)}"
        case s.Repeat(body, least, most, lazy):
            return REPEAT, text(body, ACTION) + _count(least, most) + "?" * lazy
        case s.Complement(body):
            return COMPLEMENT, f"~{text(body, COMPLEMENT)}"
        case s.Sequence(parts):
            return SEQUENCE, " ".join(text(part, SEQUENCE) for part in parts)
        case s.Both(left, right):
            return BOTH, f"{text(left, BOTH)} & {text(right, SEQUENCE)}"
        case s.Minus(left, right):
            return BOTH, f"{text(left, BOTH)} - {text(right, SEQUENCE)}"
        case s.Either(parts):
            return EITHER, " | ".join(map(text, parts))
        case s.Contains(body):
            return ATOM, f"contains({text(body)})"
        case s.Restrict(body, left, right):
            return ATOM, f"restrict({text(body)} => {_sides(left, right)})"
        case s.Inner(body, category):
            return ATOM, f"[{category} {text(body)}]"
        case s.Role(body, label):
            return ACTION, f"{text(body, NOT)}:{label}"
        case s.RoleChoice(body, options):
            labels = [f"{label}@{text(to, ATOM)}" if to else label for label, to in options]
            return ACTION, f"{text(body, NOT)}:({' | '.join(labels)})"
        case s.Assign(body, feature):
            return ACTION, f"{feature.name}={text(body, ACTION)}"
        case s.Set(feature, value):
            return ATOM, f"set({feature.name}={_value(value)})"
        case s.Mark(name):
            return ATOM, f"mark({name})"
        case s.Drop(body):
            return ATOM, f"drop({text(body)})"
        case s.Open(body):
            return ATOM, f"open({text(body)})"
        case s.Retag(body, category):
            return ATOM, f"retag({text(body)}, {category})"
    raise TypeError(expression)


def _count(least, most):
    signs = {(0, 1): "?", (0, None): "*", (1, None): "+", (least, least): f"{{{least}}}"}
    return signs.get((least, most), f"{{{least},{most or ''}}}")


def _test(test):
    if isinstance(test, s.TextTest):
        return f"{test.attribute}{test.operator}{expression_text(test.values)}"
    return f"{test.feature.name}{test.operator}{_value(test.value) if test.value else 'none'}"


def _value(value):
    return " | ".join(".".join(members) for members in value)


def _dimensions(feature):
    return " * ".join(f"{name or ''}({' '.join(members)})" for name, members in feature.dimensions)


def _slot(slot):
    agreement = f"{slot.agreement.name}=" if slot.agreement else ""
    return f"{agreement}{expression_text(slot.element, NOT)}:{slot.label}{'?' * slot.optional}"


def _sides(left, right):
    return " _ ".join(expression_text(side) if side else "" for side in (left, right)).strip()


def _rule(rule):
    clauses = [f"{clause.keyword} {_sides(clause.left, clause.right)}" for clause in rule.contexts]
    return "  ".join([expression_text(rule.body), *clauses])


def _options(level):
    options = [
        name for name in ("first", "shortest", "backward", "optional") if getattr(level, name)
    ]
    options += [f"{name} {n}" for name in ("repeat", "inside") if (n := getattr(level, name))]
    return f" ({', '.join(options)})" if options else ""
