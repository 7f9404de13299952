"""Runs a cascade over a corpus, a stage at a time, by calling the kernels."""

from __future__ import annotations

from array import array
from dataclasses import replace
from itertools import takewhile
from operator import eq

from gramdev.cancelling import checkpoint
from gramdev.corpus.model import Corpus
from gramdev.errors import GrammarError, Problem
from gramdev.runtime import memory
from gramdev.runtime.binding import bind, bind_choices, number_names
from gramdev.runtime.engines import Engine, engine_for
from gramdev.runtime.kernels import inside
from gramdev.runtime.kernels.arrays import (
    MARKS,
    MATCHES,
    NODES,
    NONE,
    Binding,
    Contexts,
    Ints,
    Paths,
    Recognizer,
    Row,
    Words,
)
from gramdev.runtime.kernels.attachment import attach, copy_attachments
from gramdev.runtime.kernels.bare import LONGEST_FOR_BARE, run_bare_level
from gramdev.runtime.kernels.classification import add_words, classify
from gramdev.runtime.kernels.levels import run_level, run_relation
from gramdev.runtime.parses import Parses, Pass, Record
from gramdev.runtime.tables import CascadeTables, LevelTables
from gramdev.runtime.vocabulary import vocabulary_of

# Marks can double with each pass, and tuples grow with the square of a sentence's length.
_MARKS_PER_WORD, _SPARE_MARKS = 50, 100_000
_TUPLES_PER_WORD, _SPARE_TUPLES = 50, 10_000_000


_CLASSIFIED_AT_ONCE = 1024


def run_cascade(
    tables: CascadeTables,
    corpus: Corpus,
    engine: Engine | None = None,
    earlier: Parses | None = None,
) -> Parses:
    """Given an `earlier` run, it begins at the first stage that differs. That run stays valid."""
    run = _Run(tables, corpus, engine or engine_for(corpus.word_count))
    if earlier is not None and (kept := run.stages_shared_with(earlier)):
        if kept == len(tables.stages) == len(earlier.records):
            return replace(earlier, tables=tables)
        run.resume(earlier, kept)
    else:
        run.begin()
    return run.finish()


