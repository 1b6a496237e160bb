"""The shell, the widgets and the dialogs."""
