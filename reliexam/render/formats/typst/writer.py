"""Prose and maths as Typst markup."""

import re

from reliexam.markup import tree as t
from reliexam.markup.prose import Inline
from reliexam.render.maths.to_typst import to_typst, typst_string
from reliexam.render.writers import Typesetter, breakable_runs, inline_pieces


class TypstWriter(Typesetter):
    def words(self, words: t.Words) -> str:
        text = typst_string("\u200b".join(breakable_runs(self.printable(words.text))))
        if re.search(r"--|[!?]`|''|``|,,|<<|>>", words.text):  # the font would join these, as TeX does
            text = f"text(ligatures: false, features: (tlig: 0), {text})"
        return f"#{'strong' if words.bold else 'emph' if words.italic else 'text'}({text});"

    def maths(self, node: t.Maths) -> str:
        return self.remembered(node, lambda: to_typst(node, self.words))

    def inline(self, span: Inline) -> str:
        if span.display:
            return f"$ {self.maths(span.maths)} $"
        return "#sym.zws;".join(f"${self.maths(piece)}$" for piece in inline_pieces(span))
