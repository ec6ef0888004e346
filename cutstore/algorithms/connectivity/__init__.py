"""What holds a network together, whatever its weights: components, blocks and edges in series."""
