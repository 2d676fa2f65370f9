"""Mathematics as students type it, brought to the tokens of the one grammar.

`spelling` removes what only affects the look, `pieces` cuts the text up and nests it, and `lowering` turns
integrals, matrices, bars and notation into the calls and brackets that a spec would use.
"""
