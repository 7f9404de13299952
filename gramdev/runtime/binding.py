"""Ties a grammar's tables to the tags and words of one corpus."""

from array import array
from collections.abc import Iterable
from math import factorial

from gramdev.runtime.kernels.arrays import FRAME_SIZE, OPTION_SIZE, SLOT_SIZE, Binding, Choices
from gramdev.runtime.tables import CascadeTables, ChoiceTables, Classifier
from gramdev.runtime.vocabulary import Vocabulary


def number_names(tables: CascadeTables, vocabulary: Vocabulary) -> dict[str, int]:
    """One numbering for the tags, categories, roles and labels of a run.

    A stage's numbers do not depend on later stages, so that a run can be resumed after an edit.
    """
    names = [*vocabulary.tag_ids, "dep"]
    if choices := tables.choices:
        names += [option.label for options in choices.options.values() for option in options]
        frames = (frame for frames in choices.frames.values() for frame in frames)
        names += [slot.label for frame in frames for slot in frame.slots]
    for stage in tables.stages:
        names += [*stage.tables.names, stage.inside or "dep"]
    return {name: number for number, name in enumerate(dict.fromkeys(names))}


def bind(
    classifier: Classifier,
    vocabulary: Vocabulary,
    name_ids: dict[str, int],
    own_names: Iterable[str] = (),
    first_pattern: int = 0,
) -> Binding:
    roots = array("i", map(classifier.root, name_ids))
    head_cells = array("i")
    for partition in classifier.head_partitions:
        head_cells += vocabulary.cells(partition)
    own_ids = array("i", [name_ids[name] for name in own_names])
    return Binding(roots, classifier.decisions, head_cells, own_ids, first_pattern)


def bind_choices(tables: ChoiceTables, name_ids: dict[str, int]) -> Choices:
    first_option, first_frame = array("i", [0]), array("i", [0])
    options, frames, values, slots = (array("i") for _ in range(4))
    most_rows = 0
    for name in name_ids:
        for label, test in tables.options.get(name, ()):
            options.extend((name_ids[label], test))
        for frame in tables.frames.get(name, ()):
            first_slot = len(slots) // SLOT_SIZE
            frames.extend(
                (len(values), first_slot, first_slot + len(frame.slots), frame.is_fallback)
            )
            values.extend(frame.lanes)
            for slot in frame.slots:
                slots.extend((name_ids[slot.label], *slot[1:]))
            most_rows += factorial(len(frame.slots)) * len(frame.slots)
        first_option.append(len(options) // OPTION_SIZE)
        first_frame.append(len(frames) // FRAME_SIZE)
    return Choices(
        dep_role=name_ids["dep"],
        class_count=tables.class_count,
        passes=tables.passes,
        first_option=first_option,
        options=options,
        first_frame=first_frame,
        frames=frames,
        values=values,
        slots=slots,
        most_rows=most_rows,
    )
