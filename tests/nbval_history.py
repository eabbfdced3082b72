"""A pytest plugin. nbval turns history off, and IPython then ignores a cell's closing ";"."""

from nbval.kernel import RunningKernel


def _execute_as_jupyter_does(self, cell_input, allow_stdin=None):
    return self.kc.execute(cell_input, allow_stdin=allow_stdin, stop_on_error=False)


RunningKernel.execute_cell_input = _execute_as_jupyter_does
