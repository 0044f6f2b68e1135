"""The one plot style, and the frame of an HTML page."""
