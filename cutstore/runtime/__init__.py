"""How work gets run: compiling kernels, and handing tasks to workers."""
