"""What builds the site, the handouts, the slides and the PDF. Not installed."""
