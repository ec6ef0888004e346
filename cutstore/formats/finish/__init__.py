"""From a Draft to a Graph: what is out of service, directions, and tables of the vertices."""
