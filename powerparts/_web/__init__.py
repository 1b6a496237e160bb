"""The dashboard. Imports run downwards: hosting, views, frames, layout, figures, state."""
