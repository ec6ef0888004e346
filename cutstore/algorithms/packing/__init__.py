"""Spanning trees among which every small cut crosses one at most k times.

`greedy` packs them and proves that, `planning` chooses k, `sampling` draws a few trees in place of
the proof, and `trees` numbers a tree for the scans.
"""
