"""Telling the format of a file, and handing it to its reader."""