class _Run:
    def __init__(self, tables: CascadeTables, corpus: Corpus, engine: Engine) -> None:
        self.tables, self.corpus, self.engine = tables, corpus, engine
        self.vocabulary = vocabulary = vocabulary_of(corpus, tables.tag_column)
        vocabulary.offer(engine)
        self.name_ids = number_names(tables, vocabulary)
        vectors = vocabulary.lanes(tables.features, tables.lexicons)
        words = Words(corpus.type_ids, len(vocabulary.types), vocabulary.categories, vectors)
        self.words = engine.adopt_all(words)
        self.word_row = Row(engine.counting(corpus.word_count), engine.adopt(corpus.offsets))
        self.records: list[Record] = []
        self.attachments = memory.new_attachments(
            engine, corpus.word_count if tables.choices else 0
        )
        if tables.choices:
            self.choices = engine.adopt_all(bind_choices(tables.choices, self.name_ids))
            binding = bind(tables.choices.classifier, vocabulary, self.name_ids)
            self.choices_binding = engine.adopt_all(binding)

    def begin(self) -> None:
        self.forest = memory.new_forest(self.engine, self.tables, self.corpus.word_count)
        self.engine.kernel(add_words)(self.words, self.forest)

    def stages_shared_with(self, earlier: Parses) -> int:
        old, new = earlier.tables, self.tables
        if (
            earlier.vocabulary is not self.vocabulary
            or earlier.engine is not self.engine
            or (old.features, old.lexicons, old.choices)
            != (new.features, new.lexicons, new.choices)
        ):
            return 0
        return sum(takewhile(bool, map(eq, old.stages, new.stages)))

    def resume(self, earlier: Parses, kept: int) -> None:
        engine, last = self.engine, earlier.records[kept - 1]
        for record in earlier.records[:kept]:
            # The debugger asks a stage about any category, also about those of later stages.
            roots = array("i", map(record.stage.tables.classifier.root, self.name_ids))
            binding = record.binding._replace(roots=engine.adopt(roots))
            self.records.append(replace(record, binding=binding))
        self.forest = memory.copied(engine, earlier.arrays, last.sizes, len(earlier.arrays.child))
        if self.tables.choices:
            old, cells = earlier.attachments, last.choice_sizes[0]
            engine.kernel(copy_attachments)(old, self.attachments, last.sizes[NODES])
            self.attachments = self.attachments._replace(
                sizes=engine.adopt(array("i", last.choice_sizes)),
                readings=memory.grown(engine, old.readings, cells, len(old.readings)),
            )

    def finish(self) -> Parses:
        engine, corpus, records = self.engine, self.corpus, self.records
        top = records[-1].target if records else self.word_row
        first_pattern = sum(len(record.stage.tables.recognizer.category) for record in records)
        for stage in self.tables.stages[len(records) :]:
            checkpoint()
            level = stage.tables
            binding = bind(
                level.classifier, self.vocabulary, self.name_ids, level.names, first_pattern
            )
            record = Record(stage, top, top, engine.adopt_all(binding))
            if stage.is_relation:
                self._relate(record)
            elif stage.switched_on and stage.inside:
                self._rewrite_inside(record, self.name_ids[stage.inside])
            elif stage.switched_on:
                record.target = self._repeat(record, top, engine.blank(0))
            record.sizes = self.forest.sizes.tolist()
            record.choice_sizes = self.attachments.sizes.tolist()
            records.append(record)
            top = record.target
            first_pattern += len(level.recognizer.category)
        names = list(self.name_ids)
        return Parses(
            self.tables,
            corpus,
            self.vocabulary,
            engine,
            names,
            self.forest,
            self.words,
            self.word_row,
            records,
            self.attachments,
        )

    def _automata(self, level: LevelTables) -> tuple[Recognizer, Contexts, Paths]:
        adopt = self.engine.adopt_all
        return adopt(level.recognizer), adopt(level.contexts), adopt(level.paths)

    def _leaves(self, words: int) -> int:
        return words + int(self.forest.sizes[MARKS])

    def _classify(self, binding: Binding, row: Row) -> tuple[Ints, int]:
        engine = self.engine
        classes = engine.blank(int(row.offsets[-1]))
        spare = engine.blank(_CLASSIFIED_AT_ONCE), engine.filled(self.words.type_count + 1, NONE)
        longest = engine.kernel(classify)(binding, self.words, self.forest, row, classes, *spare)
        return classes, longest

    def _repeat(self, record: Record, row: Row, owners: Ints) -> Row:
        """Runs a level's passes on the top row, or on the children of `owners`."""
        engine = self.engine
        for number in range(1, record.stage.passes + 1):
            if len(owners):
                row = Row(
                    engine.blank(self._leaves(self.corpus.word_count)),
                    engine.blank(len(owners) + 1),
                )
                engine.kernel(inside.gather_children)(self.forest, owners, row)
            before = memory.grown(engine, owners, len(owners), len(owners))
            first_node = int(self.forest.sizes[NODES])
            classes, longest = self._classify(record.binding, row)
            target = self._rewrite(record, row, classes, longest, owners)
            after = memory.grown(engine, owners, len(owners), len(owners))
            record.passes.append(
                Pass(number, row, classes, target, before, after, first_node, longest)
            )
            self._attach(first_node, are_tuples=False)
            row = target
            if not self.forest.sizes[MATCHES]:
                break
        return row

    def _rewrite(self, record: Record, row: Row, classes: Ints, longest: int, owners: Ints) -> Row:
        engine, stage, level = self.engine, record.stage, record.stage.tables
        # A match has one arc more than it has elements, and only an action can open a phrase.
        inserted = 2 * level.insertions_per_arc
        results = self._leaves(self.corpus.word_count) if level.action_depth else len(classes)
        results += inserted * len(classes)
        room = results * (1 + level.action_depth + bool(inserted) + bool(len(owners)))
        self.forest = forest = memory.reserve(engine, self.forest, room)
        target = Row(engine.blank(0 if len(owners) else results), engine.blank(len(row.offsets)))
        is_plain_row = not (len(owners) or forest.lane_count or forest.sizes[MARKS])
        if level.is_bare and is_plain_row and longest <= LONGEST_FOR_BARE:
            recognizer = engine.adopt_all(level.recognizer)
            engine.kernel(run_bare_level)(recognizer, record.binding, forest, row, classes, target)
            return target
        forest.sizes[MATCHES] = 0
        engine.kernel(run_level)(
            *self._automata(level),
            record.binding,
            forest,
            row,
            classes,
            owners,
            target,
            memory.new_search(engine, level, longest),
            memory.new_stack(engine, level, self._leaves(self.corpus.longest) + inserted * longest),
        )
        if forest.sizes[MARKS] > _MARKS_PER_WORD * self.corpus.word_count + _SPARE_MARKS:
            message = f"level {stage.name} has made more than {_MARKS_PER_WORD} marks for each word"
            hint = "a repeated pattern may be marking its own marks: exclude them with a context"
            raise GrammarError(Problem(self.corpus.name, message, hint))
        return target

    def _rewrite_inside(self, record: Record, category: int) -> None:
        engine, top = self.engine, record.source
        heights, latest, due = (engine.blank(int(self.forest.sizes[NODES])) for _ in range(3))
        rounds = engine.kernel(inside.measure_heights)(self.forest, top, category, heights, latest)
        for height in range(1, rounds + 2):
            self.forest = memory.reserve(engine, self.forest, len(latest))
            stack = memory.new_stack(engine, record.stage.tables, self._leaves(self.corpus.longest))
            begin_round = engine.kernel(inside.begin_round)
            first_rebuilt = int(self.forest.sizes[NODES])
            count = begin_round(self.forest, category, height, heights, latest, stack, due)
            self._attach(first_rebuilt, are_tuples=False)
            if count:
                owners = engine.blank(count)
                engine.kernel(inside.look_up)(latest, due, owners)
                self._repeat(record, top, owners)
                engine.kernel(inside.store)(latest, due, owners)
        record.target = Row(engine.blank(int(top.offsets[-1])), top.offsets)
        engine.kernel(inside.look_up)(latest, top.nodes, record.target.nodes)

    def _relate(self, record: Record) -> None:
        engine, level, row = self.engine, record.stage.tables, record.source
        classes, longest = self._classify(record.binding, row)
        tables = self._automata(level)
        search = memory.new_search(engine, level, longest)
        stack = memory.new_stack(engine, level, longest)
        first_node, sentence = int(self.forest.sizes[NODES]), 0
        while True:
            sentence = engine.kernel(run_relation)(
                *tables, record.binding, self.forest, row, classes, search, stack, sentence
            )
            if sentence == NONE:
                break
            capacity = len(self.forest.child)
            if capacity - first_node > _TUPLES_PER_WORD * self.corpus.word_count + _SPARE_TUPLES:
                message = (
                    f"relation {record.stage.name} has too many tuples in sentence {sentence + 1}"
                )
                raise GrammarError(Problem(self.corpus.name, message, "let it skip less material"))
            self.forest = memory.reserve(engine, self.forest, capacity + 1)
        nothing = engine.blank(0)
        record.passes.append(Pass(1, row, classes, row, nothing, nothing, first_node, longest))
        record.tuples = range(first_node, int(self.forest.sizes[NODES]))
        self._attach(first_node, are_tuples=True)

    def _attach(self, node: int, are_tuples: bool) -> None:
        while self.tables.choices:
            out = self.attachments
            node = self.engine.kernel(attach)(
                self.choices,
                self.choices_binding,
                self.words,
                self.forest,
                out,
                int(are_tuples),
                node,
            )
            if node == NONE:
                break
            readings = memory.grown(
                self.engine, out.readings, out.sizes[0], 2 * len(out.readings) + 1024
            )
            self.attachments = out._replace(readings=readings)
