"""The library under the book *Generating Random Variates*.

``generators`` holds the samplers, ``checks`` puts a sample on trial, ``plots`` draws it,
``streams`` supplies uniforms and ``simulate`` repeats experiments.
"""
