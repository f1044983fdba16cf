"""Other solvers, each a script that runs in its own Python environment."""
