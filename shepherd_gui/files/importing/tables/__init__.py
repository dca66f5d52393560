"""From text and workbooks to a grid of cells, and what a cell or heading means."""
