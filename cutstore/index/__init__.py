"""Fingerprints of vertex sets, and the perfect hash over them."""
