"""Reading graphs. `read` is the way in, and every reader returns a `draft.Draft`.

The readers are in `files`, `table` and `objects`. The modules beside those are what they share.
"""
