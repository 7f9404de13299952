import pytest

from gramdev.debug.bundled_graphviz import lay_out


def test_a_failure_or_a_timeout_does_not_spoil_the_next_layout():
    assert ">größer<" in lay_out("dot", 'digraph { a -> b [label="größer"] }', 60)
    assert lay_out("dot", "digraph { a -> ", 60) == ""
    tangle = "".join(f"{n} -> {n * k % 499} [label=x];" for n in range(499) for k in (3, 7, 11))
    with pytest.raises(TimeoutError):
        lay_out("dot", f"digraph {{ {tangle} }}", 0.3)
    assert ">next<" in lay_out("dot", "digraph { next }", 60)
