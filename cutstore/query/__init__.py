"""Answering questions from a store."""
