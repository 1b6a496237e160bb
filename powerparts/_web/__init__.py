"""The dashboard: its shell, controls, link state, figures and cache."""
