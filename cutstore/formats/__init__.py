"""Reading graphs. `read` is the way in, and `options` declares what the user can choose.

A file is loaded by `text`, and `detect` hands it to a reader in `table` or `files`. Objects in
memory go to `objects`. Each reader makes a Draft with the help of `drafts` and `networks`, and
`finish` turns that into a Graph.
"""
