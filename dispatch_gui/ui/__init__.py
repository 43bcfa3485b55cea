"""All of Qt: the window, the document with its undo stack, grids, charts and the thread pool."""
