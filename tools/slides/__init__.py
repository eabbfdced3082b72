"""``make slides``: a reveal.js deck for each chapter, through sphinx-revealjs."""
