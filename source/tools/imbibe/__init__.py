"""Reads and draws the output directories of imbibe."""
