"""The style of the figures, the frame of an HTML page, and the layout of printed text."""
