"""What a build's options add to a graph that has been read: supply, demand, groups and risk."""
