"""The book as files to hand out: plain notebooks, zips and an nbgrader course."""


class HandoutError(Exception):
    """A handout cannot be made. The message says why, to the person who asked for it."""
