"""Running a grammar's levels and relations on one sentence."""

from collections import Counter
from dataclasses import replace

from gramdev.corpus.trees import Node, Parse
from tests.reference import syntax as s
from tests.reference.actions import Item, phrase_from, regrouped, run_actions
from tests.reference.elements import (
    Child,
    Marker,
    Phrase,
    Word,
    combinations,
    head_word,
    new_word,
    vector,
    words_of,
)
from tests.reference.links import Links
from tests.reference.matching import Matcher


def reference_parse(grammar, tokens, with_levels=(), wins=None):
    """The right parse of some `Token`s. `wins` counts the matches of each pattern and relation."""
    run = _Run(grammar, Counter() if wins is None else wins)
    top = [new_word(token, position, grammar.features) for position, token in enumerate(tokens)]
    for stage in grammar.stages:
        if isinstance(stage, s.Relation):
            run.relation(stage, top)
        elif not stage.optional or stage.name in with_levels:
            top = run.level(stage, top)
    return Parse(
        _nodes(map(Child, top), grammar.features),
        tuple(run.links.relations),
        tuple(sorted(run.links.dependencies.values())),
        run.links.choices(),
    )


class _Run:
    def __init__(self, grammar, wins):
        self.links = Links(grammar.frames)
        self.wins = wins

    def relation(self, relation, elements):
        matcher, items = Matcher(elements), list(map(Item, elements))
        for start in range(len(elements)):
            for end in range(start + 1, len(elements) + 1):
                if matcher.matches(relation, start, end):
                    self.wins[relation] += 1
                    steps = matcher.path(relation.body, start, end)
                    results = run_actions(steps, items, [], self.links)
                    self.links.add_tuple(relation.name, [item for item in results if item.role])

    def level(self, level, top):
        if level.inside:
            return [self._inside(level, element) for element in top]
        # A pass without a match changes nothing, so there is no need to stop after one.
        for _ in range(level.repeat or 1):
            top = [item.element for item in self._pass(level, top, [])]
        return top

    def _inside(self, level, element):
        if not isinstance(element, Phrase):
            return element
        children = [x._replace(element=self._inside(level, x.element)) for x in element.children]
        phrase = self.links.attach_children(replace(element, children=tuple(children)))
        if phrase.category == level.inside:
            for _ in range(level.repeat or 1):
                constants = []
                items = self._pass(level, [child.element for child in phrase.children], constants)
                phrase = self.links.attach_children(regrouped(phrase, items, constants))
        return phrase

    def _pass(self, level, elements, constants):
        matcher, items = Matcher(elements), list(map(Item, elements))
        output, done = [], 0
        for start, end, pattern in sorted(winners(level, matcher), key=lambda match: match[0]):
            self.wins[pattern] += 1
            output += items[done:start]
            steps = matcher.path(pattern.body, start, end)
            if pattern.category == "_":
                output += run_actions(steps, items, constants, self.links)
            else:
                output += phrase_from(pattern.category, steps, items, self.links)
            done = end
        return output + items[done:]


def winners(level, matcher):
    """The (start, end, pattern) of each match of one pass, in the order of finding."""
    size, done = len(matcher.elements), 0
    while done < size:
        lengths = range(1, size - done + 1)
        spans = [
            (size - done - n, size - done) if level.backward else (done, done + n) for n in lengths
        ]
        candidates = (
            (start, end, pattern)
            for start, end in (spans if level.shortest else reversed(spans))
            for pattern in level.patterns
            if matcher.matches(pattern, start, end)
        )
        if level.first:
            ends = ((matcher.first_end(pattern.body, done), pattern) for pattern in level.patterns)
            candidates = ((done, end, pattern) for end, pattern in ends if end)
        if winner := next(candidates, None):
            yield winner
        done += winner[1] - winner[0] if winner else 1


def _nodes(children, features):
    return tuple(_node(x, role, features) for x, role, _ in children if not isinstance(x, Marker))


def _node(element, role, features):
    words = words_of(element)
    role = None if isinstance(role, s.RoleChoice) else role
    node = Node(
        element.category,
        words[0].position,
        words[-1].position + 1,
        head_word(element).position,
        role,
    )
    for feature in features:
        bits = vector(element, feature)
        node.features[feature.name] = "".join("01"[c in bits] for c in combinations(feature))
    if isinstance(element, Word):
        node.word = element.token.word
    else:
        node.children = _nodes(element.children, features)
    return node
