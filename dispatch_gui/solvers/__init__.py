"""The solver interface, the methods and their compiled kernels."""
