"""The shell, the widgets, the dialogs and the tour."""
