"""The demand that no flow can serve: in the intact network, after a failure, and after two."""
