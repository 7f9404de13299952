"""A small workspace that most browser tests begin with."""

GRAMMAR = """\
test "news.brackets"
let Noun = NN | NNS

level chunks
  NP -> DT? JJ* Noun+
  VP -> MD? VBD

level pps
  PP -> IN NP
"""
NEWS = """\
[NP the/DT old/JJ dog/NN] [VP slept/VBD] [PP in/IN] [NP boxes/NNS] ./.
[NP she/PRP] [VP left/VBD] ./.
[NP cats/NNS] [VP will/MD] ./.
[NP red/JJ cars/NNS] [VP stopped/VBD] ./.
"""
FILES = {"g.cascade": GRAMMAR, "news.brackets": NEWS}
